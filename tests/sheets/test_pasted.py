import pytest

from bot.sheets import read_pasted
from grammar.errors import Invalid, Unclear
from grammar.reading import Context


@pytest.mark.parametrize(
    "text",
    [
        "npv at 10%\n-1000\n300\n1400",
        "-1000\n300\n1400\n\nnpv at 10%",
        "npv\nCash flow\n(1,000)\n300\n1,400\nat 10%",
        "npv at 10% -1000\n300\n1400",
        "npv at 10%\n-1000\t300\t1400",
        "npv\t-1000\t300\t1400 at 10%",
        "npv at 10%: Year\tCash flow\n0\t-1000\n1\t300\n2\t1400",
        "npv at 10%\nProject A\nYear\tCash flow\n0\t-1000\n1\t300\n2\t1400\nTotal\t700",
        "npv at 10%\nYear\t0\t1\t2\nCash flow\t-1000\t300\t1400",
        "npv at 10%\nYear Cash flow\n0 -1000\n1 300\n2 1400",
        "npv at 10%\n0 1 2\n-1000 300 1400",
        "npv at 10%\nYear 0 1 2\nCash flow $ -1000 $ 300 $ 1400",
        "npv at 10%\n0 -1 000\n1 300\n2 1 400",
        "npv at 10% Year Inflow Outflow\n0 0 1000\n1 350 50\n2 1400 0",
        "npv at 10%\nYear Inflow Outflow\n0  1000\n1 300 \n2 1400",
        "npv 0 -1000\n1 300\n2 1400 at 10%",
        "npv at 10%\nyear,amount\n0,-1000\n1,300\n2,1400",
        "npv at 10% column C\nYear\tA\tB\n0\t-5\t-1000\n1\t6\t300\n2\t7\t1400",
    ],
)
def test_the_question_is_parted_from_the_table(text):
    question, flows = read_pasted(text, Context())
    assert (question, flows.amounts) == ("npv at 10%", (-1000, 300, 1400))


def test_blank_cells_that_left_no_trace_get_a_question():
    with pytest.raises(Unclear, match="which column"):
        read_pasted("irr\nYear Inflow Outflow\n0 1000\n1 300\n2 1400", Context())


@pytest.mark.parametrize("table", ["1 200 000\n2 300 000\n3 400 000", "1 300 20\n2 400\n3 500 10"])
def test_spaces_that_may_group_digits_or_part_columns_get_a_question(table):
    with pytest.raises(Unclear):
        read_pasted(f"pv at 5%\n{table}", Context())


def test_a_range_of_periods_without_tabs():
    assert read_pasted("irr\nYear CF\n0 -90\n1-2 50", Context())[1].amounts == (-90, 50, 50)


def test_a_table_alone_has_no_question():
    assert read_pasted("-1000\n300\n1400", Context())[0] == ""


@pytest.mark.parametrize(
    "text",
    [
        "npv -1000 300 400 at 10%",
        "pv 50000\nin 5y\nat 8%",
        "rate\n1000\n2000\nin 9y",
        "N=10\nI/Y=9\nPMT=-4000\nCPT PV",
        "N\t10\nI/Y\t9\nPMT\t-4000\nCPT PV",
        "pv\nfuture value\t50000\nyears\t5\nrate\t8",
        "pv\t50000\tin 5y\tat 8%",
        "npv at 10%\n-1000, 300, 400\n500, 600, 700",
        "A firm buys a kiln for 9,000.\nIt saves 2,500 a year, for 5 years.\nFind the NPV at 8%.",
        "pv at 10%\n100, 200, 300\n400, 500, 600",
        "hello\nthere",
    ],
)
def test_other_text_is_left_alone(text):
    assert read_pasted(text, Context()) is None


def test_a_bad_cell_is_named_by_its_row_in_the_table():
    with pytest.raises(Invalid, match="Row 3"):
        read_pasted("irr\n-1000\n300\n#REF!\n900", Context())

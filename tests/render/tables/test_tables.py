from decimal import Decimal

import pytest

from bot.render.markup import Monospace
from bot.render.paging import fits
from bot.render.style import Style
from bot.render.tables import TABLES
from bot.render.tables.layout import page_of
from bot.render.view import build, suiting
from tests.render.questions import OF_EVERY_KIND, solved


def table_of(question, name=None):
    return build(TABLES, "table", name, solved(question), Style())[1]


def lines(table, page=0):
    grids = [block for block in page_of(table, page) if isinstance(block, Monospace)]
    return [line for grid in grids for line in grid.sections]


def rows(table, page=0):
    return [line.split() for line in lines(table, page) if "─" not in line]


@pytest.mark.parametrize("question", [*OF_EVERY_KIND, "amortize 987654321987 over 30y at 6%"])
def test_every_table_fits_a_phone_and_a_message(question):
    for view in suiting(TABLES, solved(question)):
        table = table_of(question, view.name)
        for page in {0, table.pages - 1}:
            assert max(map(len, lines(table, page))) <= 36
            assert fits(page_of(table, page))


def test_the_pages_of_a_schedule_hold_each_payment_once_and_add_up():
    table = table_of("amortize 200000 over 30y at 6%")
    body = [row for page in range(table.pages) for row in rows(table, page)[1:]]
    *payments, total = body[1:]
    assert [int(row[0]) for row in payments] == list(range(1, 361))
    assert payments[0][-3:] == ["1,000.00", "199.10", "199,800.90"]
    interest = sum(Decimal(row[-3].replace(",", "")) for row in payments)
    assert total == ["All", f"{interest:,}", "200,000.00"]


def test_a_balloon_has_a_row_but_no_year_of_its_own():
    question = "amortize 30000 over 2y at 7% balloon 8000"
    table = table_of(question, "schedule")
    assert rows(table, table.pages - 1)[-2][0] == "End"
    assert [row[0] for row in rows(table_of(question, "years"))] == ["Yr", "0", "1", "2", "All"]


def test_wide_numbers_lose_their_separators_before_the_table_is_split():
    assert rows(table_of("amortize 1200000 over 3y at 12%"))[2][:2] == ["1", "12,000.00"]
    table = table_of("amortize 12000000 over 3y at 12%")
    assert rows(table)[2][:2] == ["1", "120000.00"]


def test_huge_sums_keep_their_cents_in_a_second_grid():
    split = rows(table_of("amortize 987654321987 over 1y at 12%"))
    assert ["0", "987654321987.00"] in split


def test_the_grid_marks_the_askers_case():
    grid = rows(table_of("pv 50000 in 5y at 8% quarterly", "grid"))
    assert grid[0] == ["Rate", "3y", "*5y", "7y"]
    assert ["*8%", *(f"{50000 / 1.02**n:,.2f}" for n in (12, 20, 28))] in grid


def test_discounted_flows():
    assert rows(table_of("npv -100 110 121 at 10%"))[-2:] == [
        ["2", "121.00", "0.8264", "100.00", "100.00"],
        ["All", "100.00"],
    ]


def test_the_last_page_of_365000_days_is_worked_alone():
    table = table_of("fv 1 per day for 1000y at 0%")
    assert rows(table, table.pages - 1)[-2][-1] == "365000.00"

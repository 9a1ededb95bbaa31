"""Keys each printed line into a calculator of its own."""

import re
from contextlib import suppress
from decimal import Decimal
from random import Random

import pytest

from bot.dispatch import solve
from bot.finance.expression import PRECISE
from bot.finance.solution import Refusal
from bot.render.lines import WIDTH
from bot.render.numbers import plain
from bot.render.style import Style
from bot.render.working import Worked
from grammar import parse
from grammar.query import SIMPLE, Term
from grammar.reading import NumberStyle
from tests.finance.cases import (
    MONTHLY,
    QUARTERLY,
    annuity,
    asking,
    mp,
    random_annuity,
    random_sum,
    single,
    years,
)
from tests.grammar.queries import MAKERS

LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
KEYS = str.maketrans({"×": "*", "÷": "/", "−": "-", ",": None, "^": "**"})


def keyed(line):
    line = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: f"^({raised[0].translate(LOWERED)})", line)
    line = re.sub(
        r"([\d.]+(?:E[+-]\d+)?)(%?)",
        lambda number: f"(n('{number[1]}')/{100 if number[2] else 1})",
        line.translate(KEYS).replace(")%", ")/100"),
    )
    return eval(line, {"n": mp.mpf, "ln": mp.ln, "exp": mp.exp, "e": mp.e})


def assert_adds_up(query, style=None):
    worked = Worked(solve(query), style or Style())
    for printed in worked.steps:
        for row in printed.text.splitlines():
            assert len(row) <= WIDTH or len(row.split()) <= 3, printed.text
        if printed.step.expression is None:
            continue
        shown = worked.shown(printed.step.result)
        half = mp.mpf(10) ** shown.as_tuple().exponent / 2
        result = keyed(printed.result.replace(worked.numbers.currency or "", ""))
        assert abs(result - mp.mpf(plain(shown))) < half / 1000
        for line in (printed.substituted, worked.arithmetic(printed.step)):
            # Half up: a line exactly on the half below the result gives it; the half above, no.
            miss = (keyed(line) - result) * (mp.sign(result) or 1) / half
            assert -1 - mp.mpf("1e-20") <= miss < 1, printed.text
    return worked


@pytest.mark.parametrize("seed", range(60))
def test_every_line_of_a_single_sum_adds_up(seed):
    for find in ("present", "future", "rate", "years"):
        assert_adds_up(asking(random_sum(seed), find), Style(decimals=seed % 5))


@pytest.mark.parametrize("seed", range(60))
def test_every_line_of_an_annuity_adds_up(seed):
    for find in ("present", "future", "payment", "rate", "years"):
        assert_adds_up(asking(random_annuity(seed), find))


@pytest.mark.parametrize("make", MAKERS)
def test_every_line_of_any_kind_of_question_adds_up(make):
    random, solved = Random(0), 0
    for _ in range(60):
        with suppress(Refusal):
            assert_adds_up(make(random))
            solved += 1
    assert solved >= 10


def test_a_factor_gets_the_digits_that_the_cents_need_and_no_more():
    query = single("present", future=50_000, rate=0.08, compounding=QUARTERLY, term=years(5))
    assert assert_adds_up(query).steps[-1].substituted == "50,000 ÷ 1.4859474"
    query = single("present", future=50, rate=0.08, compounding=QUARTERLY, term=years(5))
    assert assert_adds_up(query).steps[-1].substituted == "50 ÷ 1.4859"


def test_a_given_with_no_end_is_fitted_too():
    rate = PRECISE.divide(Decimal("0.05"), 12)
    worked = assert_adds_up(single("future", present=1000, rate=rate, term=years(60)))
    assert re.fullmatch(r"1\.00416+7⁶⁰", worked.steps[0].substituted)
    assert len(worked.steps[0].substituted) < 15


def test_an_exact_half_cent_rounds_up_though_its_operands_never_end():
    # 1.50 × (1 + 4% ÷ 12) is 1.505 exactly, and 1.00333…3 falls short however long it is.
    month = Term(Decimal(1), 12)
    worked = assert_adds_up(
        single("future", present=1.5, rate=0.04, compounding=MONTHLY, term=month)
    )
    assert (worked.headline, worked.steps[-1].result) == ("FV = 1.51", "1.505")


@pytest.mark.parametrize(
    "query",
    [
        single("present", future=1000, rate=1.5, term=years(600)),
        single("future", present=9e17, rate=0.025, term=years(1000)),
        single("future", present=1000, rate=-0.999, term=years(50)),
        single("rate", present=1e17, future=0.01, term=years(1)),
        single("rate", present=1e12, future=1e12 + 0.01, term=years(100)),
        single("future", present=-100, rate=-0.1, compounding=SIMPLE, term=years(2)),
        annuity("payment", present=1e6, rate=1e-12, term=years(30)),
        annuity("present", payment=-5, future=-7, rate=2, term=years(600), due=True),
    ],
)
def test_extremes_add_up(query):
    assert_adds_up(query)


def test_a_sum_that_rounds_to_zero_is_given_its_size():
    worked = Worked(solve(single("present", future=1, rate=9, term=years(20))), Style())
    assert worked.headline == "PV = 0.00"
    assert worked.notes == ["That rounds to zero: it is about 1 × 10⁻²⁰."]


def working_of(question):
    return assert_adds_up(parse(question))


@pytest.mark.parametrize(
    ("question", "headline"),
    [
        ("interest on 1000 for 2y at 10%", "Interest = 210.00"),
        ("balance of 1200 over 1y at 0% after 3 months", "Balance = 900.00"),
        ("real rate 32% inflation 10%", "Real rate = 20%"),
        ("bond price face 100 coupon 5% 2y yield 5%", "Price = 100.00"),
    ],
)
def test_the_headline_names_what_a_symbol_would_not(question, headline):
    assert working_of(question).headline == headline


def test_terms_of_a_sum_end_in_the_same_place():
    line = working_of("pv 100 200 300 400 500 at 7%").steps[-1].substituted
    assert len({len(decimals) for decimals in re.findall(r"\.(\d+)", line)}) == 1


def test_a_rate_that_prints_as_a_total_loss_is_explained():
    notes = working_of("rate 1e17 to 1 in 0.25y").notes
    assert notes == ["A rate shown as −100% is just above it: 1 + the rate is 1 × 10⁻⁶⁸."]


@pytest.mark.parametrize(
    ("flows", "trials"),
    [
        ("-100 108.5", ["8%", "9%"]),
        ("-100 101.04", ["1%", "1.1%"]),
        ("-100 334.5", ["230%", "240%"]),
    ],
)
def test_the_trials_lie_close_round_the_rate(flows, trials):
    notes = " ".join(note for step in working_of(f"irr {flows}").steps for note in step.notes)
    assert re.findall(r"At (\S+):", notes) == trials


def test_a_negative_term_is_subtracted():
    assert working_of("npv -100 -110 242 at 10%").steps[-1].substituted == "−100 − 100.00 + 200.00"


def test_the_rest_of_a_broken_term_is_set_in():
    assert working_of("irr -1000 300x5 -200").steps[-1].text.splitlines()[1:5] == [
        "   NPV = CF₀",
        "         + CF₁ × (1 − (1 + IRR)⁻⁵)",
        "           ÷ IRR",
        "         + CF₆ ÷ (1 + IRR)⁶",
    ]


def test_a_long_irr_is_checked_by_its_two_sides():
    check = working_of("irr -1000 100 200 300 400 500 600 700 800").steps[-1]
    assert (check.formula, check.substituted) == ("PV(in) − PV(out)", "1,000 − 1,000")


def test_rows_of_a_schedule_leave_out_the_currency_and_keep_the_arrow_with_the_balance():
    rows = working_of("amortize $6000000 over 10y at 12%").steps[-1].text.splitlines()
    assert rows[5:7] == ["   1: 60,000.00 + 26,082.57", "      → 5,973,917.43"]


@pytest.mark.parametrize(("rate", "label"), [("0%", "the payments"), ("7%", "unrounded payments")])
def test_a_total_says_when_its_payments_are_unrounded(rate, label):
    assert label in " ".join(working_of(f"pmt 1200 over 1y at {rate} monthly").facts)


@pytest.mark.parametrize(
    ("numbers", "line"), [(NumberStyle.POINT, "1.001¹⁸²⁵"), (NumberStyle.COMMA, "1,001¹⁸²⁵")]
)
def test_a_long_exponent_is_raised_ungrouped(numbers, line):
    solution = solve(parse("fv 1 in 5y at 36.5% daily"))
    assert Worked(solution, Style(numbers)).steps[-2].substituted == line


def test_a_monthly_irr_comes_with_its_effective_rate():
    assert "Effective annual rate 12.6825%" in working_of("irr -100 101 paid monthly").facts


def test_a_real_present_value_says_that_its_payments_are_in_todays_money():
    assert "in today's money" in working_of("real pv 9 per year for 3y at 8% inflation 3%").meaning

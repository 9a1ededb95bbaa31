from dataclasses import replace
from decimal import Decimal

import pytest

from bot.dispatch import solve
from bot.finance.solution import NoSolution, PastLimit, Refusal
from grammar.query import CONTINUOUS, PER_PERIOD, SIMPLE, DownPayment, Find, Growth, Term
from tests.finance.cases import (
    MONTHLY,
    annuity,
    answer,
    asking,
    close,
    decimal,
    mp,
    payments,
    payments_today,
    random_annuity,
    real,
    years,
)

EACH_MONTH = {"per_year": 12, "compounding": MONTHLY}
BARE = {"per_year": None, "compounding": PER_PERIOD}


def rise(rate, per_year=1):
    return Growth(Decimal(rate), per_year)


@pytest.mark.parametrize("seed", range(150))
def test_each_unknown_agrees_with_a_sum_of_the_payments(seed):
    query = random_annuity(seed)
    for find in ("present", "future", "payment"):
        assert close(answer(asking(query, find)), getattr(query, find))
    assert close(answer(asking(query, "rate")), query.rate)
    assert close(answer(asking(query, "periods")), query.term.count)


@pytest.mark.parametrize("seed", range(40))
def test_interest_is_what_the_payments_leave_unexplained(seed):
    query = replace(random_annuity(seed), find=Find.INTEREST)
    paid = mp.fsum(amount for _, amount in payments(query))
    gain = real(query.future) - real(query.present)
    for unknown in ("payment", "future" if query.saving else "present"):
        interest = answer(replace(query, **{unknown: None}))
        assert close(interest, gain - paid if query.saving else gain + paid)


@pytest.mark.parametrize("growth", [None, rise("0.02"), rise("0.01", 4), rise("-0.1", 4)])
@pytest.mark.parametrize("deferral", [None, years(3)])
@pytest.mark.parametrize("due", [False, True])
def test_a_perpetuity_is_the_limit_of_its_payments(growth, deferral, due):
    query = annuity(
        "present", payment=25, per_year=4, rate=0.9, forever=True, growth=growth, due=due
    )
    query = replace(query, deferral=deferral)
    query = replace(query, present=decimal(payments_today(query, count=480)))
    for find in ("present", "payment", "rate"):
        assert close(answer(asking(query, find)), getattr(query, find))
    if growth:
        unknown = replace(query, find=Find.GROWTH, growth=rise(0, growth.per_year))
        assert close(answer(unknown), growth.rate)


@pytest.mark.parametrize(("due", "note"), [(False, "one year before"), (True, "the time of")])
def test_a_deferred_value_says_where_it_stands(due, note):
    query = annuity("present", payment=1, rate=0.09, term=years(10), deferral=years(4), due=due)
    (said,) = solve(query).steps[-2].notes
    assert note in said.template
    assert [figure.value for figure in said.figures] == ([4] if due else [4, 5])


TWO_YEARS = {"rate": 0.1, "term": years(2)}
TENTH_DOWN = DownPayment(Decimal("0.1"), is_share=True)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (annuity("payment", present=260, down=DownPayment(Decimal(50)), **TWO_YEARS), 121),
        (annuity("present", payment=121, down=DownPayment(Decimal(50)), **TWO_YEARS), 260),
        (annuity("payment", present=700, down=TENTH_DOWN, **TWO_YEARS), 363),
        (annuity("present", payment=363, down=TENTH_DOWN, **TWO_YEARS), 700),
        (annuity("rate", present=700, payment=363, down=TENTH_DOWN, term=years(2)), "0.1"),
        (annuity("present", payment=121, rate=0.135, fee=0.01, tax=0.2, term=years(2)), 210),
        (annuity("rate", present=210, payment=121, fee=0.01, tax=0.2, term=years(2)), "0.135"),
        (annuity("real_present", payment=121, rate=0.32, inflation=0.2, term=years(2)), 210),
        (annuity("present", payment=121, inflation=0.1, term=years(2)), 210),
        (annuity("real_future", payment=144, saving=True, inflation=0.2, **TWO_YEARS), 210),
        (annuity("present", payment=-121, future=121, **TWO_YEARS), -110),
        (annuity("future", payment=100, **TWO_YEARS), -210),
        (annuity("interest", present=200, payment=121, term=years(2)), 42),
        (annuity("interest", present=1000, payment=100, **TWO_YEARS), 200),
        (
            annuity("present", payment=100, rate=0.1, term=years(2.5)),
            1000 * (1 - real(1.1) ** real(-2.5)),
        ),
        (
            annuity(
                "future", payment=100, saving=True, per_year=12, compounding=SIMPLE, **TWO_YEARS
            ),
            mp.fsum(100 * (1 + real(0.1) * months / 12) for months in range(24)),
        ),
    ],
)
def test_down_payments_charges_inflation_and_signs(query, expected):
    assert close(answer(query), expected)


def test_both_rates_are_reported():
    # 100 = 230 ÷ x − 132 ÷ x² at x = 1.1 and 1.2.
    query = annuity("rate", present=100, payment=230, future=-362, term=years(2))
    low, high = solve(query).answers
    assert close(low.value, "0.1") and close(high.value, "0.2")


def test_the_rate_for_a_fractional_term():
    query = annuity("rate", present=5000, payment=250, term=Term(Decimal("24.5"), None), **BARE)
    rate = real(answer(query))
    assert close(250 * (1 - (1 + rate) ** real(-24.5)) / rate, 5000)


@pytest.mark.parametrize("due", [False, True])
def test_a_solved_time_gives_the_count_and_the_smaller_last_payment(due):
    balance, count = mp.mpf(20_000), 1
    balance *= 1 if due else 1 + real(0.07) / 12
    while balance > 450:
        balance, count = (balance - 450) * (1 + real(0.07) / 12), count + 1
    query = annuity("years", present=20_000, payment=450, rate=0.07, due=due, **EACH_MONTH)
    said_count, said_last = solve(query).notes[0].figures
    assert said_count.value == count
    assert close(said_last.value, balance)


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        (annuity("years", present=20_000, payment=100, rate=0.07, **EACH_MONTH), "the interest"),
        (annuity("years", present=1000, payment=100, rate=0.1), "the interest"),
        (annuity("years", present=9, future=5, payment=1, rate=0.1, saving=True), "negative"),
        (annuity("years", future=500, payment=1, rate=-0.1, saving=True), "settles"),
        (annuity("years", present=100, payment=0, rate=0), "never moves"),
        (annuity("years", present=999, payment=1, rate=0.1, growth=rise("0.02")), "never paid"),
        (annuity("present", payment=1, rate=0, forever=True), "above zero"),
        (annuity("present", payment=1, rate=0.05, forever=True, growth=rise("0.05")), "not below"),
        (annuity("future", payment=1, rate=0.05, forever=True), "no future value"),
        (annuity("rate", present=50, payment=100, forever=True, due=True), "already worth"),
        (annuity("rate", present=50, payment=100, term=years(3), due=True), "more than"),
        (annuity("rate", future=50, payment=100, term=years(3), saving=True), "more than"),
        (annuity("payment", present=50, rate=0.1, term=years(0)), "no payments"),
        (annuity("payment", present=50, down=DownPayment(Decimal(50)), **TWO_YEARS), "nothing"),
    ],
)
def test_no_solution_says_why(query, reason):
    with pytest.raises(NoSolution, match=reason):
        solve(query)


def test_a_loan_at_simple_interest_is_refused():
    with pytest.raises(Refusal, match="simple interest"):
        solve(annuity("payment", present=100, compounding=SIMPLE, **TWO_YEARS))


def test_a_time_is_found_within_a_year_of_steep_growth():
    fields = {"payment": 100, "per_year": 365, "growth": rise("0.3", 365), "rate": 0}
    assert close(answer(annuity("periods", future=399, saving=True, **fields)), 3)
    part = answer(annuity("periods", future=40, saving=True, **fields))
    assert close(part, mp.log(real("1.12")) / mp.log(real("1.3")))


def test_a_target_passed_and_lost_within_a_year_is_found():
    # The balance goes 100, 140, 147, 137.2, and on down.
    fields = {"payment": 100, "per_year": 12, "growth": rise("-0.3", 12)}
    query = annuity("periods", future=140, saving=True, rate=-3.6, compounding=MONTHLY, **fields)
    assert close(answer(query), 2)


@pytest.mark.parametrize(("due", "words"), [(False, "the time of"), (True, "one year after")])
def test_a_future_value_says_where_it_stands(due, words):
    fields = {"payment": 1, "rate": 0.09, "term": years(10), "deferral": years(4), "due": due}
    (said,) = solve(annuity("future", saving=True, **fields)).steps[-1].notes
    assert words in said.template
    assert [figure.value for figure in said.figures] == [14]


@pytest.mark.parametrize(
    "query",
    [
        annuity("payment", present=1, rate=0.05, term=years(1e-30)),
        annuity("present", payment=1, rate=-200, compounding=CONTINUOUS, term=years(1)),
        annuity(
            "rate",
            payment=1,
            future=1e-60,
            saving=True,
            due=True,
            term=years(9),
            compounding=MONTHLY,
        ),
    ],
)
def test_numbers_that_would_lose_their_digits_are_refused(query):
    with pytest.raises(PastLimit):
        solve(query)

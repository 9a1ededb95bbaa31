"""Expected values come from walking the money a period at a time, in floats."""

from decimal import Decimal, localcontext

import pytest

from bot.dispatch import solve
from bot.finance.expression import PRECISE
from bot.finance.series.balances import balances
from bot.finance.series.case import Case
from bot.finance.series.compounding import by_compounding
from bot.finance.series.factors import factors
from bot.finance.series.payments import payments
from bot.finance.series.sweeps import sweeps
from tests.render.questions import solved


@pytest.fixture(autouse=True)
def precise():
    with localcontext(PRECISE):
        yield


def case_of(question):
    return Case(solved(question), solve)


def test_savings_are_followed_through_a_deferral_and_rising_deposits():
    account = balances(
        case_of("fv 1000 plus 100 per year for 3y at 10% growing 5% deferred 2y due")
    )
    balance, paid = 1000, 0
    for year, deposit in enumerate((0, 0, 100, 105, 110.25), 1):
        balance, paid = (balance + deposit) * 1.1, paid + deposit
        expected = (year, paid, balance - paid - 1000, balance)
        assert tuple(map(float, account.at(year))) == pytest.approx(expected)
    assert account.count == 5


@pytest.mark.parametrize(
    ("question", "start", "end"),
    [
        ("rate 1000 to 2000 in 9y", 1000, 2000),
        ("how long 1000 to 3000 at 8% monthly", 1000, 3000),
        ("pv 1210 in 2y at 10%", 1000, 1210),
        ("=PV(10%, 2, 0, 1210)", 1000, 1210),
        ("pmt to reach 50000 in 5y at 6% monthly", 0, 50000),
        ("how long to repay 20000 paying 450 per month at 7%", 20000, 0),
        ("pmt 300000 down 20% over 25y at 5% monthly", 240000, 0),
    ],
)
def test_a_balance_runs_between_the_questions_sums_whatever_was_unknown(question, start, end):
    account = balances(case_of(question))
    ends = (account.at(0).balance, account.at(account.count).balance)
    assert tuple(map(float, ends)) == pytest.approx((start, end), abs=1e-9)


@pytest.mark.parametrize(
    ("question", "rate"),
    [
        ("pv 1000 per year for 10y at 7% deferred 18 months due", 0.07),
        ("pv 1000 per year for 10.5y at 6%", 0.06),
        ("pv 80 per year for 10y plus 1000 at the end at 7%", 0.07),
        ("pv 100 per month for 30 months at 6% growing 3% per year", 0.005),
        ("fv 500 plus 100 per quarter for 2y at 8%", 0.02),
        ("real pv 1000 per year for 10y at 8% inflation 3%", 1.08 / 1.03 - 1),
        ("bond price face 1000 coupon 6% 10y yield 8%", 0.04),
        ("fv 100, 200, 300 at 10%", 0.1),
    ],
)
def test_the_flows_are_worth_the_answer(question, rate):
    case = case_of(question)
    money = payments(case)
    flows = [money.flow(place) for place in range(money.count)]
    moved = [(1 + rate) ** float(money.valued_at - flow.time) for flow in flows]
    assert [float(money.factor(place)) for place in range(money.count)] == pytest.approx(moved)
    worth = sum(float(flow.amount) * factor for flow, factor in zip(flows, moved, strict=True))
    assert worth == pytest.approx(float(case.answer.value))
    assert float(money.value.value) == pytest.approx(worth)


def test_a_sweep_has_no_value_where_the_question_has_none():
    (sweep,) = sweeps(case_of("pv 100 per year forever at 5% growing 3%"))
    assert sweep.at(Decimal("0.07")) == 2500
    assert sweep.at(Decimal("0.02")) is None


def test_each_compounding_frequency():
    rows = by_compounding(case_of("fv 100 in 2y at 12% quarterly"))
    compounded = [100 * (1 + 0.12 / m) ** (2 * m) for m in (1, 2, 4, 12, 52, 365)]
    expected = [124, *compounded, 127.124915]
    assert [float(row.answer.value) for row in rows] == pytest.approx(expected)
    assert [row.compounding.per_year for row in rows if row.is_own] == [4]


@pytest.mark.parametrize("rate", ["0.08", "0", "-0.02"])
def test_the_four_factors(rate):
    grown = [(1 + float(rate)) ** period for period in range(11)]
    expected = (1 / grown[10], grown[10], sum(1 / each for each in grown[1:]), sum(grown[:10]))
    assert tuple(map(float, factors(Decimal(rate), Decimal(10), solve))) == pytest.approx(expected)

from decimal import Decimal
from itertools import product

import pytest

from bot.dispatch import solve
from bot.finance.solution import NoSolution, PastLimit
from grammar import parse
from grammar.query import Capital, NetRate, NominalRate, RateConversion, Wacc
from tests.finance.cases import COMPOUND, QUARTERLY, answer, close, grown, real, single


@pytest.mark.parametrize(("source", "target"), list(product(COMPOUND, repeat=2)))
def test_a_converted_rate_grows_money_alike(source, target):
    solution = solve(RateConversion(rate=Decimal("0.08"), compounding=source, target=target))
    (converted,) = solution.answers
    assert converted is solution.steps[-1].result
    before = single("future", rate=0.08, compounding=source)
    assert close(
        grown(single("future", rate=converted.value, compounding=target), 3), grown(before, 3)
    )


def test_a_fee_comes_off_first_then_tax_then_inflation():
    query = NetRate(
        rate=Decimal("0.08"),
        compounding=QUARTERLY,
        fee=Decimal("0.01"),
        tax=Decimal("0.2"),
        inflation=Decimal("0.03"),
    )
    assert close(answer(query), real(1.014) ** 4 / real(1.03) - 1)


def test_a_nominal_rate_compounds_the_real_rate_with_inflation():
    assert answer(NominalRate(real=Decimal("0.05"), inflation=Decimal("0.03"))) == Decimal("0.0815")


def capital(value, cost):
    return Capital(Decimal(value), Decimal(cost))


def test_only_debt_is_relieved_of_tax():
    query = Wacc(
        equity=capital(500, "0.12"),
        debt=capital(400, "0.05"),
        preferred=capital(100, "0.08"),
        tax=Decimal("0.25"),
    )
    assert answer(query) == Decimal("0.083")


def test_no_capital_has_no_cost():
    with pytest.raises(NoSolution, match="more than zero"):
        solve(Wacc(equity=capital(0, "0.1"), debt=capital(0, "0.05")))


def test_a_real_rate_is_refused_where_the_year_leaves_too_little_to_work_with():
    with pytest.raises(PastLimit, match="−100%"):
        solve(parse("real rate -99.9% per month inflation 3%"))

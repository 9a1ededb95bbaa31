from decimal import Decimal

import pytest

from bot.dispatch import solve
from bot.finance.solution import NoSolution
from grammar.query import Tool, ToolQuery
from tests.finance.cases import annuity, single, years


def on_a_calculator(query, negate=False):
    return ToolQuery(tool=Tool.CALCULATOR, source="", query=query, negate=negate)


def test_the_sign_is_a_last_step_after_the_same_steps():
    query = single("present", future=121, rate=0.1, term=years(2))
    signed = solve(on_a_calculator(query, negate=True))
    assert [step.key for step in signed.steps] == [step.key for step in solve(query).steps] + [
        "sign"
    ]
    assert [figure.value for figure in signed.answers] == [-100]


def test_a_rate_stays_a_fraction():
    query = on_a_calculator(single("rate", present=100, future=110, term=years(1)))
    solution = solve(query)
    assert (solution.query, solution.answers[0].value) == (query, Decimal("0.1"))


@pytest.mark.parametrize(
    "query",
    [
        single("rate", present=1000, future=-2000, term=years(9)),
        annuity("rate", present=10_000, payment=-400, term=years(12)),
        annuity("periods", future=-5000, payment=100, saving=True, rate=0.05),
    ],
)
def test_amounts_of_one_sign_get_the_sign_rule(query):
    with pytest.raises(NoSolution, match="paid out is negative"):
        solve(on_a_calculator(query))

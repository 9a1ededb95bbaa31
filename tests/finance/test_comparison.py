from decimal import Decimal

import pytest

from bot.dispatch import solve
from grammar.query import CashFlows, Comparison, Find, Growth
from tests.finance.cases import annuity, close, real, single, years


def now(amount, rate):
    return single("present", future=amount, rate=rate, term=years(0))


def flips(solution):
    return [note.figures[0].value for note in solution.notes if "flips at" in note.template]


@pytest.mark.parametrize(("rate", "winner", "side"), [(0.08, "B", "above"), (0.1, "A", "below")])
def test_the_larger_value_wins_until_the_rate_that_equates_them(rate, winner, side):
    later = single("present", future=15_000, rate=rate, term=years(5))
    solution = solve(Comparison(first=now(10_000, rate), second=later))
    assert close(solution.answers[0].value, max(10_000, 15_000 / (1 + real(rate)) ** 5))
    assert solution.meaning.template.startswith(winner)
    assert side in solution.notes[0].template
    assert close(*flips(solution), real(1.5) ** real(0.2) - 1, "1e-15")


def test_a_flip_just_above_a_perpetuitys_growth():
    stream = annuity("present", payment=1, rate=0.2, forever=True, growth=Growth(Decimal("0.043")))
    assert flips(solve(Comparison(first=now(1000, 0.2), second=stream))) == [Decimal("0.044")]


def test_a_flip_on_each_side():
    amounts = (Decimal(230), Decimal(-132))
    flows = CashFlows(find=Find.PRESENT, amounts=amounts, start=1, rate=Decimal("0.15"))
    solution = solve(Comparison(first=now(100, 0.15), second=flows))
    assert flips(solution) == [Decimal("0.2"), Decimal("0.1")]


def test_more_at_the_same_time_never_flips():
    first, second = (single("present", future=sum_, rate=0.05, term=years(2)) for sum_ in (9, 8))
    (note,) = solve(Comparison(first=first, second=second)).notes
    assert note.template.startswith("A stays ahead")


def test_a_tie():
    later = single("present", future=121, rate=0.1, term=years(2))
    assert "the same" in solve(Comparison(first=now(100, 0.1), second=later)).meaning.template

from decimal import Decimal

import pytest

from bot.dispatch import solve
from bot.finance.solution import NoSolution, PastLimit
from grammar.query import CONTINUOUS, SIMPLE, Term
from tests.finance.cases import (
    MONTHLY,
    QUARTERLY,
    answer,
    asking,
    close,
    in_years,
    mp,
    random_sum,
    real,
    single,
    years,
)


@pytest.mark.parametrize(
    ("future", "term", "rate", "compounding", "cents"),
    [
        (50_000, 5, 0.08, QUARTERLY, "33648.57"),
        (500_000, 25, 0.07, MONTHLY, "87329.87"),
        (100_000, 10, 0.12, MONTHLY, "30299.48"),
    ],
)
def test_values_that_web_calculators_get_wrong(future, term, rate, compounding, cents):
    query = single("present", future=future, term=years(term), rate=rate, compounding=compounding)
    assert round(answer(query), 2) == Decimal(cents)


@pytest.mark.parametrize("seed", range(80))
def test_each_unknown_satisfies_the_equation_of_value(seed):
    query = random_sum(seed)
    for find in ("present", "future", "rate"):
        assert close(answer(asking(query, find)), getattr(query, find))
    assert close(answer(asking(query, "years")), in_years(query.term))


def test_the_steps_are_those_of_a_textbook():
    query = single("present", future=50_000, term=years(5), rate=0.08, compounding=QUARTERLY)
    steps = solve(query).steps
    assert [step.key for step in steps] == [
        "rate_per_period",
        "periods",
        "growth_factor",
        "discount",
    ]
    assert [step.result.value for step in steps[:2]] == [Decimal("0.02"), 20]


FIVE_PERCENT = {"rate": 0.05, "term": years(3)}
REAL = {"rate": 0.08, "inflation": 0.03, "term": years(10)}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (single("interest", present=10_000, **FIVE_PERCENT), "1576.25"),
        (single("interest", present=10_000, compounding=SIMPLE, **FIVE_PERCENT), 1500),
        (single("interest", future=11_576.25, **FIVE_PERCENT), "1576.25"),
        (single("interest", present=100, future=130), 30),
        (single("present", interest=1576.25, **FIVE_PERCENT), 10_000),
        (single("present", interest=1500, compounding=SIMPLE, **FIVE_PERCENT), 10_000),
        (single("present", interest=30, future=130), 100),
        (single("future", interest=1576.25, **FIVE_PERCENT), "11576.25"),
        (single("future", interest=30, present=100), 130),
        (single("rate", present=10_000, interest=1576.25, term=years(3)), "0.05"),
        (single("years", future=11_576.25, interest=1576.25, rate=0.05), 3),
        (single("periods", present=100, future=104.04, rate=0.08, compounding=QUARTERLY), 2),
        (single("years", present=5, future=5, rate=0.08), 0),
        (single("future", present=-100, rate=0.1, term=years(2)), -121),
        (single("future", present=100, inflation=0.1, term=years(2)), 121),
        (single("present", future=121, inflation=0.1, term=years(2)), 100),
        (single("real_future", present=121, inflation=0.1, term=years(2)), 100),
        (single("real_future", present=1000, **REAL), 1000 * (real(1.08) / real(1.03)) ** 10),
        (single("real_present", future=1000, **REAL), 1000 * (real(1.03) / real(1.08)) ** 10),
        (single("present", future=1000, **REAL), 1000 / real(1.08) ** 10),
        (
            single("real_future", present=1, compounding=CONTINUOUS, **REAL),
            mp.exp(real(0.8)) / real(1.03) ** 10,
        ),
        (
            single(
                "future", present=730, rate=0.05, compounding=SIMPLE, term=Term(Decimal(90), 365)
            ),
            739,
        ),
    ],
)
def test_interest_inflation_and_signs(query, expected):
    assert close(answer(query), expected)


@pytest.mark.parametrize(("cost", "verdict"), [(90, "Worth it"), (100, "It breaks"), (110, "Not")])
def test_a_cost_adds_the_npv_and_a_verdict(cost, verdict):
    solution = solve(single("present", future=121, rate=0.1, term=years(2), cost=cost))
    assert solution.answers[0].value == 100
    assert (solution.steps[-1].key, solution.steps[-1].result.value) == ("npv", 100 - cost)
    assert solution.notes[0].template.startswith(verdict)


@pytest.mark.parametrize(
    ("query", "refusal", "reason"),
    [
        (single("years", present=1, future=2, rate=0), NoSolution, "At 0%"),
        (single("years", present=2, future=1, rate=0.1), NoSolution, "negative"),
        (single("years", present=1, future=2, rate=-0.1), NoSolution, "negative"),
        (single("rate", present=0, future=2, term=years(1)), NoSolution, "stays zero"),
        (single("rate", present=1, future=0, term=years(1)), NoSolution, "exactly zero"),
        (single("rate", present=1, future=-2, term=years(1)), NoSolution, "sign"),
        (single("rate", present=1, future=2, term=years(0)), NoSolution, "No time"),
        (single("present", interest=5, rate=0, term=years(1)), NoSolution, "no sum earns"),
        (single("present", future=1, rate=-1, term=years(1)), PastLimit, "−100%"),
        (single("present", future=1, rate=1e-30, term=years(1)), PastLimit, "close to zero"),
        (single("present", future=1, rate=0.1, term=years(1001)), PastLimit, "1,000 years"),
        (single("future", present=1, rate=0.5, term=years(1000)), PastLimit, "too large"),
        (
            single("future", present=1, rate=1e6, term=years(1000), compounding=CONTINUOUS),
            PastLimit,
            "too large",
        ),
        (
            single("present", future=1, rate=-0.5, term=years(2), compounding=SIMPLE),
            NoSolution,
            "uses up",
        ),
    ],
)
def test_a_refusal_says_why(query, refusal, reason):
    with pytest.raises(refusal, match=reason):
        solve(query)

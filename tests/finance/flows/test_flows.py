import random
import re
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from operator import ne

import pytest

from bot.dispatch import solve
from bot.finance.solution import NoSolution
from grammar.query import CashFlows, Find
from tests.finance.cases import COMPOUND, MONTHLY, answer, close, grown, mp, real, single
from tests.render.test_working import assert_adds_up

TEN = Decimal("0.1")


def flows(find, *amounts, **fields):
    return CashFlows(find=find, amounts=tuple(map(Decimal, amounts)), **fields)


def notes(query):
    return " ".join(note.template for note in solve(query).notes)


def random_project(seed):
    """With level runs, zeros and later outlays; every third one is dated, out of order."""
    rng = random.Random(seed)
    amounts = [Decimal(-rng.randint(1000, 9000))]
    for _ in range(rng.choice([2, 5, 30])):
        amounts += [Decimal(rng.randint(-20_000, 300_000)) / 100] * rng.choice([1, 1, 6])
        amounts += [Decimal(0)] * (rng.random() < 0.2)
    fields = {"start": rng.choice([0, 1, 3]), "per_year": rng.choice([1, 4, 12])}
    if seed % 3 == 0:
        days = [0, *rng.sample(range(1, 4000), len(amounts) - 1)]
        fields = {"dates": tuple(date(2026, 1, 15) + timedelta(day) for day in days)}
    rate = Decimal(rng.choice([0, -3, 7, 12])) / 100
    return flows(Find.NPV, *amounts, rate=rate, compounding=rng.choice(COMPOUND), **fields)


def times(query):
    if query.dates:
        return [mp.mpf((day - query.dates[0]).days) / 365 for day in query.dates]
    return [mp.mpf(query.start + place) / query.per_year for place in range(len(query.amounts))]


def discounted(query):
    pairs = zip(query.amounts, times(query), strict=True)
    return [real(amount) / grown(earning(query), time) for amount, time in pairs]


def earning(query):
    return single(Find.FUTURE, rate=query.rate, compounding=query.compounding)


@pytest.mark.parametrize("seed", range(30))
def test_values_agree_with_a_sum_flow_by_flow(seed):
    query = random_project(seed)
    values, end = discounted(query), max(times(query))
    npv = mp.fsum(values)
    expected = {
        Find.NPV: npv,
        Find.PRESENT: npv,
        Find.FUTURE: npv * grown(earning(query), end),
        Find.PROFITABILITY_INDEX: mp.fsum(values[1:]) / -values[0],
    }
    if not query.dates:
        level = replace(query, start=1, amounts=(1,) * (query.start + len(values) - 1))
        expected[Find.EAC] = npv / mp.fsum(discounted(level))
    for find, value in expected.items():
        worked = assert_adds_up(replace(query, find=find))
        assert close(worked.solution.answers[0].value, value)
        assert len(worked.steps) < 20


@pytest.mark.parametrize("seed", range(30))
def test_the_npv_is_zero_at_each_irr(seed):
    query = replace(random_project(seed), find=Find.IRR, rate=None)
    try:
        irrs = assert_adds_up(query).solution.answers
    except NoSolution:
        irrs = ()
    trials = [replace(query, rate=Decimal(rate)) for rate in ("-0.9", "-0.2", "0", "0.3", "1", "9")]
    signs = [mp.fsum(discounted(trial)) > 0 for trial in trials]
    assert len(irrs) >= sum(map(ne, signs, signs[1:]))
    for irr in irrs:
        values = discounted(replace(query, rate=irr.value))
        assert abs(mp.fsum(values)) < mp.fsum(values, absolute=True) * 1e-25


@pytest.mark.parametrize("seed", range(15))
def test_the_mirr_grows_the_outflows_into_the_inflows(seed):
    query = replace(random_project(seed), find=Find.MIRR, reinvest=Decimal("0.09"))
    first, last = min(times(query)), max(times(query))
    reinvested = earning(replace(query, rate=query.reinvest))
    pairs = list(zip(map(real, query.amounts), times(query), strict=True))
    cost = -mp.fsum(a / grown(earning(query), t - first) for a, t in pairs if a < 0)
    proceeds = mp.fsum(a * grown(reinvested, last - t) for a, t in pairs if a > 0)
    mirr = assert_adds_up(query).solution.answers[0].value
    assert close(cost * grown(earning(replace(query, rate=mirr)), last - first), proceeds)


@pytest.mark.parametrize(
    ("query", "years"),
    [
        (flows(Find.PAYBACK, -900, 200, 400, 400), "2.75"),
        (flows(Find.PAYBACK, -900, 400, 500, 400), "2"),
        (flows(Find.PAYBACK, -500, -400, 0, 0, 1800), "3.5"),
        (flows(Find.PAYBACK, -900, *[50] * 30, per_year=12, compounding=MONTHLY), "1.5"),
        (flows(Find.PAYBACK, -4000, *range(100, 200)), mp.mpf(34) + mp.mpf(39) / 134),
        (flows(Find.PAYBACK, -50, 100, dates=(date(2026, 1, 1), date(2026, 5, 27))), "0.2"),
        (flows(Find.DISCOUNTED_PAYBACK, -150, 110, 121, rate=TEN), "1.5"),
        (flows(Find.DISCOUNTED_PAYBACK, -100, 0, 0, "133.1", rate=TEN), "3"),
    ],
)
def test_payback(query, years):
    assert close(assert_adds_up(query).solution.answers[0].value, years)


def test_a_payback_that_does_not_last_is_flagged():
    query = flows(Find.PAYBACK, -100, 200, -300, 400)
    assert answer(query) == Decimal("0.5")
    assert "negative again (year 2), and recovers later (year 3)" in notes(query)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (flows(Find.NPV, -100, 120, rate=TEN), "Accept"),
        (flows(Find.NPV, -100, 110, rate=TEN), "breaks even"),
        (flows(Find.IRR, 100, -120, rate=TEN), "cost of borrowing.*Reject"),
        (flows(Find.IRR, -100, 230, -132), "2 rates fit.*trust the NPV"),
        (flows(Find.IRR, -100, 220, -121), "only touches zero"),
        (flows(Find.PRESENT, 110, start=1, rate=TEN, cost=Decimal(105)), "Not worth it"),
    ],
)
def test_verdicts(query, words):
    assert re.search(words, notes(query))


def test_the_search_shows_a_bracket_and_a_check():
    *_, search, check = assert_adds_up(flows(Find.IRR, -100, 60, 60)).steps
    assert search.notes[:2] == ("At 13%: NPV = 0.09", "At 14%: NPV = −1.20")
    assert (check.step.key, check.result) == ("check", "0.00")


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (flows(Find.IRR, 100, 200), "all positive"),
        (flows(Find.IRR, -100, 210, -120), "stays below zero"),
        (flows(Find.IRR, 0, 0), "cancel"),
        (flows(Find.MIRR, 100, 200, rate=TEN), "negative flow"),
        (flows(Find.PAYBACK, -100, 99), "never pay back"),
        (flows(Find.PAYBACK, 100, 99), "nothing to pay back"),
        (flows(Find.PROFITABILITY_INDEX, 100, 99, rate=TEN), "outlay"),
        (flows(Find.EAC, 100, rate=TEN), "no time"),
    ],
)
def test_no_solution_says_why(query, words):
    with pytest.raises(NoSolution, match=words):
        solve(query)

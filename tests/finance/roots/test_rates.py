"""Every problem is built from its rates, or checked by mpmath."""

import random
from decimal import Decimal, localcontext

import pytest

from bot.finance.expression import PRECISE
from bot.finance.roots import annuity_rates, rates_of, refine
from bot.finance.roots.budget import Budget
from bot.finance.roots.quotient import Quotient, payments
from bot.finance.solution import NoSolution, PastLimit
from tests.finance.cases import close, decimal, mp, real


def found(amounts, times=None, ticks=1):
    return rates_of(zip(times or range(len(amounts)), map(Decimal, amounts), strict=True), ticks)


def with_rates(amounts, percents):
    """The flows times a factor that is zero at each rate."""
    for percent in percents:
        pairs = zip([*amounts, 0], [0, *amounts], strict=True)
        amounts = [100 * now - (100 + percent) * before for now, before in pairs]
    return amounts


def known_rate(rng):
    return mp.mpf(rng.randint(-5000, 20000) or 1) / 10000


@pytest.mark.parametrize("seed", range(10))
def test_rate_sweep(seed):
    rng = random.Random(seed)
    for _ in range(60):
        rate, periods, due = known_rate(rng), rng.randint(1, 600), rng.random() < 0.5
        payment, future = rng.randint(1, 5000), rng.choice([0, rng.randint(1, 10**5)])
        due = due and periods > 1
        factor = mp.fsum((1 + rate) ** -(time + 1 - due) for time in range(periods))
        present = -payment * factor - future * (1 + rate) ** -periods
        sums = Quotient(((0, decimal(present)), (periods, Decimal(future))))
        (root,) = (sums + payments(1 - due, Decimal(periods)) * payment).roots()
        assert close(root.rate, rate, "1e-40")


@pytest.mark.parametrize("seed", range(10))
def test_irr_sweep(seed):
    rng = random.Random(seed)
    for _ in range(15):
        rate = known_rate(rng)
        later = [rng.randint(1, 5000) for _ in range(rng.randint(1, 600))]
        outlay = mp.fsum(flow / (1 + rate) ** time for time, flow in enumerate(later, 1))
        (root,) = found([decimal(-outlay), *later])
        assert close(root.rate, rate, "1e-40")


@pytest.mark.parametrize("seed", range(40))
def test_planted_rates_are_all_found_with_their_multiplicities(seed):
    rng = random.Random(seed)
    pool = rng.sample([-99, -50, -1, 0, 1, 9, 10, 11, 25, 200, 5000], 4)
    percents = rng.choices(pool, k=rng.randint(2, 6))
    positive = [rng.randint(1, 999) for _ in range(rng.choice([1, 5, 40, 150]))]
    roots = found(with_rates(positive, percents))
    assert [root.multiplicity for root in roots] == [*map(percents.count, sorted(set(percents)))]
    for root, percent in zip(roots, sorted(set(percents)), strict=True):
        assert close(root.rate, mp.mpf(percent) / 100, "1e-38")


@pytest.mark.parametrize("seed", range(40))
def test_flows_of_any_sign_agree_with_the_polynomial_roots(seed):
    rng = random.Random(seed)
    amounts = [rng.randint(-999, 999) or 1 for _ in range(rng.randint(2, 12))]
    growths = mp.polyroots(amounts[::-1], maxsteps=200, extraprec=100, asc=True)
    expected = sorted(g.real - 1 for g in growths if abs(g.imag) < 1e-40 and g.real > 0)
    for root, rate in zip(found(amounts), expected, strict=True):
        assert close(root.rate, rate, "1e-40")


@pytest.mark.parametrize(("nudge", "count"), [("0", 1), ("1e-30", 2), ("-1e-30", 0)])
def test_a_touch_is_told_from_a_near_miss(nudge, count):
    roots = found([-100, 220, PRECISE.add(-121, Decimal(nudge))])
    assert [root.touches for root in roots] == [count == 1] * count


@pytest.mark.parametrize("amount", ["90", "1e-6", "1000", "1e17"])
def test_dated_rates_keep_their_digits_at_both_extremes(amount):
    (root,) = found([-60, amount, -40], [0, 1, 0], ticks=365)
    growth = (mp.mpf(amount) / 100) ** 365
    assert close(real(PRECISE.add(1, root.rate)) / growth, 1, "1e-40")


@pytest.mark.parametrize("periods", ["0.5", "12.25", "365000"])
@pytest.mark.parametrize("rate", ["-0.0001", "0.0002"])
def test_an_annuity_of_any_length(periods, rate):
    discount = (1 + mp.mpf(rate)) ** -mp.mpf(periods)
    present = -7 * (1 - discount) / mp.mpf(rate) - 900 * discount
    (root,) = annuity_rates(decimal(present), Decimal(7), Decimal(900), Decimal(periods))
    assert close(root.rate, rate, "1e-38")


@pytest.mark.parametrize(
    ("terms", "rates"),
    [
        ((1000, -100, 0, 10), ["0"]),
        ((-100, 230, -362, 2), ["0.1", "0.2"]),
        ((-100, 220, -341, 2), ["0.1"]),
        ((-100, 200, -300, 2), ["0"]),
        ((1000, 40, 0, 12), []),
    ],
)
def test_annuities_with_no_rate_two_or_zero(terms, rates):
    assert [root.rate for root in annuity_rates(*map(Decimal, terms))] == [*map(Decimal, rates)]


def test_flows_that_cancel_imply_no_rate():
    with pytest.raises(NoSolution, match="cancel"):
        found([-5, 5], [3, 3])


def test_a_search_out_of_time_gives_no_roots():
    with pytest.raises(PastLimit, match="time limit"):
        rates_of(enumerate(map(Decimal, (-100, 230, -132))), budget=Budget(0))


def test_refine():
    with localcontext(PRECISE):
        assert close(refine(lambda x: 2 - x**3, Decimal(0), Decimal(9)), mp.cbrt(2), "1e-40")

"""The short cut and the full search, against exact counts and exact signs.

Flows in order of time are the coefficients of their final value, a polynomial in 1 + i.
"""

import os
import random
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import pytest

from bot.dispatch import solve
from bot.finance.expression import PRECISE
from bot.finance.roots import as_periodic, rates_of
from bot.finance.roots.budget import Budget
from grammar.query import CashFlows, Find
from tests.finance.roots.exact import changes_sign, count_positive_roots, times, value_at

SEEDS = range(int(os.environ.get("PVBOT_ROOT_SEEDS", "24")))


def random_signs(rng, count=None):
    count = count or rng.choice([2, 3, 5, 12, 50, 120])
    return [rng.randint(-1500, 1500) or 1 for _ in range(count)]


def long_list(rng):
    return random_signs(rng, 360)


def with_zeros(rng):
    return [1, *(rng.choice([-2, -1, 0, 0, 0, 0, 1, 2]) for _ in range(40)), -7]


def mixed_sizes(rng):
    return [amount * 10 ** rng.randint(0, 12) for amount in random_signs(rng)]


def near_double(rng):
    """Two rates a hair apart, or a near miss."""
    growth = rng.choice([50, 99, 100, 101, 110, 300])
    doubled = times(random_signs(rng), times([100, -growth], [100, -growth]))
    scale = 10 ** rng.randint(0, 20)
    amounts = [amount * scale for amount in doubled]
    # At the other end, the nudge could shrink to what the full search counts as zero.
    amounts[0 if growth > 100 else -1] += rng.choice([-1, 1])
    return amounts


def near_zero(rng):
    scale = 10 ** rng.randint(3, 30)
    return times(random_signs(rng), [scale, rng.choice([-1, 0, 1]) - scale])


def near_total_loss(rng):
    return times(random_signs(rng), [10 ** rng.randint(1, 14), -rng.randint(1, 9)])


def huge(rng):
    return near_total_loss(rng)[::-1]


def in_cents(amounts, start=0):
    return [(time, Decimal(f"{cents}e-2")) for time, cents in enumerate(amounts, start) if cents]


def assert_every_root(amounts, roots, digits):
    """As many as there are, apart, and each with a change of sign within that many digits."""
    assert len(roots) == count_positive_roots(amounts)
    hair = Fraction(1, 10**digits)
    growths = [1 + Fraction(root.rate) for root in roots]
    edges = [(growth * (1 - hair), growth * (1 + hair)) for growth in growths]
    assert all(earlier[1] < later[0] for earlier, later in pairwise(edges))
    assert all(changes_sign(amounts, low, high) for low, high in edges)
    assert all(root.multiplicity == 1 for root in roots)


@pytest.mark.parametrize(
    "kind",
    [
        random_signs,
        long_list,
        with_zeros,
        mixed_sizes,
        near_double,
        near_zero,
        near_total_loss,
        huge,
    ],
)
def test_every_rate_is_found_to_every_digit(kind):
    short_cuts = 0
    # The oracle is slow on long lists.
    for seed in SEEDS[::8] if kind is long_list else SEEDS:
        amounts = kind(random.Random(seed))
        flows = in_cents(amounts)
        assert_every_root(amounts, rates_of(flows, budget=Budget(60)), digits=40)
        if (roots := as_periodic(flows).roots()) is not None:
            assert_every_root(amounts, roots, digits=48)
            short_cuts += 1
    assert short_cuts


def test_the_short_cut_settles_most_long_lists():
    lists = [long_list(random.Random(seed)) for seed in range(50)]
    assert sum(as_periodic(in_cents(amounts)).roots() is None for amounts in lists) <= 5


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repeated_rate_is_left_to_the_full_search(seed):
    rng = random.Random(seed)
    factor = [100, -rng.choice([50, 99, 100, 110, 300])]
    amounts = times(random_signs(rng), times(factor, factor))
    assert as_periodic(in_cents(amounts)).roots() is None


@pytest.mark.parametrize("rate", ["-0.999999", "-0.2", "0", "0.0001", "0.07", "3", "1e12"])
@pytest.mark.parametrize("start", [0, 3])
def test_the_value_of_each_side_keeps_its_digits(rate, start):
    amounts = with_zeros(random.Random(start))
    periodic, growth = as_periodic(in_cents(amounts, start)), 1 + Fraction(rate)
    sides = [max(amount, 0) for amount in amounts], [min(amount, 0) for amount in amounts]
    for flows, cents in zip((periodic, *periodic.sides()), (amounts, *sides), strict=True):
        expected = value_at(cents, growth) / 100 / growth ** (start + len(cents) - 1)
        with localcontext(PRECISE):
            assert abs(Fraction(flows.value(Decimal(rate))) / expected - 1) < 1e-49


@pytest.mark.parametrize(
    "flows",
    [[(0, "-1"), (500, "2")], [(0, "-1"), (1, "1e-400")], [(0, "-1"), (1, "1." + "3" * 400)]],
)
def test_sparse_or_very_fine_flows_are_no_polynomial(flows):
    assert as_periodic([(time, Decimal(amount)) for time, amount in flows]) is None


def test_round_rates_of_a_long_list_come_out_exactly_and_are_checked():
    positive = [abs(amount) for amount in random_signs(random.Random(0), 100)]
    amounts = times(positive, times([10, -11], [10, -12]))
    solution = solve(CashFlows(find=Find.IRR, amounts=tuple(map(Decimal, amounts))))
    assert [answer.value for answer in solution.answers] == [Decimal("0.1"), Decimal("0.2")]
    assert [step.key for step in solution.steps[1:]] == ["root_search", "check"] * 2

"""The short cut for flows that come one a period: their value is a polynomial."""

from collections.abc import Sequence
from decimal import Decimal, getcontext, localcontext
from itertools import compress, count
from math import lcm

from bot.finance.roots.curve import SEARCHING
from bot.finance.roots.newton import newton
from bot.finance.roots.polynomial import Polynomial
from bot.finance.roots.rates import Root, rate_of_growth
from bot.finance.roots.totals import brackets

# On either side of the point, so that the whole amounts stay well within the range of floats.
_MOST_DIGITS = 60
_MOST_PERIODS_A_FLOW = 8
# So that inflows and outflows which balance exactly round alike.
_GUARD_DIGITS = 5
# A Newton step this small leaves an error of about its square.
_ROUGH_TOLERANCE = 1e-9
_TOLERANCE = 1e-40
# Smaller factors would lose digits in fixed point.
_LEAST_FACTOR = 1e-4


class Periodic:
    """Each period's amount from `start`, times a `scale` that makes them whole. Not all are 0."""

    def __init__(self, start: int, amounts: Sequence[int], scale: int) -> None:
        amounts = amounts[: len(amounts) - _opening_zeros(amounts[::-1])]
        skipped = _opening_zeros(amounts)
        self._first, self._last = start + skipped, start + len(amounts) - 1
        self._amounts, self._scale = amounts[skipped:], scale
        # Their value at the first, in 1 ÷ (1 + i), and at the last, in 1 + i. At any rate, one of
        # those factors is 1 at most.
        self._discounted, self._grown = Polynomial(self._amounts), Polynomial(self._amounts[::-1])

    def value(self, rate: Decimal) -> Decimal:
        """At time 0."""
        with localcontext(prec=getcontext().prec + _GUARD_DIGITS):
            growth = 1 + rate
            if growth < 1:
                value = self._grown.value(growth) / growth**self._last
            else:
                value = self._discounted.value(1 / growth) / growth**self._first
        return value / self._scale

    def sides(self) -> tuple["Periodic", "Periodic"]:
        """The inflows, and the outflows."""
        inflows = [amount if amount > 0 else 0 for amount in self._amounts]
        outflows = [amount if amount < 0 else 0 for amount in self._amounts]
        start, scale = self._first, self._scale
        return Periodic(start, inflows, scale), Periodic(start, outflows, scale)

    def roots(self) -> tuple[Root, ...] | None:
        """Every rate, in rising order; None where it takes the full search to be sure of them."""
        with localcontext(SEARCHING):
            growths = _factors(self._grown)
            if growths is None or (discounts := _factors(self._discounted)) is None:
                return None
            growths += [1 / discount for discount in reversed(discounts)]
            return tuple(Root(rate_of_growth(growth)) for growth in growths)


def as_periodic(flows: Sequence[tuple[int, Decimal]]) -> Periodic | None:
    """From net (period, amount) flows in order; None if they are too sparse or too finely given."""
    if len(flows) < 2:
        return None
    periods, amounts = zip(*flows, strict=True)
    start, length = periods[0], periods[-1] - periods[0] + 1
    if length > _MOST_PERIODS_A_FLOW * len(flows):
        return None
    if max(map(abs, set(map(Decimal.adjusted, amounts)))) > _MOST_DIGITS:
        return None
    ratios = list(map(Decimal.as_integer_ratio, amounts))
    scale = lcm(*{denominator for _, denominator in ratios})
    if scale > 10**_MOST_DIGITS:
        return None
    whole = [0] * length
    for period, (numerator, denominator) in zip(periods, ratios, strict=True):
        whole[period - start] = numerator * scale // denominator
    return Periodic(start, whole, scale)


def _opening_zeros(amounts: Sequence[int]) -> int:
    return next(compress(count(), amounts))


def _factors(polynomial: Polynomial) -> list[Decimal] | None:
    """Its roots between 0 and 1, in rising order."""
    found = brackets(polynomial)
    if found is None:
        return None
    factors = []
    for negative, positive, start in found:
        guess = newton(polynomial.rough, negative, positive, start, _ROUGH_TOLERANCE)
        if guess < _LEAST_FACTOR:
            return None
        ends = Decimal(negative), Decimal(positive)
        tolerance = Decimal(_TOLERANCE * guess / len(polynomial.coefficients))
        factors.append(newton(polynomial.precise, *ends, Decimal(guess), tolerance))
    return factors

"""A present value as a function of the force of interest x: the sum of a·exp(−t·x).

In x the rates above −100% fill the whole line, so none is too near −100% or too large to reach.
Floats, kept as logarithms against overflow, say where to look; decimals decide what they cannot.
"""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from functools import cached_property
from itertools import accumulate, compress, pairwise
from math import exp, inf, log
from operator import mul, ne

SEARCHING = Context(prec=76, Emax=MAX_EMAX, Emin=MIN_EMIN)
# A value this small beside its terms is zero: the rest of the digits are rounding.
_ZERO = Decimal("1e-62")
_FLOAT_ERROR = 2e-15

Time = int | Decimal


class Curve:
    """Amounts that are not zero, at rising times."""

    def __init__(self, times: Sequence[Time], amounts: Sequence[Decimal]) -> None:
        self._times = [time - times[0] for time in times]
        self._gaps = [later - earlier for earlier, later in pairwise(times)]
        self._amounts = amounts
        self.times = [float(time) for time in self._times]
        self.logs = [_log_size(amount) for amount in amounts]
        self.signs = [1.0 if amount > 0 else -1.0 for amount in amounts]
        self.changes = [k for k in range(1, len(amounts)) if self.signs[k] != self.signs[k - 1]]
        self.span = self.times[-1]
        self._inflows, self._outflows = self._side(1.0), self._side(-1.0)
        self._rough_at: dict[float, tuple[float, float]] = {}
        self._roundings = len(amounts) + max(map(abs, self.logs))

    def bounds(self) -> tuple[float, float]:
        """Beyond these the last or the first amount outweighs all the others together."""
        before_last = [float(self._times[-1] - time) for time in reversed(self._times)]
        return -_reach(before_last, self.logs[::-1]), _reach(self.times, self.logs)

    def parts_at_zero(self) -> bool:
        """Whether there is one simple root at most on each side of zero, and none at it.

        By Laguerre's rule, a side has no more roots than the running totals, taken from the
        matching end, have changes of sign. That settles most real projects.
        """
        for amounts in (self._amounts, self._amounts[::-1]):
            totals = list(accumulate(amounts))
            signs = [total > 0 for total in totals if total]
            if not totals[-1] or sum(map(ne, signs, signs[1:])) > 1:
                return False
        return self.sign(Decimal(0)) != 0

    def derivative(self) -> "Curve":
        """A curve with a sign change fewer, which is zero between any two roots of this one.

        It is the slope of the value at the time of a sign change (Rolle's theorem).
        """
        pivot = self._times[self.changes[len(self.changes) // 2]]
        kept = [term for term in zip(self._times, self._amounts, strict=True) if term[0] != pivot]
        return Curve([time for time, _ in kept], [size * (pivot - time) for time, size in kept])

    def log_weights(self, x: float) -> list[float]:
        """The logarithm of each discounted amount's size, over the largest."""
        logs = [size - time * x for size, time in zip(self.logs, self.times, strict=True)]
        top = max(logs)
        return [size - top for size in logs]

    def noise(self, x: float) -> float:
        """A bound on the error of a sum in floats, as a share of its terms' sizes."""
        return _FLOAT_ERROR * (self._roundings + self.span * abs(x))

    def rough(self, x: float) -> tuple[float, float]:
        """ln(inflows ÷ outflows) and its slope; zero where floats cannot tell the sign.

        It has the curve's sign and roots but is nearly straight, which suits Newton's method.
        """
        if x not in self._rough_at:
            inflow, inflow_time = _log_total(*self._inflows, x)
            outflow, outflow_time = _log_total(*self._outflows, x)
            is_clear = abs(inflow - outflow) > 2 * self.noise(x)
            self._rough_at[x] = (inflow - outflow if is_clear else 0.0, outflow_time - inflow_time)
        return self._rough_at[x]

    def precise(self, x: Decimal) -> tuple[Decimal, Decimal]:
        """The value and its slope."""
        factors = self._gap_factors(x)
        return nested(self._amounts, factors), -nested(self._moments, factors)

    def sign(self, x: Decimal) -> int:
        """−1, 1, or 0 at a root."""
        if rough := self.rough(float(x))[0]:
            return 1 if rough > 0 else -1
        factors = self._gap_factors(x)
        value = nested(self._amounts, factors)
        if abs(value) <= _ZERO * nested(list(map(abs, self._amounts)), factors):
            return 0
        return 1 if value > 0 else -1

    def _side(self, sign: float) -> tuple[list[float], list[float]]:
        chosen = [own == sign for own in self.signs]
        return list(compress(self.logs, chosen)), list(compress(self.times, chosen))

    @cached_property
    def _moments(self) -> list[Decimal]:
        return list(map(mul, self._amounts, self._times))

    def _gap_factors(self, x: Decimal) -> list[Decimal]:
        """The discount from each amount back to the one before."""
        unit = (-x).exp()
        by_gap = {gap: (-gap * x).exp() if gap % 1 else unit**gap for gap in set(self._gaps)}
        return [by_gap[gap] for gap in self._gaps]


def _log_total(logs: list[float], times: list[float], x: float) -> tuple[float, float]:
    """The logarithm of some amounts' discounted total, and their mean time."""
    discounted = [size - time * x for size, time in zip(logs, times, strict=True)]
    top = max(discounted)
    weights = [exp(size - top) for size in discounted]
    total = sum(weights)
    return top + log(total), sum(map(mul, weights, times)) / total


def nested(amounts: Sequence[Decimal], factors: Sequence[Decimal]) -> Decimal:
    """By Horner's rule, their value at the first, given the discount over each gap."""
    value = amounts[-1]
    for amount, factor in zip(amounts[-2::-1], reversed(factors), strict=True):
        value = value * factor + amount
    return value


def _log_size(amount: Decimal) -> float:
    size = abs(float(amount))
    return log(size) if 1e-300 < size < inf else float(abs(amount).ln())


def _reach(distances: list[float], logs: list[float]) -> float:
    """From here on the k-th amount is under 1 ÷ 2k² of the first, and those shares sum below 1."""
    needs = ((logs[k] - logs[0] + log(2 * k * k)) / distances[k] for k in range(1, len(logs)))
    return max(0.0, *needs)

"""Newton's method, held inside a bracket."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

Real = TypeVar("Real", float, Decimal)

_TOLERANCE = Decimal("1e-42")
_NUDGE = Decimal("1e-24")
_MARGIN = 10**12


def newton(
    function: Callable[[Real], tuple[Real, Real]],
    negative: Real,
    positive: Real,
    start: Real,
    tolerance: Real,
) -> Real:
    """The root between two points, named for the function's sign. It gives (value, slope).

    A step that leaves the bracket, or is not under half the one before last, becomes a bisection.
    """
    x, is_newton = start, False
    last = before_last = abs(positive - negative)
    while True:
        value, slope = function(x)
        if not value:
            return x
        if value < 0:
            negative = x
        else:
            positive = x
        following, was_newton, is_newton = (negative + positive) / 2, is_newton, False
        if 2 * abs(value) < before_last * abs(slope):
            proposed = x - value / slope
            if min(negative, positive) <= proposed <= max(negative, positive):
                following, is_newton = proposed, True
        before_last, last = last, abs(following - x)
        # Two Newton steps show how fast they shrink, and so how small the next would be.
        is_settled = was_newton and is_newton and last**3 <= tolerance * before_last**2 / _MARGIN
        if last <= tolerance or is_settled:
            return following
        x = following


def refine(function: Callable[[Decimal], Decimal], low: Decimal, high: Decimal) -> Decimal:
    """A root of any continuous function whose signs at `low` and `high` differ."""
    at_low, size = function(low), max(abs(low), abs(high))
    if not at_low:
        return low

    def with_slope(x: Decimal) -> tuple[Decimal, Decimal]:
        # A secant to a far point can be so steep that its tiny step passes for convergence.
        value, nudge = function(x), _NUDGE * size
        return value, (function(x + nudge) - value) / nudge

    negative, positive = (low, high) if at_low < 0 else (high, low)
    return newton(with_slope, negative, positive, (low + high) / 2, _TOLERANCE * size)

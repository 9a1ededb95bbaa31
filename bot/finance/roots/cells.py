"""Cuts a range into cells, and proves of most that they hold no root, or one at most.

The proof is a Taylor polynomial about the cell's middle, with bounds on its remainder and on
the floats' error. Its cost does not depend on how often the amounts change sign.
"""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import compress, pairwise, repeat
from math import asinh, ceil, exp, factorial, sinh
from operator import add, mul

from bot.finance.roots.budget import Budget
from bot.finance.roots.curve import Curve

_ORDER = 6
# Away from zero, a first cell ends about twice as far out as it starts.
_FIRST_WIDTH = 0.7
_MOST_HALVINGS = 5
_LOG_NEGLIGIBLE = -36.0
_LOG_HOPELESS = 30.0


class Shape(Enum):
    CLEAR = auto()  # no root
    MONOTONE = auto()  # one simple root at most
    UNKNOWN = auto()  # roots may touch or crowd here


def cells(
    curve: Curve, low: float, high: float, budget: Budget
) -> list[tuple[float, float, Shape]]:
    """The cells that may hold a root, in rising order, with unknown neighbours joined."""
    found: list[tuple[float, float, Shape]] = []
    for first_cell in pairwise(_edges(curve.span, low, high)):
        for left, right, shape in _halved(curve, *first_cell, _MOST_HALVINGS, budget):
            if shape is Shape.UNKNOWN and found and found[-1][1:] == (left, shape):
                left = found.pop()[0]
            found.append((left, right, shape))
    return found


def _edges(span: float, low: float, high: float) -> list[float]:
    scale = span / 4
    start, end = asinh(low * scale), asinh(high * scale)
    count = ceil((end - start) / _FIRST_WIDTH)
    return [low, *(sinh(start + (end - start) * k / count) / scale for k in range(1, count)), high]


def _halved(
    curve: Curve, low: float, high: float, halvings: int, budget: Budget
) -> Iterator[tuple[float, float, Shape]]:
    budget.check()
    middle = (low + high) / 2
    shape = _shape(curve, middle, (high - low) / 2)
    if shape is Shape.UNKNOWN and halvings:
        yield from _halved(curve, low, middle, halvings - 1, budget)
        yield from _halved(curve, middle, high, halvings - 1, budget)
    elif shape is not Shape.CLEAR:
        yield low, high, shape


def _shape(curve: Curve, middle: float, radius: float) -> Shape:
    logs = curve.log_weights(middle)
    sizes = list(map(exp, logs))
    # Valued at the amounts' mean time, the curve has the same roots and bends least.
    centre = sum(map(mul, sizes, curve.times)) / sum(sizes)
    offsets = [(time - centre) * radius for time in curve.times]
    log_peaks = list(map(add, logs, map(abs, offsets)))
    if max(log_peaks) > _LOG_HOPELESS:
        return Shape.UNKNOWN
    terms = list(map(mul, curve.signs, sizes))
    if min(log_peaks) < _LOG_NEGLIGIBLE:
        kept = [log_peak > _LOG_NEGLIGIBLE for log_peak in log_peaks]
        terms, offsets, log_peaks = (list(compress(s, kept)) for s in (terms, offsets, log_peaks))
    peaks = list(map(exp, log_peaks))
    remainder = sum(map(mul, peaks, map(pow, offsets, repeat(_ORDER))))
    left_out = (len(logs) - len(terms)) * exp(_LOG_NEGLIGIBLE)
    error = (curve.noise(middle) * (sum(peaks) + remainder) + left_out) * (1 + curve.span * radius)
    taylor = [abs(sum(terms))]
    for order in range(1, _ORDER):
        terms = list(map(mul, terms, offsets))
        taylor.append(abs(sum(terms)) / factorial(order))
    taylor.append(remainder / factorial(_ORDER))
    if taylor[0] > sum(taylor[1:]) + error:
        return Shape.CLEAR
    if taylor[1] > sum(order * taylor[order] for order in range(2, _ORDER + 1)) + error:
        return Shape.MONOTONE
    return Shape.UNKNOWN

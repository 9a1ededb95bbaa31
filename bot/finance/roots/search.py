"""Every root of a curve: fence the roots off from one another, then close in on each."""

from decimal import Decimal

from bot.finance.roots.budget import Budget
from bot.finance.roots.cells import Shape, cells
from bot.finance.roots.curve import Curve
from bot.finance.roots.newton import newton
from bot.finance.solution import PastLimit

TOO_CLOSE = "These amounts cancel too closely for their rates to be told apart."
# Up to here, going straight down the chain of derivatives is quicker than cutting cells.
_FEW_CHANGES = 3
_MOST_DERIVATIVES = 100
_ROUGH_TOLERANCE = 1e-14
_TOLERANCE = 1e-40


def roots_between(
    curve: Curve, low: float, high: float, budget: Budget, depth: int = 0
) -> list[tuple[Decimal, int]]:
    """Each root with its multiplicity, in rising order."""
    budget.check()
    if depth > _MOST_DERIVATIVES:
        raise PastLimit(TOO_CLOSE)
    roots: list[tuple[Decimal, int]] = []
    last_fence, last_sign = Decimal(low), None
    for fence, flatness in _fences(curve, low, high, budget, depth):
        sign = curve.sign(fence)
        if sign == 0 and last_sign == 0:
            roots[-1] = (roots[-1][0], roots[-1][1] + flatness)
        elif sign == 0:
            roots.append((fence, flatness + 1))
        elif last_sign == -sign:
            negative, positive = (last_fence, fence) if sign > 0 else (fence, last_fence)
            roots.append((_close_in(curve, negative, positive, budget), 1))
        last_fence, last_sign = fence, sign
    return roots


def _fences(
    curve: Curve, low: float, high: float, budget: Budget, depth: int
) -> list[tuple[Decimal, int]]:
    """Points with one simple root at most between neighbours, and the slope's multiplicity there.

    A root that touches zero is a turning point, so it is one of these.
    """
    if not curve.changes:
        return []
    if len(curve.changes) > 1 and low < 0 < high and curve.parts_at_zero():
        pieces = [(low, 0.0, Shape.MONOTONE), (0.0, high, Shape.MONOTONE)]
    elif len(curve.changes) > _FEW_CHANGES:
        pieces = cells(curve, low, high, budget)
    else:
        # Descartes' rule of signs: one change of sign, one root.
        pieces = [(low, high, Shape.MONOTONE if len(curve.changes) == 1 else Shape.UNKNOWN)]
    fences = {Decimal(edge): 0 for left, right, _ in pieces for edge in (left, right)}
    if unknown := [(left, right) for left, right, shape in pieces if shape is Shape.UNKNOWN]:
        slope = curve.derivative()
        for left, right in unknown:
            fences.update(roots_between(slope, left, right, budget, depth + 1))
    return sorted(fences.items())


def _close_in(curve: Curve, negative: Decimal, positive: Decimal, budget: Budget) -> Decimal:
    def precise(x: Decimal) -> tuple[Decimal, Decimal]:
        budget.check()
        return curve.precise(x)

    low, high = sorted((negative, positive))
    start = 0.0 if low <= 0 <= high else float(low + high) / 2
    guess = newton(
        curve.rough, float(negative), float(positive), start, _ROUGH_TOLERANCE / curve.span
    )
    inside = Decimal(guess) if low < Decimal(guess) < high else (low + high) / 2
    return newton(precise, negative, positive, inside, Decimal(_TOLERANCE / curve.span))

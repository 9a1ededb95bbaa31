"""A search as a student would show it: the equation, two trials round each rate, and a check."""

from collections.abc import Callable, Sequence
from decimal import ROUND_FLOOR, Context, Decimal, DecimalException

from bot.finance.expression import Expr, Figure, Unit
from bot.finance.periods import note_near_total_loss
from bot.finance.roots.rates import Root
from bot.finance.solution import Phrase, Working, money, percent

_MOST_CHECKED = 3
# Trials finer than this would print alike.
_FINEST_TRIAL = -6
# The trials lie at least this many of their own steps from zero: 8% and 9%, but 1% and 1.1%.
_LEAST_STEPS = 5
# A check must hold with no more digits than a line can show.
_SHOWN = Context(prec=30)
_CLOSE_ENOUGH = Decimal("1e-9")
_ORDINARY = (Decimal("-0.3"), Decimal(1))

Worth = Callable[[Decimal], Decimal]


def record_rates(
    work: Working,
    roots: Sequence[Root],
    method: str,
    name: str,
    value: Callable[[Figure], Expr],
    target: Decimal = Decimal(0),
    symbol: str = "i",
    quickly: Worth | None = None,
) -> tuple[Figure, ...]:
    """Record the search for `roots`, and return their figures.

    `method` is the equation in symbols. `value` builds the side called `name`, which comes to
    `target` at a root; where that is too long to print, it gives a bare Figure of its value.
    `quickly` gives the same value from a bare rate, where there is a faster way than building it.
    """
    worth = quickly or (lambda rate: value(percent(rate)).evaluate())
    rates = []
    for place, root in enumerate(roots, 1):
        several = len(roots) > 1
        title = f"Search for rate {place} of {len(roots)}" if several else "Search for the rate"
        rate = Figure(symbol, root.rate, Unit.RATE, "Rate")
        trials = _trials(root, roots, name, worth)
        work.found("root_search", title, rate, method if place == 1 else "", *trials)
        if len(roots) <= _MOST_CHECKED and (side := _balanced_side(rate, value, worth, target)):
            _check(work, name, side)
        note_near_total_loss(work, 1 + root.rate)
        rates.append(rate)
    if len(roots) > 1:
        work.note(_which_to_trust(roots))
    return tuple(rates)


def _trials(root: Root, roots: Sequence[Root], name: str, worth: Worth) -> list[Phrase]:
    trials = _bracket(root, roots)
    try:
        notes = [Phrase(f"At {{}}: {name} = {{}}", percent(i), money(worth(i))) for i in trials]
    except DecimalException:
        return []
    if root.touches:
        notes.append(Phrase("It touches the target and turns back, at"))
    elif notes:
        notes.append(Phrase("Narrowing between the two gives"))
    return notes


def _bracket(root: Root, roots: Sequence[Root]) -> tuple[Decimal, ...]:
    """Round rates on either side with no other root between; never 0%, where formulas divide."""
    coarsest = (root.rate / _LEAST_STEPS).adjusted() if root.rate else -2
    coarsest = min(coarsest, max(root.rate.adjusted() - 1, -2))
    for exponent in range(coarsest, min(coarsest - 3, _FINEST_TRIAL - 1), -1):
        unit = Decimal(1).scaleb(exponent)
        floor = root.rate.quantize(unit, ROUND_FLOOR)
        low, high = floor - unit if floor == root.rate else floor, floor + unit
        alone = sum(low <= other.rate <= high for other in roots) == 1
        if alone and low > -1 and low and high:
            return low, high
    return ()


def _balanced_side(
    rate: Figure, value: Callable[[Figure], Expr], worth: Worth, target: Decimal
) -> Expr | None:
    """The side to print as a check, if it meets the target with the digits that a line shows."""
    shown = _SHOWN.plus(rate.value)
    try:
        if shown != rate.value and abs(worth(shown) - target) > _CLOSE_ENOUGH:
            return None
        side = value(rate)
        return side if abs(side.evaluate() - target) <= _CLOSE_ENOUGH else None
    except DecimalException:
        return None


def _check(work: Working, name: str, side: Expr) -> None:
    title = "Check by substitution"
    if isinstance(side, Figure):
        work.found("check", title, Figure(name, side.value, Unit.MONEY, title), "At that rate,")
    else:
        work.step("check", title, name, side, Unit.MONEY)


def _which_to_trust(roots: Sequence[Root]) -> str:
    opening = f"{len(roots)} rates fit, as the money changes direction more than once. "
    ordinary = [root for root in roots if _ORDINARY[0] < root.rate < _ORDINARY[1]]
    if len(ordinary) == 1:
        opening += "The one of ordinary size is most likely the one meant, but none is "
    else:
        opening += "None is "
    return opening + "a true return by itself: trust the NPV at your own rate, or the MIRR."

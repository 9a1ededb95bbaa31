"""Formulas that hold at every rate.

At 0%, or with growth equal to the rate, a step that divides by the rate takes a shorter form. Its
cell gets both forms, from the workings of the same question at two rates.
"""

from collections.abc import Mapping

from bot.finance.expression import Binary, Expr, Figure, Unit
from bot.finance.solution import Phrase
from bot.render.notation import Formula
from bot.render.workbook.model import Model, filled, formula_of


def free_of_limits(model: Model, general: Model | None) -> None:
    """For a model that was worked at a limit; `general` was worked at another rate."""
    own, other = model.figures(), general.figures() if general else []
    if not general or [each.symbol for each in own] != [each.symbol for each in other]:
        model.pinned += (each for each in model.work.givens if each.unit is Unit.RATE)
        return
    same = dict(zip(other, own, strict=True))
    for step, full in zip(model.work.steps, general.work.steps, strict=True):
        short, long = step.expression, full.expression
        if short is None or long is None or step.key == "compare" or _is_same(short, long):
            continue
        model.formulas[step.result] = _either(formula_of(short), long, same) or filled(
            "IFERROR(‹long›,‹short›)", short=formula_of(short), long=formula_of(long, same)
        )


def allow_limit(model: Model, limit: Model | None) -> None:
    """For a model that was worked at an ordinary rate; `limit` was worked at the limit."""
    if limit is None or len(limit.pinned) > len(model.pinned):
        return
    own = _by_name(model)
    same: dict[Figure, Expr] = {
        step.result: step.expression for step in limit.work.steps if step.expression is not None
    }
    same |= {figure: own[name] for name, figure in _by_name(limit).items() if name in own}
    steps = {step.result: step for step in model.work.steps if step.result not in model.formulas}
    for brief in limit.work.steps:
        twin = same.get(brief.result)
        step = steps.get(twin) if isinstance(twin, Figure) else None
        short, long = brief.expression, step.expression if step else None
        if step is None or short is None or long is None or _is_same(short, long):
            continue
        at_limit = formula_of(short, same)
        # A figure that only the other working has would be frozen at today's value.
        if {f for f in at_limit.figures if f.symbol} <= set(own.values()) - {step.result}:
            if either := _either(at_limit, long, {}):
                model.formulas[step.result] = either


def _by_name(model: Model) -> dict[tuple[str, int], Figure]:
    """Each figure by its symbol, and by how many before it have that symbol."""
    figures = model.figures()
    symbols = [figure.symbol for figure in figures]
    return {(f.symbol, symbols[:place].count(f.symbol)): f for place, f in enumerate(figures)}


def _is_same(one: Expr, other: Expr) -> bool:
    return Formula().text(one) == Formula().text(other)


def _either(short: Phrase, long: Expr, same: Mapping[Figure, Expr]) -> Phrase | None:
    """The short form where the long one would divide by zero; None if it divides by nothing."""
    divisor = (
        long.right if isinstance(long, Binary) and long.operator == "/" else _rate_divisor(long)
    )
    if divisor is None:
        return None
    return filled(
        "IF(ABS(‹divisor›)<1E-9,‹short›,‹long›)",
        divisor=formula_of(divisor, same),
        short=short,
        long=formula_of(long, same),
    )


def _rate_divisor(expression: Expr) -> Figure | None:
    if not isinstance(expression, Binary):
        return None
    left, right = expression.left, expression.right
    if expression.operator == "/" and isinstance(right, Figure) and right.unit is Unit.RATE:
        return right
    return _rate_divisor(left) or _rate_divisor(right)

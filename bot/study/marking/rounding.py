"""What a right method gives when figures are rounded on the way, as with printed tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, DecimalException, localcontext

from bot.finance.expression import PRECISE, Binary, Expr, Figure, Unary, Unit
from bot.finance.solution import Solution, number
from bot.render.numbers import round_half_up

_TABLE_PLACES = (4, 3, 5, 6)
_RATE_PLACES = (6, 5, 4)
_NEAR = Decimal("0.01")


@dataclass(frozen=True, slots=True)
class Shortcut:
    """Decimals kept of factors, of rates (as fractions) and of sums; None keeps them all.

    With `inverts`, a division by a factor is done as a table does it: by its rounded inverse.
    """

    factors: int | None = None
    inverts: bool = False
    rates: int | None = None
    sums: int | None = None

    def __str__(self) -> str:
        parts = []
        if self.factors is not None:
            parts.append(f"table factors rounded to {self.factors} decimals")
        if self.rates is not None:
            parts.append(f"the rate rounded to {self.rates - 2} decimals of a percent")
        if self.sums is not None:
            parts.append("amounts rounded on the way")
        return " and ".join(parts)


TABLES = tuple(Shortcut(places, inverts) for places in _TABLE_PLACES for inverts in (True, False))
SHORTCUTS = (
    *TABLES,
    *(Shortcut(sums=places) for places in (2, 0)),
    *(Shortcut(rates=places) for places in _RATE_PLACES),
    *(Shortcut(table.factors, table.inverts, sums=0) for table in TABLES[:4]),
)


def rounded_answers(
    solution: Solution, shortcuts: tuple[Shortcut, ...] = SHORTCUTS
) -> Iterator[tuple[Shortcut, Decimal]]:
    """Those that stay near the exact answer, as it is no fair rounding that moves it far."""
    exact = solution.answers[0]
    size = max(abs(s.result.value) for s in solution.steps if s.result.unit is exact.unit)
    for shortcut in shortcuts:
        try:
            with localcontext(PRECISE):
                answer = _Rough(shortcut).answer(solution)
        except DecimalException:
            continue
        if abs(answer - exact.value) <= size * _NEAR:
            yield shortcut, answer


class _Rough:
    """Evaluates the steps again, rounding as it goes."""

    def __init__(self, shortcut: Shortcut) -> None:
        self._shortcut = shortcut
        self._values: dict[Figure, Decimal] = {}
        self._factors: dict[Figure, Decimal] = {}  # as they were before rounding

    def answer(self, solution: Solution) -> Decimal:
        answer, shortcut = solution.answers[0], self._shortcut
        places = {
            Unit.NUMBER: shortcut.factors,
            Unit.RATE: shortcut.rates,
            Unit.MONEY: shortcut.sums,
        }
        for step in solution.steps:
            figure = step.result
            if step.expression is None:
                continue
            if figure.unit is Unit.MONEY:
                value = self._with_tables(step.expression)
            else:
                value = step.expression.evaluate(self._values)
            if figure is answer:
                return value
            if figure.unit is Unit.NUMBER:
                self._factors[figure] = value
            self._values[figure] = _rounded(value, places.get(figure.unit))
        return answer.value

    def _with_tables(self, expression: Expr) -> Decimal:
        """A sum's formula, in which each factor is looked up whole."""
        shortcut = self._shortcut
        if isinstance(expression, Unary) and expression.operator == "-":
            return -self._with_tables(expression.operand)
        if not isinstance(expression, Binary) or not _has_money(expression):
            value = expression.evaluate(self._values)
            return _rounded(value, shortcut.factors) if _is_factor(expression) else value
        left, right = self._with_tables(expression.left), expression.right
        if expression.operator == "/" and shortcut.inverts:
            exact = self._factors.get(right) if isinstance(right, Figure) else None
            if exact is None and _is_factor(right):
                exact = right.evaluate(self._values)
            if exact is not None:
                return left * _rounded(1 / exact, shortcut.factors)
        sides = number(left), number(self._with_tables(right))
        return Binary(expression.operator, *sides).evaluate()


def _has_money(expression: Expr) -> bool:
    return any(figure.unit is Unit.MONEY for figure in expression.figures())


def _is_factor(expression: Expr) -> bool:
    """A power, or 1 + i, or a formula with one in it; never a bare rate or a spread."""
    if not isinstance(expression, Binary) or _has_money(expression):
        return False
    is_growth = expression.operator == "+" and expression.left.evaluate() == 1
    is_power = expression.operator == "^"
    return is_growth or is_power or _is_factor(expression.left) or _is_factor(expression.right)


def _rounded(value: Decimal, places: int | None) -> Decimal:
    return value if places is None else round_half_up(value, places)

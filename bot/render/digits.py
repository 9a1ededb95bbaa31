"""Chooses each figure's digits so that every printed line gives its printed result.

A figure is printed the same way wherever it stands, and is always its true value rounded. Going
from the last step to the first, a line that misses its result gets one more digit on the operand
that errs most, until it hits. That may upset another line, so passes repeat until none changes.
"""

from decimal import Decimal, DecimalException, localcontext

from bot.finance.expression import PRECISE, Binary, Expr, Figure, Unary, Unit
from bot.finance.solution import Solution
from bot.render.numbers import (
    EXACT,
    Numbers,
    digit_count,
    is_scientific,
    places_of,
    round_half_up,
    trusted,
)

# A given up to this long is printed as it was typed.
_TYPED_DIGITS = 12
# Past this many rounded operands, weighing each one costs too much: all get a digit together.
_MOST_WEIGHED = 4
_UNBOUNDED = Decimal("Infinity")


def fit_digits(solution: Solution, numbers: Numbers) -> dict[Figure, Decimal]:
    """The printed value of every given, operand and result."""
    with localcontext(PRECISE):
        return _Fit(solution, numbers).run()


def _is_sum(expression: Expr) -> bool:
    if isinstance(expression, Unary):
        return expression.operator == "-" and _is_sum(expression.operand)
    if isinstance(expression, Binary):
        sides = (expression.left, expression.right)
        return expression.operator in "+-" and all(map(_is_sum, sides))
    return True


class _Fit:
    def __init__(self, solution: Solution, numbers: Numbers) -> None:
        self.numbers = numbers
        self.true: dict[Figure, Decimal] = {}
        self.shown: dict[Figure, Decimal] = {}
        self.lines: list[tuple[Expr, Figure, list[Figure]]] = []
        # Each figure's lines, named by their results.
        self.appears_in: dict[Figure, list[Figure]] = {}
        for step in solution.steps:
            self._admit(step.result, given=False)
        for figure in solution.givens:
            self._admit(figure, given=True)
        for step in reversed(solution.steps):
            if step.expression is not None:
                operands = list(dict.fromkeys(step.expression.figures()))
                for figure in (*operands, step.result):
                    if figure not in self.true:
                        self._admit(figure, given=True)
                    self.appears_in.setdefault(figure, []).append(step.result)
                self.lines.append((step.expression, step.result, operands))
        self.unsettled = {result for _, result, _ in self.lines}

    def run(self) -> dict[Figure, Decimal]:
        while self.unsettled:
            for expression, result, operands in self.lines:
                if result in self.unsettled:
                    self._settle(expression, result, operands)
                    self.unsettled.discard(result)
        return self.shown

    def _admit(self, figure: Figure, given: bool) -> None:
        value = self.true[figure] = trusted(figure.value)
        if given and places_of(value) <= 0 and not is_scientific(value):
            self.shown[figure] = round_half_up(value, 0)
            return
        places = self.numbers.usual_places(value, figure.unit)
        if given and digit_count(value) <= _TYPED_DIGITS:
            places = max(places, places_of(value))
        self.shown[figure] = self.numbers.to_places(value, figure.unit, places)

    def _settle(self, expression: Expr, result: Figure, operands: list[Figure]) -> None:
        weights: dict[Figure, Decimal] = {}
        while rounded := [figure for figure in operands if self.shown[figure] != self.true[figure]]:
            if self._hits(expression, result):
                return
            if self._is_tie(result):
                # Rounded operands can stay on the wrong side of an exact half for ever.
                rounded = [result]
            elif _is_sum(expression):
                # Terms to be added should end in the same place.
                fewest = min(places_of(self.shown[figure]) for figure in rounded)
                rounded = [each for each in rounded if places_of(self.shown[each]) == fewest]
            elif 1 < len(rounded) <= _MOST_WEIGHED:
                for figure in rounded:
                    if weights.get(figure, _UNBOUNDED) == _UNBOUNDED:
                        weights[figure] = self._weight(expression, result, figure)
                rounded = [max(rounded, key=lambda figure: weights[figure] * self._error(figure))]
            for figure in rounded:
                self._add_digit(figure)

    def _hits(self, expression: Expr, result: Figure) -> bool:
        printed = self.shown[result]
        places = places_of(printed)
        if result.unit is not Unit.MONEY:
            # An exact 2% is not given by a line that comes to 2.4%.
            places = max(places, self.numbers.usual_places(self.true[result], result.unit))
        try:
            keyed = trusted(expression.evaluate(self.shown))
            # A wild miss is not worth writing out to that many places.
            return abs(keyed) <= 2 * abs(printed) + 1 and round_half_up(keyed, places) == printed
        except DecimalException:
            return False

    def _weight(self, expression: Expr, result: Figure, figure: Figure) -> Decimal:
        """How far the result moves for each unit of error in this operand."""
        try:
            moved = expression.evaluate({figure: self.shown[figure]}) - result.value
            return abs(moved) / self._error(figure)
        except DecimalException:
            return _UNBOUNDED

    def _error(self, figure: Figure) -> Decimal:
        return abs(self.shown[figure] - self.true[figure])

    def _is_tie(self, figure: Figure) -> bool:
        return EXACT.scaleb(self._error(figure), places_of(self.shown[figure]) + 1) == 5

    def _add_digit(self, figure: Figure) -> None:
        value = self.true[figure]
        places = max(places_of(self.shown[figure]) + 1, -value.adjusted())
        self.shown[figure] = self.numbers.to_places(value, figure.unit, places)
        self.unsettled.update(self.appears_in[figure])

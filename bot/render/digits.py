"""Chooses each figure's digits so that every printed line gives its printed result.

A figure is printed the same way wherever it stands, and is always its true value rounded. Going
from the last step to the first, a line that misses its result gets one more digit on the operand
that errs most, until it hits. That may upset another line, so passes repeat until none changes.
"""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, DecimalException, localcontext

from bot.finance.expression import MONEY, PRECISE, Binary, Expr, Figure, Unary
from bot.finance.solution import Solution
from bot.render.numbers import EXACT, Numbers, places_of, round_half_up, trusted

# A given up to this long is printed as it was typed.
_TYPED = Context(prec=12, Emax=MAX_EMAX, Emin=MIN_EMIN)
# Past this many rounded operands, weighing each one costs too much: all get a digit together.
_MOST_WEIGHED = 4
_UNBOUNDED = Decimal("Infinity")


def fit_digits(solution: Solution, numbers: Numbers) -> dict[Figure, Decimal]:
    """The printed value of every given, operand and result."""
    fit = _Fit(solution, numbers)
    if fit.lines:
        with localcontext(PRECISE):
            fit.run()
    return fit.shown


def _is_sum(expression: Expr) -> bool:
    if isinstance(expression, Binary):
        is_added = expression.operator in "+-"
        return is_added and _is_sum(expression.left) and _is_sum(expression.right)
    if isinstance(expression, Unary):
        return expression.operator == "-" and _is_sum(expression.operand)
    return True


class _Fit:
    def __init__(self, solution: Solution, numbers: Numbers) -> None:
        self.numbers = numbers
        self.shown: dict[Figure, Decimal] = {}
        # The true values of the figures that are printed rounded.
        self.rounded: dict[Figure, Decimal] = {}
        # Each line with such an operand, by its result; and the lines that each figure is in.
        self.lines: dict[Figure, tuple[Expr, list[Figure]]] = {}
        self.appears_in: dict[Figure, list[Figure]] = {}
        for step in solution.steps:
            self._admit(step.result, numbers.rounded(step.result.value, step.result.unit))
        for figure in solution.givens:
            self._admit(figure, numbers.stated(figure.value, figure.unit, _TYPED))
        for step in reversed(solution.steps):
            if step.expression is not None:
                self._admit_line(step.expression, step.result)
        self.unsettled = set(self.lines)

    def run(self) -> None:
        while self.unsettled:
            for result, (expression, operands) in self.lines.items():
                if result in self.unsettled:
                    self._settle(expression, result, operands)
                    self.unsettled.discard(result)

    def _admit(self, figure: Figure, shown: Decimal) -> None:
        self.shown[figure] = shown
        if shown != figure.value and shown != (value := trusted(figure.value)):
            self.rounded[figure] = value
        elif figure in self.rounded:
            del self.rounded[figure]

    def _admit_line(self, expression: Expr, result: Figure) -> None:
        operands = []
        for figure in expression.figures():
            if figure not in self.shown:
                self._admit(figure, self.numbers.stated(figure.value, figure.unit, _TYPED))
            if figure in self.rounded and figure not in operands:
                operands.append(figure)
        if operands:
            self.lines[result] = expression, operands
            for figure in (*operands, result):
                self.appears_in.setdefault(figure, []).append(result)

    def _settle(self, expression: Expr, result: Figure, operands: list[Figure]) -> None:
        weights: dict[Figure, Decimal] = {}
        is_tie, places = self._is_tie(result), self._checked(result)
        rough = [figure for figure in operands if figure in self.rounded]
        while rough and not self._hits(expression, self.shown[result], places):
            if is_tie:
                # Rounded operands can stay on the wrong side of an exact half for ever.
                self._add_digit(result)
                is_tie, places = self._is_tie(result), self._checked(result)
                continue
            worst = self._worst(expression, result, rough, weights) if len(rough) > 1 else rough
            for figure in worst[:]:
                self._add_digit(figure)
                if figure not in self.rounded:
                    rough.remove(figure)

    def _worst(
        self, expression: Expr, result: Figure, rough: list[Figure], weights: dict[Figure, Decimal]
    ) -> list[Figure]:
        """Which of a line's rounded operands get the next digit."""
        if _is_sum(expression):
            # Terms to be added should end in the same place.
            fewest = min(places_of(self.shown[figure]) for figure in rough)
            return [each for each in rough if places_of(self.shown[each]) == fewest]
        if len(rough) > _MOST_WEIGHED:
            return rough
        for figure in rough:
            if weights.get(figure, _UNBOUNDED) == _UNBOUNDED:
                weights[figure] = self._weight(expression, result, figure)
        return [max(rough, key=lambda figure: weights[figure] * self._error(figure))]

    def _checked(self, result: Figure) -> int:
        """The places to which its line must agree: an exact 2% is not given by 2.4%."""
        places = places_of(self.shown[result])
        if result.unit is MONEY:
            return places
        return max(places, self.numbers.usual_places(trusted(result.value), result.unit))

    def _hits(self, expression: Expr, printed: Decimal, places: int) -> bool:
        try:
            keyed = trusted(expression.evaluate(self.shown))
            # A wild miss is not worth writing out to that many places.
            is_near = keyed.adjusted() <= printed.adjusted() + 1 or keyed.adjusted() < 1
            return is_near and round_half_up(keyed, places) == printed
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
        return abs(self.shown[figure] - self.rounded[figure])

    def _is_tie(self, figure: Figure) -> bool:
        if figure not in self.rounded:
            return False
        return self._error(figure).scaleb(places_of(self.shown[figure]) + 1, EXACT) == 5

    def _add_digit(self, figure: Figure) -> None:
        value = self.rounded[figure]
        places = max(places_of(self.shown[figure]) + 1, -value.adjusted())
        self.shown[figure] = round_half_up(value, places)
        if self.shown[figure] == value:
            del self.rounded[figure]
        self.unsettled.update(self.appears_in[figure])

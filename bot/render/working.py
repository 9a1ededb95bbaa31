"""A solution as printed: its headline, sentences and steps, with digits that add up."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from bot.finance.expression import Binary, Figure, Unit
from bot.finance.solution import Phrase, Solution, Step
from bot.render.digits import fit_digits
from bot.render.lines import step_text
from bot.render.notation import Arithmetic, Formula, Substituted, symbol_text
from bot.render.numbers import Numbers
from bot.render.style import Style

_FORMULA = Formula()
_TIME_NOUNS = {Unit.YEARS: "year", Unit.PERIODS: "period"}


class PrintedStep(NamedTuple):
    """`symbol` is empty for a result known by its formula, `substituted` for a search."""

    step: Step
    number: int
    title: str
    symbol: str
    formula: str
    substituted: str
    result: str
    notes: tuple[str, ...]

    @property
    def equation(self) -> str:
        """The formula with its left side."""
        if self.symbol and self.step.expression is not None:
            return f"{self.symbol} = {self.formula}"
        return self.formula

    @property
    def text(self) -> str:
        """The whole step, in lines that fit a phone."""
        if self.step.expression is None:
            outcome = f"{self.symbol} = {self.result}" if self.symbol else self.result
            rows = [row for row in (self.formula, *self.notes, outcome) if row]
            return step_text(self.number, self.title, [], rows)
        substituted = "" if isinstance(self.step.expression, Figure) else self.substituted
        sides = []
        for side in (self.symbol, self.formula, substituted, self.result):
            if side and side not in sides:
                sides.append(side)
        return step_text(self.number, self.title, sides, self.notes)


class Worked:
    """The pieces of one solution's reply, in one chat's style."""

    __slots__ = ("_shown", "numbers", "solution", "steps")

    def __init__(self, solution: Solution, style: Style) -> None:
        self.solution = solution
        self.numbers = Numbers(style, solution.currency)
        self._shown = fit_digits(solution, self.numbers)
        self.steps = tuple(map(self._printed, count(1), solution.steps))

    @property
    def headline(self) -> str:
        """PV = 33,648.57, or every root."""
        pieces, last = [], None
        for answer in self.solution.answers:
            name = self.solution.name or symbol_text(answer.symbol) or answer.label
            value = self.numbers.quantity(answer.value, answer.unit)
            if noun := _TIME_NOUNS.get(answer.unit):
                value += f" {noun}{'' if value == '1' else 's'}"
            pieces.append(value if name == last else f"{name} = {value}")
            last = name
        return " or ".join(pieces)

    @property
    def copyable(self) -> str:
        """The bare result, for the clipboard."""
        answers = self.solution.answers
        return "; ".join(self.numbers.copyable(answer.value, answer.unit) for answer in answers)

    @property
    def meaning(self) -> str:
        return self.numbers.phrase(self.solution.meaning)

    @property
    def facts(self) -> tuple[str, ...]:
        return tuple(
            f"{fact.label} {self.numbers.quantity(fact.value, fact.unit)}"
            for fact in self.solution.facts
        )

    @property
    def notes(self) -> tuple[str, ...]:
        return (*map(self.numbers.phrase, self.solution.notes), *self._hidden_by_rounding())

    def shown(self, figure: Figure) -> Decimal:
        """The value that the steps print for a figure."""
        value = self._shown.get(figure)
        return self.numbers.rounded(figure.value, figure.unit) if value is None else value

    def figure(self, figure: Figure) -> str:
        """A figure as the steps print it, with its percent sign or currency."""
        if figure not in self._shown:
            return self.numbers.mention(figure)
        return self.numbers.with_unit(self._shown[figure], figure.unit)

    def arithmetic(self, step: Step) -> str | None:
        """A step's printed line in plain arithmetic."""
        return None if step.expression is None else Arithmetic(self.shown).text(step.expression)

    def _hidden_by_rounding(self) -> Iterator[str]:
        """The size of a sum that prints as zero, unless it may be what a subtraction left over."""
        for step in self.solution.steps:
            answer, line = step.result, step.expression
            if (
                answer in self.solution.answers
                and isinstance(line, Binary)
                and line.operator in "*/"
                and isinstance(line.left, Figure)
                and answer.value
                and not self.numbers.rounded(answer.value, answer.unit)
            ):
                size = self.numbers.quantity(answer.value, Unit.NUMBER)
                yield f"That rounds to zero: it is about {size}."

    def _note(self, note: Phrase) -> str:
        return self.numbers.phrase(note, self._in_note)

    def _in_note(self, figure: Figure) -> str:
        """Sums keep their cents and drop their currency, so that rows read alike and fit."""
        if figure.unit is Unit.MONEY and figure not in self._shown:
            return self.numbers.digits(self.numbers.rounded(figure.value, Unit.MONEY))
        return self.figure(figure)

    def _printed(self, number: int, step: Step) -> PrintedStep:
        line, result = step.expression, step.result
        symbol = result.symbol
        if line is None:
            formula, substituted = symbol_text(step.method), ""
        else:
            for figure in line.figures():
                if figure.symbol == result.symbol:  # "PV = −PV" would be no equation
                    symbol = "" if figure is line else "Result"
            formula = _FORMULA.text(line)
            values = Substituted(self._shown.__getitem__, self.numbers, result.unit is Unit.RATE)
            substituted = values.text(line)
        return PrintedStep(
            step,
            number,
            step.title,
            symbol_text(symbol),
            formula,
            substituted,
            self.numbers.with_unit(self._shown[result], result.unit),
            tuple(map(self._note, step.notes)),
        )

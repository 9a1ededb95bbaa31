"""What goes into a workbook, before any of it has a cell.

A formula is a Phrase, whose `{}` places take the cells of its figures.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from bot.finance.expression import Expr, Figure, Unit
from bot.finance.solution import Phrase, Step, Working
from bot.render.notation import Printed, Spreadsheet

FIRST_ROW = 3  # of a table, under its headers and its totals
_MOST_SPARE_ROWS = 600
_SAME = Decimal("1e-18")

Value = Decimal | date | str


@dataclass(frozen=True, slots=True)
class Column:
    """In a formula, # is the row's number and @ that of the row above. With none, it is typed in.

    `opening` is the first row's formula, where that differs.
    """

    header: str
    unit: Unit
    formula: Phrase | None = None
    opening: Phrase | None = None
    total: bool = False


@dataclass(frozen=True, slots=True)
class Sheet:
    """`spare` rows follow the others, for a schedule that a changed input makes longer.

    Where the first row only `has_start`, it has no formulas but the opening ones.
    """

    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    spare: int = 0
    has_start: bool = False

    @property
    def last_row(self) -> int:
        return FIRST_ROW + len(self.rows) + self.spare - 1

    def span(self, letter: str, skip: int = 0) -> str:
        return f"'{self.name}'!${letter}${FIRST_ROW + skip}:${letter}${self.last_row}"

    def cell(self, letter: str, place: int) -> str:
        return f"'{self.name}'!${letter}${FIRST_ROW + place}"


@dataclass(slots=True)
class Model:
    """`formulas` are for the figures that no step's expression gives, or gives for every input.

    The working holds only while the `pinned` inputs keep their values.
    """

    work: Working
    answers: tuple[Figure, ...] = ()
    formulas: dict[Figure, Phrase] = field(default_factory=dict)
    sheet: Sheet | None = None
    pinned: list[Figure] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def figures(self) -> list[Figure]:
        return [*self.work.givens, *(step.result for step in self.work.steps)]

    def formula(self, step: Step) -> Phrase | None:
        """None for a figure that stays fixed."""
        if step.result in self.formulas or step.expression is None:
            return self.formulas.get(step.result)
        return formula_of(step.expression)

    def guarded(self, answer: Figure) -> Phrase:
        """An answer's cell, which shows an error sooner than a number that no longer holds."""
        formula = Phrase("{}", answer)
        kept = [Phrase(f"ABS({{}}-({float(each.value)!r}))", each) for each in self.pinned]
        if not kept:
            return formula
        moved = sum((Phrase("+") + each for each in kept[1:]), kept[0])
        return "IF(" + moved + "<1E-9," + formula + ",NA())"

    def add(self, title: str, symbol: str, value: Decimal, unit: Unit, formula: Phrase) -> Figure:
        figure = self.work.found("live", title, Figure(symbol, value, unit, title), "")
        self.formulas[figure] = formula
        return figure

    def named(self, *symbols: str, worth: Decimal | None = None) -> Figure | None:
        """The latest figure with the first of these symbols that has one, and of that value."""
        for symbol in symbols:
            for figure in reversed(self.figures()):
                is_worth = worth is None or abs(figure.value - worth) <= _SAME * (1 + abs(worth))
                if figure.symbol == symbol and is_worth:
                    return figure
        return None

    def period_rate(self, value: Decimal) -> Figure | None:
        symbols = ("i", "i′", "real", "r′", "r", "j′", "j", "YTM", "π")
        return self.named(*symbols, worth=value)

    def has_limit_case(self) -> bool:
        """Whether a step may have taken a shorter form: at 0%, or with growth equal to the rate."""
        rates = [figure for figure in self.figures() if figure.unit is Unit.RATE]
        growths = [figure for figure in rates if figure.symbol == "g"]
        return any(
            not rate.value
            or any(g is not rate and abs(g.value - rate.value) < _SAME for g in growths)
            for rate in rates
        )


def spare_rows(count: int) -> int:
    """Room for a schedule to double."""
    return min(count + 12, _MOST_SPARE_ROWS)


def cell_or(figure: Figure | None, otherwise: str = "0") -> Phrase:
    return Phrase(otherwise) if figure is None else Phrase("{}", figure)


def filled(template: str, **parts: Phrase | Figure) -> Phrase:
    """A formula with ‹name› standing for each of its parts."""
    opening, *pieces = template.split("‹")
    formula = Phrase(opening)
    for piece in pieces:
        name, _, text = piece.partition("›")
        part = parts[name]
        formula += (Phrase("{}", part) if isinstance(part, Figure) else part) + text
    return formula


class _WithCells(Spreadsheet):
    def __init__(self, instead: Mapping[Figure, Expr]) -> None:
        self.instead = instead
        self.figures: list[Figure] = []

    def figure(self, figure: Figure) -> Printed:
        if figure in self.instead:
            return self.write(self.instead[figure])
        self.figures.append(figure)
        return Printed("{}")


def formula_of(expression: Expr, instead: Mapping[Figure, Expr] | None = None) -> Phrase:
    notation = _WithCells(instead or {})
    return Phrase(notation.text(expression), *notation.figures)

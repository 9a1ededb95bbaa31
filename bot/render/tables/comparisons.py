"""The same question at other rates and terms, and at each compounding frequency."""

from decimal import Decimal

from bot.finance.expression import Unit
from bot.finance.series.compounding import by_compounding
from bot.finance.series.sweeps import Sweep, sweeps
from bot.finance.solution import Refusal
from bot.finance.wording import how_often, period_name
from bot.render.captions import quantity_name, short_name, time_text
from bot.render.tables.layout import Cells, Table, cell
from bot.render.view import Scene
from grammar.query import Basis, Compounding, Term

_OWN = "*"
_RATES_EACH_SIDE = 4
_RATE_STEPS = tuple(Decimal(step) / 100 for step in ("0.01", "0.1", "0.25", "0.5", "1", "2", "5"))
_TERM_STEPS = {1: (2, 5, 10, 50), 4: (2, 4, 20), 12: (3, 6, 12, 60), 365: (7, 30, 365)}
_TERM_UNITS = {1: "y", 12: "mo", 365: "d"}
_SHORT_FREQUENCIES = {24: "24 a year", 26: "26 a year"}


def grid_table(scene: Scene) -> Table:
    numbers, followed = scene.numbers, sweeps(scene.case)
    first = followed[0]
    name = quantity_name(first.query.find)
    columns: list[tuple[str, Sweep, Term | None]]
    if len(followed) > 1:
        columns = [(f"Offer {sweep.name}", sweep, None) for sweep in followed]
    elif first.term and first.term.count:
        columns = [
            (_term_header(scene, term, first.term), first, term) for term in _terms(first.term)
        ]
    else:
        columns = [(name, first, None)]
    rows: list[Cells] = []
    for rate in _rates(first.rate):
        values = [sweep.at(rate, term) for _, sweep, term in columns]
        cells = ("–" if value is None else cell(numbers, value, first.own.unit) for value in values)
        if any(value is not None for value in values):
            mark = _OWN if rate == first.rate else ""
            rows.append((mark + numbers.quantity(rate, Unit.RATE), *cells))
    return Table(
        numbers=numbers,
        title=f"{name}, by rate" + " and term" * (columns[0][2] is not None),
        subtitle=scene.reading,
        headers=("Infl." if first.varies_inflation else "Rate", *(each[0] for each in columns)),
        count=len(rows),
        row=rows.__getitem__,
        note=f"{_OWN} Your case.",
    )


def _rates(own: Decimal) -> list[Decimal]:
    """Round rates on either side of the asker's."""
    size = abs(own) or Decimal("0.05")
    step = max((step for step in _RATE_STEPS if step * 4 <= size), default=_RATE_STEPS[0])
    step = min(step, _RATE_STEPS[4]) if size < Decimal("0.16") else step
    nearest = (own / step).to_integral_value()
    around = range(-_RATES_EACH_SIDE, _RATES_EACH_SIDE + 1)
    return sorted({own, *((nearest + offset) * step for offset in around)})


def _terms(own: Term) -> list[Term]:
    steps = _TERM_STEPS.get(own.per_year or 1, _TERM_STEPS[1])
    step = max((step for step in steps if 2 * step <= own.count), default=1)
    offsets = (-1, 0, 1) if own.count > step else (0, 1, 2)
    return [Term(own.count + offset * step, own.per_year) for offset in offsets]


def _term_header(scene: Scene, term: Term, own: Term) -> str:
    unit = _TERM_UNITS.get(term.per_year or 0, f" {period_name(term.per_year)[:3]}.")
    return _OWN * (term == own) + time_text(scene.numbers, term.count) + unit


def compounding_table(scene: Scene) -> Table:
    numbers, variants = scene.numbers, by_compounding(scene.case)
    if not variants:
        raise Refusal("This question has no answer at any other compounding.")
    with_effective = any(each.effective is not None for each in variants)
    rows = [
        (
            _frequency(each.compounding) + _OWN * each.is_own,
            cell(numbers, each.answer.value, each.answer.unit),
            "" if each.effective is None else cell(numbers, each.effective, Unit.RATE),
        )[: 2 + with_effective]
        for each in variants
    ]
    answer = variants[-1].answer
    name = {Unit.RATE: "Rate", Unit.YEARS: "Years"}.get(answer.unit, short_name(answer))
    if all(short_name(each.answer) == "EAR" for each in variants[1:]):
        name = "EAR"
    return Table(
        numbers=numbers,
        title="At each compounding frequency",
        subtitle=scene.reading,
        headers=("Compounded", name, "EAR")[: 2 + with_effective],
        count=len(rows),
        row=rows.__getitem__,
        spare=(2,) if with_effective else (),
        note=" ".join(
            [f"{_OWN} Your case."] * any(each.is_own for each in variants)
            + ["EAR is the effective annual rate."] * (with_effective or name == "EAR")
        ),
    )


def _frequency(compounding: Compounding) -> str:
    if compounding.basis is not Basis.NOMINAL:
        return compounding.basis.capitalize()
    per_year = compounding.per_year
    return _SHORT_FREQUENCIES.get(per_year or 0, how_often(per_year)).capitalize()

"""The four interest factors, as in the back of a textbook."""

from decimal import Decimal

from bot.finance.expression import Unit
from bot.finance.periods import whole_periods
from bot.finance.series.factors import factors, rate_and_periods
from bot.finance.wording import counted
from bot.render.captions import time_text
from bot.render.tables.layout import Cells, Table, cell
from bot.render.view import Scene

_FACTORS = (
    ("PVIF", "present value of 1"),
    ("FVIF", "future value of 1"),
    ("PVIFA", "PV of 1 a period"),
    ("FVIFA", "FV of 1 a period"),
)


def factors_table(scene: Scene) -> Table:
    numbers = scene.numbers
    rate, periods = rate_and_periods(scene.case)

    def cells(count: Decimal) -> list[str]:
        return [cell(numbers, each, Unit.NUMBER) for each in factors(rate, count, scene.case.solve)]

    def row(place: int) -> Cells:
        count = min(Decimal(place + 1), periods)
        return (time_text(numbers, count), *cells(count))

    lines = (
        f"{name} {value}: {words}"
        for (name, words), value in zip(_FACTORS, cells(periods), strict=True)
    )
    length = numbers.phrase(counted(periods, "period"))
    return Table(
        numbers=numbers,
        title=f"Factors at {numbers.quantity(rate, Unit.RATE)} for {length}",
        subtitle="\n".join(lines),
        headers=("n", *(name for name, _ in _FACTORS)),
        count=max(1, whole_periods(periods)),
        row=row,
        note="The rate is for one period, and payments come at the end of each.",
    )

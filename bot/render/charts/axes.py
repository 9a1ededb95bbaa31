"""Axes and labels in a chat's number style."""

from collections.abc import Iterable
from decimal import Context, Decimal
from math import isfinite

from bot.finance.expression import Figure, Unit
from bot.finance.wording import period_name
from bot.render.charts.shapes import Axis
from bot.render.numbers import Numbers, superscript
from grammar.reading import NumberStyle

_SCALES = {6: "millions", 9: "billions", 12: "trillions"}
_FIRST_DIGITS = Context(prec=3)
_NOISE = Decimal("1e-30")
_INDIAN_SCALES = {5: "lakh", 7: "crore"}


def _tick(numbers: Numbers, value: float) -> str:
    return numbers.digits(Decimal(f"{value:.10g}").normalize() + 0)


def amount(numbers: Numbers, value: Decimal, unit: Unit = Unit.MONEY) -> str:
    """A sum too small for its coins is given by its first digits."""
    if unit is Unit.MONEY and abs(value) > _NOISE and not numbers.rounded(value, unit):
        return numbers.with_unit(_FIRST_DIGITS.normalize(value), unit)
    return numbers.mention(Figure("", value, unit))


def rate_axis(numbers: Numbers, label: str) -> Axis:
    return Axis(label, lambda rate: _tick(numbers, rate * 100) + "%")


def plain_axis(numbers: Numbers, label: str, whole: bool = False) -> Axis:
    return Axis(label, lambda value: _tick(numbers, value), whole)


def time_axis(numbers: Numbers, per_year: int | None, span: Decimal) -> tuple[Axis, int]:
    """An axis in years where there are several, and the periods in one of its units."""
    if per_year and span >= 4 * per_year:
        return plain_axis(numbers, "Years", whole=True), per_year
    return plain_axis(numbers, period_name(per_year).capitalize() + "s", whole=span >= 2), 1


def value_axis(
    numbers: Numbers, label: str, values: Iterable[float], unit: Unit = Unit.MONEY
) -> Axis:
    """Large sums are counted in millions or the like, which the label says."""
    largest = max((abs(value) for value in values if isfinite(value)), default=0)
    digits = Decimal(largest).adjusted()
    scales = _INDIAN_SCALES if numbers.style is NumberStyle.LAKH else _SCALES
    power = max((power for power in scales if power <= digits), default=0)
    scale = scales.get(power)
    if not -5 <= digits - power <= 5:
        power, scale = digits, f"× 10{superscript(str(digits))}"
    units = " ".join(filter(None, (numbers.currency if unit is Unit.MONEY else None, scale)))
    return Axis(f"{label} ({units})" if units else label, lambda v: _tick(numbers, v / 10**power))

"""Numbers as a chat likes them: grouping, currency, and rounding half up for display."""

from collections.abc import Callable
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from bot.finance.expression import MONEY, RATE, Figure, Unit
from bot.finance.solution import MAX_RESULT, Phrase
from bot.render.style import Style
from grammar.currency import minor_units
from grammar.reading import NumberStyle

# Never rounds unless asked to.
EXACT = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP, Emax=MAX_EMAX, Emin=MIN_EMIN)
MINUS = "−"
_SUPERSCRIPTS = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_SWAP_MARKS = str.maketrans(",.", ".,")
# The core's last ten digits are rounding noise, which would hide a tie or an exact value.
_TRUSTED = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)
_NOISE_EXPONENT = -35
_LEAST_DIGITS = 4
_LEAST = Context(prec=_LEAST_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN)
_SHORT = Context(prec=6, Emax=MAX_EMAX, Emin=MIN_EMIN)
_PLACES = 4
_TINY_EXPONENT = -9
_HUGE_EXPONENT = MAX_RESULT.adjusted()
_PLAIN_EXPONENT = 400
_COMMA, _LAKH = NumberStyle.COMMA, NumberStyle.LAKH
_ZERO = Decimal(0)


def round_half_up(value: Decimal, places: int) -> Decimal:
    rounded = value.quantize(_last_place(places), None, EXACT)
    return rounded or rounded.copy_abs()


@lru_cache(maxsize=128)
def _last_place(places: int) -> Decimal:
    return Decimal((0, (1,), -places))


def trusted(value: Decimal) -> Decimal:
    """The value without its noise or trailing zeros."""
    return _TRUSTED.normalize(value) if value else _ZERO


def places_of(value: Decimal) -> int:
    # A zero's `adjusted` is its exponent, and this is several times quicker than `as_tuple`.
    return -EXACT.multiply(value, _ZERO).adjusted()


def plain(value: Decimal, pad: bool = False) -> str:
    """For machines: -1234.5. A huge rounded figure keeps its exponent, unless `pad` is set."""
    is_padded = places_of(value) < 0 and value.copy_abs() >= MAX_RESULT
    if abs(value.adjusted()) > _PLAIN_EXPONENT or (is_padded and not pad):
        return f"{value:E}"
    return f"{value:f}"


def superscript(digits: str) -> str:
    return digits.translate(_SUPERSCRIPTS)


def is_scientific(value: Decimal) -> bool:
    return not _TINY_EXPONENT <= value.adjusted() < _HUGE_EXPONENT and bool(value)


class Numbers:
    """Prints numbers in one chat's style, for one question's currency."""

    __slots__ = ("_has_commas", "_has_lakhs", "currency", "group_mark", "money_places", "style")

    def __init__(self, style: Style, currency: str | None = None) -> None:
        self.style = style.numbers or NumberStyle.POINT
        self._has_commas, self._has_lakhs = self.style is _COMMA, self.style is _LAKH
        self.group_mark = "." if self._has_commas else ","
        self.currency = currency or style.currency
        self.money_places = minor_units(self.currency) if style.decimals is None else style.decimals

    def quantity(self, value: Decimal, unit: Unit) -> str:
        """A value with its usual digits: $1,234.50, 8.2432%, 9.0065."""
        return self.with_unit(self.rounded(value, unit), unit)

    def mention(self, figure: Figure) -> str:
        """A figure in a sentence."""
        value, unit = figure.value, figure.unit
        shown = self.rounded(value, unit) if is_scientific(value) else self.stated(value, unit)
        return self.with_unit(shown, unit)

    def phrase(self, phrase: Phrase, mention: Callable[[Figure], str] | None = None) -> str:
        if not phrase.figures:
            return phrase.template
        return phrase.template.format(*map(mention or self.mention, phrase.figures))

    def rounded(self, value: Decimal, unit: Unit) -> Decimal:
        """The value with its usual digits."""
        if unit is not MONEY and (short := _LEAST.normalize(value)) == value:
            if short and short.adjusted() >= _NOISE_EXPONENT:
                return short
        value = trusted(value)
        return self.to_places(value, unit, self.usual_places(value, unit))

    def stated(self, value: Decimal, unit: Unit, exact_in: Context = _SHORT) -> Decimal:
        """The value as people give one: a whole sum has no cents, and a short figure is exact."""
        value = trusted(value)
        if value == value.to_integral_value() and value.adjusted() < _HUGE_EXPONENT:
            return value
        if exact_in.plus(value) != value:
            return self.rounded(value, unit)
        is_padded = unit is MONEY and places_of(value) < self.money_places
        return self.to_places(value, unit, self.money_places) if is_padded else value

    def usual_places(self, value: Decimal, unit: Unit) -> int:
        """The decimals that a trusted value gets unless a later line needs more."""
        size = value.adjusted()
        if size >= _HUGE_EXPONENT:
            return _LEAST_DIGITS - size
        if unit is MONEY:
            return self.money_places
        significant = _LEAST_DIGITS - 1 - size
        if unit is not RATE:
            return max(_PLACES, significant)
        if size < _NOISE_EXPONENT:
            return _PLACES + 2
        # A rate just above −100% must not print as −100%.
        left = EXACT.add(value, 1).adjusted() if size < 0 and value.is_signed() else 0
        return max(_PLACES + 2, significant, 1 - left)

    def to_places(self, value: Decimal, unit: Unit, places: int) -> Decimal:
        """A trusted value rounded; one that is exact sooner is not padded, but for its cents."""
        rounded = round_half_up(value, places)
        if rounded != value:
            return rounded if rounded or unit is MONEY else _ZERO
        if unit is not MONEY or is_scientific(value) or places_of(value) >= self.money_places:
            return value
        return round_half_up(value, self.money_places)

    def with_unit(self, shown: Decimal, unit: Unit) -> str:
        """An already rounded value, with its percent sign or currency."""
        if unit is RATE:
            percent = self.digits(shown.scaleb(2, EXACT))
            return f"({percent})%" if "×" in percent else percent + "%"
        if unit is not MONEY or not self.currency:
            return self.digits(shown)
        if self._has_commas:
            return f"{self.digits(shown)} {self.currency}"
        gap = " " if self.currency[-1].isalpha() else ""
        return f"{MINUS if shown < 0 else ''}{self.currency}{gap}{self.digits(shown.copy_abs())}"

    def digits(self, shown: Decimal) -> str:
        """Exactly these digits, grouped."""
        size = shown.adjusted()
        if shown.is_signed():
            return MINUS * bool(shown) + self.digits(shown.copy_abs())
        if not _TINY_EXPONENT <= size < _HUGE_EXPONENT and shown:
            mantissa, _, exponent = f"{shown:E}".partition("E")
            text = f"{mantissa} × 10{superscript(exponent.lstrip('+'))}"
        elif size > 2 or "E" in (text := str(shown)):
            text = _in_lakhs(f"{shown:f}") if self._has_lakhs else f"{shown:,f}"
        return text.translate(_SWAP_MARKS) if self._has_commas else text

    def copyable(self, value: Decimal, unit: Unit) -> str:
        """For pasting into a spreadsheet or a form: no grouping and no currency."""
        shown = self.rounded(value, unit)
        text = plain(EXACT.scaleb(shown, 2)) + "%" if unit is RATE else plain(shown)
        return text.replace(".", ",") if self._has_commas else text


def _in_lakhs(text: str) -> str:
    whole, point, fraction = text.partition(".")
    groups = [whole[-3:]]
    groups += (whole[max(end - 2, 0) : end] for end in range(len(whole) - 3, 0, -2))
    return ",".join(reversed(groups)) + point + fraction

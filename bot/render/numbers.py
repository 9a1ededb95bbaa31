"""Numbers as a chat likes them: grouping, currency, and rounding half up for display."""

from collections.abc import Callable
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from bot.finance.expression import Figure, Unit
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
_SHORT_DIGITS = 6
_PLACES = 4
_TINY_EXPONENT = -9
_HUGE_EXPONENT = MAX_RESULT.adjusted()
_PLAIN_EXPONENT = 400
_ZERO = Decimal(0)


def round_half_up(value: Decimal, places: int) -> Decimal:
    rounded = EXACT.quantize(value, _last_place(places))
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


def digit_count(value: Decimal) -> int:
    return value.adjusted() + places_of(value) + 1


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

    __slots__ = ("currency", "money_places", "style")

    def __init__(self, style: Style, currency: str | None = None) -> None:
        self.style = style.numbers or NumberStyle.POINT
        self.currency = currency or style.currency
        usual = minor_units(self.currency) if self.currency else 2
        self.money_places = usual if style.decimals is None else style.decimals

    @property
    def group_mark(self) -> str:
        return "." if self.style is NumberStyle.COMMA else ","

    def quantity(self, value: Decimal, unit: Unit) -> str:
        """A value with its usual digits: $1,234.50, 8.2432%, 9.0065."""
        return self.with_unit(self.rounded(value, unit), unit)

    def mention(self, figure: Figure) -> str:
        """A figure in a sentence, where a whole sum needs no cents and a short one is exact."""
        value = trusted(figure.value)
        if figure.unit is Unit.MONEY and places_of(value) <= 0 and not is_scientific(value):
            return self.with_unit(value, Unit.MONEY)
        places = self.usual_places(value, figure.unit)
        if digit_count(value) <= _SHORT_DIGITS and not is_scientific(value):
            places = max(places, places_of(value))
        return self.with_unit(self.to_places(value, figure.unit, places), figure.unit)

    def phrase(self, phrase: Phrase, mention: Callable[[Figure], str] | None = None) -> str:
        if not phrase.figures:
            return phrase.template
        return phrase.template.format(*map(mention or self.mention, phrase.figures))

    def rounded(self, value: Decimal, unit: Unit) -> Decimal:
        value = trusted(value)
        return self.to_places(value, unit, self.usual_places(value, unit))

    def usual_places(self, value: Decimal, unit: Unit) -> int:
        """The decimals that a trusted value gets unless a later line needs more."""
        size = value.adjusted()
        if size >= _HUGE_EXPONENT:
            return _LEAST_DIGITS - size
        if unit is Unit.MONEY:
            return self.money_places
        significant = _LEAST_DIGITS - 1 - size
        if unit is not Unit.RATE:
            return max(_PLACES, significant)
        if size < _NOISE_EXPONENT:
            return _PLACES + 2
        # A rate just above −100% must not print as −100%.
        left = EXACT.add(value, 1).adjusted() if -1 < value < 0 else 0
        return max(_PLACES + 2, significant, 1 - left)

    def to_places(self, value: Decimal, unit: Unit, places: int) -> Decimal:
        """A trusted value rounded; one that is exact sooner is not padded, but for its cents."""
        if (own := places_of(value)) < places:
            least = self.money_places if unit is Unit.MONEY else 0
            return value if own >= least or is_scientific(value) else round_half_up(value, least)
        rounded = round_half_up(value, places)
        return rounded if rounded or unit is Unit.MONEY else _ZERO

    def with_unit(self, shown: Decimal, unit: Unit) -> str:
        """An already rounded value, with its percent sign or currency."""
        if unit is Unit.RATE:
            percent = EXACT.scaleb(shown, 2)
            return (
                f"({self.digits(percent)})%"
                if is_scientific(percent)
                else self.digits(percent) + "%"
            )
        if unit is not Unit.MONEY or not self.currency:
            return self.digits(shown)
        if self.style is NumberStyle.COMMA:
            return f"{self.digits(shown)} {self.currency}"
        gap = " " if self.currency[-1].isalpha() else ""
        return f"{MINUS if shown < 0 else ''}{self.currency}{gap}{self.digits(shown.copy_abs())}"

    def digits(self, shown: Decimal) -> str:
        """Exactly these digits, grouped."""
        size = shown.copy_abs()
        if is_scientific(shown):
            mantissa, _, exponent = f"{size:E}".partition("E")
            text = f"{mantissa} × 10{superscript(exponent.lstrip('+'))}"
        elif self.style is NumberStyle.LAKH:
            text = _in_lakhs(f"{size:f}")
        else:
            text = f"{size:,f}"
        if self.style is NumberStyle.COMMA:
            text = text.translate(_SWAP_MARKS)
        return MINUS + text if shown < 0 else text

    def copyable(self, value: Decimal, unit: Unit) -> str:
        """For pasting into a spreadsheet or a form: no grouping and no currency."""
        shown = self.rounded(value, unit)
        text = plain(EXACT.scaleb(shown, 2)) + "%" if unit is Unit.RATE else plain(shown)
        return text.replace(".", ",") if self.style is NumberStyle.COMMA else text


def _in_lakhs(text: str) -> str:
    whole, point, fraction = text.partition(".")
    groups = [whole[-3:]]
    groups += (whole[max(end - 2, 0) : end] for end in range(len(whole) - 3, 0, -2))
    return ",".join(reversed(groups)) + point + fraction

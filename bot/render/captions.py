"""Words and labels that charts, tables and exports share."""

from decimal import Decimal
from textwrap import shorten

from bot.finance.expression import Figure
from bot.render.numbers import Numbers, round_half_up, trusted
from grammar.query import Find, Query
from grammar.spelling import spell

_QUANTITIES = {
    Find.PRESENT: "Present value",
    Find.REAL_PRESENT: "Present value",
    Find.FUTURE: "Future value",
    Find.REAL_FUTURE: "Real future value",
    Find.YEARS: "Years needed",
    Find.PERIODS: "Periods needed",
    Find.NPV: "NPV",
    Find.EAC: "Equivalent annual cost",
}


def short_reading(query: Query, longest: int = 110) -> str:
    """A long list loses its middle, as the rate comes last."""
    reading = spell(query)
    if len(reading) <= longest:
        return reading
    end = reading[-longest // 3 :].partition(" ")[2]
    return shorten(reading[:longest], longest - len(end) - 2, placeholder=" … ") + end


def drawable(text: str) -> str:
    """No font that comes with matplotlib or typst has the taka's sign."""
    return text.replace("৳", "Tk")


def quantity_name(find: Find) -> str:
    return _QUANTITIES.get(find, find.replace("_", " ").capitalize())


def short_name(figure: Figure) -> str:
    return figure.symbol or figure.label


def time_text(numbers: Numbers, time: Decimal) -> str:
    """A count of periods, with decimals only for a part of one."""
    return numbers.digits(trusted(round_half_up(time, 2)) + 0)

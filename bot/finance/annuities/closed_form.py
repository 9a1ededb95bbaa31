"""An annuity's value today as a function of the rate for one period."""

from decimal import Decimal, localcontext

from bot.finance.annuities.stream import Stream
from bot.finance.roots.curve import SEARCHING
from bot.finance.roots.quotient import Divisor, Quotient, Terms, payments


def value_today(stream: Stream) -> Quotient:
    """The payments and any sum at the end. Savings are paid in, so they count against that sum."""
    query = stream.query
    wait = stream.wait
    count = None if query.forever else stream.periods.value
    with localcontext(SEARCHING):
        rise = 1 + stream.growth.value if stream.grows else Decimal(1)
        first = wait + (0 if query.due else 1)
        if stream.grows_in_steps:
            units = _stepped(first, count, rise, stream.level_run)
        else:
            units = payments(first, count, rise)
        value = units * (-stream.payment.value if query.saving else stream.payment.value)
        if count is None or not query.future:
            return value
        return value + Quotient(((wait + count, query.future),))


def _stepped(first: Decimal, count: Decimal | None, rise: Decimal, run: int) -> Quotient:
    """Each year is a level run of payments."""
    if count is None:
        year = payments(first, Decimal(run))
        return Quotient(year.terms, (*year.divisors, Divisor(run, rise, endless=True)))
    terms: Terms = ()
    for number in range(int(count // run) + 1):
        level, start = rise**number, first + number * run
        terms += ((start, level), (min(start + run, first + count), -level))
    return Quotient(terms, (Divisor(1),))

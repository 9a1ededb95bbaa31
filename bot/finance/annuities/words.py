"""An annuity in words."""

from decimal import Decimal

from bot.finance.annuities.stream import Stream
from bot.finance.queries import FUTURE_VALUES, PRESENT_VALUES
from bot.finance.solution import Phrase, money, percent
from bot.finance.wording import period_name, term_words
from grammar.query import Annuity, Find


def story(stream: Stream) -> Phrase:
    """The equation of value as a clause, in which an unknown amount is "that sum"."""
    query = stream.query
    finds_present = query.find in PRESENT_VALUES
    finds_future = query.find in FUTURE_VALUES
    if any(amount and amount < 0 for amount in (query.present, query.payment, query.future)):
        return "the amounts (a negative one runs the other way) balance" + _span(query, "over")
    present = _amount(stream.present.value if query.present is not None else None)
    future, payments = _amount(query.future), _payments(stream)
    if query.saving:
        start = present + " today plus " if query.present or finds_present else Phrase("")
        return start + payments + " builds up to " + future
    if finds_future:
        return present + " today, less " + payments + ", leaves " + future
    if query.future:
        payments += ", plus a final " + future + ","
    if finds_present and query.down is not None:
        return payments + " and the down payment buy that much"
    if query.find in (Find.PAYMENT, Find.YEARS, Find.PERIODS) or query.down is not None:
        return payments + " pays off " + present
    return payments + " is worth " + present + " today"


def sentence(clause: Phrase) -> Phrase:
    return Phrase(clause.template[:1].upper() + clause.template[1:] + ".", *clause.figures)


def _payments(stream: Stream) -> Phrase:
    query = stream.query
    words = _amount(query.payment)
    words += f" at the {'start' if query.due else 'end'} of each {period_name(query.per_year)}"
    words += _span(query, "for")
    asides = [Phrase("in today's money")] if query.find is Find.REAL_PRESENT else []
    if query.growth is not None and query.growth.rate:
        verb = "growing" if query.growth.rate > 0 else "falling"
        each = period_name(query.growth.per_year)
        asides.append(Phrase(f"{verb} {{}} a {each}", percent(abs(query.growth.rate))))
    if query.deferral is not None and query.deferral.count:
        asides.append("deferred " + term_words(query.deferral))
    for place, aside in enumerate(asides):
        words += (", " if place else " (") + aside
    return words + ")" if asides else words


def _span(query: Annuity, preposition: str) -> Phrase:
    """Nothing, where the time is the unknown."""
    if query.term is not None:
        return f" {preposition} " + term_words(query.term)
    return Phrase(" forever" if query.forever else "")


def _amount(value: Decimal | None) -> Phrase:
    return Phrase("that sum") if value is None else Phrase("{}", money(value))

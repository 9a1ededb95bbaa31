"""Payments that never end."""

from bot.finance.annuities.factors import one_year, same_rate
from bot.finance.annuities.stream import Stream
from bot.finance.annuities.words import story
from bot.finance.charges import terms_words
from bot.finance.expression import Expr, Figure, Unit
from bot.finance.periods import rate_symbol
from bot.finance.solution import NoSolution, Phrase, Solution
from bot.finance.wording import period_name
from grammar.query import Annuity


def perpetuity_value(stream: Stream, symbol: str, *notes: Phrase) -> Figure:
    spread, year = _spread(stream)
    value = _first_payment(stream, year) / spread
    return stream.money("perpetuity", "Value of the perpetuity", symbol, value, *notes)


def perpetuity_payment(stream: Stream) -> Figure:
    spread, year = _spread(stream)
    payment = stream.opening() * spread
    if year is not None:
        payment /= year
    if stream.query.due:
        payment /= 1 + stream.rate
    return stream.money("payment", "Payment that can last forever", "PMT", payment)


def perpetuity_rate(stream: Stream) -> Figure:
    """The rate for one period, for a perpetuity that is neither deferred nor stepped."""
    payment, present = stream.payment, stream.present
    if payment.value * present.value <= 0:
        raise NoSolution("No rate makes payments of {} forever worth {}.", payment, present)
    if not stream.query.due:
        rate = payment / present + stream.growth if stream.grows else payment / present
    elif abs(payment.value) >= abs(present.value):
        raise NoSolution("The first payment, made at once, is already worth {} or more.", present)
    else:
        rate = (payment + present * stream.growth if stream.grows else payment) / (
            present - payment
        )
    title = f"Rate per {period_name(stream.per_year)}"
    return stream.work.step("solve_rate", title, rate_symbol(stream.per_year), rate, Unit.RATE)


def solve_growth(query: Annuity) -> Solution:
    stream = Stream(query)
    year, rate = one_year(stream) if stream.steps_up else (None, stream.rate)
    value = stream.opening()
    if value.value * stream.payment.value <= 0:
        raise NoSolution("No growth makes payments of {} worth {}.", stream.payment, stream.present)
    implied = rate - _first_payment(stream, year) / value
    if implied.evaluate() <= -1:
        raise NoSolution("The first payment alone is worth {} or more.", stream.present)
    title = f"Growth per {period_name(1 if stream.steps_up else stream.per_year)}"
    growth = stream.work.step("solve_growth", title, "g", implied, Unit.RATE)
    stream.add_facts()
    meaning = f"With that {title.lower()}, " + story(stream) + terms_words(query) + "."
    return stream.work.solution(query, meaning, growth)


def _first_payment(stream: Stream, year: Figure | None) -> Expr:
    """The first payment, or the first year's, as it stands at the end of its period."""
    payment = stream.payment if year is None else stream.payment * year
    return payment * (1 + stream.rate) if stream.query.due else payment


def _spread(stream: Stream) -> tuple[Expr, Figure | None]:
    """The rate less the growth, and the one-year factor where the growth is a yearly step."""
    if not stream.grows:
        if stream.rate.value <= 0:
            raise NoSolution(
                "Payments forever have a value only at a rate above zero. At {} a period the "
                "later ones count no less than the first, so their sum has no limit.",
                stream.rate,
            )
        return stream.rate, None
    year, rate = one_year(stream) if stream.steps_up else (None, stream.rate)
    if rate.value < stream.growth.value or same_rate(rate, stream.growth):
        raise NoSolution(
            "Growth of {} is not below the rate of {}. The payments grow as fast as they are "
            "discounted, or faster, so their sum has no limit.",
            stream.growth,
            rate,
        )
    return rate - stream.growth, year

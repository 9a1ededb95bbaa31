"""What comes off a return: a fee, tax and inflation."""

from decimal import Decimal

from bot.finance.expression import Expr, Figure, Unit
from bot.finance.periods import check_rate, frequency, given_rate, unused_symbol
from bot.finance.queries import REAL_VALUES
from bot.finance.solution import NoSolution, PastLimit, Phrase, Working, percent
from bot.finance.wording import rate_words
from grammar.query import YEARLY, Annuity, Basis, Compounding, NetRate, SingleSum

Earning = SingleSum | Annuity | NetRate


def earned_rate(work: Working, query: Earning, rate: Decimal, per_year: int | None) -> Figure:
    """Record a quoted rate, and take the fee and the tax off it."""
    quoted = given_rate(work, rate, query.compounding, per_year)
    if query.fee is None and query.tax is None:
        return quoted
    net: Expr = quoted
    if query.fee is not None:
        net -= _fee(work, query.fee, query.compounding)
    if query.tax is not None:
        net *= 1 - given_tax(work, query.tax)
    title = f"Rate after {_charges(query)}"
    return work.step("net_rate", title, quoted.symbol + "′", net, Unit.RATE)


def rate_before_charges(work: Working, query: Earning, earned: Figure) -> Figure:
    """The rate that must be quoted for a solved rate to be left after the fee and the tax."""
    if query.fee is None and query.tax is None:
        return earned
    if query.tax == 1:
        raise NoSolution("A tax of 100% takes the whole return, whatever the rate.")
    gross: Expr = earned
    if query.tax is not None:
        gross /= 1 - given_tax(work, query.tax)
    if query.fee is not None:
        gross += _fee(work, query.fee, query.compounding)
    title = f"Rate before {_charges(query)}"
    return work.step("net_rate", title, unused_symbol(work, "R", "R′"), gross, Unit.RATE)


def given_tax(work: Working, tax: Decimal) -> Figure:
    if not 0 <= tax <= 1:
        raise PastLimit("A tax rate lies between 0% and 100%, and {} does not.", percent(tax))
    return work.given("tax", tax, Unit.RATE, "Tax rate")


def given_inflation(work: Working, inflation: Decimal) -> Figure:
    check_rate(inflation, "inflation rate")
    return work.given("π", inflation, Unit.RATE, "Inflation")


def real_rate(work: Working, rate: Figure, inflation: Decimal, per_year: int | None) -> Figure:
    """The real rate for one period, from that period's rate and a year's inflation."""
    prices = 1 + given_inflation(work, inflation)
    if per_year is not None and per_year != 1:
        prices **= 1 / frequency(work, per_year)
    return work.step("real_rate", "Real rate", "real", (1 + rate) / prices - 1, Unit.RATE)


def real_value(work: Working, future: Figure, inflation: Decimal, years: Expr) -> Figure:
    prices = (1 + given_inflation(work, inflation)) ** years
    return work.step("real_value", "In today's money", "Real FV", future / prices, Unit.MONEY)


def mention_inflation(work: Working, query: SingleSum | Annuity, effective: Decimal) -> None:
    """Name an inflation rate that the answer does not depend on."""
    if query.inflation is None or query.find in REAL_VALUES:
        return
    check_rate(query.inflation, "inflation rate")
    work.note(
        "The amounts are in the money of their day. After inflation of {}, the real rate is {}.",
        percent(query.inflation),
        percent((1 + effective) / (1 + query.inflation) - 1),
    )


def terms_words(query: SingleSum | Annuity) -> Phrase:
    """As in "at 8% a year, less a fee of 1%"."""
    if query.rate is None:
        if query.inflation is None:
            return Phrase("")
        compounding = query.compounding if isinstance(query, SingleSum) else YEARLY
        return " with inflation of " + rate_words(query.inflation, compounding)
    words = " at " + rate_words(query.rate, query.compounding)
    if query.fee is not None:
        words += Phrase(", less a fee of {} a year", percent(query.fee))
    if query.tax is not None:
        words += Phrase(", taxed at {}", percent(query.tax))
    if query.inflation is not None and query.find in REAL_VALUES:
        words += Phrase(", with inflation of {}", percent(query.inflation))
    return words


def _fee(work: Working, fee: Decimal, compounding: Compounding) -> Expr:
    """A yearly fee, for the time that the rate is quoted for."""
    yearly = work.given("fee", fee, Unit.RATE, "Fee")
    per_year = compounding.per_year
    if compounding.basis in (Basis.PERIODIC, Basis.SIMPLE) and per_year and per_year != 1:
        return yearly / frequency(work, per_year)
    return yearly


def _charges(query: Earning) -> str:
    charges = (("the fee", query.fee), ("tax", query.tax))
    return " and ".join(name for name, charge in charges if charge is not None)

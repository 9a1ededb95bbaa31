"""Whether something is worth what it costs."""

from decimal import Decimal

from bot.finance.expression import Figure, Unit
from bot.finance.solution import HALF_CENT, Phrase, Working, money


def weigh_cost(work: Working, value: Figure, cost: Decimal | None) -> None:
    """Add the NPV of paying `cost` for a present value, and the verdict."""
    if cost is None:
        return
    price = work.given("cost", cost, Unit.MONEY, "Cost")
    npv = work.step("npv", "Net present value", "NPV", value - price, Unit.MONEY).value
    if abs(npv) < HALF_CENT:
        work.note("It breaks even: it is worth just what it costs, {}.", price)
    elif npv > 0:
        work.note("Worth it: it is worth {} more than its cost of {}.", money(npv), price)
    else:
        work.note("Not worth it: it is worth {} less than its cost of {}.", money(-npv), price)


def give_verdict(work: Working, npv: Decimal, at_rate: Phrase) -> None:
    """Accept or reject, by the NPV at a rate that is given in words: "at 8% a year"."""
    if abs(npv) < HALF_CENT:
        verdict = Phrase("It breaks even: the NPV is zero ")
    elif npv > 0:
        verdict = Phrase("Accept: it adds {} of value ", money(npv))
    else:
        verdict = Phrase("Reject: it loses {} of value ", money(-npv))
    work.notes.append(verdict + at_rate + ".")

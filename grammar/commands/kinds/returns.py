"""The rate that a sum or an annuity earns, and what is taken off it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import TypedDict

from grammar.commands.clauses import RATE, Qualifier
from grammar.commands.facts import Facts
from grammar.commands.quoting import take_main_rate
from grammar.edits import replaced, without
from grammar.errors import Fact, Invalid, Unclear
from grammar.query import Find

_REAL = (Find.REAL_PRESENT, Find.REAL_FUTURE)
_NEED_A_RATE = (Find.RATE, Find.PAYMENT)  # inflation does not stand in for it


class Adjustments(TypedDict, total=False):
    fee: Decimal | None
    tax: Decimal | None
    inflation: Decimal | None
    cost: Decimal | None


@dataclass(slots=True)
class Return:
    rate: Decimal | None
    qualifiers: list[Qualifier]
    adjustments: Adjustments


def take_return(facts: Facts, find: Find, *stand_ins: str, is_optional: bool = False) -> Return:
    """`stand_ins` are the cues that name the rate where nothing else does."""
    roles = ("yield",) if facts.find(RATE, None, "yield") else stand_ins
    value = None if find is Find.RATE else take_main_rate(facts, *roles)
    rate = None if value is None else facts.rate(value)
    adjustments: Adjustments = _take_adjustments(facts, find, rate) if facts.values else {}
    has_inflation, is_real = adjustments.get("inflation") is not None, find in _REAL
    if rate is None and find is Find.REAL_FUTURE and has_inflation:
        rate = Decimal(0)
        facts.assume("No interest rate is given, so the money earns nothing.")
    if rate is None and find is not Find.RATE and not is_optional:
        if is_real or not has_inflation:
            raise facts.missing_rate()
    if is_real and not has_inflation:
        raise facts.missing(Fact.OTHER, "What is inflation? Say “inflation 3%”.", "inflation 3%")
    return Return(rate, value.qualifiers if value else [], adjustments)


def _take_adjustments(facts: Facts, find: Find, rate: Decimal | None) -> Adjustments:
    taken = Adjustments()
    if rate is not None:
        taken["fee"] = facts.take_rate("the fee", "fee")
        taken["tax"] = take_tax(facts)
    if find in (Find.PRESENT, Find.REAL_PRESENT):
        taken["cost"] = facts.take_sum("the cost", "cost", "price")
        if taken["cost"] is not None:
            facts.mentions("versus")
    if find is Find.PRESENT and rate is not None:
        _ask_about_inflation(facts)
    if find in (*_REAL, Find.PRESENT, Find.FUTURE) or (rate is None and find not in _NEED_A_RATE):
        taken["inflation"] = facts.take_rate("inflation", "inflation")
    return taken


def take_tax(facts: Facts) -> Decimal | None:
    for value in facts.find(RATE, "tax"):
        if not 0 <= value.rate <= 1:
            raise Invalid("A tax rate must be from 0% to 100%.", value.span)
    return facts.take_rate("the tax", "tax")


def _ask_about_inflation(facts: Facts) -> None:
    for value in facts.find(RATE, "inflation"):
        real = replaced(facts.text, facts.question.span, "real pv") if facts.question else ()
        raise Unclear(
            "Are the amounts what will really be paid (then inflation plays no part),"
            " or in today's money (then they are discounted at the real rate)?",
            value.span,
            (*without(facts.text, value.extent), *real),
        )

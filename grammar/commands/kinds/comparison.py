"""Two offers at one rate."""

from dataclasses import replace
from decimal import Decimal

from grammar.commands.clauses import NUMBER, RATE, TERM, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.commands.kinds.flows import build_flows
from grammar.commands.kinds.time_value import build_time_value
from grammar.commands.quoting import take_main_rate
from grammar.commands.roles import Roles
from grammar.edits import said
from grammar.errors import Fact, Unclear
from grammar.query import Annuity, CashFlows, Comparison, Find, SingleSum, Term
from grammar.spelling import spell_compounding

Offer = SingleSum | Annuity | CashFlows
_EXAMPLE = "compare 10000 now vs 15000 in 5y at 8%"


def build_comparison(facts: Facts) -> Comparison:
    splits = [word.span[0] for word in facts.idle if word.name == "versus"]
    if not splits and facts.question:  # compare … and …
        joins = [word.span for word in facts.idle if word.name == "plus"]
        splits = [span[0] for span in joins if said(facts.text, span) == "and" and len(joins) == 1]
    if len(splits) != 1 or not facts.find(NUMBER, None, "now", "annuity", "forever", "end"):
        raise Unclear("Name two offers of money, with “vs” between them.", None, (_EXAMPLE,))
    facts.mentions("versus")
    rates = facts.find(RATE, None)
    if len(rates) == 2 and rates[0].rate == rates[1].rate and not rates[0].qualifiers:
        facts.use(rates[0])
    rate = take_main_rate(facts)
    if rate is None:
        raise facts.missing(Fact.RATE, "At what rate shall I discount both? For example 8%.")
    for value in facts.values:
        if value.role in ("fee", "tax", "inflation", "cost", "price"):
            raise facts.unused(value)
    sides = [_side(facts, rate, splits[0], is_first) for is_first in (True, False)]
    offers = [_offer(side) for side in sides]
    for side in sides:
        side.check_used()
    facts.values, facts.idle, facts.loose = [], [], []

    regular = [offer for offer in offers if not isinstance(offer, SingleSum)]
    compounding = (regular or offers)[0].compounding
    if any(
        (offer.compounding.per_year is None) != (compounding.per_year is None) for offer in offers
    ):
        offers = [_on_the_same_clock(offer, offers) for offer in offers]
        compounding = offers[0].compounding
    if not rate.qualifiers and compounding.per_year:
        facts.assume(
            f"Both offers are discounted with {spell_compounding(compounding)} compounding."
        )
    first, second = (
        replace(offer, compounding=compounding, currency=facts.currency) for offer in offers
    )
    return Comparison(first=first, second=second)


def _side(facts: Facts, rate: Value, split: int, is_first: bool) -> Facts:
    """The facts on one side of "vs", with the rate that both share."""
    values = [each for each in facts.values if (each.span[0] < split) == is_first]
    idle = [
        replace(word, qualifiers=[]) for word in facts.idle if (word.span[0] < split) == is_first
    ]
    shared = replace(rate, qualifiers=list(rate.qualifiers))
    roles = Roles(None, [*values, shared], {word.name for word in idle}, idle, False)
    side = Facts(facts.text, roles, facts.context)
    side.cues.update(value.role for value in values if value.role)
    loose: list[Qualifier] = [each for each in facts.loose if (each.span[0] < split) == is_first]
    side.loose += loose
    return side


def _offer(side: Facts) -> Offer:
    sums = side.find(NUMBER, None, "now")
    if len(sums) > 1 or any(value.repeat for value in sums):
        return build_flows(side, Find.PRESENT, [])
    if sums and sums[0].role == "now" and len(side.values) == 2:
        sums[0].role = None
        rate = side.find(RATE, None)[0]
        per_year = None if any(each.per_year is None for each in rate.frequencies) else 1
        side.values.append(Value(TERM, sums[0].span, term=Term(Decimal(0), per_year)))
    return build_time_value(side, Find.PRESENT, [])


def _on_the_same_clock(offer: Offer, offers: list[Offer]) -> Offer:
    """A sum now fits beside an offer in bare periods; nothing else in years does."""
    if offer.compounding.per_year is None:
        return offer
    if not (isinstance(offer, SingleSum) and offer.term and offer.term.count == 0):
        raise Unclear("One offer is in periods and the other in years. Use one unit for both.")
    bare = next(each.compounding for each in offers if each.compounding.per_year is None)
    return replace(offer, compounding=bare, term=Term(Decimal(0), None))

"""Bonds on a coupon date."""

from decimal import Decimal
from itertools import pairwise

from grammar.commands.clauses import NUMBER, RATE, Frequency, Manner, Mode, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.commands.kinds.timing import in_periods, take_term
from grammar.commands.labels import is_label_between
from grammar.commands.quoting import offer, take_frequency
from grammar.current_yield import AS_A_PERPETUITY, without_a_term
from grammar.edits import replaced, without
from grammar.errors import Fact, Invalid, Unclear
from grammar.numbers import TwoValues
from grammar.query import Annuity, Bond, Find
from grammar.spelling import spell_frequency, spell_number, spell_percent

_PAR = Decimal(100)
_FROM_PRICE = (Find.YIELD, Find.CURRENT_YIELD)


def build_bond(facts: Facts, find: Find, asked: list[Qualifier]) -> Bond | Annuity:
    for value in facts.find(NUMBER, "face", "bond", "price", "redemption"):
        facts.loose += value.qualifiers  # in "par 1000 semiannual" it is the coupons that are so
        value.qualifiers = []
    if find in _FROM_PRICE:
        _label_the_round_sum(facts)
    face = facts.take_sum("the face value", "face", "bond", "fv")
    price = None if find is Find.PRICE else _take_price(facts, face)
    if face is None and (plain := facts.take("the face value", facts.find(NUMBER, None))):
        face = facts.sum(plain)
    if face is None and price is None and find in (Find.DURATION, Find.MODIFIED_DURATION):
        face = Decimal(100)
        facts.assume("The face value is taken as 100, since duration does not depend on it.")
    if face is None:
        example = "face 100" if _is_like_a_quote(price) else "face 1000"
        raise facts.missing(Fact.OTHER, f"What is the face value? Say “{example}”.", example)
    _ask_about_a_coupon_sum(facts, face)
    coupon, rate = _take_rates(facts, find, price)
    term = take_term(facts)
    if term is None and find is Find.CURRENT_YIELD and price and coupon and coupon.rate and face:
        facts.assume(AS_A_PERPETUITY)
        return without_a_term(face, coupon.rate, price, facts.currency)
    if term is None:
        raise facts.missing(Fact.TERM)
    if rate is None and price is None:
        what, example = ("price", "price 950") if find in _FROM_PRICE else ("yield", "yield 8%")
        raise facts.missing(Fact.OTHER, f"What is the {what}? Say “{example}”.", example)
    per_year = _take_per_year(facts, asked, coupon, rate)
    if price and _is_like_a_quote(price) and face >= 5 * _PAR and coupon and coupon.rate:
        text = f"The price is a sum of {spell_number(price)}, not a quote per 100 of face value."
        offer(facts, text, f"I meant {spell_number(price)}% of face", price=price * face / _PAR)
    return Bond(
        find=find,
        face=face,
        coupon=coupon.rate if coupon else Decimal(0),
        term=in_periods(facts, term, per_year) or term,
        per_year=per_year,
        rate=facts.rate(rate) if rate else None,
        price=price,
        redemption=facts.take_sum("the redemption value", "redemption"),
        currency=facts.currency,
    )


def _label_the_round_sum(facts: Facts) -> None:
    """In "1000 par 950" the face value is the sum before its label."""
    for first, second in pairwise(facts.values):
        is_between = second.role == "face" and is_label_between(first, second)
        if is_between and first.kind is NUMBER and first.role is None and not first.link:
            if first.size % _PAR == 0 != second.size % _PAR:
                first.role, second.role = "face", None


def _is_like_a_quote(price: Decimal | None) -> bool:
    return price is not None and _PAR / 2 <= price <= 3 * _PAR / 2


def _take_price(facts: Facts, face: Decimal | None) -> Decimal | None:
    values = facts.find(NUMBER, "price", "cost", "pv")
    value = facts.take("the price", values or (facts.find(NUMBER, None) if face else []))
    try:
        return facts.sum(value) if value else None
    except TwoValues as error:
        near_face = [each for each in error.values if face and face / 10 < each < face * 10]
        if not near_face:
            raise
        return near_face[0]  # a price of 98.125 on a face value of 100


def _ask_about_a_coupon_sum(facts: Facts, face: Decimal) -> None:
    if face and (sums := facts.find(NUMBER, "coupon")):
        value = sums[0]
        share = facts.signed(value) / face
        choices = replaced(facts.text, value.span, spell_percent(share), spell_percent(2 * share))
        question = "Give the coupon as a rate. Is that sum paid in a year, or each half-year?"
        raise Unclear(question, value.span, choices)


def _take_rates(
    facts: Facts, find: Find, price: Decimal | None
) -> tuple[Value | None, Value | None]:
    """The coupon and the yield. One without a label is whichever the other is not."""
    coupon = facts.take("the coupon", facts.find(RATE, "coupon"))
    is_zero = coupon is None and facts.mentions("zero_coupon")
    rate = None
    if price is None and find not in _FROM_PRICE:
        labelled = facts.find(RATE, "yield")
        plain = facts.find(RATE, None)
        rate = facts.take(
            "the yield",
            labelled or (plain if coupon or is_zero else [v for v in plain if v.link == "at"]),
        )
    if coupon is None and not is_zero:
        coupon = facts.take("the coupon", facts.find(RATE, None))
        if coupon is None:
            raise facts.missing(Fact.OTHER, "What is the coupon? Say “coupon 6%”.", "coupon 6%")
    if coupon and coupon.rate < 0:
        raise Invalid("A coupon cannot be negative.", coupon.span)
    return coupon, rate


def _take_per_year(
    facts: Facts, asked: list[Qualifier], coupon: Value | None, rate: Value | None
) -> int:
    own = [each for value in (coupon, rate) if value for each in value.qualifiers]
    said: list[Frequency] = []
    for each in [*asked, *facts.loose, *own]:
        if isinstance(each, Mode):
            if not each.name.startswith("nominal"):
                message = "A bond's yield is taken as nominal, at the coupon frequency."
                raise Unclear(message, each.span, without(facts.text, each.span))
        elif each.manner is Manner.PER and each.per_year != 1 and each in own:
            raise Unclear("Give the coupon and the yield as yearly rates.", each.span)
        elif each.per_year != 1 or each.manner is not Manner.PER:
            said.append(each)
    facts.loose = []
    facts.mentions("coupon")
    # In "6% annual, paid half-yearly" the first word is said of the rate.
    often = [each for each in said if each.manner is not Manner.ANNUAL] or said
    for each in often:
        if rate and each in rate.qualifiers and each.manner is Manner.ANNUAL:
            _ask_if_said_of_the_yield(facts, each, rate)
    frequency = take_frequency(facts, often, adverbs=False)
    if frequency is None or frequency.per_year is None:
        what = "Coupons are paid" if coupon and coupon.rate else "The yield compounds"
        offer(facts, f"{what} twice a year.", "Once a year", per_year=1)
        return 2
    if len(often) < len(said) and rate and frequency in rate.qualifiers and frequency.per_year > 1:
        text = f"Coupons are paid {spell_frequency(frequency.per_year)}, like the yield."
        offer(facts, text, "Once a year", per_year=1)
    return frequency.per_year


def _ask_if_said_of_the_yield(facts: Facts, annual: Frequency, rate: Value) -> None:
    if annual.span[1] < rate.extent[1]:
        choices = replaced(facts.text, annual.span, ", paid yearly,", ", paid half-yearly,")
        raise Unclear("Are the coupons paid once a year, or twice?", annual.span, choices)

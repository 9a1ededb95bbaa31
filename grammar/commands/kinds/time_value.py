"""Single sums, and the choice between one and an annuity."""

from decimal import Decimal

from grammar.commands.clauses import NUMBER, RATE, TERM, Frequency, Manner, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.commands.kinds.annuity import build_annuity
from grammar.commands.kinds.returns import take_return
from grammar.commands.kinds.sums import (
    COMPOUNDS,
    DISCOUNTS,
    TIMES,
    Sums,
    amount_of,
    take_multiple,
    take_sums,
    take_unplaced,
)
from grammar.commands.kinds.timing import (
    how_long_is_a_period,
    in_periods,
    is_bare,
    read_range,
    read_years,
    take_term,
)
from grammar.commands.quoting import settle_compounding, take_quote
from grammar.errors import Fact, Unclear
from grammar.query import YEARLY, Annuity, Find, SingleSum


def build_time_value(facts: Facts, find: Find, asked: list[Qualifier]) -> SingleSum | Annuity:
    """`asked` are the qualifiers of the question, as in "monthly payment" or "effective rate"."""
    read_range(facts)
    if find not in TIMES:
        read_years(facts)
    if find in DISCOUNTS or find in COMPOUNDS:
        facts.loose += asked
        asked = []
    sums = take_sums(facts, find)
    is_regular = facts.mentions("annuity", "forever", "payments")
    if "flows" in facts.cues:  # "cash flows of 100 for 5y"
        is_regular |= any(term.link in ("for", "over") for term in facts.find(TERM, None))
    if "repay" in facts.cues and find in TIMES and not (sums.future or sums.unplaced):
        is_regular |= not facts.find(NUMBER, "interest")  # it is the payment that is missing
    if sums.payment or is_regular or find is Find.PAYMENT:
        return build_annuity(facts, find, asked, sums)
    facts.loose += asked
    return _single_sum(facts, Find.RATE if find is Find.GROWTH else find, sums)


def _single_sum(facts: Facts, find: Find, sums: Sums) -> SingleSum:
    if facts.loose and not _loosely_said(facts, Manner.PAID):
        facts.take_mode("due")  # a sum that is due is only at its maturity
    term = None if find in TIMES else take_term(facts)
    interest = None if find is Find.INTEREST else facts.take_sum("the interest", "interest")
    present, future = _ends(facts, find, sums, interest)
    if term is None and find not in TIMES:
        raise facts.missing(Fact.TERM)
    earned = take_return(facts, find, "growing", "growth")
    if facts.loose and find is not Find.RATE:
        for each in _loosely_said(facts, Manner.PER):
            if each.per_year not in (1, None):
                raise facts.unused(each)  # away from the rate, "per month" is not said of it
    quote = take_quote(facts, earned.qualifiers)
    if is_bare(quote, term, find is Find.PERIODS):
        per_year = None
    elif quote.compounding and quote.compounding.per_year is None:
        if term is not None:
            raise how_long_is_a_period(facts)
        find, per_year = Find.PERIODS, None
    else:
        per_year = quote.per_year or (quote.compounding or YEARLY).per_year
    is_quoted = earned.rate is not None or find is Find.RATE or quote.compounding or not per_year
    return SingleSum(
        find=find,
        present=present,
        future=future,
        interest=interest,
        rate=earned.rate,
        compounding=(
            settle_compounding(facts, quote, earned.rate, per_year, pays=False)
            if is_quoted
            else YEARLY
        ),
        term=in_periods(facts, term, per_year),
        **earned.adjustments,
        currency=facts.currency,
    )


def _loosely_said(facts: Facts, manner: Manner) -> list[Frequency]:
    return [each for each in facts.loose if isinstance(each, Frequency) and each.manner is manner]


def _ends(
    facts: Facts, find: Find, sums: Sums, interest: Decimal | None
) -> tuple[Decimal | None, Decimal | None]:
    """The sums at the start and at the end."""
    first, last = sums.present, sums.future
    if find in DISCOUNTS or find in COMPOUNDS or find is Find.INTEREST:
        return _one_end(facts, find, sums, interest)
    multiple = take_multiple(facts)
    if multiple and multiple < 1 and facts.find(RATE, "inflation") and not facts.find(RATE, None):
        multiple = 1 / multiple
        facts.assume("Money has lost half its value once prices have doubled.")
    first = first or take_unplaced(facts, sums)
    if last is None and multiple is None and interest is None:
        last = take_unplaced(facts, sums)
    if last and facts.is_added(last):
        _refuse(facts, last)
    if first and last and first.negative and not last.negative:
        first.negative = False  # an outlay and its return
    present, future = amount_of(facts, first), amount_of(facts, last)
    if multiple is not None:
        _refuse(facts, last)
        if interest is not None:
            raise Unclear("Give the interest, or how many times the sum grows, but not both.")
        present = Decimal(1) if present is None else present
        future = present * multiple
    known = [each for each in (present, future, interest) if each is not None]
    if len(known) < 2:
        raise facts.missing(Fact.AMOUNT if present is None else Fact.TARGET)
    if len(known) > 2:
        _refuse(facts, last)
    return present, future


def _one_end(
    facts: Facts, find: Find, sums: Sums, interest: Decimal | None
) -> tuple[Decimal | None, Decimal | None]:
    is_future = find in DISCOUNTS or (
        find is Find.INTEREST and not sums.present and not sums.unplaced
    )
    given, other = (sums.future, sums.present) if is_future else (sums.present, sums.future)
    _refuse(facts, other)
    if interest is not None:
        _refuse(facts, given)
        return None, None
    amount = amount_of(facts, given or take_unplaced(facts, sums))
    if amount is None:
        raise facts.missing(Fact.AMOUNT)
    return (None, amount) if is_future else (amount, None)


def _refuse(facts: Facts, value: Value | None) -> None:
    """A sum that is given though it is the unknown, or follows from the others."""
    if value is not None:
        raise facts.unused(value)

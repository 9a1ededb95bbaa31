"""Annuities and perpetuities: level, growing or deferred; paid down or saved up."""

from dataclasses import replace
from decimal import Decimal
from math import lcm

from grammar.commands.clauses import RATE, TERM, Frequency, Manner, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.commands.kinds.doubts import ask_if_a_total, ask_if_swapped
from grammar.commands.kinds.returns import take_return
from grammar.commands.kinds.sums import COMPOUNDS, DISCOUNTS, TIMES, Sums, amount_of, take_unplaced
from grammar.commands.kinds.timing import (
    Clock,
    in_periods,
    payment_clock,
    take_down,
    take_due,
    take_term,
)
from grammar.commands.quoting import (
    is_of_a_rate,
    offer,
    settle_compounding,
    take_frequency,
    take_quote,
)
from grammar.edits import quoted, replaced, without
from grammar.errors import Fact, Unclear
from grammar.query import Annuity, Basis, Compounding, Find, Growth, Term
from grammar.spelling import spell_number, spell_per, spell_percent

_SAVES = ("target", "sip", "saving", "deposit")
_PAYS_DOWN = ("balloon", "repay", "loan", "withdrawing", "emi", "down")


def build_annuity(facts: Facts, find: Find, asked: list[Qualifier], sums: Sums) -> Annuity:
    forever = facts.mentions("forever")
    is_by_a_time = any(each.link in ("in", "after") for each in facts.find(TERM, None))
    ask_if_a_total(facts, find, sums)
    ask_if_swapped(facts, find, sums)
    term = None if forever or find in TIMES else _take_span(facts, sums)
    saving = _place_sums(facts, find, sums, forever)
    if term is None and not forever and find not in TIMES:
        raise facts.missing(Fact.TERM)
    if forever and sums.future:
        message = "Payments that go on forever have no end, so there is no sum at the end."
        raise Unclear(message, sums.future.span, without(facts.text, sums.future.extent))

    down = None if saving else take_down(facts)
    is_a_total = (
        find is Find.INTEREST and sums.payment and (sums.future if saving else sums.present)
    )
    is_loan = facts.mentions("loan", "emi") or bool(facts.question and facts.question.name == "emi")
    _check_charges(facts, find, is_loan=is_loan, saving=bool(saving))
    earned = take_return(facts, find, is_optional=bool(is_a_total))
    own = sums.payment.frequencies if sums.payment else []
    if find is Find.RATE:
        earned.qualifiers += filter(is_of_a_rate, asked)
        facts.loose += [each for each in asked if not is_of_a_rate(each)]
    else:
        facts.loose += asked
    said = take_frequency(facts, own, adverbs=True)
    quote = take_quote(facts, earned.qualifiers)
    clock = payment_clock(facts, said, quote, term, is_loan=is_loan or "sip" in facts.cues)
    if sums.payment:
        sums.payment.qualifiers = []
    if is_a_total and earned.rate is None and quote.compounding is None:
        quote.compounding = Compounding(Basis.NOMINAL, clock.per_year)  # it plays no part
    compounding = settle_compounding(facts, quote, earned.rate, clock.per_year, pays=True)
    growth = None if find is Find.GROWTH else _take_growth(facts, clock.per_year)
    deferral, due = _take_start(facts, clock)
    query = Annuity(
        find=Find.PERIODS if find is Find.YEARS and clock.per_year is None else find,
        present=amount_of(facts, sums.present),
        payment=amount_of(facts, sums.payment),
        future=amount_of(facts, sums.future),
        per_year=clock.per_year,
        rate=earned.rate,
        compounding=compounding,
        term=clock.term,
        forever=forever,
        due=due,
        saving=bool(saving),
        growth=growth,
        deferral=deferral,
        down=down,
        **earned.adjustments,
        currency=facts.currency,
    )
    is_owed = bool(facts.cues.intersection(_PAYS_DOWN)) or is_loan or bool(deferral)
    if find is Find.PAYMENT and is_by_a_time and not (saving or sums.future or is_owed):
        text = "The sum is borrowed now, and paid off."
        offer(facts, text, "Save up to it", present=None, future=query.present, saving=True)
    if find in (Find.RATE, *TIMES) and not (saving or is_owed or forever):
        query = _owed_or_saved(facts, query, sums)
    return _guess_direction(facts, query) if saving is None else query


def _check_charges(facts: Facts, find: Find, *, is_loan: bool, saving: bool) -> None:
    """A fee or a tax lowers the rate, which is right for a saver and wrong for a borrower."""
    charges = facts.find(RATE, "fee", "tax")
    if charges and is_loan:
        raise facts.unused(charges[0])
    if charges and find is Find.PAYMENT and not saving:
        facts.assume("The sum is a fund that pays out, so charges lower its rate. It is no loan.")


def _take_span(facts: Facts, sums: Sums) -> Term | None:
    """The term. In "80 a year for 10y plus 1000 in 10y" it is said twice."""
    values = facts.find(TERM, None)
    if len(values) == 2 and values[0].term and values[1].term:
        first, second = values[0].term, values[1].term
        is_same = first.count * (second.per_year or 0) == second.count * (first.per_year or 0)
        later = [each for each in values if each.link in ("in", "after")]
        if is_same and first.per_year and second.per_year and len(later) == 1:
            ends = [each for each in sums.unplaced if each.span < later[0].span]
            if ends and sums.future is None:
                sums.future = ends[-1]
                sums.unplaced.remove(ends[-1])
                facts.use(ends[-1])
            if sums.future:
                facts.use(later[0])
                values.remove(later[0])
    return take_term(facts, values)


def _place_sums(facts: Facts, find: Find, sums: Sums, forever: bool) -> bool | None:
    """Place the sums that no word did. Is it saving? None where only the sizes can tell."""
    question = facts.question.name if facts.question else ""
    saves = facts.mentions(*_SAVES) or question in _SAVES
    pays_down = bool(facts.cues.intersection(_PAYS_DOWN)) or question in _PAYS_DOWN or forever
    saves = not facts.mentions("withdrawing") and saves  # "invest 1000, withdraw 100 a year"
    if sums.future and sums.future.role == "end":
        facts.mentions("balloon")
    if sums.future and sums.future.role is None and sums.future.link == "to":
        saves = saves or not pays_down
    if find is Find.PAYMENT:
        if sums.payment:
            raise facts.unused(sums.payment)
        if len(sums.unplaced) == 2 and not sums.future:
            _ask_about_a_deposit(facts, sums.unplaced[1])
    elif find is not Find.INTEREST or not (sums.present or sums.future or sums.unplaced):
        sums.payment = sums.payment or _take_payment(facts, find, sums)

    if find in DISCOUNTS:
        if sums.present:
            raise facts.unused(sums.present)
        if sums.unplaced:
            raise _ask_when(facts, sums.unplaced[0])
        return saves and sums.future is not None and sums.future.role != "end"
    if find in COMPOUNDS:
        if sums.future:
            raise facts.unused(sums.future)
        sums.present = sums.present or take_unplaced(facts, sums)
        if sums.present is None or saves or pays_down:
            return not (pays_down and sums.present) or saves
        is_added = sums.payment and sums.payment.link == "plus" and not sums.payment.role
        return True if is_added else None
    if saves and not pays_down and sums.future is None:
        sums.future = take_unplaced(facts, sums) if find is not Find.INTEREST else None
        if sums.future is None and find is not Find.INTEREST:
            raise facts.missing(Fact.TARGET)
    sums.present = sums.present or take_unplaced(facts, sums)
    is_balloon = sums.future is not None and sums.future.role == "balloon"
    if sums.present is None and (sums.future is None or is_balloon) and find is not Find.INTEREST:
        raise facts.missing(Fact.AMOUNT)
    if find is Find.INTEREST and sums.payment and sums.payment.role == "paying" and not saves:
        return False
    if saves != pays_down:
        return saves or sums.present is None
    if sums.present and sums.future:
        return False if sums.future.role == "end" else None
    is_plus = sums.payment is not None and sums.payment.link == "plus"
    return sums.present is None or (find is Find.INTEREST and is_plus)


def _take_payment(facts: Facts, find: Find, sums: Sums) -> Value:
    is_plain = find in DISCOUNTS or find in COMPOUNDS or sums.present or sums.future
    payment = take_unplaced(facts, sums) if is_plain else None
    if payment is None:
        raise facts.missing(Fact.PAYMENT)
    return payment


def _ask_about_a_deposit(facts: Facts, value: Value) -> None:
    if value.role == "deposit":
        said = facts.text[slice(*value.span)]
        down = replaced(facts.text, value.extent, f", {said} down,")
        start = replaced(facts.text, value.extent, f", saving, starting with {said},")
        question = "Is the deposit paid down on a loan, or the start of your savings?"
        raise Unclear(question, value.extent, (*down, *start))


def _ask_when(facts: Facts, value: Value) -> Unclear:
    said = facts.text[slice(*value.span)]
    choices = replaced(facts.text, value.span, f"{said} at the end", f"cost {said}")
    question = f"Is {quoted(facts.text, value.span)} received at the end, or is it the cost today?"
    return Unclear(question, value.span, choices)


def _owed_or_saved(facts: Facts, query: Annuity, sums: Sums) -> Annuity:
    """One sum that no word placed is a debt, unless the payments lead up to it."""
    total, payment = sums.present, sums.payment
    if total is None or payment is None or sums.future or total.role:
        return query
    falls_short = query.term is not None and _paid_in(query) < (query.present or 0)
    is_led_up_to = total.link == "until" or payment.link == "from"
    if is_led_up_to or (falls_short and payment.span < total.span and total.link != "on"):
        text = "The payments build up to the sum."
        offer(facts, text, "They pay it off", present=query.present, future=None, saving=False)
        return replace(query, present=None, future=query.present, saving=True)
    if payment.role != "paying":
        text = "The sum is there now, and the payments run it down."
        offer(facts, text, "Save up to it", present=None, future=query.present, saving=True)
    return query


def _paid_in(query: Annuity) -> Decimal:
    if not (query.payment and query.term):
        return Decimal(0)
    return query.payment * query.term.count * (query.per_year or 1) / (query.term.per_year or 1)


def _guess_direction(facts: Facts, query: Annuity) -> Annuity:
    """With a sum at each end and no signs, take the likelier reading and say so."""
    saving = True
    if query.present is not None and query.future is not None:
        saving = query.future > query.present + _paid_in(query)
    texts = {
        True: ("The payments add to the starting sum.", "They pay it down"),
        False: ("The payments pay down the starting sum.", "They add to it"),
    }
    offer(facts, *texts[saving], saving=not saving)
    return replace(query, saving=saving)


def _take_start(facts: Facts, clock: Clock) -> tuple[Term | None, bool]:
    """The deferral, and whether payments open their periods."""
    value = facts.take("the first payment", facts.find(TERM, "deferred", "first"))
    if value is None or value.role == "deferred":
        delay = in_periods(facts, facts.term(value), clock.per_year) if value else None
        _check_unit(facts, value, delay, clock)
        return delay if delay and delay.count else None, take_due(facts)
    if facts.text[value.extent[0] : value.span[0]].strip().lower() == "first":
        raise facts.unused(value)  # "for the first 5y"
    take_due(facts, is_stated=True)
    first = in_periods(facts, facts.term(value), clock.per_year)
    assert first is not None
    _check_unit(facts, value, first, clock)
    if value.numeral and value.numeral.span == value.span and first.per_year == 1 != clock.per_year:
        example = f"first payment in {spell_number(first.count)}y"
        question = f"When in that year is the first payment? For its end, say “{example}”."
        raise Unclear(question, value.extent, replaced(facts.text, value.extent, f" {example} "))
    unit = clock.per_year and first.per_year and lcm(clock.per_year, first.per_year)
    count = first.count * ((unit or 1) // (first.per_year or 1))
    count -= (unit or 1) // (clock.per_year or 1)
    if count < 0:
        return first if first.count else None, True
    return Term(count, unit) if count else None, False


def _check_unit(facts: Facts, value: Value | None, delay: Term | None, clock: Clock) -> None:
    if value and delay and delay.per_year and clock.per_year is None:
        raise Unclear("The term is in periods, so give the delay in periods too.", value.span)


def _take_growth(facts: Facts, per_year: int | None) -> Growth | None:
    value = facts.take("the growth", facts.find(RATE, "growing", "growth", "shrinking"))
    if value is None:
        return None
    facts.mentions("growing")
    if value.role == "shrinking":
        value.rate = -abs(value.rate)
    rate = facts.rate(value)
    manners = (Manner.PER, Manner.ADVERB, Manner.ANNUAL)
    said = [each for each in value.frequencies if each.manner in manners][:1]
    facts.loose += [each for each in value.qualifiers if each not in said]
    each_payment = per_year in (1, None) and not said
    if each_payment or (said and said[0].per_year in (per_year, None)):
        return Growth(rate, per_year)
    if said and said[0].per_year == 1 and per_year:
        facts.assume(f"Payments are level within a year, and step up {spell_percent(rate)} yearly.")
        return Growth(rate, 1)
    raise _ask_how_often(facts, value, said, per_year)


def _ask_how_often(
    facts: Facts, value: Value, said: list[Frequency], per_year: int | None
) -> Unclear:
    span = (value.span[0], said[0].span[1] if said else value.span[1])
    percent, per = facts.text[slice(*value.span)], spell_per(per_year)
    choices = replaced(facts.text, span, f"{percent} per year", f"{percent} {per}")
    return Unclear(f"Do the payments grow {percent} per year, or {per}?", value.span, choices)

"""Regular payments that repay a sum, build one up, or never end."""

from dataclasses import replace
from fractions import Fraction

from grammar.errors import Fact
from grammar.numbers import EXACT
from grammar.prose.draft import Draft, Gap, require
from grammar.prose.frames.direction import FUTURES, is_saving, place_by_size
from grammar.prose.frames.quoting import rate_period, settled_frequency, signed, stated_compounding
from grammar.prose.frames.schedule import paying_schedule, saving_schedule
from grammar.prose.frames.sums import (
    asking_price,
    closing_sum,
    principal,
    regular_payment,
    set_headline_aside,
)
from grammar.prose.frames.times import TIME_FINDS, term_of, time_find
from grammar.prose.marks import Mark, Marks
from grammar.query import EFFECTIVE, Annuity, Basis, Compounding, Find, Growth
from grammar.spelling import spell_frequency, spell_money

_NO_DATE = ("currently", "presently", "already", "originally")


def annuity(draft: Draft) -> Annuity:
    query, idle = annuity_and_idle_time(draft)
    require(not idle)
    return query


def annuity_and_idle_time(draft: Draft) -> tuple[Annuity, Fraction]:
    """With the time for which the fund goes on growing once the deposits' term is over."""
    story, find = draft.story, draft.find
    _check_is_an_annuity(draft)
    rate = draft.mark("rate")
    stated = stated_compounding(draft, rate)
    require(stated is None or stated.basis is not Basis.SIMPLE)
    per_year = settled_frequency(draft, stated)
    if not story.having("FINAL", "plus", "FACE", "BOND"):
        set_headline_aside(draft, per_year)
    place_by_size(draft, per_year)
    cost = asking_price(draft, "payment")
    opening, down = principal(draft) if cost is None else (None, None)
    future = closing_sum(draft)
    saving = is_saving(draft, find, has_present=opening is not None, has_future=future is not None)
    forever = _is_endless(draft, saving=saving)
    if saving:
        schedule = saving_schedule(draft, per_year)
    else:
        schedule = paying_schedule(draft, per_year, opening or story.ask, forever=forever)
    draft.set_aside("rate_term")
    span = schedule.span
    require(span is None or ((span * per_year).denominator == 1 and span * per_year > 1))

    query = Annuity(
        find=time_find(draft, find, per_year),
        present=opening.value if opening else None,
        payment=regular_payment(draft, per_year),
        future=future,
        per_year=per_year,
        rate=rate.value if rate else None,
        compounding=stated or Compounding(Basis.NOMINAL, per_year),
        term=None if span is None else term_of(draft, span),
        forever=forever,
        due=schedule.due,
        saving=saving,
        growth=_growth(draft, per_year),
        deferral=term_of(draft, schedule.deferral) if schedule.deferral else None,
        down=down,
        inflation=draft.value("inflation") if find is Find.REAL_FUTURE else None,
        cost=cost,
        currency=story.currency,
    )
    _check_is_consistent(query)
    _check_is_whole(query)
    require(not _runs_backwards(query, span))
    query = _from_the_next_dividend(draft, query)
    if saving and query.due and query.present and query.present == query.payment:
        draft.ask_back("Is the opening sum the first deposit?", replace(query, present=None))
    if schedule.other_deferral:
        other = replace(query, deferral=term_of(draft, schedule.other_deferral))
        draft.ask_back("Is the first payment made when they start, or one period later?", other)
    _note_defaults(draft, query, stated)
    return query, schedule.idle


def endless_return(draft: Draft) -> Annuity:
    """The IRR of a perpetuity is its rate."""
    require(draft.story.shows("forever"))
    draft.asked = replace(draft.asked, role="rate")
    return annuity(draft)


def endless_project(draft: Draft) -> Annuity:
    """No list of flows holds a perpetuity, but its present value can be set against a cost."""
    cost = draft.agreed(draft.value("present"), draft.value("price"))
    require(cost is not None and draft.story.shows("forever"))
    facts = draft.facts
    draft.facts = tuple(fact for fact in facts if fact.role not in ("present", "price"))
    draft.asked = replace(draft.asked, role="present")
    query = replace(annuity(draft), cost=cost)
    draft.facts = facts
    draft.ask_back("I can give the present value, with the NPV beside it. Will that do?")
    return query


def _check_is_an_annuity(draft: Draft) -> None:
    story = draft.story
    told = story.having("EACH") or story.shows("stream") or story.shows("loan")
    require(told or draft.has("count", "first", "span", "growth", "step"))
    if "SINKING" in story.labels:
        draft.set_aside("coupon")
    else:
        require(not story.labels & {"COUPON", "ZERO_COUPON"} or story.shows("forever"))
    in_cents = "IN_CENTS" in story.labels and story.shows("loan")
    require(not (in_cents and draft.find in (Find.PAYMENT, Find.INTEREST)))
    if draft.find is Find.INTEREST:
        require(not (draft.has("rate_term") or story.shows("asks_of_a_part")))
        require(not story.shows("asks_of_the_last_year"))


def _is_endless(draft: Draft, *, saving: bool) -> bool:
    """A share or an endowment pays forever unless the story gives it a term."""
    story = draft.story
    lasting = story.shows("lasting")
    require(draft.is_plain("term") or not lasting)
    bounded = draft.has("term", "count", "remaining", "last", "span") or draft.find in TIME_FINDS
    if story.shows("forever"):
        return True
    if lasting and not bounded and not saving:
        draft.assume("No end is given, so the payments go on forever.")
        return True
    return False


def _growth(draft: Draft, per_year: int) -> Growth | None:
    story = draft.story
    if (mark := draft.mark("growth")) is None:
        return None
    if draft.find is Find.PAYMENT:  # else it is a price that rises
        paying = story.having("PAYMENT", "EACH", "MONEY_VERB", "AMOUNT", "AWARD", "STOCK")
        require(any(story.in_one_sentence(mark, word) for word in paying))
    if story.shows("at_todays_level") and not story.shows("just_paid"):
        require(story.shows("due") and not draft.has("first", "starting", "deferral"))
    period = rate_period(story, mark)
    if period is None:
        require(per_year == 1 or story.shows("each_above_last"))
    require(period in (None, 1, per_year))
    return Growth(signed(story, mark), period or per_year)


def _check_is_consistent(query: Annuity) -> None:
    find = query.find
    unknown = {
        Find.PRESENT: query.present,
        Find.PAYMENT: query.payment,
        Find.RATE: query.rate,
        Find.GROWTH: query.growth,
        **dict.fromkeys(FUTURES, query.future),
        **dict.fromkeys(TIME_FINDS, query.term),
    }
    require(unknown.get(find) is None and not (query.saving and query.down))
    require(find is not Find.REAL_FUTURE or query.inflation is not None)
    if query.forever:
        require(not (query.term or query.future or query.saving))
        require(find in (Find.PRESENT, Find.PAYMENT, Find.RATE, Find.GROWTH))
    else:
        require(find is not Find.GROWTH)


def _check_is_whole(query: Annuity) -> None:
    find = query.find
    end_sum = query.future if query.saving else query.present
    lacks = {
        Fact.PAYMENT: query.payment is None and find is not Find.PAYMENT,
        Fact.TARGET: end_sum is None and query.saving and find not in FUTURES,
        Fact.AMOUNT: end_sum is None and not query.saving and find is not Find.PRESENT,
        Fact.RATE: query.rate is None and find is not Find.RATE,
        Fact.TERM: query.term is None and not query.forever and find not in TIME_FINDS,
    }
    gaps = [fact for fact, lacking in lacks.items() if lacking]
    if find is Find.INTEREST:
        # Any one of the payment, the sum and the rate follows from the others.
        require(gaps and gaps[0] is not Fact.TERM)
        require(query.payment is not None or end_sum is not None)
        gaps = gaps[1:]
    if gaps:
        raise Gap(gaps[0])


def _runs_backwards(query: Annuity, span: Fraction | None) -> bool:
    """Whether it would need a negative rate, or a payment larger than the sum that it serves."""
    sums = (query.present, query.payment, query.future)
    present, payment, future = (Fraction(sum_ or 0) for sum_ in sums)
    paid = payment * span * (query.per_year or 1) if span else payment
    if query.find is Find.RATE and span and not (query.growth or query.down):
        return future < present + paid if query.saving else paid + future < present
    if query.saving:
        return 0 < future <= max(present, paid)
    if query.find is Find.PAYMENT and span and 0 < present < 4 * span * (query.per_year or 1):
        return True  # a payment of small change: the sum is itself the payment
    return 0 < present <= max(payment, future if query.find is Find.PAYMENT else 0)


def _from_the_next_dividend(draft: Draft, query: Annuity) -> Annuity:
    """A growing payment that was just made is not received: the next one is."""
    story, payment = draft.story, query.payment
    if query.saving or not (query.growth or query.find is Find.GROWTH):
        return query
    just_paid = story.shows("just_paid")
    if payment is None:
        require(not just_paid)
        return query
    if not just_paid and ("DIVIDEND" not in story.labels or story.shows("next_payment")):
        return query
    require(not (query.due or query.deferral or draft.has("first")))
    if query.growth is None:
        require(just_paid)
        draft.assume("The dividend just paid is added to the price, as the first payment.")
        return replace(query, present=(query.present or 0) + payment, due=True)
    require(query.growth.per_year == query.per_year)
    grown = EXACT.multiply(payment, 1 + query.growth.rate)
    if just_paid:
        paid, due = (spell_money(sum_, query.currency) for sum_ in (payment, grown))
        draft.assume(f"{paid} was just paid, so the next is {due}.", query, "It is the next one")
    else:
        draft.ask_back("Was that dividend just paid, or is it the next one?", query)
    return replace(query, payment=grown)


def _note_defaults(draft: Draft, query: Annuity, stated: Compounding | None) -> None:
    if stated is None and query.per_year and query.per_year != 1:
        text = f"Interest is compounded {spell_frequency(query.per_year)}, like the payments."
        draft.assume(text, replace(query, compounding=EFFECTIVE), "The rate is effective")
    _note_timing(draft, query)


def _note_timing(draft: Draft, query: Annuity) -> None:
    """Payments fall at the end by default, but not past a word of timing that went unread."""
    story, due = draft.story, replace(query, due=True)
    told = any(map(story.shows, ("ordinary", "due"))) or draft.has("first", "starting", "span")
    if told or query.due:
        return
    of_shares = story.having("STOCK", "DIVIDEND")
    named = story.shows("first_payment") and not (of_shares or draft.has("growth", "step", "nth"))
    unread = story.shows("maybe_due") or _has_a_stray_now(draft)
    if named or (story.having("IMMINENT") if of_shares else unread):
        draft.ask_back("Is the first payment made at once, or after one period?", due)
    elif not of_shares:
        draft.assume("Each payment is made at the end of its period.", due, "At the start")


def _has_a_stray_now(draft: Draft) -> bool:
    """Whether "today" is said of the payments, there being nothing else near it to date."""
    story = draft.story
    payments = [*draft.marks("payment"), *story.having("EACH")]
    others = [m for m in story.having("ASK", "MONEY", "AGE", "DATE") if m not in payments]

    def near(now: Mark, marks: Marks) -> bool:
        return any(story.in_one_sentence(now, mark) for mark in marks)

    nows = (mark for mark in story.having("NOW") if not mark.any_of(*_NO_DATE))
    return any(near(now, payments) and not near(now, others) for now in nows)

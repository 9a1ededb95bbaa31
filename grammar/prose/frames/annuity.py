"""Regular payments that repay a sum, build one up, or never end."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from grammar.errors import Fact
from grammar.numbers import EXACT
from grammar.prose.cues import Strength
from grammar.prose.draft import Draft, Gap, Misfit, require
from grammar.prose.frames.quoting import (
    paid_in_parts,
    payment_frequency,
    rate_period,
    signed,
    stated_compounding,
)
from grammar.prose.frames.schedule import paying_schedule, saving_schedule, stated_span
from grammar.prose.frames.single_sum import asking_price, time_find
from grammar.prose.frames.times import term_of
from grammar.prose.marks import Mark
from grammar.query import EFFECTIVE, Annuity, Basis, Compounding, DownPayment, Find, Growth
from grammar.spelling import spell_frequency, spell_money

_FINDS = {
    "present": Find.PRESENT,
    "price": Find.PRESENT,
    "future": Find.FUTURE,
    "real_future": Find.REAL_FUTURE,
    "payment": Find.PAYMENT,
    "interest": Find.INTEREST,
    "rate": Find.RATE,
    "growth": Find.GROWTH,
    "time": Find.YEARS,
    "count": Find.PERIODS,
}
_FUTURES = (Find.FUTURE, Find.REAL_FUTURE)
_TIMES = (Find.YEARS, Find.PERIODS)


def annuity(draft: Draft) -> Annuity:
    story, find = draft.story, _FINDS[draft.asked.role]
    require(
        story.having("EACH")
        or story.shows("stream")
        or draft.has("count", "first", "growth")
        or story.shows("loan")
    )
    if "SINKING" in story.labels:
        draft.set_aside("coupon")
    else:
        require(not story.labels & {"COUPON", "ZERO_COUPON"} or story.shows("forever"))
    require(
        not (
            "IN_CENTS" in story.labels
            and story.shows("loan")
            and find in (Find.PAYMENT, Find.INTEREST)
        )
    )
    rate = draft.mark("rate")
    stated = stated_compounding(draft, rate)
    require(stated is None or stated.basis is not Basis.SIMPLE)
    per_year = frequency(draft, stated)
    payment = _payment(draft, per_year)
    cost = asking_price(draft, "payment")
    opening, down = principal(draft) if cost is None else (None, None)
    future = _closing_sum(draft)
    saving = _is_saving(draft, find, opening is not None, future is not None)

    bounded = draft.has("term", "count", "remaining", "last", "span") or find in _TIMES
    forever = bool(
        story.shows("forever") or (story.shows("lasting") and not bounded and not saving)
    )
    require(draft.is_plain("term") or not story.shows("lasting"))
    if saving:
        require(down is None)
        schedule = saving_schedule(draft, per_year)
    else:
        schedule = paying_schedule(draft, per_year, opening or story.ask, forever=forever)
    draft.set_aside("rate_term")
    span = schedule.span
    require(
        not forever
        or (
            span is None
            and future is None
            and not saving
            and find not in (*_TIMES, *_FUTURES, Find.INTEREST)
        )
    )
    require(span is None or (span * per_year).denominator == 1)
    require(not draft.has("rate_term") or find is not Find.INTEREST)

    query = Annuity(
        find=time_find(draft, find, per_year),
        present=opening and opening.value,
        payment=payment,
        future=future,
        per_year=per_year,
        rate=rate and rate.value,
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
    _check_whole(query)
    require(not _runs_backwards(query, span))
    query = _from_the_next_dividend(draft, query)
    if schedule.other_deferral:
        later = replace(query, deferral=term_of(draft, schedule.other_deferral))
        draft.ask_back("Is the first payment made when they start, or one period later?", later)
    _note_defaults(draft, query, stated)
    return query


def endless_project(draft: Draft) -> Annuity:
    """No list of flows holds a perpetuity, but its present value can be set against a cost."""
    cost = draft.agreed(draft.value("present"), draft.value("price"))
    require(cost is not None and draft.story.shows("forever"))
    facts = draft.facts
    draft.facts = tuple(fact for fact in facts if fact.role not in ("present", "price"))
    draft.asked = replace(draft.asked, role="present")
    query = replace(annuity(draft), cost=cost)
    draft.facts = facts
    draft.ask_back(
        "I can find the perpetuity's present value, with the NPV beside it. Will that do?"
    )
    return query


def frequency(draft: Draft, stated: Compounding | None) -> int:
    """How often the payments are made."""
    story = draft.story
    if per_year := payment_frequency(story):
        return per_year
    if (growth := draft.mark("growth")) and (per_year := rate_period(story, growth)):
        return per_year
    count, term = draft.mark("count"), draft.mark("term")
    if count and term and term.years:
        ratio = Fraction(count.value) / term.years
        require(ratio.denominator == 1 and ratio > 0)
        return int(ratio)
    if stated and stated.basis in (Basis.NOMINAL, Basis.PERIODIC) and stated.per_year:
        per_year = stated.per_year
        require(per_year <= 12 and not (per_year == 2 and "mortgage" in story.labels))
    else:
        monthly = story.labels & {"mortgage", "car", "auto"} and story.shows("loan")
        per_year = 12 if monthly or (term and term.per_year == 12) else 1
        draft.doubt += bool(story.shows("loan"))
    require(
        story.shows("stream")
        or draft.has("count", "first", "growth")
        or "mortgage" in story.labels
        or "PAYMENT" in story.beside(story.ask, 1).labels | story.beside(story.ask, 2).labels
    )
    draft.assume(f"The payments are {spell_frequency(per_year)}.")
    return per_year


def principal(draft: Draft) -> tuple[Mark | None, DownPayment | None]:
    """The sum at the start, and the down payment that comes off it."""
    story = draft.story
    present, price = draft.mark("present"), draft.mark("price")
    sum_, share, financed = draft.value("down"), draft.value("down_share"), draft.value("financed")
    if financed is not None:
        share = draft.agreed(share, 1 - financed)
    if sum_ is not None and share is not None:
        require(price and price.value * share == sum_)
    down = (
        DownPayment(sum_)
        if sum_ is not None
        else None
        if share is None
        else DownPayment(share, is_share=True)
    )
    borrowed = story.best("owed", present or story.ask) if present or not price else None
    if present and price and present.value != price.value:
        paid = down and (down.value * price.value if down.is_share else down.value)
        require(
            borrowed and present.value < price.value and paid in (None, price.value - present.value)
        )
        draft.set_aside("price")
    elif down and not borrowed:
        require(price or present or draft.asked.role == "price")
        require(price is None or down.value < (1 if down.is_share else price.value))
        draft.doubt += bool(present)
        return price or present, down
    require(not (down and down.is_share and present and not price))
    draft.set_aside("down", "down_share", "financed")
    return present or price, None


def _closing_sum(draft: Draft) -> Decimal | None:
    future, final = draft.value("future"), draft.value("final")
    if "SINKING" not in draft.story.labels:
        return draft.agreed(future, final)
    future = draft.agreed(future, draft.value("face"))
    if final is None:
        return future
    if future is None or future <= final:
        raise Misfit
    draft.assume("The scrap value goes towards the replacement.")
    return future - final


def _payment(draft: Draft, per_year: int) -> Decimal | None:
    payment = draft.value("payment")
    require(not draft.is_forced("payment") or draft.has("count", "made", "growth", "first"))
    if payment is not None and paid_in_parts(draft.story):
        draft.assume(f"The yearly amount is paid in {per_year} equal parts.")
        payment = EXACT.divide(payment, per_year)
    if payment is None and draft.asked.role == "present" and draft.has("total"):
        count = (stated_span(draft, per_year) or 0) * per_year
        require(count >= 1)
        payment = EXACT.divide(draft.marks("total")[0].value, int(count))
        draft.assume(f"The prize is paid in {count} equal parts.")
    if draft.story.labels & {"STOCK", "FOREVER"} and draft.has("face"):
        if payment is not None:
            draft.set_aside("face")
        elif (coupon := draft.value("coupon")) and (face := draft.value("face")):
            return EXACT.divide(face * coupon, per_year)
    return payment


def _is_saving(draft: Draft, find: Find, has_present: bool, has_future: bool) -> bool:
    """Whether the payments go into a fund. Where the sums leave no choice, the verbs must agree."""
    story = draft.story
    payer = draft.mark("payment") or story.ask
    way = "in" if "SINKING" in story.labels else story.clear_best("direction", payer)
    starts, ends = has_present or find is Find.PRESENT, has_future or find in _FUTURES
    if draft.has("final") and "SINKING" not in story.labels:
        require(way != "in" and starts and draft.is_plain("final"))
        return False
    if starts == ends:
        require(draft.is_plain("future") or (way == "in" and draft.is_plain("present")))
        require(way is not None or find not in (*_FUTURES, Find.INTEREST))
        require(find is not Find.PRESENT or not has_future or not _echoes(draft))
        require(not (way == "out" and find in _FUTURES and story.shows("loan")))
        return way == "in"
    if not has_present and not has_future and find is not Find.INTEREST:
        strongest = story.asks()[0].strength
        told = (
            way == ("out" if starts else "in")
            and strongest <= Strength.HINT
            and (
                story.shows("forever")
                or story.options("direction", payer)[0].strength > Strength.HINT
            )
        )
        require(told or draft.asked.strength == strongest > Strength.HINT)
    plainly_asked = find in (Find.PRESENT, *_FUTURES) and (
        draft.asked.strength is Strength.SURE or bool(ends and story.shows("asks_what_is_held"))
    )
    if way == ("in" if starts else "out") and not plainly_asked:
        require(
            "SINKING" not in story.labels
            and story.options("direction", payer)[0].strength < Strength.LIKELY
        )
        draft.doubt += 2
    return ends


def _echoes(draft: Draft) -> bool:
    """Whether the last sum is only the payment, named again."""
    return draft.value("future") == draft.value("payment")


def _growth(draft: Draft, per_year: int) -> Growth | None:
    story = draft.story
    if (mark := draft.mark("growth")) is None:
        return None
    period = rate_period(story, mark)
    if period is None:
        require(per_year == 1 or story.shows("each_above_last"))
    require(period in (None, 1, per_year))
    return Growth(signed(story, mark), period or per_year)


def _check_whole(query: Annuity) -> None:
    find = query.find
    unknown = {
        Find.PRESENT: query.present,
        Find.PAYMENT: query.payment,
        Find.RATE: query.rate,
        Find.GROWTH: query.growth,
        Find.INTEREST: None,
    }.get(find, query.term if find in _TIMES else query.future)
    require(unknown is None and (find is not Find.GROWTH or query.forever))
    require(find is not Find.REAL_FUTURE or query.inflation is not None)
    end_sum = query.future if query.saving else query.present
    if find is Find.INTEREST:
        require(None in (query.payment, end_sum, query.rate))
        if query.payment is not None and end_sum is not None and query.term:
            return
    if query.payment is None and find not in (Find.PAYMENT, Find.INTEREST):
        raise Gap(Fact.PAYMENT)
    if (
        end_sum is None
        and find not in (Find.PRESENT, *_FUTURES)
        and not (find is Find.INTEREST and query.payment)
    ):
        raise Gap(Fact.TARGET if query.saving else Fact.AMOUNT)
    if query.rate is None and find is not Find.RATE:
        raise Gap(Fact.RATE)
    if query.term is None and not query.forever and find not in _TIMES:
        raise Gap(Fact.TERM)


def _runs_backwards(query: Annuity, span: Fraction | None) -> bool:
    """Whether it would need a negative rate, or a payment larger than the sum that it serves."""
    present, payment, future = (
        Fraction(s or 0) for s in (query.present, query.payment, query.future)
    )
    paid = payment * (span or 0) * (query.per_year or 1)
    if query.find is Find.RATE and span and not query.growth:
        return (
            future < present + paid if query.saving else paid + future < present and not query.down
        )
    if query.saving:
        return bool(future) and future <= max(present, payment)
    return bool(present) and present <= payment


def _from_the_next_dividend(draft: Draft, query: Annuity) -> Annuity:
    """A growing payment that was just made is not received: the next one is."""
    story, payment = draft.story, query.payment
    if payment is None or query.saving or not (query.growth or query.find is Find.GROWTH):
        return query
    just_paid = story.shows("just_paid")
    if not just_paid and ("DIVIDEND" not in story.labels or story.shows("next_payment")):
        return query
    require(not (query.due or query.deferral or draft.has("first")))
    if query.growth is None:
        require(just_paid)
        draft.assume(
            "The price is taken with the dividend just paid added back, as its first payment."
        )
        return replace(query, present=(query.present or 0) + payment, due=True)
    require(query.growth.per_year == query.per_year)
    grown = replace(query, payment=EXACT.multiply(payment, 1 + query.growth.rate))
    if just_paid:
        paid, due = (spell_money(q.payment or payment, query.currency) for q in (query, grown))
        draft.assume(
            f"{paid} was just paid, so the next payment is {due}.", query, "It is the next one"
        )
    else:
        draft.ask_back("Was that dividend just paid, or is it the next one?", query)
    return grown


def _note_defaults(draft: Draft, query: Annuity, stated: Compounding | None) -> None:
    story = draft.story
    if stated is None and query.per_year and query.per_year != 1:
        text = f"Interest is compounded {spell_frequency(query.per_year)}, like the payments."
        draft.assume(text, replace(query, compounding=EFFECTIVE), "The rate is effective")
    if not (
        query.due
        or query.deferral
        or story.shows("ordinary")
        or story.shows("due")
        or draft.has("first", "starting")
        or story.shows("lasting")
    ):
        draft.assume(
            "Each payment is made at the end of its period.",
            replace(query, due=True),
            "At the start",
        )

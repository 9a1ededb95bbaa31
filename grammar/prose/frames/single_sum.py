"""One sum now and one later."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from grammar.errors import Fact
from grammar.prose.cues import Strength
from grammar.prose.draft import Draft, Gap, require
from grammar.prose.frames.quoting import signed, stated_compounding
from grammar.prose.frames.sums import asking_price
from grammar.prose.frames.times import TIME_FINDS, length, read_times, term_of, time_find
from grammar.query import PER_PERIOD, SIMPLE, YEARLY, Basis, Compounding, Find, SingleSum, Term

_ONE_PERIOD = Term(Decimal(1), None)


def single_sum(draft: Draft) -> SingleSum:
    story, find = draft.story, draft.find
    require(not (story.shows("repeated") or story.labels & {"COUPON", "IN_ADVANCE"}))
    require(
        "ZERO_COUPON" not in story.labels or (find in TIME_FINDS and story.having("COMPOUNDING"))
    )
    outranked = draft.asked.strength is Strength.POSSIBLE < story.asks()[0].strength
    require(not outranked or all(fact.strength is Strength.SURE for fact in draft.sums()))
    require(not story.shows("due") or "NOW" in story.labels)
    require(all("VAGUE" in mark for mark in story.having("EACH")))
    rate = draft.mark("rate")
    inflation = draft.mark("inflation") if rate is None or find is Find.REAL_FUTURE else None
    idle = rate is None and find is Find.REAL_FUTURE  # money that earns nothing
    if rate is None and inflation:
        require("TODAYS_MONEY" not in story.labels or find is Find.PRESENT or idle)
        rate, inflation = inflation, None
    if idle:
        find = Find.PRESENT
    require(inflation or find is not Find.REAL_FUTURE)
    once = "ONE_TIME_INTEREST" in story.labels
    stated = PER_PERIOD if once else stated_compounding(draft, rate)
    compounding = stated or YEARLY
    years = Fraction(1) if once else _years(draft, compounding)
    if once:
        draft.set_aside("term", "horizon")
    cost = asking_price(draft, "future")
    present, future, interest = _sums(draft, priced=cost is None)
    if idle:
        present, future = None, draft.agreed(present, future)

    unknown = {Find.PRESENT: present, Find.INTEREST: interest, Find.RATE: rate}.get(find, future)
    require((years if find in TIME_FINDS else unknown) is None)
    sums = sum(amount is not None for amount in (present, future, interest))
    needed = 2 if find in (Find.RATE, *TIME_FINDS) else 1
    require(sums <= needed)
    if sums < needed:
        raise Gap(Fact.AMOUNT if present is None else Fact.TARGET)
    if rate is None and find is not Find.RATE:
        raise Gap(Fact.RATE)
    if years is None and find not in TIME_FINDS:
        raise Gap(Fact.TERM)
    if present and future and future < present and "FALL" not in story.labels:
        require(draft.is_plain("future") and draft.is_plain("present"))
        draft.doubt += 1
    if find is Find.RATE and "FALL" in story.beside(
        story.ask, 1 + ("PER" in story.beside(story.ask, 1))
    ):
        draft.ask_back("I can give that as a negative rate of growth. Will that do?")
    if future is not None and (interest is not None or find is Find.INTEREST):
        # Books give the principal with the interest.
        require(
            all(fact.strength is Strength.SURE for fact in draft.facts if fact.role == "future")
        )
        draft.doubt += 1
    periods = None if compounding.basis is Basis.SIMPLE else compounding.per_year
    query = SingleSum(
        find=time_find(draft, find, periods),
        present=present,
        future=future,
        interest=interest,
        rate=signed(story, rate) if rate else None,
        compounding=compounding,
        term=_ONE_PERIOD if once else None if years is None else term_of(draft, years),
        inflation=inflation.value if inflation else None,
        cost=cost,
        currency=story.currency,
    )
    return query if stated else _with_default_compounding(draft, query, years)


def _sums(draft: Draft, *, priced: bool) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
    present = draft.agreed(draft.value("present"), draft.value("price") if priced else None)
    future = draft.agreed(*map(draft.value, ("future", "face", "redemption")))
    if draft.find is Find.PRESENT:
        future = draft.agreed(future, draft.value("final"))
    gain = draft.value("gain")
    multiple = draft.agreed(draft.value("multiple"), gain and 1 + gain)
    if multiple is not None and not (present and future == present * multiple):
        require(future is None and draft.asked.role in ("rate", "time", "count"))
        present = present or Decimal(1)
        future = present * multiple
    return present, future, draft.value("interest")


def _years(draft: Draft, compounding: Compounding) -> Fraction | None:
    times = read_times(draft, in_days=compounding.basis is Basis.SIMPLE)
    require((times.until, times.first, times.starting, times.last) == (None,) * 4)
    ago = length(draft, "ago")
    if ago is not None and (horizon := draft.mark("horizon")):
        require("FROM_NOW" in draft.story.beside(horizon, 1) and draft.asked.role == "future")
        ago, times.horizon = ago + horizon.years, None
    count = draft.mark("count")
    require(count is None or "PERIODS" in draft.story.beside(count, 1))
    counted = Fraction(count.value) / (compounding.per_year or 1) if count else None
    told = [length(draft, role) for role in ("remaining", "deferral")]
    if told[0] and draft.find is Find.PRESENT and "BEARS_NO_INTEREST" in draft.story.labels:
        draft.set_aside("term")  # of the note when it was made
    else:
        told.append(length(draft, "term"))
    return draft.agreed(*told, times.horizon, ago, counted)


def _with_default_compounding(draft: Draft, query: SingleSum, years: Fraction | None) -> SingleSum:
    story = draft.story
    simple = replace(query, compounding=SIMPLE)
    of_interest = query.interest or query.find is Find.INTEREST
    lent = story.shows("maybe_simple") and "PRESENT_VALUE" not in story.labels
    if years == 1 or story.shows("compound"):
        draft.assume("Interest is compounded yearly.")
    elif years and years < 1 and (of_interest or lent) and not draft.has("point"):
        draft.assume("Interest for less than a year is simple.", query, "Compound interest")
        return simple
    elif (years and years < 1) or of_interest or lent:
        draft.ask_back("Is the interest simple, or compounded yearly?", simple)
    else:
        draft.assume("Interest is compounded yearly.", simple, "Simple interest")
    return query

"""One sum now and one later."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from grammar.errors import Fact
from grammar.prose.cues import Strength
from grammar.prose.draft import Draft, Gap, require
from grammar.prose.frames.quoting import signed, stated_compounding
from grammar.prose.frames.times import length, read_times, term_of
from grammar.query import SIMPLE, YEARLY, Basis, Compounding, Find, SingleSum

_FINDS = {
    "present": Find.PRESENT,
    "price": Find.PRESENT,
    "future": Find.FUTURE,
    "real_future": Find.REAL_FUTURE,
    "interest": Find.INTEREST,
    "rate": Find.RATE,
    "time": Find.YEARS,
    "count": Find.PERIODS,
}


def single_sum(draft: Draft) -> SingleSum:
    story, find = draft.story, _FINDS[draft.asked.role]
    require(not (story.shows("repeated") or story.labels & {"COUPON", "ZERO_COUPON", "IN_ADVANCE"}))
    require(not story.shows("due") or "NOW" in story.labels)
    require(all("VAGUE" in mark for mark in story.having("EACH")))
    rate = draft.mark("rate")
    inflation = draft.mark("inflation") if rate is None or find is Find.REAL_FUTURE else None
    if rate is None and inflation and find is not Find.REAL_FUTURE:
        require("TODAYS_MONEY" not in story.labels or find is Find.PRESENT)
        rate, inflation = inflation, None
    require(inflation or find is not Find.REAL_FUTURE)
    stated = stated_compounding(draft, rate)
    compounding = stated or YEARLY
    years = _years(draft, compounding)
    cost = asking_price(draft, "future")
    present, future, interest = _sums(draft, priced=cost is None)

    unknown = {Find.PRESENT: present, Find.INTEREST: interest, Find.RATE: rate}.get(find, future)
    require((years if find in (Find.YEARS, Find.PERIODS) else unknown) is None)
    sums = sum(amount is not None for amount in (present, future, interest))
    needed = 2 if find in (Find.RATE, Find.YEARS, Find.PERIODS) else 1
    require(sums <= needed)
    if sums < needed:
        raise Gap(Fact.AMOUNT if present is None else Fact.TARGET)
    if rate is None and inflation is None and find is not Find.RATE:
        raise Gap(Fact.RATE)
    if years is None and find not in (Find.YEARS, Find.PERIODS):
        raise Gap(Fact.TERM)
    if (
        present
        and future
        and needed == 2
        and future < present
        and not (rate and signed(story, rate) < 0)
    ):
        draft.doubt += 1

    if future is not None and (interest is not None or find is Find.INTEREST):
        draft.doubt += 1  # books give the principal with the interest
    query = SingleSum(
        find=time_find(
            draft, find, compounding.per_year if compounding.basis is not Basis.SIMPLE else None
        ),
        present=present,
        future=future,
        interest=interest,
        rate=rate and signed(story, rate),
        compounding=compounding,
        term=None if years is None else term_of(draft, years),
        inflation=inflation and inflation.value,
        cost=cost,
        currency=story.currency,
    )
    if stated is None:
        _default_compounding(draft, query, years)
    return query


def time_find(draft: Draft, find: Find, per_year: int | None) -> Find:
    """ "How many months" counts periods where the periods are months."""
    story = draft.story
    units = [mark for step in (1, 2, 3) if "UNIT" in (mark := story.beside(story.ask, step))]
    if find is not Find.YEARS or not units or units[0].value == 1:
        return find
    if units[0].value == per_year:
        return Find.PERIODS
    draft.ask_back("I can give that time in years. Will that do?")
    return find


def asking_price(draft: Draft, income: str) -> Decimal | None:
    """What an investment costs, where the question is what its returns are worth."""
    story = draft.story
    sure = draft.asked.role == "present" and draft.asked.strength is Strength.SURE
    returns = [fact.mark for fact in draft.facts if fact.role == income]
    if not (sure and returns and story.best("flow", returns[0]) == "income"):
        return None
    price = draft.mark("price")
    costs = (
        price
        and story.best("flow", price) == "outlay"
        and not story.labels & {"DOWN", "LOAN", "LEASE", "BOND"}
    )
    return price.value if price and costs and story.shows("income") else None


def _sums(draft: Draft, *, priced: bool) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
    present = draft.agreed(draft.value("present"), draft.value("price") if priced else None)
    future = draft.agreed(draft.value("future"), draft.value("face"))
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
    counted = count and Fraction(count.value) / (compounding.per_year or 1)
    return draft.agreed(
        length(draft, "term"), length(draft, "remaining"), times.horizon, ago, counted
    )


def _default_compounding(draft: Draft, query: SingleSum, years: Fraction | None) -> None:
    story = draft.story
    simple = replace(query, compounding=SIMPLE)
    if years == 1 or story.shows("compound") or "MULTIPLE" in story.labels:
        draft.assume("Interest is compounded yearly.")
    elif (
        (years and years < 1)
        or query.interest
        or query.find is Find.INTEREST
        or story.shows("loan")
    ):
        draft.ask_back("Is the interest simple, or compounded yearly?", simple)
    else:
        draft.assume("Interest is compounded yearly.", simple, "Simple interest")

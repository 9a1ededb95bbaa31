"""How the rate is quoted, and how often the payments are made."""

from decimal import Decimal
from fractions import Fraction

from grammar.prose.draft import Draft, require
from grammar.prose.marks import Mark, Marks
from grammar.prose.story import Story
from grammar.query import CONTINUOUS, EFFECTIVE, Basis, Compounding, Find
from grammar.spelling import spell_frequency, spell_per, spell_percent

_LIKELY_FOR_ONE_PERIOD = Decimal("0.03")


def said_of(story: Story, owner: Mark, label: str) -> Marks:
    """The marks with this label that are nearer to `owner` than to any other rate."""
    rates = [*story.having("PERCENT"), *([story.ask] if "SUM" not in story.ask else [])]

    def nearest(mark: Mark) -> Mark:
        return min(rates, key=lambda rate: _distance(story, rate, mark))

    return [mark for mark in story.having(label) if len(rates) < 2 or nearest(mark) is owner]


def _distance(story: Story, rate: Mark, mark: Mark) -> int:
    first, last = sorted((story.places[rate], story.places[mark]))
    between = story.marks[first:last]
    return len(between) + sum(3 * ("BREAK" in m) + 20 * ("STOP" in m) for m in between)


def rate_period(story: Story, owner: Mark) -> int | None:
    """How many of the periods that a rate is for make a year, where it says so."""
    periods = {mark.per_year for mark in said_of(story, owner, "PER")}
    require(len(periods) <= 1)
    return next(iter(periods), None)


def signed(story: Story, mark: Mark) -> Decimal:
    return -abs(mark.value) if story.best("trend", mark) else mark.value


def stated_compounding(draft: Draft, rate: Mark | None) -> Compounding | None:
    """That of the given rate, or of the rate asked for. None where the story does not say."""
    story = draft.story
    alone = len(story.having("PERCENT")) + (draft.asked.role == "rate") <= 1
    owner = rate or story.ask
    pers, effective = (
        story.having(label) if alone else said_of(story, owner, label)
        for label in ("PER", "EFFECTIVE")
    )
    periods = {mark.per_year for mark in pers}
    times = story.frequencies("COMPOUNDING")
    if "PER_PERIOD" in story.labels and not periods:
        periods = times or story.frequencies("EACH") or {1}
    if rate and rate.value <= _LIKELY_FOR_ONE_PERIOD and story.shows("bare_frequency"):
        percent, per = spell_percent(rate.value), spell_per(max(times, default=1))
        draft.assume(f"{percent} is read as a yearly rate. If you meant {percent} {per}, say so.")
    return quoted(story, times, periods, bool(effective), bool(story.shows("continuous")))


def quoted(
    story: Story, times: set[int], periods: set[int], effective: bool, continuous: bool
) -> Compounding | None:
    require(len(times) + continuous <= 1 and len(periods) <= 1)
    period = next(iter(periods), 1)
    if story.shows("simple"):
        require(not (times - {period} or continuous or "COMPOUND" in story.labels))
        return Compounding(Basis.SIMPLE, period)
    if period != 1:
        require(times <= {period} and not continuous)
        return Compounding(Basis.PERIODIC, period)
    if effective:
        return EFFECTIVE
    if continuous:
        return CONTINUOUS
    return Compounding(Basis.NOMINAL, *times) if times else None


def paid_in_parts(story: Story) -> bool:
    """As in "1,200 a year, payable monthly"."""
    return len(story.frequencies("EACH")) == 2 and bool(story.shows("in_parts"))


def payment_frequency(story: Story) -> int | None:
    frequencies = story.frequencies("EACH")
    if paid_in_parts(story):
        frequencies.discard(1)
    if "MONTHLY_BY_NAME" in story.labels:
        frequencies = frequencies | {12}
    require(len(frequencies) <= 1)
    return next(iter(frequencies), None)


def settled_frequency(draft: Draft, stated: Compounding | None) -> int:
    """How often the payments are made: as stated, as implied, or by default."""
    story = draft.story
    if per_year := payment_frequency(story):
        return per_year
    if (growth := draft.mark("growth")) and (per_year := rate_period(story, growth)):
        return per_year
    require(not story.shows("unknown_frequency"))
    count, term = draft.mark("count"), draft.mark("term")
    if count and term and term.years:
        ratio = Fraction(count.value) / term.years
        require(ratio.denominator == 1 and ratio > 0)
        return int(ratio)
    if stated and stated.basis in (Basis.NOMINAL, Basis.PERIODIC) and stated.per_year:
        per_year = stated.per_year
        require(per_year <= 12 and not (per_year == 2 and "mortgage" in story.labels))
    else:
        monthly = story.shows("paid_monthly") and story.shows("loan")
        per_year = 12 if monthly or (term and term.per_year == 12) else 1
        draft.doubt += bool(story.shows("loan"))
        require(per_year > 1 or not (count and story.shows("loan") and count.value % 12 == 0))
    of_interest = draft.find is Find.INTEREST and per_year == 12 and "apr" in story.labels
    told = story.shows("stream") or story.shows("asks_for_a_payment") or of_interest
    first = draft.mark("first")
    require(first is None or (first.years * per_year).denominator == 1)
    require(told or draft.has("count", "first", "span", "growth", "step", "nth", "made"))
    draft.assume(f"The payments are {spell_frequency(per_year)}.")
    return per_year

"""When an annuity's payments start, and how long they last."""

from dataclasses import dataclass
from fractions import Fraction

from grammar.prose.draft import Draft, require
from grammar.prose.frames.times import Times, length, read_times
from grammar.prose.marks import Mark
from grammar.prose.story import Story

_THIRTY_DAYS = Fraction(30, 365)


@dataclass(slots=True)
class Schedule:
    span: Fraction | None
    due: bool
    deferral: Fraction = Fraction(0)
    other_deferral: Fraction | None = None  # where the words allow two
    idle: Fraction = Fraction(0)  # from the end of the deposits' term to when they are valued


def stated_span(draft: Draft, per_year: int) -> Fraction | None:
    counts = (draft.value("count"), draft.value("remaining_count"))
    counted = [Fraction(count) / per_year for count in counts if count is not None]
    told = (length(draft, role) for role in ("term", "remaining"))
    opening = length(draft, "opening") if draft.asked.role in ("present", "future") else None
    span = draft.agreed(*told, opening, *counted)
    if span and draft.story.shows("one_now_and_more"):
        span += Fraction(1, per_year)
    if (rate_term := length(draft, "rate_term")) is not None:
        require(rate_term < span if span else draft.asked.role in ("time", "count"))
    return span


def is_due(draft: Draft) -> bool:
    story = draft.story
    require(not (story.shows("due") and story.shows("ordinary")) or _only_vaguely_ordinary(draft))
    return bool(story.shows("due"))


def _only_vaguely_ordinary(draft: Draft) -> bool:
    """As in "how much is there at the end of the year?"."""
    ends = draft.story.having("EACH_END")
    return bool(ends) and all("VAGUE" in mark for mark in ends)


def _times(draft: Draft, per_year: int) -> tuple[Times, Fraction | None]:
    story, period = draft.story, Fraction(1, per_year)
    times = read_times(draft)
    for role in ("first", "starting", "last"):
        mark = draft.mark(role)
        if mark and mark.kind == "PERIOD" and not story.beside(mark, -1).any_of("BEGIN", "END"):
            require(mark.per_year == per_year and not story.shows("due"))
        if mark and mark.kind == "DATE" and not mark.day and per_year > 1:
            require(role == "last" and "END" in story.beside(mark, -1) and not story.shows("due"))
    if years := draft.mark("span"):
        require(years.per_year == per_year and times.first is None and times.last is None)
        require(
            len(years.periods) == years.periods[-1] - years.periods[0] + 1
            and not story.shows("due")
        )
        times.first, times.last = years.periods[0] * period, years.years
    if per_year == 12 and times.first == _THIRTY_DAYS:
        times.first = period
    span = stated_span(draft, per_year)
    opening = times.first if times.first is not None else times.starting
    if times.last is not None:
        require(opening is not None or "EACH_BIRTHDAY" not in story.labels)
        opening = opening if opening is not None else period * (not story.shows("due"))
        span = draft.agreed(span, times.last - opening + period)
    return times, span


def saving_schedule(draft: Draft, per_year: int) -> Schedule:
    """Deposits start at once or after one period, and are valued when they stop."""
    story, period = draft.story, Fraction(1, per_year)
    times, span = _times(draft, per_year)
    if draft.has("made", "nth"):
        require(draft.asked.role in ("future", "rate"))
        span = _span_so_far(draft, span, per_year)
    elif span and times.horizon and period < times.horizon < span - period and not times.first:
        span = _cut_short(draft, span, times.horizon, "horizon")
    if times.horizon == period and times.first is None and draft.has("growth", "step"):
        times.horizon, times.first = None, period
    first = draft.agreed(times.first, times.starting)
    due = is_due(draft)
    require(not story.shows("deferred"))
    if idle := _time_left_to_grow(draft, times, span):
        require(first in (None, period * (not due)) and times.last is None)
        return Schedule(span or times.horizon, due, idle=idle)
    require(times.until is None)
    aged = any(mark.kind == "AGE" for role in ("first", "starting") for mark in draft.marks(role))
    if first is not None and times.last is None and times.horizon is not None and span:
        lead = first + span - times.horizon  # the deposits are valued at the last, or a period on
        if lead in (0, period) and (not due or not lead):
            return Schedule(span, due=not lead)
    if first is not None and times.last is None:
        require(first in (0, period) and not (due and first))
        due = due or (first == 0 and not aged)
        require(not (aged and times.first == 0))
    ago = length(draft, "ago")
    require(ago is None or times.horizon is None)
    horizon = times.horizon if ago is None else ago
    require(span is not None or not story.shows("birthdays"))
    if times.last is not None:
        require(horizon in (None, times.last, times.last + period))
        return Schedule(
            span, horizon == times.last + period or (due and horizon is None and first is None)
        )
    if span is not None and due and horizon == span - period:
        return Schedule(span, due=False)
    if due and story.shows("at_last_payment") and not draft.has("idle"):
        require(span is not None)
        due = False
    return Schedule(draft.agreed(span, horizon), due)


def _span_so_far(draft: Draft, span: Fraction | None, per_year: int) -> Fraction | None:
    """Up to the payment after which the question asks."""
    if (made := draft.agreed(draft.value("made"), draft.value("nth"))) is None:
        return span
    require(made > 1)
    return _cut_short(draft, span, Fraction(made) / per_year, "nth")


def _cut_short(draft: Draft, span: Fraction | None, until: Fraction, role: str) -> Fraction:
    """The balance may be asked for before the deposits are over."""
    if span is None or span == until:
        return until
    story, mark = draft.story, draft.mark(role)
    require(until < span and draft.asked.role == "future" and not story.shows("staged"))
    require(mark and mark.start > story.ask.start and story.in_one_sentence(story.ask, mark))
    require(not (story.having("PAST", "START") or story.shows("asks_of_now")))
    draft.set_aside("term", "count")
    return until


def _time_left_to_grow(draft: Draft, times: Times, span: Fraction | None) -> Fraction | None:
    """Where the question names a time that is after the deposits have stopped."""
    story = draft.story
    asked_of = [*draft.marks("horizon"), *draft.marks("point")]
    latest = max(asked_of, key=lambda mark: (mark.years, mark.start), default=None)
    if latest is None or latest.start < story.ask.start or story.shows("birthdays"):
        return None
    payments = story.having("EACH", "PAYMENTS")
    stray = any(
        not any(story.in_one_sentence(term, mark) for mark in payments)
        for term in draft.marks("term")
    )
    if stray or not story.in_one_sentence(story.ask, latest):
        return None
    if times.until is not None and times.horizon is not None and span is None:
        return times.until - times.horizon if story.shows("stops") else None
    if times.until is None and times.horizon and span and times.horizon > span:
        return times.horizon - span
    return None


def paying_schedule(draft: Draft, per_year: int, valued: Mark, *, forever: bool) -> Schedule:
    """`valued` is the sum that the payments repay, or the question that asks for it."""
    story, period = draft.story, Fraction(1, per_year)
    times, span = _times(draft, per_year)
    if draft.asked.role == "future" and not story.shows("before_payment"):
        require(not (draft.has("made", "nth") and story.shows("due")))
        span = _span_so_far(draft, span, per_year)
    due, start = is_due(draft), length(draft, "deferral")
    horizon = None if times.horizon == times.first and _restated(draft) else times.horizon
    goes_on = forever or draft.has("growth") or (span and span > period and not due)
    if horizon == period and times.first is None and goes_on:
        horizon, times.first = None, period
    timed = draft.asked.role in ("time", "count")
    require(start is None or "DEFER" in story.labels or _dated(story, valued) != "then")
    waits = start is not None or times.first or times.starting or (horizon and span)
    require(waits or not story.shows("deferred"))
    if times.until is not None and horizon is not None:
        span = draft.agreed(span, times.until - horizon)
    elif horizon is not None and _is_the_end(draft, times, span, forever or timed):
        require(start is None and not story.shows("birthdays"))
        require(valued is not story.ask or not story.shows("asks_of_a_later_time"))
        require(span is not None or (times.first or times.starting or period) == period)
        span, horizon = horizon, None

    first = draft.agreed(times.first, times.starting)
    if horizon is not None and horizon == first and draft.has("point"):
        horizon = None  # "on her 65th birthday, eight years later"
    if horizon and times.first and times.first - horizon in (0, period):
        horizon = None if _dated(story, valued) == "now" else horizon
    if horizon is not None:
        placed = (due or story.shows("ordinary")) and "NOW" in story.labels and first is None
        require((story.shows("later_start") or placed) and not draft.has("growth"))
        require(horizon != span or story.having("RETIRE", "START", "DEFER", "OPENER", "STAGE"))
        when = _dated(story, valued)
        require(when is not None and start is None)
        if first is not None and first >= horizon:
            first -= horizon
        start = horizon if when == "now" else None
    elif first is not None and first > period and _dated(story, valued) == "then":
        require(times.first is None)
        first = None
    elif first is not None and start is not None:
        require(first - start in (0, period) or first == period)
        first = first - start if first >= start else first

    schedule = Schedule(span, due, start or Fraction(0))
    if first is not None:
        _open_at(draft, schedule, first, period, named=times.first is not None)
    elif horizon and start and not (due or story.shows("ordinary") or "RETIRE" in story.labels):
        schedule.other_deferral = max(start - period, Fraction(0)) or None
    return schedule


def _restated(draft: Draft) -> bool:
    """As in "ten years from now, at time 10"."""
    told = (mark for mark in draft.marks("horizon") if mark.start < draft.story.ask.start)
    return any(mark.kind == "PERIOD" for mark in told)


def _dated(story: Story, valued: Mark) -> str | None:
    """Whether a sum stands "now", or "then", when the payments start."""
    when = story.clear_best("dated", valued)
    ages = story.having("AGE")
    if when == "then" and len(ages) > 1:
        start, end = story.options("dated", valued)[0].span
        youngest = min(ages, key=lambda age: age.years)
        return "now" if start <= youngest.start < end else when
    return when


def _is_the_end(draft: Draft, times: Times, span: Fraction | None, endless: bool) -> bool:
    """Whether "in 5 years" is when the payments stop, and not when they start."""
    if span is None:
        return not endless
    waits = any(map(draft.story.shows, ("later_start", "staged", "deferred")))
    return times.horizon == span and (draft.has("final", "future") or not waits)


def _open_at(
    draft: Draft, schedule: Schedule, first: Fraction, period: Fraction, *, named: bool
) -> None:
    """`named` says that the story gives the first payment's own date, not just a start."""
    story = draft.story
    at_ends = not named and story.shows("ordinary")
    if schedule.due or first < period:
        schedule.due = schedule.due or named or first > 0
        schedule.deferral += first
        return
    starts_at_an_age = any(mark.kind == "AGE" for mark in draft.marks("starting"))
    if at_ends and starts_at_an_age:
        schedule.deferral += first
        return
    schedule.deferral += first - period
    ends_a_period = any(story.beside(mark, -1).any_of("END") for mark in draft.marks("starting"))
    if at_ends and period < 1 and first > period and not ends_a_period:
        schedule.other_deferral = schedule.deferral + period

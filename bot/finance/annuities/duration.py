"""An annuity solved for its time."""

from decimal import Decimal

from bot.finance.annuities.factors import factor_at, same_rate
from bot.finance.annuities.stream import Stream
from bot.finance.annuities.words import story
from bot.finance.charges import terms_words
from bot.finance.expression import Expr, Figure, Unit, ln
from bot.finance.periods import in_years, is_whole, whole_periods
from bot.finance.roots import refine
from bot.finance.solution import NoSolution, Phrase, Solution, money, number
from bot.finance.wording import counted, period_name
from grammar.limits import MAX_YEARS
from grammar.query import Annuity, Find

_NEGATIVE = "The time would be negative: the balance moves away from {}, not towards it."
_MOST_WALKED = 100_000
_NOISE = Decimal("1e-30")


def solve_time(query: Annuity) -> Solution:
    stream = Stream(query)
    _ = stream.rate
    start = stream.opening() if query.present else None
    if not stream.grows:
        periods = _level(stream, start)
    elif start is not None and not (stream.steps_up or query.saving or query.future):
        periods = _growing(stream, start)
    else:
        periods = _search(stream, start)
    time = stream.periods = periods
    if query.find is Find.YEARS and query.per_year:
        time = in_years(stream.work, periods, query.per_year)
    stream.add_facts()
    _count_payments(stream, start)
    if stream.is_deferred:
        stream.work.note("The time is counted from the end of the deferral.")
    clause = story(stream) + terms_words(query)
    return stream.work.solution(query, "In that time, " + clause + ".", time)


def _level(stream: Stream, start: Figure | None) -> Figure:
    query, rate = stream.query, stream.rate
    end = stream.future if query.future else None
    if not rate.value:
        return _without_interest(stream, start, end)
    payment = _at_period_end(stream)

    def net_of_interest(balance: Figure | None) -> Expr:
        if balance is None:
            return payment
        return payment + balance * rate if query.saving else payment - balance * rate

    # The balance moves by this much a period, and each move is 1 + i times the one before.
    first_move, last_move = net_of_interest(start), net_of_interest(end)
    if first_move.evaluate() * last_move.evaluate() <= 0:
        raise _never(stream, start, payment)
    ratio = last_move / first_move
    if (ratio.evaluate() - 1) * rate.value < 0:
        raise NoSolution(_NEGATIVE, money(query.future or Decimal(0)))
    title = "Growth factor that is needed"
    factor = stream.work.step("growth_factor", title, "F", ratio, Unit.NUMBER)
    return _periods_step(stream, ln(factor) / ln(1 + rate))


def _without_interest(stream: Stream, start: Figure | None, end: Figure | None) -> Figure:
    if not stream.payment.value:
        raise NoSolution("With no interest and no payments, the balance never moves.")
    more, less = (end, start) if stream.query.saving else (start, end)
    if less is None:
        gap: Expr = more or stream.work.given("PV", 0, Unit.MONEY, "Present value")
    else:
        gap = -less if more is None else more - less
    if gap.evaluate() * stream.payment.value < 0:
        raise NoSolution(_NEGATIVE, money(stream.query.future or Decimal(0)))
    return _periods_step(stream, gap / stream.payment)


def _growing(stream: Stream, start: Figure) -> Figure:
    rate, growth, payment = stream.rate, stream.growth, _at_period_end(stream)
    if start.value * payment.value <= 0:
        raise NoSolution("Payments of {} never pay off {}.", stream.payment, start)
    if same_rate(rate, growth):
        return _periods_step(stream, start * (1 + rate) / payment)
    left = 1 - start * (rate - growth) / payment
    if left.evaluate() <= 0:
        raise NoSolution(
            "Even if they went on forever, these payments would be worth only {}, so {} is "
            "never paid off.",
            money(payment.value / (rate.value - growth.value)),
            start,
        )
    factor = stream.work.step("growth_factor", "Factor that is needed", "F", left, Unit.NUMBER)
    return _periods_step(stream, ln(factor) / ln((1 + growth) / (1 + rate)))


def _search(stream: Stream, start: Figure | None) -> Figure:
    """The first time at which the balance reaches its target, where no formula gives it."""
    query = stream.query
    target = query.future or Decimal(0)
    whole = Decimal(_first_to_reach(stream, start.value if start else Decimal(0), target))
    count = refine(lambda periods: _balance(stream, start, periods) - target, whole - 1, whole)
    trials = (
        Phrase("At N = {}: {}", number(trial), money(_balance(stream, start, trial)))
        for trial in (whole - 1, whole)
    )
    title, unit = _title_and_unit(stream)
    method = f"Find when the balance is {'FV' if query.future else 'zero'}."
    return stream.work.found(
        "periods_search", title, Figure("N", count, unit, title), method, *trials
    )


def _first_to_reach(stream: Stream, balance: Decimal, target: Decimal) -> int:
    """Payment by payment, as a balance can pass its target and soon turn back."""
    growth, rise = 1 + stream.rate.value, 1 + stream.growth.value
    move = stream.payment.value * (1 if stream.query.saving else -1)
    move *= growth if stream.query.due else 1
    most = min(MAX_YEARS * (stream.per_year or 1), _MOST_WALKED)
    side, run = (balance - target).compare(0), stream.level_run
    for count in range(1, most + 1):
        balance = balance * growth + move
        if (balance - target) * side <= _NOISE * abs(move):
            return count
        if not count % run:
            move *= rise
    goal = "reach {}" if target else "come down to zero"
    raise NoSolution(f"The balance does not {goal} within {most:,} payments.", money(target))


def _balance(stream: Stream, start: Figure | None, periods: Decimal) -> Decimal:
    rate = stream.rate.value
    payments = stream.payment.value * factor_at(stream, rate, periods, at_end=True)
    grown = start.value * (1 + rate) ** periods if start else Decimal(0)
    return grown + payments if stream.query.saving else grown - payments


def _at_period_end(stream: Stream) -> Figure:
    if not stream.query.due:
        return stream.payment
    moved = stream.payment * (1 + stream.rate)
    return stream.money("due", "A payment, at its period's end", "PMT′", moved)


def _periods_step(stream: Stream, count: Expr) -> Figure:
    title, unit = _title_and_unit(stream)
    return stream.work.step("solve_periods", title, "N", count, unit)


def _title_and_unit(stream: Stream) -> tuple[str, Unit]:
    unit = Unit.YEARS if stream.per_year == 1 else Unit.PERIODS
    return f"Number of {period_name(stream.per_year)}s", unit


def _never(stream: Stream, start: Figure | None, payment: Figure) -> NoSolution:
    query, rate = stream.query, stream.rate.value
    if not query.saving and start is not None and 0 < payment.value <= start.value * rate:
        interest = start.value * rate / (1 + rate if query.due else 1)
        return NoSolution(
            f"A payment of {{}} is no more than the interest of {{}} a "
            f"{period_name(query.per_year)}, so the balance never falls.",
            stream.payment,
            money(interest),
        )
    target = money(query.future or Decimal(0))
    if rate < 0 and payment.value:
        level = payment.value / rate * (-1 if query.saving else 1)
        return NoSolution(
            "At this negative rate the balance settles at {}, and never reaches {}.",
            money(level),
            target,
        )
    return NoSolution("At this rate and payment the balance never reaches {}.", target)


def _count_payments(stream: Stream, start: Figure | None) -> None:
    """Payments come whole, so say how many, and what the last one is."""
    query, periods = stream.query, stream.periods.value
    if min(query.present or 0, query.future or 0) < 0 or stream.payment.value <= 0:
        return
    count = whole_periods(periods)
    if is_whole(periods):
        stream.work.notes.append("That is exactly " + counted(count, "payment") + ".")
        return
    excess = _balance(stream, start, Decimal(count)) - (query.future or 0)
    excess /= (1 + stream.rate.value if query.due else 1) * (1 if query.saving else -1)
    rises = (count - 1) // stream.level_run
    full = stream.payment.value * ((1 + stream.growth.value) ** rises if stream.grows else 1)
    if 0 < excess < full:
        note = counted(count, "payment") + Phrase(", the last only {}.", money(full - excess))
    elif excess >= full:
        name = period_name(query.per_year)
        note = counted(count, name) + ": " + counted(count - 1, "payment")
        note += f", and a {name}'s interest does the rest."
    else:
        return
    stream.work.notes.append("It takes " + note)

"""An annuity solved for its rate: every one above −100%."""

from dataclasses import replace
from decimal import Decimal, InvalidOperation, localcontext

from bot.finance.annuities.factors import factor_at, growing_factor
from bot.finance.annuities.perpetuity import perpetuity_rate
from bot.finance.annuities.stream import Stream
from bot.finance.annuities.words import story
from bot.finance.expression import Expr, Figure, Unit
from bot.finance.level import level_factor
from bot.finance.periods import check_compound, quote_rate
from bot.finance.returns import rate_before_charges
from bot.finance.roots import Root, annuity_rates, rates_of, record_rates, without
from bot.finance.roots.curve import SEARCHING
from bot.finance.solution import NoSolution, Phrase, Solution, money
from bot.finance.wording import rate_words
from grammar.query import Annuity

Flows = list[tuple[int | Decimal, Decimal]]
_ZERO = Decimal(0)
_NOISE = Decimal("1e-35")


def solve_rate(query: Annuity) -> Solution:
    check_compound(query.compounding)
    stream = Stream(query)
    work = stream.work
    if query.forever and not stream.is_deferred and not (stream.grows and stream.steps_up):
        rates: tuple[Figure, ...] = (perpetuity_rate(stream),)
    else:
        rates = _search(stream)
    answers = [
        rate_before_charges(work, query, quote_rate(work, rate, query.per_year, query.compounding))
        for rate in rates
    ]
    for answer in answers:
        answer.symbol = answers[0].symbol
    if len(answers) == 1:
        stream.rate = rates[0]
        stream.add_facts()
        opening = "At " + rate_words(answers[0].value, query.compounding)
    else:
        opening = Phrase("At each of these rates")
    return work.solution(query, opening + ", " + story(stream) + ".", *answers)


def _search(stream: Stream) -> tuple[Figure, ...]:
    query = stream.query
    if not query.forever and stream.periods.value <= 0:
        raise NoSolution("No time passes, so no rate can be found: the term must be above zero.")
    name, amount = ("FV", query.future) if query.saving else ("PV", query.present)
    target = _ZERO if amount is None else (stream.future if query.saving else stream.present).value
    roots = [
        replace(root, rate=_ZERO) if abs(root.rate) < _NOISE else root for root in _roots(stream)
    ]
    if not roots:
        raise NoSolution(
            "No rate above −100% works: the payments and any other sum come to "
            f"{'more' if _side(stream, _any_rate(stream)).evaluate() > target else 'less'} "
            f"than {{}} {'at the end' if query.saving else 'today'}, whatever the rate.",
            money(target),
        )
    return record_rates(
        stream.work, roots, _method(stream, name), name, lambda rate: _side(stream, rate), target
    )


def _any_rate(stream: Stream) -> Figure:
    """A rate at which even a growing perpetuity has a value."""
    above = abs(stream.growth.value) if stream.grows else _ZERO
    return Figure("i", above + Decimal("1e-4"), Unit.RATE)


def _method(stream: Stream, name: str) -> str:
    query = stream.query
    if query.saving:
        return f"Find i at which the payments{' and PV' if query.present else ''} grow to {name}."
    return f"Find i at which the payments{' and FV' if query.future else ''} are worth {name}."


def _side(stream: Stream, rate: Figure) -> Expr:
    """What must come to the sum today, or for savings to the sum at the end."""
    query = stream.query
    side = _payments(stream, rate)
    if query.saving and query.present:
        span = stream.periods + stream.deferral if stream.is_deferred else stream.periods
        side += stream.present * (1 + rate) ** span
    elif not query.saving:
        if query.future:
            side += stream.future / (1 + rate) ** stream.periods
        if stream.is_deferred:
            side /= (1 + rate) ** stream.deferral
    return money(side.evaluate()) if stream.grows and stream.steps_up else side


def _payments(stream: Stream, rate: Figure) -> Expr:
    query = stream.query
    if query.forever:
        payments = _forever(stream, rate)
    elif stream.grows and stream.steps_up:
        factor = factor_at(stream, rate.value, stream.periods.value, query.saving)
        return money(stream.payment.value * factor)
    elif stream.grows:
        payments = stream.payment * growing_factor(
            rate, stream.growth, stream.periods, query.saving
        )
    else:
        payments = stream.payment * level_factor(rate, stream.periods, query.saving)
    return payments * (1 + rate) if query.due else payments


def _forever(stream: Stream, rate: Figure) -> Expr:
    first: Expr = stream.payment
    spread: Expr = rate
    if stream.grows and stream.steps_up:
        count = Figure("", Decimal(stream.per_year or 1), Unit.NUMBER)
        first, spread = first * level_factor(rate, count, at_end=True), (1 + rate) ** count - 1
    if stream.grows:
        spread -= stream.growth
    if spread.evaluate() <= 0:
        raise InvalidOperation("the perpetuity has no value at this rate")
    return first / spread


def _roots(stream: Stream) -> tuple[Root, ...]:
    """Clearing the factor's denominator leaves a few signed terms, however many payments."""
    query = stream.query
    present = -stream.present.value if query.present is not None else _ZERO
    payment = -stream.payment.value if query.saving else stream.payment.value
    future = query.future or _ZERO
    if not (stream.grows or stream.is_deferred or query.forever):
        return annuity_rates(present, payment, future, stream.periods.value, query.due)
    wait = stream.deferral.value if stream.is_deferred else _ZERO
    growth = stream.growth.value if stream.grows else _ZERO
    run = (stream.per_year or 1) if stream.grows and stream.steps_up else 1
    periods = _ZERO if query.forever else stream.periods.value
    with localcontext(SEARCHING):
        rise, first = 1 + growth, wait + (0 if query.due else 1)
        sums: Flows = [(0, present), (wait + periods, future)]
        if query.forever:
            return _perpetual_roots(sums, first, payment, rise, run)
        if run == 1:
            ends: Flows = [(first, payment), (first + periods, -payment * rise**periods)]
            return without(rates_of(_cleared(sums, 1, rise) + ends), growth)
        flows = _cleared(sums, 1, Decimal(1))
        for year in range(int(periods // run) + 1):
            level, start = payment * rise**year, first + year * run
            flows += [(start, level), (min(start + run, first + periods), -level)]
        return without(rates_of(flows), _ZERO)


def _perpetual_roots(
    sums: Flows, first: Decimal, payment: Decimal, rise: Decimal, run: int
) -> tuple[Root, ...]:
    flows = _cleared(sums, run, rise)
    if run == 1:
        roots = rates_of([*flows, (first, payment)])
    else:
        flows = [*_cleared(flows, 1, Decimal(1)), (first, payment), (first + run, -payment)]
        roots = without(rates_of(flows), _ZERO)
    return tuple(root for root in roots if (1 + root.rate) ** run > rise)


def _cleared(flows: Flows, gap: int, rise: Decimal) -> Flows:
    """The flows times 1 − rise ÷ (1 + i)^gap."""
    return flows + [(time + gap, -amount * rise) for time, amount in flows]

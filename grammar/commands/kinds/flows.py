"""Lists of cash flows, regular or dated."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from math import ceil

from grammar.commands.clauses import DATE, NUMBER, RATE, TERM, Frequency, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.commands.kinds.entries import Entry, is_endless, sign_outlays, take_entries
from grammar.commands.kinds.timing import is_numbered, read_date_values
from grammar.commands.labels import is_label_between
from grammar.commands.quoting import (
    Quote,
    offer,
    settle_compounding,
    take_frequency,
    take_main_rate,
    take_quote,
)
from grammar.edits import quoted, replaced, said_before
from grammar.errors import Fact, Invalid, Span, Unclear
from grammar.limits import MAX_FLOWS, MAX_YEARS
from grammar.query import YEARLY, Basis, CashFlows, Compounding, Find, Term
from grammar.spelling import spell_frequency

_VALUES = (Find.PRESENT, Find.FUTURE)
_NEEDS_NO_RATE = (Find.IRR, Find.PAYBACK)
_OUTLAYS = ("cost", "investment", "price", "start")


@dataclass(slots=True)
class _Listed:
    amounts: list[Decimal] = field(default_factory=list)
    start: int = 0
    is_placed: bool = False  # the words say when the first flow is


def build_flows(facts: Facts, find: Find, asked: list[Qualifier]) -> CashFlows:
    facts.loose += asked
    is_start_late = any(each.role == "first" for each in facts.values[2:])
    start = _take_start(facts)
    unlabelled = None if find in _VALUES else _label_the_first_sum(facts)
    cost = facts.take_sum("the cost", *_OUTLAYS)
    entries = take_entries(facts)
    table = facts.context.flows
    if not entries and table is None:
        raise facts.missing(Fact.FLOWS)
    if entries and table is not None:
        raise facts.unused(entries[0].value)
    if (
        is_start_late
        and start
        and len(entries) == 2
        and entries[1].lasts
        and entries[0].value.negative
    ):
        entries[1].falls, start = Term(Decimal(start)), None  # it is the run that starts then
    if find not in _VALUES:
        others = [each for each in entries if each.value is not unlabelled]
        sign_outlays(facts, others, has_outlay=cost is not None)
    if find is Find.EAC and entries and not any(each.value.negative for each in entries):
        _check_costs(cost, entries)
    rate, reinvest, quote, said = _take_rates(facts, find, entries)
    dates = table.dates if table else _take_dates(facts, entries)
    per_year = 1 if dates else _per_year(facts, said, quote, entries)
    if dates and said:
        raise facts.unused(said)
    if dates and start is not None:
        raise Unclear("The dates say when each flow falls, so leave out where the list starts.")

    has_outlay = cost is not None and find not in _VALUES
    if start is None and table:
        start = table.start
    usual_start = 1 if (find in _VALUES or has_outlay) and not dates else 0
    listed = _Listed(list(table.amounts) if table else [], usual_start if start is None else start)
    for entry in entries:
        _add(facts, listed, entry, per_year)
    if cost is not None and has_outlay:
        if dates or listed.start == 0:
            raise Unclear("Put the cost in the list, as its first flow with a minus sign.")
        listed.amounts[:0] = [-cost] + [Decimal(0)] * (listed.start - 1)
        listed.start, listed.is_placed, cost = 0, True, None
    if cost is not None and find is Find.FUTURE:
        raise Unclear("A cost is set against a present value, not a future one.")
    if find not in _VALUES and len(listed.amounts) == 2 and entries and is_endless(entries[-1]):
        _continue(facts, find, listed)
    _check_size(len(listed.amounts) + listed.start - 1 if listed.start else len(listed.amounts))
    if len(listed.amounts) < 2 and find not in _VALUES and not facts.mentions("flows"):
        raise facts.missing(Fact.FLOWS, "That is one flow. What are the later ones?", "400, 500")
    if start is None and not (listed.is_placed or dates):
        _offer_other_start(facts, find)
    if find is Find.NPV and min(listed.amounts) >= 0 < listed.amounts[0] and not listed.start:
        outlay = (-listed.amounts[0], *listed.amounts[1:])
        offer(facts, "With no minus, the first flow is received.", "It is paid out", amounts=outlay)
    is_regular = said is not None or not any(entry.falls for entry in entries)
    return CashFlows(
        find=find,
        amounts=tuple(listed.amounts),
        dates=dates,
        start=listed.start,
        per_year=per_year,
        rate=rate,
        compounding=_compounding(facts, quote, rate, per_year, is_regular=is_regular),
        reinvest=reinvest,
        cost=cost,
        currency=facts.currency,
    )


def list_start(facts: Facts) -> Value | None:
    """The 1 of "from period 1" or "starting year 1"."""
    for value in facts.find(TERM, None):
        if is_numbered(value):
            before = said_before(facts.text, value.extent).split()
            if {"from", "starting"}.intersection(before[-2:]):
                return value
    return None


def _take_start(facts: Facts) -> int | None:
    value = list_start(facts) or facts.take("the first flow", facts.find(TERM, "first"))
    if value is None:
        due = facts.take_mode("due", "arrears")
        return None if due is None else int(due.name == "arrears")
    term = facts.term(value)
    if term.count % 1 or term.per_year not in (None, 1):
        raise Unclear("Say where the list starts as “from period 1”.", value.span)
    facts.use(value)
    facts.mentions("first")
    return int(term.count)


def _label_the_first_sum(facts: Facts) -> Value | None:
    """In "5000 investment 2000 2500" the outlay is 5000. Returns the sum that loses the label."""
    sums = facts.find(NUMBER, None, *_OUTLAYS)
    if len(sums) < 2 or (len(sums) == 2 and not (sums[1].frequencies or sums[1].repeat)):
        return None
    first, second = sums[:2]
    is_plain = not (first.role or first.frequencies or first.repeat)
    if not (is_plain and is_label_between(first, second)):
        return None
    first.role = None if first.negative or first.bracketed else second.role
    second.role = None
    return second


def _check_costs(cost: Decimal | None, entries: list[Entry]) -> None:
    """With no signs, nothing tells a running cost from income, or from a salvage value."""
    if cost is not None or any(each.value.role == "balloon" for each in entries):
        raise Unclear("Which flows are costs? Give each a minus: eac -10000 -2000x5 at 10%.")


def _continue(facts: Facts, find: Find, listed: _Listed) -> None:
    outlay, inflow = listed.amounts
    if find is not Find.PAYBACK or not outlay < 0 < inflow:
        raise facts.missing(Fact.TERM, "For how long does that flow last? For example 5y.")
    count = ceil(-outlay / inflow)
    _check_size(count)
    listed.amounts += [inflow] * (count - 1)
    facts.assume("The inflow goes on until the outlay is paid back.")


def _take_rates(
    facts: Facts, find: Find, entries: list[Entry]
) -> tuple[Decimal | None, Decimal | None, Quote, Frequency | None]:
    main = reinvest = None
    if find is Find.MIRR:
        plain = facts.find(RATE, None)
        if len(plain) == 2 and not facts.find(RATE, "finance", "reinvest"):
            plain[1].role = "reinvest"
            facts.assume(
                "The first rate is the finance rate, and the second the reinvestment rate."
            )
        reinvest = facts.take("the reinvestment rate", facts.find(RATE, "reinvest"))
    if find not in _NEEDS_NO_RATE:
        main = take_main_rate(facts, "finance", "yield")
        if main is None:
            raise facts.missing(Fact.RATE, "At what discount rate? For example 10%.", "at 10%")
    if find is Find.MIRR and reinvest is None:
        facts.assume("Inflows are reinvested at the finance rate.")
        reinvest = main
    said = take_frequency(facts, [f for e in entries for f in e.value.frequencies], adverbs=True)
    given = filter(None, dict.fromkeys((main, reinvest)))
    quote = take_quote(facts, [each for value in given for each in value.qualifiers])
    rates = [None if value is None else facts.rate(value) for value in (main, reinvest)]
    return rates[0], rates[1], quote, said


def _take_dates(facts: Facts, entries: list[Entry]) -> tuple[date, ...] | None:
    values = facts.find(DATE, None)
    if not values:
        return None
    is_plain = not any(each.value.repeat or each.lasts or each.falls for each in entries)
    if len(values) != len(entries) or not is_plain:
        counts = f"I count {len(entries)} amounts and {len(values)} dates."
        raise Unclear(f"{counts} Give each flow one date.", values[-1].span)
    facts.use(*values)
    dates = read_date_values(facts, values)
    if max(dates).year - min(dates).year > MAX_YEARS:
        raise Invalid(f"A term can be at most {MAX_YEARS:,} years.", values[-1].span)
    return dates


def _per_year(
    facts: Facts, said: Frequency | None, quote: Quote, entries: list[Entry]
) -> int | None:
    if said and said.per_year:
        return said.per_year
    if facts.context.flows and facts.context.flows.per_year:
        return facts.context.flows.per_year
    compounding = quote.compounding
    if compounding and compounding.basis is Basis.PERIODIC:
        if compounding.per_year:
            facts.assume(f"The flows are {spell_frequency(compounding.per_year)}, like the rate.")
        return compounding.per_year
    if said:
        return quote.per_year
    units = [each.falls.per_year or 1 for each in entries if each.falls and each.falls.count]
    if units:
        return max(units)
    if quote.per_year and quote.per_year > 1:
        often = spell_frequency(quote.per_year)
        offer(facts, "The flows are a year apart.", f"They are {often}", per_year=quote.per_year)
    return 1


def _compounding(
    facts: Facts, quote: Quote, rate: Decimal | None, per_year: int | None, *, is_regular: bool
) -> Compounding:
    if quote.compounding is None and per_year == 1:
        return YEARLY
    if not is_regular and per_year:
        return settle_compounding(facts, quote, rate, 1, pays=False)
    return settle_compounding(facts, quote, rate, per_year, pays=True)


def _add(facts: Facts, listed: _Listed, entry: Entry, per_year: int | None) -> None:
    value = entry.value
    amount = facts.signed(value)
    amount = amount.copy_negate() if value.bracketed and amount else amount
    count = _periods(entry.lasts, per_year, value.span) if entry.lasts else 1
    if value.repeat:
        outlay = -listed.amounts[0] if listed.amounts else Decimal(0)
        amount, times = _repeat(facts, value, amount, outlay)
        count *= times
    at = listed.start + len(listed.amounts)
    if entry.falls:
        at = _periods(entry.falls, per_year, value.span)
        if not listed.amounts:
            listed.start, listed.is_placed = at, True
    elif value.role in ("end", "balloon") and listed.amounts:
        at -= 1
    place = at - listed.start
    if place < 0:
        raise Unclear("List the flows in the order of time.", value.span)
    _check_size(place + count)
    listed.amounts += [Decimal(0)] * (place + count - len(listed.amounts))
    for each in range(place, place + count):
        listed.amounts[each] += amount


def _repeat(facts: Facts, value: Value, amount: Decimal, outlay: Decimal) -> tuple[Decimal, int]:
    """300x5 is 300, five times. So is 5 x $300."""
    assert value.repeat is not None and value.numeral is not None
    count = value.repeat.plain()
    if value.repeat.currency or (value.repeat.scale and not value.numeral.scale and amount > 0):
        amount, count = facts.signed(Value(NUMBER, value.span, value.repeat)), amount
    elif 0 < amount <= 50 and count > 5 * amount and count >= (20 if amount <= 12 else 100):
        _check_size(count)
        _doubt_the_order(facts, value, amount, count, outlay)
    _check_size(count)
    if count < 1 or count % 1:
        raise Invalid("A flow repeats a whole number of times, as in 300x5.", value.span)
    return amount, int(count)


def _doubt_the_order(
    facts: Facts, value: Value, amount: Decimal, count: Decimal, outlay: Decimal
) -> None:
    """In "-3000 4x1100" the count comes first. A reading spells a true repeat as "4 x1100"."""
    said = quoted(facts.text, value.span)
    could_count = 1 < amount <= 20 and not amount % 1 and 50 * amount < outlay and count >= 100
    if could_count and not said.endswith(f" x{count}”"):
        choices = replaced(facts.text, value.span, f"{count} x{amount}", f"{amount} x{count}")
        raise Unclear(f"Is {said} {amount} flows of {count}?", value.span, choices)
    facts.assume(f"{said} is {amount}, repeated {count} times.")


def _periods(term: Term, per_year: int | None, span: Span) -> int:
    count = term.count * (per_year or 1) / term.per_year if term.per_year else term.count
    if count % 1:
        raise Unclear("That time falls between two flows. Use dates, or shorter periods.", span)
    return int(count)


def _check_size(count: int | Decimal) -> None:
    if count > MAX_FLOWS:
        raise Invalid(f"A list can hold at most {MAX_FLOWS:,} flows.")


def _offer_other_start(facts: Facts, find: Find) -> None:
    if find is Find.PRESENT:
        offer(facts, "The first flow is one period from now.", "It is now", start=0)
    elif find is Find.NPV:
        offer(facts, "The first flow is now, at t = 0.", "It is at t = 1", start=1)

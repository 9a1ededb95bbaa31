"""Cash flows told in prose, and a choice between two offers."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from grammar.errors import Fact
from grammar.limits import MAX_FLOWS
from grammar.prose.draft import Draft, Gap, require
from grammar.prose.frames.entries import Entry, read_entries
from grammar.prose.frames.ledger import Ledger
from grammar.prose.frames.quoting import stated_compounding
from grammar.prose.frames.times import term_of
from grammar.prose.marks import holds
from grammar.prose.story import Story
from grammar.query import Annuity, Basis, CashFlows, Comparison, Compounding, Find, SingleSum, Term

APPRAISALS = ("npv", "irr", "mirr", "payback", "discounted_payback", "profitability_index", "eac")
_NEED_NO_RATE = (Find.IRR, Find.PAYBACK)
_FOREIGN = {"AGE", "DATE", "MULTIPLE", "NUMBER", "ago", "BOND", "DEFER", "FOREVER"}

Flows = dict[Fraction, Decimal]


def cash_flows(draft: Draft) -> CashFlows:
    story = draft.story
    find = Find.IRR if draft.find is Find.RATE else draft.find
    signed = find not in (Find.PRESENT, Find.FUTURE)
    rate, stated = _rate(draft)
    require(not story.shows("alternatives"))
    entries, loose = read_entries(story)
    ledger = Ledger(draft, loose, signed=signed)
    for entry in entries:
        ledger.enter(entry)
    flows = ledger.closed(valued_at_the_end=find is Find.FUTURE)
    if find is Find.FUTURE and not ledger.lives:
        require(story.clear_best("ask", story.ask) == "future")
    sums = sum(len(entry.sums) for entry in entries)
    if signed:
        require(min(flows.values()) < 0 and (max(flows.values()) > 0 or find is Find.EAC))
        require(draft.asked.role != "rate" or (sums > 2 and rate is None))
    else:
        require((sums > 1 or "SEVERAL" in story.labels) and _go_one_way(story, entries))
    require(len(flows) > 1)
    _adopt(draft, ledger)

    if find in _NEED_NO_RATE:
        draft.set_aside("rate")
        rate = None
    elif rate is None:
        raise Gap(Fact.RATE)
    start = 0 if signed or 0 in flows else 1
    per_year, amounts = _in_periods(flows, ledger, start)
    require(per_year == 1 or stated or rate is None)
    return CashFlows(
        find=find,
        amounts=amounts,
        start=start,
        per_year=per_year,
        rate=rate,
        compounding=stated
        if stated and find is not Find.PAYBACK
        else Compounding(Basis.NOMINAL, per_year),
        reinvest=(draft.value("reinvest") or rate) if find is Find.MIRR else None,
        currency=story.currency,
    )


def offers(draft: Draft) -> Comparison:
    """ "$9,000 now or $16,500 in 5 years": the sums on either side of the "or"."""
    story = draft.story
    require(not story.labels & {"COST", "BUY", "PRICE", "LEASE", "LOAN", "OWE"})
    rate, stated = _rate(draft)
    entries, loose = read_entries(story)
    divides = [
        mark.start
        for mark in story.having("OR")
        if entries and entries[0].sums[0].start < mark.start < entries[-1].sums[0].start
    ]
    ends = [mark.start for mark in story.having("STOP") if divides and mark.start > divides[0]]
    require(ends and entries[-1].sums[0].start < ends[0])
    require(len(divides) == 1 and not holds(loose, "QUANTITY"))
    ledgers = [Ledger(draft, [], signed=False) for _ in range(2)]
    for entry in entries:
        ledgers[entry.sums[0].start > divides[0]].enter(entry)
    _adopt(draft, *ledgers)
    if rate is None:
        raise Gap(Fact.RATE)
    compounding = stated or Compounding(Basis.NOMINAL, ledgers[0].period.denominator)
    return Comparison(
        first=_offer(draft, ledgers[0], rate, compounding),
        second=_offer(draft, ledgers[1], rate, compounding),
    )


def _offer(
    draft: Draft, ledger: Ledger, rate: Decimal, compounding: Compounding
) -> SingleSum | Annuity | CashFlows:
    flows, currency = ledger.closed(), draft.story.currency
    require(min(flows.values()) > 0)
    if len(flows) == 1:
        ((years, amount),) = flows.items()
        term = term_of(draft, years) if years else Term(Decimal(0))
        return SingleSum(
            find=Find.PRESENT,
            future=amount,
            term=term,
            rate=rate,
            compounding=compounding,
            currency=currency,
        )
    start = 0 if 0 in flows else 1
    per_year, amounts = _in_periods(flows, ledger, start)
    if len(set(amounts)) > 1:
        return CashFlows(
            find=Find.PRESENT,
            amounts=amounts,
            start=start,
            per_year=per_year,
            rate=rate,
            compounding=compounding,
            currency=currency,
        )
    return Annuity(
        find=Find.PRESENT,
        payment=amounts[0],
        per_year=per_year,
        rate=rate,
        compounding=compounding,
        term=term_of(draft, Fraction(len(amounts), per_year)),
        due=not start,
        currency=currency,
    )


def _rate(draft: Draft) -> tuple[Decimal | None, Compounding | None]:
    """The one rate, once it is clear that the story holds nothing that a list cannot."""
    story = draft.story
    require(story.labels.isdisjoint(_FOREIGN) and not story.shows("in_parts"))
    require(not story.shows("down_payment") and not draft.has("step", "idle"))
    require(all("FIRST" in mark for mark in story.having("ORDINAL")))
    rates = {mark.value for mark in draft.marks("rate")}
    stated = stated_compounding(draft, None)
    require(len(rates) <= 1 and (stated is None or stated.basis is not Basis.SIMPLE))
    return next(iter(rates), None), stated


def _go_one_way(story: Story, entries: list[Entry]) -> bool:
    sums = [mark for entry in entries for mark in entry.sums]
    ways = {story.clear_best("direction", mark) for mark in sums}
    costs = any(
        story.best("flow", mark) == "expense" or story.roles(mark)[0].role == "price"
        for mark in sums
    )
    all_due = all(story.roles(mark)[0].role == "future" for mark in sums)
    lent = story.labels & {"LOAN", "BORROW"} and not all_due
    raided = story.asks()[0].role == "future" and "WITHDRAW" in story.labels
    return not ({"in", "out"} <= ways or costs or lent or raided)


def _adopt(draft: Draft, *ledgers: Ledger) -> None:
    """The ledgers' account of the sums takes the place of the draft's."""
    posted = [fact for ledger in ledgers for fact in ledger.facts]
    rates = [fact for fact in draft.facts if fact.mark.kind == "PERCENT"]
    asides = [replace(f, role="aside") for f in draft.sums() if draft.story.is_aside(f.mark)]
    draft.facts = (*posted, *rates, *asides)
    draft.taken |= {fact.role for fact in posted}


def _in_periods(flows: Flows, ledger: Ledger, start: int) -> tuple[int, tuple[Decimal, ...]]:
    """The longest period that every flow falls on, and the flow of each from `start` on."""
    units = (ledger.period.denominator, 2, 4, 12)
    per_year = next((n for n in units if all((t * n).denominator == 1 for t in flows)), 0)
    require(per_year and max(flows) * per_year < MAX_FLOWS and min(flows) >= 0)
    periods = range(start, int(max(flows) * per_year) + 1)
    return per_year, tuple(flows.get(Fraction(at, per_year), Decimal(0)) for at in periods)

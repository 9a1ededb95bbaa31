"""Cash flows told in prose: an outlay, lists, level runs, dated sums and a salvage value."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from grammar.errors import Fact
from grammar.limits import MAX_FLOWS
from grammar.prose.cues import Strength
from grammar.prose.draft import Draft, Gap, require
from grammar.prose.frames.entries import Entry, read_entries
from grammar.prose.frames.quoting import payment_frequency, stated_compounding
from grammar.prose.frames.schedule import is_due
from grammar.prose.frames.times import moment
from grammar.prose.marks import Mark
from grammar.prose.passage import Option
from grammar.prose.story import Story
from grammar.query import Basis, CashFlows, Compounding, Find

APPRAISALS = ("npv", "irr", "mirr", "payback", "discounted_payback", "profitability_index", "eac")
_FINDS = {"price": Find.PRESENT, "rate": Find.IRR}
_NEED_NO_RATE = (Find.IRR, Find.PAYBACK)


def cash_flows(draft: Draft) -> CashFlows:
    story = draft.story
    find = _FINDS.get(draft.asked.role) or Find(draft.asked.role)
    appraising = find not in (Find.PRESENT, Find.FUTURE)
    require(
        not story.labels
        & {
            "AGE",
            "DATE",
            "MULTIPLE",
            "NUMBER",
            "ago",
            "BOND",
            "DOWN",
            "DEFER",
            "LEFT",
        }
    )
    require(
        not story.shows("forever")
        and not story.shows("in_parts")
        and all("FIRST" in mark for mark in story.having("ORDINAL"))
    )
    rates = {mark.value for mark in draft.marks("rate")}
    require(len(rates) <= 1 and not (rates and draft.asked.role == "rate"))
    stated = stated_compounding(draft, None)
    require(stated is None or stated.basis is not Basis.SIMPLE)

    entries, loose = read_entries(story)
    ledger = _Ledger(draft, loose, appraising)
    for entry in entries:
        ledger.enter(entry)
    flows = ledger.closed(find)
    require(
        len(flows) > 1
        and (
            appraising or sum(len(entry.sums) for entry in entries) > 1 or "SEVERAL" in story.labels
        )
    )
    require(draft.asked.role != "rate" or len(entries) > 2 or any(len(e.sums) > 1 for e in entries))
    per_year = next(
        (n for n in (ledger.per_year, 2, 4, 12) if all((t * n).denominator == 1 for t in flows)), 0
    )
    require(per_year and max(flows) * per_year < MAX_FLOWS and min(flows) >= 0)
    require(per_year == 1 or stated or not rates)
    start = 0 if appraising or 0 in flows else 1
    amounts = [
        flows.get(Fraction(at, per_year), Decimal(0))
        for at in range(start, int(max(flows) * per_year) + 1)
    ]

    draft.facts = (*ledger.facts, *(fact for fact in draft.facts if fact.mark.kind == "PERCENT"))
    draft.taken |= {fact.role for fact in ledger.facts}
    if find in _NEED_NO_RATE:
        draft.set_aside("rate")
    elif not rates:
        raise Gap(Fact.RATE)
    rate = None if find in _NEED_NO_RATE else rates.pop()
    return CashFlows(
        find=find,
        amounts=tuple(amounts),
        start=start,
        per_year=per_year,
        rate=rate,
        compounding=(stated if find is not Find.PAYBACK else None)
        or Compounding(Basis.NOMINAL, per_year),
        reinvest=draft.value("reinvest") or rate if find is Find.MIRR else None,
        currency=story.currency,
    )


class _Ledger:
    """The flows so far, by their time in years."""

    def __init__(self, draft: Draft, loose: list[Mark], appraising: bool) -> None:
        self.story: Story = draft.story
        self.appraising = appraising
        self.per_year = payment_frequency(self.story) or 1
        self.period = Fraction(1, self.per_year)
        self.due = is_due(draft)
        self.lives = {mark.years for mark in loose if mark.any_of("TIME", "PERIOD")}
        self.lives |= {Fraction(mark.value) * self.period for mark in loose if "COUNT" in mark}
        self.flows: dict[Fraction, Decimal] = defaultdict(Decimal)
        self.finals: list[Decimal] = []
        self.facts: list[Option] = []
        self.reached = Fraction(0)  # where the last run or dated sum ended
        self.ways: set[str | None] = set()
        self.earns = False
        require(
            not any(
                self._role(mark) in ("first", "starting", "deferral") and mark.years != self.period
                for mark in loose
                if "QUANTITY" in mark
            )
        )
        self.lives -= {
            mark.years
            for mark in loose
            if "QUANTITY" in mark and self._role(mark) in ("first", "starting")
        }

    def enter(self, entry: Entry) -> None:
        first = entry.sums[0]
        kind = self.story.clear_best("flow", first) if self.appraising else None
        dates = entry.timed("TIME", "PERIOD", "COUNT")
        level = any("VAGUE" not in mark for mark in entry.timed("EACH")) or bool(
            entry.timed("COUNT")
        )
        self.ways.add(self.story.clear_best("direction", first))
        if self.appraising and kind is None:
            require(
                not self.story.options("flow", first)
                or self.flows
                or entry.timed("NOW")
                or not dates
            )
            opens = not self.flows and not dates and not level and len(entry.sums) == 1
            kind = "outlay" if opens and not self._is_final(first) else None
        sign = -1 if kind in ("outlay", "expense") else 1
        if (
            self._is_final(first)
            and len(entry.sums) == 1
            and not level
            and not any(map(self._is_a_date, dates))
        ):
            self.lives |= {mark.years for mark in dates}
            self.finals.append(first.value)
            self._note(first, "final")
        elif len(entry.sums) > 1:
            self._list(entry, dates, sign)
        elif kind == "outlay" and not level and not any(self._is_a_date(mark) for mark in dates):
            require(not self.earns or 0 not in self.flows)
            self.lives |= {mark.years for mark in dates}
            self._post(first, [Fraction(0)], -1)
        elif level or (dates and not any(map(self._is_a_date, dates))):
            self._run(first, dates, sign)
        elif dates:
            require(all(map(self._is_a_date, dates)))
            self._post(first, [time for mark in dates for time in self._dates(mark)], sign)
        else:
            require(entry.timed("NOW"))
            self._post(first, [Fraction(0)], sign)

    def closed(self, find: Find) -> dict[Fraction, Decimal]:
        require(self.flows and len(self.lives) <= 1)
        last = max(self.flows)
        end = next(iter(self.lives), last + self.period * self.due)
        require(end == last + self.period * self.due or (find is Find.FUTURE and end >= last))
        if self.finals or find is Find.FUTURE:
            self.flows[end] += sum(self.finals)
        if self.appraising:
            require(self.flows.get(Fraction(0), 0) < 0 or min(self.flows.values()) < 0)
        else:
            require(not {"in", "out"} <= self.ways and not self.story.shows("loan"))
            require(
                not any(
                    self.story.best("flow", m) == "expense" or self._role(m) == "price"
                    for m in self.story.having("MONEY")
                )
            )
        return self.flows

    def _list(self, entry: Entry, dates: list[Mark], sign: int) -> None:
        count = len(entry.sums)
        periods = [time for mark in dates if "PERIOD" in mark for time in self._dates(mark)]
        opens = not self.flows and self.appraising and self._value(entry.sums[0]) < 0
        start = Fraction(0) if opens else self.reached + self.period * (not self.due)
        times = [start + step * self.period for step in range(count)]
        if len(periods) == count:
            times = periods
        else:
            require(periods in ([], times[:1], times[-1:]) and not entry.timed("NOW"))
        spans = {
            Fraction(m.value) * self.period if "COUNT" in m else m.years
            for m in dates
            if "PERIOD" not in m
        }
        require(spans <= {(count - opens) * self.period})
        for mark, time in zip(entry.sums, times, strict=True):
            self._post(mark, [time], sign)

    def _run(self, mark: Mark, dates: list[Mark], sign: int) -> None:
        if any("SEVERAL" in date for date in dates):
            require(len(dates) == 1 and dates[0].per_year == self.per_year)
            self._post(mark, self._dates(dates[0]), sign)
            return
        require(
            not any("PERIOD" in date or self._role(date) in ("first", "starting") for date in dates)
        )
        spans = (
            {Fraction(d.value) * self.period if "COUNT" in d else d.years for d in dates}
            or self.lives
            or self._terms()
        )
        require(len(spans) == 1)
        count = next(iter(spans)) / self.period
        require(count.denominator == 1 and count < MAX_FLOWS)
        follows = any(
            self.story.beside(date, -1).any_of("NEXT", "STAGE", "LAST", "LEFT")
            or date.any_of("MORE")
            or self.story.beside(date, -1).any_of("EACH_OF")
            for date in dates
        )
        require(follows or not self.reached or (count * self.period == self.reached and sign < 0))
        start = (self.reached if follows else 0) + self.period * (not self.due)
        self._post(mark, [start + step * self.period for step in range(int(count))], sign)

    def _terms(self) -> set[Fraction]:
        return {mark.years for mark in self.story.having("TIME") if self._role(mark) == "term"}

    def _post(self, mark: Mark, times: list[Fraction], sign: int) -> None:
        value = self._value(mark)
        for time in times:
            self.flows[time] += -abs(value) if sign < 0 else value
        self.earns = self.earns or sign > 0
        if sign > 0 or max(times) > 0:
            self.reached = max(times) + self.period * self.due
        self._note(mark, "outlay" if sign < 0 or value < 0 else "flow")

    def _note(self, mark: Mark, role: str) -> None:
        option = self.story.roles(mark)[0]
        self.facts.append(Option(mark, role, Strength.SURE, option.span))

    def _value(self, mark: Mark) -> Decimal:
        bracketed = "(" in self.story.beside(mark, -1) and ")" in self.story.beside(mark, 1)
        return -mark.value if bracketed else mark.value

    def _role(self, mark: Mark) -> str:
        return self.story.roles(mark)[0].role

    def _is_final(self, mark: Mark) -> bool:
        roles = self.story.roles(mark)
        return any(o.role == "final" and o.strength == roles[0].strength for o in roles)

    def _is_a_date(self, mark: Mark) -> bool:
        return "PERIOD" in mark or self._role(mark) in ("horizon", "first")

    def _dates(self, mark: Mark) -> list[Fraction]:
        last = moment(self.story, mark)
        if "PERIOD" not in mark:
            require(not self.story.beside(mark, 1).any_of("later", "after") or not self.reached)
            return [last]
        return [
            last - Fraction(mark.periods[-1] - number, mark.per_year) for number in mark.periods
        ]

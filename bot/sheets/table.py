"""From cells to cash flows, with a remark on each thing that was left out or filled in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from bot.finance.solution import HALF_CENT
from bot.sheets.amounts import amount_of, currency_of, style_of
from bot.sheets.cells import TOO_MANY_FLOWS, Cell, Number, is_nil, looks_like_a_value
from bot.sheets.fields import choose_fields
from bot.sheets.hints import Hints
from bot.sheets.layout import Entry, find_layout, has_value
from bot.sheets.timing import by_period, dates_of, frequency_of
from bot.sheets.vocabulary import (
    Role,
    direction_of,
    is_outlay,
    is_summary,
    means_now,
    opens_as_total,
    role_of,
)
from grammar.errors import Invalid, Unclear
from grammar.limits import MAX_FLOWS
from grammar.numbers import EXACT
from grammar.reading import Context, Flows

_MOST_NAMED = 3
_SPARE_ENTRIES = 1000
_SCALED = re.compile(r"thousand|million|lakh|crore|['$€£(]000|[$€£]\s?[km]\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Imported(Flows):
    """Flows, with what their sender should know about how they were read."""

    remarks: tuple[str, ...] = ()


def read_table(
    cells: Sequence[Cell], context: Context, hints: Hints, remarks: Sequence[str] = ()
) -> Imported:
    with localcontext(EXACT):
        return _Table(cells, context, hints, list(remarks)).read()


class _Table:
    def __init__(
        self, cells: Sequence[Cell], context: Context, hints: Hints, remarks: list[str]
    ) -> None:
        self.hints = hints
        self.remarks = remarks
        self.layout = layout = find_layout(cells)
        if len(layout.entries) > MAX_FLOWS + _SPARE_ENTRIES:
            raise Invalid(TOO_MANY_FLOWS)
        self.fields = fields = choose_fields(layout, hints)
        self.used = (*fields.amounts, *fields.outflows)
        self.style = hints.style or style_of(self._cells(layout.entries)) or context.style
        self.left_out = [entry for entry in layout.above if has_value(entry)]

    def read(self) -> Imported:
        entries = self._entries()
        amounts = self._amounts(entries)
        if self._ends_in_total(entries, amounts):
            self.left_out.append(entries.pop())
            amounts.pop()
        headings = [self.layout.headings[f] for f in self.used if f in self.layout.headings]
        currency = currency_of(self._cells(entries), headings)
        self._sign_outlay(entries, amounts)
        dates = start = per_year = None
        if (time := self.fields.time) is not None:
            times = [self._time(entry, time) for entry in entries]
            if self.fields.is_dated:
                days = dates_of(times, self.hints.day_first)
                order = sorted(range(len(days)), key=days.__getitem__)
                dates, amounts = tuple(days[k] for k in order), [amounts[k] for k in order]
            else:
                amounts, start = by_period(times, amounts, self.remarks)
                per_year = frequency_of(times, self.layout.headings.get(time))
                if start == 1 and (outlay := self._outlay_above()):
                    amounts, start = [-outlay, *amounts], 0
        self._remark(entries, headings)
        if len(amounts) > MAX_FLOWS:
            raise Invalid(TOO_MANY_FLOWS)
        return Imported(
            tuple(amounts), dates, start, currency, per_year=per_year, remarks=tuple(self.remarks)
        )

    def _cells(self, entries: Sequence[Entry]) -> list[Cell]:
        return [entry[field] for entry in entries for field in self.used if field in entry]

    def _entries(self) -> list[Entry]:
        """Those that are flows: not totals, results, subheadings or closing notes."""
        entries = []
        for entry in self.layout.entries:
            is_timed, cells = self._is_timed(entry), self._cells([entry])
            if self.fields.time is not None and not is_timed and all(map(is_nil, cells)):
                continue
            if is_timed or (cells and not any(map(is_summary, self._labels(entry)))):
                entries.append(entry)
            elif cells:
                self.left_out.append(entry)
        opening = self._preamble(entries)
        self.left_out[:0] = [entry for entry in entries[:opening] if has_value(entry)]
        del entries[:opening]
        while entries and self._is_closing(entries[-1]):
            if self._cells([closing := entries.pop()]):
                self.left_out.append(closing)
        if not entries:
            raise Invalid("I find no cash flows in that table, only totals or results.")
        return entries

    def _preamble(self, entries: Sequence[Entry]) -> int:
        """How many labelled facts, such as "Version 2", stand above period 0 with no headings."""
        time = self.fields.time
        if time is None or any(role_of(cell.text) for cell in self.layout.headings.values()):
            return 0
        for place, entry in enumerate(entries):
            label = entry.get(time)
            if label is None or label.value or means_now(label.text):
                return place if label and re.fullmatch(r"\D*0?", label.text) else 0
            if any(isinstance(c.value, Number) and c.value.is_negative for c in entry.values()):
                break
        return 0

    def _sign_outlay(self, entries: Sequence[Entry], amounts: list[Decimal]) -> None:
        """Among amounts that have no signs, a first one that is labelled an investment goes out."""
        if len(amounts) < 2 or min(amounts) < 0 or not amounts[0]:
            return
        outlays = [any(map(is_outlay, self._labels(entry))) for entry in entries[:2]]
        if outlays == [True, False]:
            amounts[0] = -amounts[0]
            self.remarks.append(f"Taken as money out: {self._names(entries[:1])}.")

    def _outlay_above(self) -> Decimal | None:
        """An investment that is stated over the headings of a table which starts at period 1."""
        for entry in self.layout.above:
            label, *others = entry.values()
            if is_outlay(label.text) and [type(cell.value) for cell in others] == [Number]:
                self.left_out.remove(entry)
                self.remarks.append(f"Taken as money out in period 0: {self._names([entry])}.")
                return abs(amount_of(others[0], self.style))
        return None

    def _is_timed(self, entry: Entry) -> bool:
        time = entry.get(self.fields.time or 0)
        return time is not None and (time.value is not None or looks_like_a_value(time))

    def _is_closing(self, entry: Entry) -> bool:
        """A period that is not filled in yet, or a line of words under the table."""
        cells = self._cells([entry])
        is_words = not has_value(entry) and not any(map(looks_like_a_value, cells))
        return not cells or (
            is_words and (self.fields.time is not None or all(" " in c.text for c in cells))
        )

    def _labels(self, entry: Entry) -> list[str]:
        """Its words; in a single column, a total's label shares the cell with its amount."""
        texts = [cell.text for cell in entry.values() if cell.value is None]
        return [re.sub(r"[\d\W]+$", "", text[:80]) for text in texts[:_MOST_NAMED]]

    def _amounts(self, entries: Sequence[Entry]) -> list[Decimal]:
        amounts = [Decimal(0)] * len(entries)
        for field in self.used:
            values = [
                amount_of(entry[field], self.style) if field in entry else Decimal(0)
                for entry in entries
            ]
            if field in self.fields.outflows:
                values = self._as_outflows(values, entries, field)
            amounts = [amount + value for amount, value in zip(amounts, values, strict=True)]
        direction = self.fields.direction
        if direction is None or len(self.used) > 1 or min(amounts) < 0:
            return amounts
        self.remarks.append(f"The signs are from {self.layout.field_title(direction)}.")
        return [self._directed(*pair, direction) for pair in zip(entries, amounts, strict=True)]

    def _as_outflows(
        self, values: list[Decimal], entries: Sequence[Entry], field: int
    ) -> list[Decimal]:
        """Outflows are written either all with a minus or all without."""
        if min(values) < 0 < max(values):
            cell = entries[values.index(min(values))][field]
            raise Unclear(
                f"{cell.place}: {cell.quoted} has a minus, but other outflows have none. "
                "Is it money in or out? Give all the outflows one sign."
            )
        return [-abs(value) for value in values]

    def _directed(self, entry: Entry, amount: Decimal, direction: int) -> Decimal:
        word = entry.get(direction)
        role = direction_of(word.text) if word else Role.INFLOW
        if word and role not in (Role.INFLOW, Role.OUTFLOW):
            raise Unclear(
                f"{word.place}: is {word.quoted} money in or out? "
                "Give the amounts that go out a minus."
            )
        return -amount if role is Role.OUTFLOW else amount

    def _ends_in_total(self, entries: Sequence[Entry], amounts: Sequence[Decimal]) -> bool:
        """Whether the last entry, with no label that I know, is the sum of the others."""
        *others, last = amounts
        if self.hints.has_total is not None or len(others) < 2:
            return bool(self.hints.has_total and others and not self._ends_labelled(entries))
        # Each amount shown to the cent can be half a cent from the one that a total adds.
        if self._is_timed(entries[-1]) or abs(sum(others) - last) > HALF_CENT * len(others):
            return False
        labels = self._labels(entries[-1])
        if self.fields.time is not None or any(map(opens_as_total, labels)):
            return True
        if labels or self._ends_labelled(entries) or last == others[-1] or len(others) < 3:
            return False
        cell = self._cells(entries[-1:])[0]
        raise Unclear(
            f"{cell.place}: {cell.quoted} is the sum of the amounts before it. Is it a total? "
            "Send it again with “with total” or “no total” added to the question."
        )

    def _ends_labelled(self, entries: Sequence[Entry]) -> bool:
        """Whether a total or a result follows, so that the last entry is not one."""
        return entries[-1] is not self.layout.entries[-1] and has_value(self.layout.entries[-1])

    def _time(self, entry: Entry, field: int) -> Cell:
        if field not in entry:
            kind = "date" if self.fields.is_dated else "period"
            raise self._cells([entry])[0].fault(f"has no {kind} beside it.")
        return entry[field]

    def _remark(self, entries: Sequence[Entry], headings: Sequence[Cell]) -> None:
        fields, title = self.fields, self.layout.field_title
        if fields.outflows or fields.passed_over or len(self.used) > 1:
            less = "".join(f" less {title(field)}" for field in fields.outflows)
            self.remarks.append(f"The flows are {' plus '.join(map(title, fields.amounts))}{less}.")
        if blank := [entry for entry in entries if not self._cells([entry])]:
            self.remarks.append(f"Blank, so counted as zero: {self._names(blank)}.")
        elif fields.time is None and self._has_gaps(entries):
            self.remarks.append("Blanks between the flows are skipped: write 0 for no flow.")
        if fields.time is None and len(headings) == 1 and not role_of(headings[0].text):
            self.remarks.append(f"{headings[0].quoted} is taken as the heading.")
        if self.left_out:
            self.remarks.append(f"Left out, as no cash flow: {self._names(self.left_out)}.")
        titles = [cell for entry in self.layout.above for cell in entry.values()]
        if any(_SCALED.search(cell.text) for cell in (*titles, *headings)):
            self.remarks.append(
                "The amounts are taken as written, so sums are in the table's unit."
            )

    def _has_gaps(self, entries: Sequence[Entry]) -> bool:
        first, last = self._cells(entries[:1])[0], self._cells(entries[-1:])[0]
        length = last.column - first.column if self.layout.is_across else last.row - first.row
        return length >= len(entries)

    def _names(self, entries: Sequence[Entry]) -> str:
        names = []
        for entry in entries[:_MOST_NAMED]:
            label = next((c for c in entry.values() if not isinstance(c.value, Number)), None)
            names.append(self.layout.entry_name(entry) + (f" ({label.quoted})" if label else ""))
        more = len(entries) - len(names)
        return ", ".join(names) + (f" and {more:,} more" if more else "")

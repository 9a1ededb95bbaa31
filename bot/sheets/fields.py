"""Decides what each column is for: the time, the amounts, or nothing."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from bot.sheets.cells import (
    COMPACT_DATE,
    Cell,
    Day,
    Number,
    Period,
    is_nil,
    looks_like_a_date,
    looks_like_a_value,
)
from bot.sheets.hints import Hints
from bot.sheets.layout import Layout, counts_periods
from bot.sheets.vocabulary import Role, direction_of, means_now, role_of
from grammar.errors import Invalid, Unclear

_MOST_FIELDS = 200
_MOST_NAMED = 6
_SAMPLE = 200
_PAYMENTS = re.compile(r"(?:cash )?payments?\b(?! (?:date|no|number))", re.IGNORECASE)
_SIDES = (Role.INFLOW, Role.OUTFLOW)


@dataclass(frozen=True, slots=True)
class Fields:
    """A flow is the sum of its `amounts`, less its `outflows`. `direction` says "in" or "out"."""

    time: int | None
    is_dated: bool
    amounts: tuple[int, ...]
    outflows: tuple[int, ...]
    direction: int | None
    passed_over: bool  # other fields hold numbers too


def choose_fields(layout: Layout, hints: Hints) -> Fields:
    columns: dict[int, list[Cell]] = {}
    for entry in layout.entries:
        for field, cell in entry.items():
            columns.setdefault(field, []).append(cell)
    if len(columns) > _MOST_FIELDS:
        raise Invalid(f"A table of cash flows can have {_MOST_FIELDS} series at most.")
    columns = dict(sorted(columns.items()))
    roles = {f: role_of(layout.headings[f].text) if f in layout.headings else None for f in columns}
    if Role.INFLOW in roles.values() and Role.OUTFLOW not in roles.values():
        # Beside receipts, payments are what goes out.
        paid = (
            f for f in columns if f in layout.headings and _PAYMENTS.match(layout.headings[f].text)
        )
        roles |= dict.fromkeys(paid, Role.OUTFLOW)
    picked = _picked(layout, hints, columns)
    numeric = [field for field, cells in columns.items() if _holds_amounts(cells, roles[field])]
    times = _time_fields(columns, roles, numeric, picked)
    time, is_dated = times[0] if times else (None, False)
    numeric = [field for field in numeric if field not in dict(times)]
    if picked is None:
        _check_width(layout, columns, numeric)
        _check_repeats([cell for f in numeric if roles[f] is Role.REPEATS for cell in columns[f]])
        amounts, outflows = _amount_fields(layout, columns, roles, numeric)
    else:
        amounts, outflows = [picked], []
    direction = next((field for field, cells in columns.items() if _gives_direction(cells)), None)
    passed_over = len(numeric) > len(amounts) + len(outflows)
    return Fields(time, is_dated, tuple(amounts), tuple(outflows), direction, passed_over)


def _picked(layout: Layout, hints: Hints, columns: dict[int, list[Cell]]) -> int | None:
    picked, other = (hints.row, hints.column) if layout.is_across else (hints.column, hints.row)
    if other is not None:
        way = "across, so name a row" if layout.is_across else "down, so name a column"
        raise Unclear(f"The flows of this table run {way}.")
    if picked is not None and picked not in columns:
        raise Invalid(f"There is nothing in {layout.field_name(picked)}.")
    return picked


def _count(cells: Sequence[Cell], *kinds: type) -> int:
    return sum(isinstance(cell.value, kinds) for cell in cells)


def _labels_periods(cells: Sequence[Cell]) -> bool:
    labels = _count(cells, Period)
    return labels > 0 and 2 * (labels + sum(means_now(cell.text) for cell in cells)) > len(cells)


def _holds_dates(cells: Sequence[Cell], may_be_compact: bool) -> bool:
    if may_be_compact and all(COMPACT_DATE.fullmatch(cell.text) for cell in cells):
        return True
    return 2 * _count(cells, Day) >= len(cells) > 1


def _holds_amounts(cells: Sequence[Cell], role: Role | None) -> bool:
    numbers = _count(cells, Number)
    if role in (Role.NET, Role.AMOUNT, *_SIDES):
        return numbers > 0 or any(map(looks_like_a_value, cells))
    return 2 * numbers >= len(cells)


def _time_fields(
    columns: dict[int, list[Cell]],
    roles: dict[int, Role | None],
    numeric: Sequence[int],
    picked: int | None,
) -> list[tuple[int, bool]]:
    """Each field that tells the time, and whether by dates; the best first."""
    dated, named, counting = [], [], []
    series = [field for field in numeric if roles[field] is not Role.DERIVED]
    for field, cells in columns.items():
        role = roles[field]
        if field == picked:
            continue
        is_called_date = role is Role.DATE and not (counts_periods(cells) or _count(cells, Period))
        may_be_compact = role is None and len(series) > 1 and field == series[0]
        if is_called_date or _holds_dates(cells[:_SAMPLE], may_be_compact):
            dated.append(field)
        elif _labels_periods(cells) or (
            role in (Role.PERIOD, Role.DATE)
            and _count(cells, Number, Period)
            and (numeric != [field] or counts_periods(cells))
        ):
            named.append(field)
        elif role is None and len(series) > 1 and field == series[0] and counts_periods(cells):
            counting.append(field)
    if not (dated or named or counting):
        # Dates that can't be read must be named, or the flows would pass for yearly ones.
        samples = {field: cells[:_SAMPLE] for field, cells in columns.items() if field != picked}
        dated = [f for f, c in samples.items() if 2 * sum(map(looks_like_a_date, c)) > len(c) > 1]
    if len(named) > 1 and not dated:
        named.sort(key=lambda field: len({cell.text for cell in columns[field]}), reverse=True)
        if len({cell.text for cell in columns[named[0]]}) < len(columns[named[0]]):
            raise Unclear("Two columns count the periods together. Number them in one: 0, 1, 2…")
    return [(field, field in dated) for field in (*dated, *named, *counting)]


def _check_width(layout: Layout, columns: dict[int, list[Cell]], numeric: Sequence[int]) -> None:
    """A number just past the last heading is most likely the tail of one split at its comma."""
    if layout.is_across or len(layout.headings) < 2:
        return
    beyond = max(layout.headings) + 1
    if beyond in numeric and beyond - 1 in columns:
        raise columns[beyond][0].fault(
            "has no heading. If a comma has split an amount, put the amount in quotation marks "
            f"or take it out. Else say which to read, as in “{layout.field_name(beyond - 1)}”."
        )


def _check_repeats(counts: Sequence[Cell]) -> None:
    if repeated := next((cell for cell in counts if cell.text != "1"), None):
        raise Unclear(
            f"{repeated.place}: does {repeated.quoted} repeat the flow? Then give its periods as a "
            "range, such as 1-3, or give each flow a row."
        )


def _amount_fields(
    layout: Layout,
    columns: dict[int, list[Cell]],
    roles: dict[int, Role | None],
    numeric: Sequence[int],
) -> tuple[list[int], list[int]]:
    def having(*wanted: Role | None) -> list[int]:
        return [field for field in numeric if roles[field] in wanted]

    candidates = [field for field in numeric if roles[field] is not Role.DERIVED] or list(numeric)
    if not candidates:
        raise _no_amounts(columns)
    if len(candidates) == 1:
        return candidates, []
    nets, plain, outflows = having(Role.NET), having(Role.AMOUNT), having(Role.OUTFLOW)
    net_flows = [f for f in nets if _names_a_flow(layout.headings[f])]
    is_net = len(net_flows) == 1 or (len(nets) == 1 and not plain)
    if is_net or len(plain) == 1:
        main, sides = (net_flows or nets if is_net else plain)[0], having(*_SIDES)
        if sides and not any(_overlap(layout, main, side) for side in sides):
            return [main, *having(Role.INFLOW)], outflows
        is_chief = is_net or not sides or (outflows and having(Role.INFLOW))
        if is_chief and not _has_holes(layout, main, candidates):
            return [main], []
    if outflows and having(Role.INFLOW) and having(*_SIDES) == candidates:
        return having(Role.INFLOW), outflows
    titles = ", ".join(map(layout.field_title, candidates[:_MOST_NAMED]))
    raise Unclear(
        f"Which holds the cash flows: {titles}? Send it again with "
        f"“{layout.field_name(candidates[-1])}”, or another, added to the question."
    )


def _names_a_flow(heading: Cell) -> bool:
    return any(word in heading.text.lower() for word in ("flow", "cf", "cash"))


def _overlap(layout: Layout, one: int, other: int) -> bool:
    """Whether both ever hold an amount at once. An outlay with a field of its own does not."""
    return any(not is_nil(e.get(one)) and not is_nil(e.get(other)) for e in layout.entries)


def _has_holes(layout: Layout, main: int, others: Sequence[int]) -> bool:
    """Whether it starts blank where another field has an amount, such as an outlay."""
    opening = takewhile(lambda entry: main not in entry, layout.entries)
    cells = (entry[field] for entry in opening for field in others if field in entry)
    return any(isinstance(cell.value, Number) and not is_nil(cell) for cell in cells)


def _gives_direction(cells: Sequence[Cell]) -> bool:
    words = {cell.text.lower() for cell in cells}
    if words >= {"deposit", "withdrawal"}:
        return True  # though which is money in depends on whose table it is, and so is asked
    return len(words) <= _MOST_NAMED and set(map(direction_of, words)) >= set(_SIDES)


def _no_amounts(columns: dict[int, list[Cell]]) -> Invalid:
    last = list(columns.values())[-1]
    if unread := next((cell for cell in last if cell.value is None), None):
        return unread.fault("is not an amount.")
    return Invalid("That table has periods or dates, but no amounts beside them.")

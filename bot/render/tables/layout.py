"""Sets a table out in the 36 columns of a phone, a page at a time. No digit is ever dropped."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import compress

from bot.finance.expression import PRECISE, Unit
from bot.finance.solution import PastLimit
from bot.render.lines import WIDTH
from bot.render.markup import Block, Document, Monospace, bold, italic, paragraph
from bot.render.numbers import Numbers, is_scientific, round_half_up, trusted

_ROWS_PER_PAGE = 24
_MOST_ROWS_AT_ONCE = 2_000

Cells = Sequence[str]


@dataclass(frozen=True, slots=True, kw_only=True)
class Table:
    """Rows are printed only when their page is. The first column names the row.

    The `spare` columns can be worked out from the others, and go first where room is short. Then
    go the thousands separators, and last the table is split.
    """

    numbers: Numbers
    title: str
    subtitle: str
    headers: Cells
    count: int
    row: Callable[[int], Cells]
    total: Cells | None = None
    spare: tuple[int, ...] = ()
    note: str = ""

    @property
    def pages(self) -> int:
        # One row over, as with 24 periods and their start, is not worth a page.
        return max(1, -(-(self.count - 1) // _ROWS_PER_PAGE))


def cell(numbers: Numbers, value: Decimal, unit: Unit = Unit.MONEY) -> str:
    """With the same decimals all down a column, and no currency, which the subtitle has."""
    if unit is Unit.MONEY or is_scientific(value):
        return numbers.digits(numbers.rounded(value, unit))
    return numbers.with_unit(round_half_up(trusted(value), 6 if unit is Unit.RATE else 4), unit)


def page_of(table: Table, page: int) -> Document:
    """Pages count from 0."""
    is_last = page == table.pages - 1
    end = table.count if is_last else (page + 1) * _ROWS_PER_PAGE
    return _document(table, range(page * _ROWS_PER_PAGE, end), is_last)


def whole(table: Table) -> Document:
    if table.count > _MOST_ROWS_AT_ONCE:
        raise PastLimit(
            f"This table has {table.count:,} rows, and a file takes {_MOST_ROWS_AT_ONCE:,}. "
            "/export gives them all."
        )
    return _document(table, range(table.count), True)


def _document(table: Table, places: range, with_total: bool) -> Document:
    with localcontext(PRECISE):
        rows = [table.headers, *map(table.row, places)]
    total = table.total if with_total else None
    rows += [total] if total else []
    parts = _parts(rows, table.spare)
    if len(parts) > 1:
        separator = table.numbers.group_mark
        tight = [rows[0], *([text.replace(separator, "") for text in row] for row in rows[1:])]
        if len(fewer := _parts(tight, table.spare)) < len(parts):
            rows, parts = tight, fewer
    blocks: list[Block] = [paragraph(bold(table.title), "\n" + table.subtitle)]
    blocks += (_grid(rows, total is not None, columns) for columns in parts)
    if table.note:
        blocks.append(paragraph(italic(table.note)))
    return tuple(blocks)


def _widths(rows: list[Cells]) -> list[int]:
    return [max(map(len, column)) for column in zip(*rows, strict=True)]


def _parts(rows: list[Cells], spare: tuple[int, ...]) -> list[list[int]]:
    """The columns of each grid. What does not fit beside the first column goes in a grid below."""
    widths = _widths(rows)

    def fits(columns: list[int]) -> bool:
        return sum(widths[column] + 1 for column in columns) - 1 <= WIDTH

    kept = list(range(len(widths)))
    for column in spare:
        if not fits(kept):
            kept.remove(column)
    parts = [kept[:2]]
    for column in kept[2:]:
        if fits([*parts[-1], column]):
            parts[-1].append(column)
        else:
            parts.append([0, column])
    return parts


def _grid(rows: list[Cells], has_total: bool, columns: list[int]) -> Block:
    filled = [any(row[column] for column in columns[1:]) for row in rows]
    kept: list[Cells] = [[row[c] for c in columns] for row in compress(rows, filled)]
    widths = _widths(kept)
    gap = " " * max(1, min(3, (WIDTH - sum(widths)) // (len(columns) - 1)))
    # Words stand to the left and numbers to the right.
    first = str.ljust if all(row[0][:1].isalpha() for row in kept[1:]) else str.rjust
    header, *body = (
        gap.join((first(row[0], widths[0]), *map(str.rjust, row[1:], widths[1:]))).rstrip()
        for row in kept
    )
    rule = "─" * len(header)
    if has_total and filled[-1]:
        body.insert(-1, rule)
    return Monospace((header, rule, *body))

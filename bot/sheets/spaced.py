"""Gives back its tabs to a table in which a chat app has turned them into spaces."""

import re
from collections.abc import Sequence
from itertools import groupby

from bot.sheets.cells import Day, is_amount, recognise, tidy
from bot.sheets.layout import CALENDAR_YEARS
from bot.sheets.vocabulary import Role, role_of
from grammar.errors import Unclear

_LEAST_PERIODS = 3
_HEADING = re.compile(
    r"(?:(?:net|free|total|cash|money|project|discount|present) )*\S+(?: \(\S*\))?", re.I
)
_CURRENCY_SIGN = re.compile(r"(?<=[$£₹¥]) +(?=[-(\d])|(?<=[\d)]) (?=€(?!\d))")
_PERIODS = re.compile(r"\d{1,4}(?:[-–]\d{1,4})?")
_LATER_GROUP = re.compile(r"\d 0\d\d\b")


def with_tabs(lines: Sequence[str]) -> list[str]:
    """Lines that are no such table stay as they are."""
    if any("\t" in line for line in lines):
        return list(lines)
    lines = [_CURRENCY_SIGN.sub("", line) for line in lines]
    return _across(lines) or _down(lines) or lines


def _counts_up(words: Sequence[str]) -> bool:
    if len(words) < _LEAST_PERIODS or not all(w.isdecimal() and len(w) <= 4 for w in words):
        return False
    first = int(words[0])
    is_run = list(map(int, words)) == list(range(first, first + len(words)))
    return is_run and (first <= 1 or first in CALENDAR_YEARS)


def _labelled(line: str) -> tuple[str, list[str]]:
    """The words that open it, and the amounts that follow."""
    words = line.split()
    start = len(words)
    while start and is_amount(words[start - 1]):
        start -= 1
    return " ".join(words[:start]), words[start:]


def _across(lines: list[str]) -> list[str] | None:
    rows = list(map(_labelled, lines))
    top = next((place for place, (_, amounts) in enumerate(rows) if amounts), len(rows))
    if top + 1 >= len(rows) or len(rows[top + 1][1]) < 2:
        return None
    label, periods = rows[top]
    if not _counts_up(periods) or (label and role_of(label) is not Role.PERIOD):
        return None
    table = list(lines)
    for place, (label, amounts) in enumerate(rows[top:], top):
        if len(amounts) == len(periods):
            table[place] = "\t".join((label, *amounts))
        elif len(amounts) > 1:
            raise _lost(place - top + 1)
    return table


def _down(lines: list[str]) -> list[str] | None:
    start = 0
    for is_row, run in groupby(lines, _is_row):
        rows = list(run)
        times = [row.split()[0] for row in rows] if is_row else []
        is_dated = len(times) > 1 and not any(map(_PERIODS.fullmatch, times))
        headings = _headings(lines[start - 1]) if start and len(times) > 1 else []
        if headings or is_dated or _counts_up(times):
            if (cells := _cells(rows, len(headings))) is None:
                return None
            if len(headings) < len(cells[0]):
                headings = lines[start - 1].split() if headings else []
            table = ["\t".join(row) for row in (headings, *cells) if row]
            return [*lines[: start - bool(headings)], *table, *lines[start + len(rows) :]]
        start += len(rows)
    return None


def _headings(line: str) -> list[str]:
    """Empty unless it opens with the heading of periods or dates."""
    time, *others = _HEADING.findall(line) or [""]
    if not others or role_of(time) not in (Role.PERIOD, Role.DATE):
        return []
    are_several = sum(bool(role_of(other)) for other in others) > 1 or "project" in line.lower()
    return [time, *others] if are_several else [time, " ".join(others)]


def _is_row(line: str) -> bool:
    """Whether it is a period or a date, and then amounts."""
    time, *amounts = line.split() or [""]
    is_time = bool(_PERIODS.fullmatch(time)) or isinstance(recognise(tidy(time)), Day)
    return is_time and bool(amounts) and all(map(is_amount, amounts))


def _cells(rows: list[str], width: int) -> list[list[str]] | None:
    """`width` is the count of any headings. None where there is nothing to give back."""
    words = [row.split() for row in rows]
    widths = set(map(len, words))
    if not width and widths == {2}:
        return None
    if not width and all(map(is_amount, rows)):
        raise _lost(1)
    is_grouped = any(_LATER_GROUP.search(" ".join(row[1:])) for row in words)
    pairs = [[time, " ".join(rest)] for time, *rest in words]
    if (is_grouped or width == 2) and all(is_amount(amount) for _, amount in pairs):
        return pairs
    if len(widths) == 1 and not is_grouped and (width <= 2 or widths == {width}):
        return words
    # Each tab became one space, so two in a row stand round a blank cell.
    exact = [row.split(" ") for row in rows]
    if max(map(len, exact)) == width and any("" in row[:-1] for row in exact):
        return exact
    raise _lost(next((n for n, row in enumerate(words, 1) if len(row) != width), 1))


def _lost(row: int) -> Unclear:
    return Unclear(
        f"In row {row} of the numbers I can't tell which amount belongs to which column. "
        "Give the columns headings, write 0 in the blank cells and no spaces in an amount, "
        "or send the table as a file."
    )

"""Units of time, which count a term, head a flow or say how often."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from grammar.commands.clauses import Mode
from grammar.commands.tagging.cursor import Cursor, made_number
from grammar.commands.tags import Tag

_BEFORE_ONE = {"in", "for", "over", "after", "of", "deferred"}  # "for a year", not "100 a year"


def place_time(cursor: Cursor, tag: Tag) -> Iterator[Tag]:
    last, span = cursor.last(), tag.span
    match tag.kind:
        case "a" if cursor.next().kind not in ("UNIT", "decade"):
            pass
        case "a" if last.kind in ("LINK", "CUE") and last.value in _BEFORE_ONE:
            yield made_number("1", span)
        case "a" | "per":
            yield Tag("PER", None, span)
        case "half_a_year":
            yield from (made_number("6", span), Tag("UNIT", 12, span))
        case "half":
            yield Tag("HALF", None, span)
        case "decade" if last.kind == "NUMBER":
            last.value = replace(last.value, scale=(last.value.scale or Decimal(1)) * 10)
            yield Tag("UNIT", 1, span)
        case "UNIT" if last.kind == "NUMBER" and not _is_a_heading(cursor, tag):
            of_length = cursor.ahead("LINK", "NUMBER", "UNIT") and cursor.next().value == "of"
            if tag.value is None and of_length:
                tag = Tag("_PERIODS_OF", None, cursor.waiting.pop().span)
            yield tag
        case "UNIT" if last.value == "first" and (
            cursor.said(last) == "first" or not cursor.ahead("NUMBER")
        ):
            yield from (made_number("1", span), tag)
        case "UNIT" if _names_an_edge(cursor, last):
            if last.kind == "LINK":
                last.kind, last.value = "MODE", Mode("arrears", last.span)
            yield from (Tag("PER", None, span), tag)
        case "UNIT" if last.kind != "PER":
            yield Tag("CUE", f"unit:{tag.value or 0}", span)
        case _:
            yield tag


def _is_a_heading(cursor: Cursor, unit: Tag) -> bool:
    """Whether a unit goes with what follows it, as in "years=5" and "600 year 2: 700"."""
    is_joined = cursor.last().span[1] < unit.span[0] and unit.span[1] == cursor.next().span[0]
    is_singular = is_joined or cursor.said(unit) in ("year", "period", "month")
    is_numbered = cursor.is_list and is_singular and cursor.next().kind == "NUMBER"
    return cursor.next().value == "equals" or (is_numbered and cursor.next(2).kind != "PERCENT")


def _names_an_edge(cursor: Cursor, tag: Tag) -> bool:
    """As in "at the start of the month", but not "at the end of year 5"."""
    is_numbered = cursor.ahead("NUMBER") and cursor.next(2).kind not in ("PERCENT", "UNIT")
    return not is_numbered and tag.kind in ("MODE", "LINK") and cursor.said(tag).endswith(" of")

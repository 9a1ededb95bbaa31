"""Dashes and plus signs, which may be signs, sums or only joins."""

from collections.abc import Iterator

from grammar.commands.clauses import Mode
from grammar.commands.edits import replaced
from grammar.commands.labels import RATE_ROLES
from grammar.commands.tagging.cursor import Cursor
from grammar.commands.tags import Tag
from grammar.errors import Unclear

_DEDUCTIONS = ("down", "fee", "tax")


def place_dash(cursor: Cursor, tag: Tag) -> Iterator[Tag]:
    last, span = cursor.last(), tag.span
    is_a_flow = cursor.is_list and not (tag.kind == "DASH" and cursor.percent_ahead())
    signs = is_a_flow or (last.kind == "LINK" and last.value in ("at", "equals"))
    takes_off = tag.kind in ("DASH", "minus")
    label = _label_ahead(cursor) if takes_off else None
    if label in _DEDUCTIONS or (label == "inflation" and last.kind == "PERCENT"):
        yield Tag("LINK", "after" if label == "inflation" else "with", span)
    elif takes_off and last.kind == "PERCENT" and cursor.percent_ahead():
        yield Tag("_SUBTRACT", None, span)
    elif tag.kind == "minus" and not cursor.is_list and _is_withdrawn(cursor):
        yield Tag("CUE", "withdrawing", span)
    elif tag.kind == "DASH" and str(cursor.last(2).value).startswith("unit:"):
        raise Unclear("Is this dash a minus sign? Write “year 1: 600” or “year 1: -600”.", span)
    elif tag.kind == "HYPHEN" and last.kind == "NUMBER" and cursor.ahead("NUMBER"):
        yield Tag("LINK", "through", span)
    elif tag.kind in ("MINUS", "minus") or (signs and cursor.ahead("NUMBER")):
        yield Tag("MINUS", None, span)
    elif cursor.ahead("NUMBER"):
        choices = replaced(cursor.text, (span[0], cursor.next().span[0]), " , ", " -")
        raise Unclear("Is this dash a minus sign?", span, choices)


def place_link(cursor: Cursor, tag: Tag) -> Tag:
    if tag.value == "in" and cursor.ahead("per") and "end" in cursor.said(tag):
        return Tag("MODE", Mode("arrears", tag.span), tag.span)
    if tag.value == "plus" and cursor.last().kind == "PERCENT" and cursor.percent_ahead():
        # Not in "8% plus 1% fee", nor in "8% and 9%".
        if _label_ahead(cursor) not in RATE_ROLES and cursor.said(tag) not in ("and", "&"):
            return Tag("_ADD", None, tag.span)
    return tag


def _is_withdrawn(cursor: Cursor) -> bool:
    """As in "10000 less 200 a month"."""
    is_between = cursor.last().kind == "NUMBER" and cursor.ahead("NUMBER")
    return is_between and cursor.next(2).kind in ("a", "per", "FREQUENCY")


def _label_ahead(cursor: Cursor) -> str | None:
    """The "fee" of "1% fee" or "fee 1%", where one of these comes next."""
    size = 2 if cursor.percent_ahead() else int(cursor.ahead("NUMBER"))
    label = cursor.next(size + 1)
    is_taken = size and cursor.next(size + 2).kind == "NUMBER"
    is_taken = is_taken and cursor.next(size + 3).kind != "UNIT"
    return label.value if label.kind == "CUE" and not is_taken else None

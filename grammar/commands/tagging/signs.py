"""Dashes and plus signs, which may be signs, sums or only joins."""

from grammar.commands.clauses import Mode
from grammar.commands.labels import RATE_ROLES
from grammar.commands.tagging.cursor import Cursor
from grammar.edits import replaced
from grammar.errors import Unclear
from grammar.tokens import Token

_DEDUCTIONS = ("down", "fee", "tax")


def place_dash(cursor: Cursor, tag: Token) -> list[Token]:
    last, span = cursor.last(), tag.span
    is_a_flow = cursor.is_list and not (tag.type == "DASH" and cursor.percent_ahead())
    signs = is_a_flow or (last.type == "LINK" and last.value in ("at", "equals"))
    takes_off = tag.type in ("DASH", "minus")
    label = _label_ahead(cursor) if takes_off else None
    if label in _DEDUCTIONS or (label == "inflation" and last.type == "PERCENT"):
        return [Token("LINK", "after" if label == "inflation" else "with", span)]
    if takes_off and last.type == "PERCENT" and cursor.percent_ahead():
        return [Token("_SUBTRACT", None, span)]
    if tag.type == "minus" and not cursor.is_list and _is_withdrawn(cursor):
        return [Token("CUE", "withdrawing", span)]
    if tag.type == "DASH" and str(cursor.last(2).value).startswith("unit:"):
        raise Unclear("Is this dash a minus sign? Write “year 1: 600” or “year 1: -600”.", span)
    if tag.type == "HYPHEN" and last.type == "NUMBER" and cursor.ahead("NUMBER"):
        return [Token("LINK", "through", span)]
    if tag.type in ("MINUS", "minus") or (signs and cursor.ahead("NUMBER")):
        return [Token("MINUS", None, span)]
    if cursor.ahead("NUMBER"):
        choices = replaced(cursor.text, (span[0], cursor.next().span[0]), " , ", " -")
        raise Unclear("Is this dash a minus sign?", span, choices)
    return []


def place_link(cursor: Cursor, tag: Token) -> list[Token]:
    match tag.value:
        case "pause" | "find" if not cursor.done:
            return []
        case "in" if cursor.next().type == "per" and "end" in cursor.said(tag):
            return [Token("MODE", Mode("arrears", tag.span), tag.span)]
        case "plus" if cursor.last().type == "PERCENT" and cursor.percent_ahead():
            # Not in "8% plus 1% fee", nor in "8% and 9%".
            if _label_ahead(cursor) not in RATE_ROLES and cursor.said(tag) not in ("and", "&"):
                return [Token("_ADD", None, tag.span)]
    return [tag]


def _is_withdrawn(cursor: Cursor) -> bool:
    """As in "10000 less 200 a month"."""
    is_between = cursor.last().type == "NUMBER" and cursor.ahead("NUMBER")
    return is_between and cursor.next(2).type in ("a", "per", "FREQUENCY")


def _label_ahead(cursor: Cursor) -> str | None:
    """The "fee" of "1% fee" or "fee 1%", where one of these comes next."""
    size = 2 if cursor.percent_ahead() else int(cursor.ahead("NUMBER"))
    label = cursor.next(size + 1)
    is_taken = size and cursor.next(size + 2).type == "NUMBER"
    is_taken = is_taken and cursor.next(size + 3).type != "UNIT"
    return label.value if label.type == "CUE" and not is_taken else None

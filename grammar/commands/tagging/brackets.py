"""Brackets, which make a number negative and otherwise mean nothing."""

from grammar.commands.tagging.cursor import Cursor
from grammar.errors import Unclear
from grammar.tokens import Token, span_of


def place_bracket(cursor: Cursor, tag: Token) -> list[Token]:
    last = cursor.last()
    if tag.type == "(":
        if cursor.is_list and last.type == "NUMBER" and last.span[1] == tag.span[0]:
            raise Unclear("For a repeat write 300x5; for a negative flow, -5.", tag.span)
        if cursor.ahead("NUMBER", ")"):
            number, close = cursor.take(), cursor.take()
            return [Token("OPEN", None, tag.span), number, Token("CLOSE", None, close.span)]
    if tag.type == ")" and cursor.is_list and _is_a_bullet(cursor):
        raise Unclear("List the flows without numbering them.", span_of(last, tag))
    return []


def _is_a_bullet(cursor: Cursor) -> bool:
    return "(" not in cursor.text and cursor.next().type in ("NUMBER", "MINUS")

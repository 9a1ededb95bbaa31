"""Words that say how often, and the verbs that say of what."""

from decimal import Decimal

from grammar.commands.clauses import Frequency, Manner, whole_per_year
from grammar.commands.tagging.cursor import Cursor
from grammar.edits import replaced
from grammar.errors import Unclear
from grammar.tokens import Token, span_of


def place_frequency(cursor: Cursor, tag: Token) -> list[Token]:
    """In "60 monthly periods" it is the unit."""
    after = cursor.next()
    if after.type == "UNIT" and after.value is None and cursor.last().type == "NUMBER":
        return [Token("UNIT", tag.value.per_year, span_of(tag, cursor.take()))]
    return [tag]


def place_times(cursor: Cursor, tag: Token) -> list[Token]:
    return [Token("TIMES", Decimal(1 if tag.type == "once" else 2), tag.span)]


def place_per(cursor: Cursor, tag: Token) -> list[Token]:
    """6%/12 is 6% compounded 12 times; but 3%/6 months is not."""
    if cursor.said(tag) == "each" and cursor.last().type == "NUMBER":
        is_counted = any(each.value == "payments" for each in cursor.done)
        if is_counted and (cursor.percent_ahead() or cursor.next().type in ("LINK", "")):
            return []  # 10 payments of 250 each
    divides = cursor.last().type == "PERCENT" and cursor.said(tag) == "/" and cursor.ahead("NUMBER")
    if not divides or cursor.next().value.scale or cursor.next(2).type == "UNIT":
        return [Token("PER", None, tag.span)]
    count = cursor.take()
    per_year, span = whole_per_year(count.value.plain(), count.span), span_of(tag, count)
    return [Token("FREQUENCY", Frequency(per_year, Manner.COMPOUNDED, span), span)]


def place_verb(cursor: Cursor, tag: Token) -> list[Token]:
    """With no frequency beside it, "compounded" or "paid" is filler."""
    last = cursor.last()
    if cursor.frequency_ahead():
        return [Token(tag.type.upper(), None, tag.span)]
    if tag.type == "compounded" and last.type == "FREQUENCY":
        if last.value.manner is not Manner.PER:
            return [Token("COMPOUNDING", None, tag.span)]
    return []


def ask_about_bimonthly(cursor: Cursor, tag: Token) -> list[Token]:
    choices = replaced(cursor.text, tag.span, "semi-monthly", "6 times a year")
    raise Unclear("Does “bimonthly” mean twice a month, or every two months?", tag.span, choices)

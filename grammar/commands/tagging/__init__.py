"""Gives each token its terminal of command.lark. A word of two meanings is told by its place."""

import re
from collections.abc import Iterator
from decimal import Context as Precision
from decimal import Decimal

from lark import Token

from grammar.commands.clauses import Frequency, Manner
from grammar.commands.edits import quoted, replaced, without
from grammar.commands.syntax import whole_per_year
from grammar.commands.tagging.adjectives import with_adjectives
from grammar.commands.tagging.cues import place_cue
from grammar.commands.tagging.cursor import Cursor, made_number
from grammar.commands.tagging.signs import place_dash, place_link
from grammar.commands.tagging.times import place_time
from grammar.commands.tags import Tag, looked_up
from grammar.errors import Span, Unclear
from grammar.reading import Context
from grammar.tokens import make_token

_PERCENT, _BASIS_POINT = Decimal("0.01"), Decimal("0.0001")
_ANS_DIGITS = Precision(prec=20)
_BEFORE_A_TERM = ("in", "for", "over", "after")
_NOTHING_MORE = re.compile(r"\W*(?:is |will )?(?:it|that|this)?(?: be)?\W*", re.IGNORECASE)


def tag(text: str, tokens: list[Token], context: Context, *, is_list: bool) -> list[Token]:
    cursor = Cursor(text, looked_up(text, tokens), context, is_list)
    while cursor.waiting:
        for each in _place(cursor, cursor.waiting.pop()):
            cursor.done.append(each)
    return [make_token(each.kind, each.value, each.span) for each in with_adjectives(cursor.done)]


def _place(cursor: Cursor, tag: Tag) -> Iterator[Tag]:
    last, span = cursor.last(), tag.span
    match tag.kind:
        case "NUMBER" if cursor.ahead("repeat") and cursor.next(2).kind in ("a", "per"):
            yield Tag("TIMES", tag.value.plain(), (span[0], cursor.waiting.pop().span[1]))
        case "NUMBER" if tag.value.may_be_months and last.kind == "PER":
            yield from (tag, Tag("UNIT", 12, span))
        case "NUMBER" if cursor.ahead("ordinal", "CUE") and cursor.next(2).value == "payment":
            cursor.waiting.pop()
            yield from (cursor.waiting.pop(), tag)
        case "ordinal":
            counted = (last.span[0], span[1])
            message = f"I found no use for {quoted(cursor.text, counted)}. Give a plain number."
            raise Unclear(message, counted, without(cursor.text, span))
        case "FREQUENCY" if last.kind == "NUMBER" and _periods_ahead(cursor):
            yield Tag("UNIT", tag.value.per_year, (span[0], cursor.waiting.pop().span[1]))
        case "once" | "twice":
            yield Tag("TIMES", Decimal(1 if tag.kind == "once" else 2), span)
        case "PERCENT" | "bps":
            yield Tag("PERCENT", _PERCENT if tag.kind == "PERCENT" else _BASIS_POINT, span)
        case "per" if last.kind == "PERCENT" and _divides_by_a_count(cursor, tag):
            count = cursor.waiting.pop()
            per_year = whole_per_year(count.value.plain(), count.span)
            span = (span[0], count.span[1])
            yield Tag("FREQUENCY", Frequency(per_year, Manner.COMPOUNDED, span), span)
        case "a" | "per" | "UNIT" | "half" | "half_a_year" | "decade":
            yield from place_time(cursor, tag)
        case "MINUS" | "minus" | "DASH" | "HYPHEN":
            yield from place_dash(cursor, tag)
        case "LINK" if tag.value in ("pause", "find") and not cursor.done:
            pass
        case "LINK":
            yield place_link(cursor, tag)
        case "CUE" | "j":
            yield from place_cue(cursor, tag)
        case "asks":  # after the facts, it marks the question
            is_late = cursor.first_number is not None and cursor.first_number < span
            if is_late and not _NOTHING_MORE.fullmatch(cursor.text, span[1]):
                yield Tag("LINK", "find", span)
        case "lettered":
            choices = replaced(cursor.text, span, "fv=", "pmt=")
            raise Unclear("Is A the sum at the end, or the regular payment?", span, choices)
        case "MODE" if tag.value.name == "due" and _opens_a_period(cursor, tag):
            unit, number = cursor.waiting.pop(), cursor.waiting.pop()
            earlier = made_number(str(number.value.plain() - 1), number.span)
            cursor.waiting += [earlier, unit, Tag("LINK", "in", span)]
        case "MODE" if tag.value.name == "due" and _is_payable(cursor, tag):
            yield Tag("PAID", None, span)
        case "compounded" | "paid" if cursor.frequency_ahead():
            yield Tag(tag.kind.upper(), None, span)
        case "compounded" if last.kind == "FREQUENCY" and last.value.manner is not Manner.PER:
            yield Tag("COMPOUNDING", None, span)
        case "(" if cursor.is_list and last.kind == "NUMBER" and last.span[1] == span[0]:
            raise Unclear("For a repeat write 300x5; for a negative flow, -5.", span)
        case "(" if cursor.ahead("NUMBER", ")"):
            number, close = cursor.waiting.pop(), cursor.waiting.pop()
            yield from (Tag("OPEN", None, span), number, Tag("CLOSE", None, close.span))
        case "last" if cursor.next().value == "payment":
            raise Unclear("Give the next payment, not the last one.", span)
        case "last" if last.kind == "LINK" and last.value != "to":
            message = "Name that time from the start, as in “year 5” or “payments 49 to 60”."
            raise Unclear(message, span)
        case "need" if cursor.ahead("NUMBER", "LINK") and cursor.next(2).value in ("in", "after"):
            yield Tag("CUE", "target", span)
        case ")" if cursor.is_list and _is_a_bullet(cursor):
            raise Unclear("List the flows without numbering them.", (last.span[0], span[1]))
        case "last" | "need" | "compounded" | "paid" | "(" | ")" | "[" | "]" | "{" | "}":
            pass
        case "repeat" if _is_a_run(cursor, tag):
            if last.kind == "NUMBER":
                yield from (Tag("PER", None, span), Tag("UNIT", cursor.next(2).value, span))
            yield Tag("LINK", "for", span)
        case "repeat":
            yield Tag("_REPEAT", None, span)
        case "ans":
            yield from _ans(cursor, span)
        case "bimonthly":
            choices = replaced(cursor.text, span, "semi-monthly", "6 times a year")
            question = "Does “bimonthly” mean twice a month, or every two months?"
            raise Unclear(question, span, choices)
        case _:
            yield tag


def _divides_by_a_count(cursor: Cursor, tag: Tag) -> bool:
    """As in 6%/12, which is 6% compounded 12 times; but not 3%/6 months."""
    is_count = cursor.ahead("NUMBER") and not cursor.next().value.scale
    return cursor.said(tag) == "/" and is_count and cursor.next(2).kind != "UNIT"


def _is_a_run(cursor: Cursor, times: Tag) -> bool:
    """As in "500 x 60 months", but not "in 5 x 12 months"."""
    is_term = cursor.last().kind == "NUMBER" and cursor.last(2).value in _BEFORE_A_TERM
    return cursor.ahead("NUMBER", "UNIT") and cursor.said(times) != "times" and not is_term


def _periods_ahead(cursor: Cursor) -> bool:
    return cursor.ahead("UNIT") and cursor.next().value is None


def _is_a_bullet(cursor: Cursor) -> bool:
    return "(" not in cursor.text and cursor.next().kind in ("NUMBER", "MINUS")


def _opens_a_period(cursor: Cursor, tag: Tag) -> bool:
    """The start of year 3 is the end of year 2."""
    if not (cursor.said(tag).endswith(" of") and cursor.ahead("UNIT", "NUMBER")):
        return False
    number = cursor.next(2).value
    is_small = number.digits.isdecimal() and len(number.digits) < 3 and not number.scale
    return is_small and cursor.next(3).kind not in ("PERCENT", "UNIT")


def _is_payable(cursor: Cursor, tag: Tag) -> bool:
    """In "100 due monthly" the word says nothing of the start of the month."""
    is_bare = cursor.said(tag) == "due"
    last = cursor.last()
    return (
        is_bare
        and (last.kind == "NUMBER" or last.value in ("payment", "payments"))
        and cursor.frequency_ahead()
    )


def _ans(cursor: Cursor, span: Span) -> Iterator[Tag]:
    ans = cursor.context.ans
    if ans is None:
        raise Unclear("“ans” is your last result, and there is none yet.", span)
    if ans < 0 and (cursor.is_list or cursor.context.ans_is_rate):
        if cursor.last().kind == "MINUS":
            cursor.done.pop()
        else:
            yield Tag("MINUS", None, span)
    yield made_number(f"{_ANS_DIGITS.abs(ans):f}", span)
    if cursor.context.ans_is_rate:
        if cursor.ahead("PERCENT"):
            cursor.waiting.pop()
        yield Tag("PERCENT", Decimal(1), span)

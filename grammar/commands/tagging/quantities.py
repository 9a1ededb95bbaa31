"""Numbers, and the marks that go with one: a percent sign, a repeat, an ordinal ending."""

from decimal import Context, Decimal

from grammar.commands.tagging.cursor import Cursor, made_number
from grammar.edits import quoted, without
from grammar.errors import Unclear
from grammar.tokens import Token, span_of

_FRACTIONS = {"PERCENT": Decimal("0.01"), "bps": Decimal("0.0001")}
_ANS_DIGITS = Context(prec=20)
_RETURNS = ("rate", "growth", "yield", "interest")
_BEFORE_A_TERM = ("in", "for", "over", "after")


def place_number(cursor: Cursor, tag: Token) -> list[Token]:
    after = cursor.next().type
    if after == "repeat" and cursor.next(2).type in ("a", "per"):
        return [Token("TIMES", tag.value.plain(), span_of(tag, cursor.take()))]
    if tag.value.may_be_months and cursor.last().type == "PER":
        return [tag, Token("UNIT", 12, tag.span)]
    if after == "ordinal" and cursor.next(2).value == "payment":
        cursor.take()
        return [cursor.take(), tag]
    return [tag]


def refuse_ordinal(cursor: Cursor, tag: Token) -> list[Token]:
    counted = span_of(cursor.last(), tag)
    message = f"I found no use for {quoted(cursor.text, counted)}. Give a plain number."
    raise Unclear(message, counted, without(cursor.text, tag.span))


def place_percent(cursor: Cursor, tag: Token) -> list[Token]:
    return [Token("PERCENT", _FRACTIONS[tag.type], tag.span)]


def place_total(cursor: Cursor, tag: Token) -> list[Token]:
    """Filler, but not in "20% in total" or "total return 20%": that is no yearly rate."""
    ahead = [each for each in reversed(cursor.waiting[-5:]) if each.value not in ("of", "equals")]
    types = [each.type for each in ahead]
    names_a_return = types[:1] == ["CUE"] and ahead[0].value in _RETURNS
    if names_a_return and types[1:3] == ["NUMBER", "PERCENT"]:
        is_of_a_rate = types[3:4] not in (["FREQUENCY"], ["per"], ["a"])
    else:
        before = cursor.last(2 if cursor.last().value == "in" else 1)
        names_a_sum = types[:1] in (["NUMBER"], ["CUE"]) and not names_a_return
        is_of_a_rate = before.type == "PERCENT" and not names_a_sum
    if is_of_a_rate:
        message = "Is that a yearly rate? If it is for the whole term, make the term “1 period”."
        raise Unclear(message, tag.span, without(cursor.text, tag.span))
    return []


def place_repeat(cursor: Cursor, tag: Token) -> list[Token]:
    """The x of "300x5"; of "500 x 60 months", which is a run; and of "in 5 x 12 months"."""
    follows_a_number = cursor.last().type == "NUMBER"
    is_term = follows_a_number and cursor.last(2).value in _BEFORE_A_TERM
    if is_term or not cursor.ahead("NUMBER", "UNIT") or cursor.said(tag) == "times":
        return [Token("_REPEAT", None, tag.span)]
    often = [Token("PER", None, tag.span), Token("UNIT", cursor.next(2).value, tag.span)]
    return [*(often if follows_a_number else []), Token("LINK", "for", tag.span)]


def place_ans(cursor: Cursor, tag: Token) -> list[Token]:
    ans, is_rate = cursor.context.ans, cursor.context.ans_is_rate
    if ans is None:
        raise Unclear("“ans” is your last result, and there is none yet.", tag.span)
    placed = [made_number(f"{_ANS_DIGITS.abs(ans):f}", tag.span)]
    if ans < 0 and (cursor.is_list or is_rate):
        if cursor.last().type == "MINUS":
            cursor.done.pop()
        else:
            placed.insert(0, Token("MINUS", None, tag.span))
    if is_rate:
        if cursor.ahead("PERCENT"):
            cursor.take()
        placed.append(Token("PERCENT", Decimal(1), tag.span))
    return placed

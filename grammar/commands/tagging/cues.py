"""Cues whose meaning depends on their neighbours."""

from collections.abc import Iterator

from grammar.commands.clauses import Frequency, Manner
from grammar.commands.roles import QUESTIONS
from grammar.commands.tagging.cursor import Cursor, made_number
from grammar.commands.tags import Tag

_DIRECTIONS = {
    "deposits": "saving",
    "plan": "sip",
    "withdrawals": "withdrawing",
    "repayments": "repay",
}


def place_cue(cursor: Cursor, tag: Tag) -> Iterator[Tag]:
    if cursor.last().kind == "PER" and tag.value in ("compoundings", "payment"):
        yield Tag("UNIT", 12 if tag.value == "compoundings" else None, tag.span)
    elif tag.value == "flows" and cursor.ahead("NUMBER") and cursor.next().span[0] == tag.span[1]:
        yield Tag("CUE", "unit:0", tag.span)  # CF0, CF1
    elif tag.value in _DIRECTIONS:
        # Last of all, the direction names no value.
        cursor.waiting.insert(0, Tag("CUE", _DIRECTIONS[tag.value], tag.span))
        yield Tag("CUE", "payments", tag.span)
    elif tag.value == "first" and cursor.said(tag).endswith("payment") and _is_part(cursor):
        yield from (Tag("CUE", "payment", tag.span), made_number("1", (tag.span[1],) * 2))
    elif tag.value == "loan" and cursor.said(tag).endswith("amount") and _follows_a_payment(cursor):
        yield from (Tag("LINK", "find", tag.span), Tag("CUE", "pv", tag.span))
    elif cursor.said(tag) == "deposit" and cursor.is_loan:
        yield Tag("CUE", "down", tag.span)
    elif cursor.said(tag) in ("discount", "wacc") and _names_the_rate(cursor, tag):
        yield Tag("CUE", "rate", tag.span)
    elif tag.value in ("j", "rate") and (frequency := _index(cursor, tag)):
        yield from (Tag("ADJECTIVE", frequency, tag.span), Tag("CUE", "rate", frequency.span))
    else:
        yield Tag("CUE", "rate", tag.span) if tag.kind == "j" else tag


def _follows_a_payment(cursor: Cursor) -> bool:
    """As the question does in "emi 10000 5y 9% loan amount"."""
    is_last = all(each.kind == "LINK" for each in cursor.waiting[-2:])
    has_sum = is_last and sum(each.kind == "NUMBER" for each in cursor.done) == 3
    return has_sum and any(each.value in ("emi", "pmt", "payment") for each in cursor.done[:2])


def _is_part(cursor: Cursor) -> bool:
    """As in "interest in the first payment"."""
    return cursor.last().kind == "LINK" and cursor.last(2).value in ("interest", "principal")


def _names_the_rate(cursor: Cursor, tag: Tag) -> bool:
    """After a single sum, "8% discount" may be a rate of discount, which is not read."""
    follows = cursor.last().kind == "PERCENT" and (cursor.is_list or tag.value == "wacc")
    is_asked = any(each.kind == "CUE" and each.value in QUESTIONS for each in cursor.done)
    return is_asked and (follows or cursor.percent_ahead() or cursor.next().value == "equals")


def _index(cursor: Cursor, tag: Tag) -> Frequency | None:
    """The 4 of the actuaries' j4 and i(4)."""
    forms = [("(", "NUMBER", ")"), ("^", "(", "NUMBER", ")")]
    if tag.kind == "j" and cursor.next().span[0] == tag.span[1]:
        forms.append(("NUMBER",))
    for form in forms:
        count = cursor.next(form.index("NUMBER") + 1).value
        if cursor.ahead(*form) and count.digits.isdecimal() and 0 < len(count.digits) < 4:
            end = cursor.next(len(form)).span[1]
            del cursor.waiting[-len(form) :]
            return Frequency(max(int(count.digits), 1), Manner.COMPOUNDED, (tag.span[0], end))
    return None

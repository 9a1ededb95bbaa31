"""What a follow-up changed, and what that did to the answer."""

from decimal import Decimal
from difflib import SequenceMatcher

from bot.finance.expression import Unit
from bot.render.markup import Document, italic, paragraph
from bot.render.numbers import EXACT, Numbers
from bot.render.reply import Reply
from bot.render.style import Style
from bot.store.memory import Exchange

_LONGEST_COMPARED = 300
_LONGEST_CHANGE = 80


def with_difference(reply: Reply, before: Exchange, style: Style) -> Document:
    """The reply's document, with the difference straight after the answer."""
    old = before.data["queries"]
    # The last part of a problem is the one that is followed up, and the one with the result.
    lines = [
        _changed_words(old[-1], reply.commands[-1]) if reply.commands else "",
        _changed_result(reply, before, style),
    ]
    text = "\n".join(filter(None, lines))
    if not text or len(reply.readings) > 1:
        return reply.document
    return (reply.document[0], paragraph(italic(text)), *reply.document[1:])


def _changed_words(old: object, new: str) -> str:
    if not isinstance(old, str) or max(len(old), len(new)) > _LONGEST_COMPARED:
        return ""
    was, now = old.split(), new.split()
    changes = []
    for change, start, end, new_start, new_end in SequenceMatcher(None, was, now).get_opcodes():
        gone, come = " ".join(was[start:end]), " ".join(now[new_start:new_end])
        if change != "equal":
            changes.append(
                f"{gone} → {come}" if gone and come else f"+ {come}" if come else f"no “{gone}”"
            )
    text = "; ".join(changes)
    return f"Changed: {text}" if 0 < len(text) <= _LONGEST_CHANGE else ""


def _changed_result(reply: Reply, before: Exchange, style: Style) -> str:
    if not reply.solutions or before.result is None or "roots" in before.data:
        return ""
    new, *other_roots = reply.solutions[-1].answers
    if other_roots or (new.unit, new.symbol) != (before.data["unit"], before.data["symbol"]):
        return ""
    if "has_tool_sign" in before.data and Decimal(before.result) * new.value < 0:
        return ""
    numbers = Numbers(style, reply.solutions[-1].currency)
    # Of the printed figures, so that the three add up on a calculator.
    was = numbers.rounded(Decimal(before.result), new.unit)
    change = EXACT.subtract(numbers.rounded(new.value, new.unit), was)
    if not change:
        return "The same as before"
    size = numbers.quantity(change.copy_abs(), new.unit)
    if new.unit is Unit.RATE:
        size = size.removesuffix("%") + " points"
    return f"Was {numbers.with_unit(was, new.unit)}: {'up' if change > 0 else 'down'} {size}"

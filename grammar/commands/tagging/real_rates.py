"""“nominal 10% inflation 4% real rate”: three labels and two rates, with the question last."""

from grammar.commands.tagging.cursor import Cursor
from grammar.errors import Unclear
from grammar.tokens import Token, span_of

_SKIPPED = ("rate", "interest", "pause", "equals", "of", "plus")
_MARKS = ("asks", "ask", "find")


def place_inflation(cursor: Cursor, tag: Token) -> list[Token]:
    """Where the question comes last, move it to the front."""
    before = [each for each in cursor.done if each.value not in _SKIPPED]
    after = [each for each in reversed(cursor.waiting) if each.value not in _SKIPPED]
    unmarked = [each for each in after if each.type not in _MARKS and each.value not in _MARKS]
    shape = [_label(each) for each in (*before, *unmarked)]
    if shape[1:-1] != ["NUMBER", "PERCENT"] * 2 or {shape[0], shape[-1]} != {"nominal", "real"}:
        return [tag]
    given, *rate = before
    *inflation, asked = unmarked
    if len(after) == len(unmarked):
        raise _ask_which(cursor.text, rate, inflation, opens_with_real=shape[0] == "real")
    cursor.done[:] = [asked, given, *rate] if shape[-1] == "nominal" else [asked, *rate]
    cursor.waiting[:] = reversed(inflation)
    return [tag]


def _label(tag: Token) -> str:
    if tag.type == "MODE":
        return str(tag.value.name)
    return str(tag.value) if tag.type == "CUE" else tag.type


def _ask_which(
    text: str, one: list[Token], other: list[Token], *, opens_with_real: bool
) -> Unclear:
    first, second = (text[slice(*span_of(*rate))] for rate in (one, other))
    questions = ("nominal real", "real rate") if opens_with_real else ("real rate", "nominal real")
    choices = (
        f"{questions[0]} {first} inflation {second}",
        f"{questions[1]} {second} inflation {first}",
    )
    return Unclear("Which rate shall I find: the real one, or the nominal one?", None, choices)

"""Text to readings: as a formula or registers, else as a command, else as a word problem."""

import re
from collections.abc import Iterable
from dataclasses import replace

from grammar.characters import normalise
from grammar.commands.amending import amend
from grammar.commands.command import read_command
from grammar.commands.edits import quoted, replaced
from grammar.commands.lexicon import nearest_words
from grammar.commands.questions import NoQuestion
from grammar.commands.roles import QUESTIONS
from grammar.commands.tagging import UnknownWords
from grammar.errors import Fact, Invalid, QueryError, Unclear
from grammar.limits import MAX_BRACKET_DEPTH, MAX_CHARACTERS
from grammar.reading import Context, Reading
from grammar.spelling import spell
from grammar.tools import read_registers, read_tool

__all__ = ["amend", "complete", "is_question", "read"]

EXAMPLE = "pv 50000 in 5y at 8% quarterly"
_PART_MARK = " | "
_MAX_PARTS = 8
_MAX_CHOICES = 4
_FEW_UNKNOWN_WORDS = 2
_SIGNED_REGISTER = re.compile(r"\b(?:pv|fv|pmt)\s*[=:]\s*\W?-", re.IGNORECASE)
_LEADS = {
    Fact.RATE: "at ",
    Fact.TERM: "for ",
    Fact.TARGET: "to ",
    Fact.PAYMENT: "paying ",
}


def read(text: str, context: Context) -> tuple[Reading, ...]:
    """One reading, or one for each part of a problem. Raises QueryError."""
    _check_limits(text)
    try:
        if _PART_MARK in text:
            return _read_parts(text, context)
        return _read(text, context)
    except QueryError as error:
        error.choices = _that_run(error.choices, context)
        raise


def is_question(text: str, context: Context) -> bool:
    """Whether it is clearly a whole question, and no chatter."""
    if len(text) > MAX_CHARACTERS or (sum(map(str.isdigit, text)) == 0 and "percent" not in text):
        return False
    try:
        _check_limits(text)
        _read(text, context)
    except QueryError:
        return False
    return True


def complete(question: str, fact: Fact, reply: str) -> str:
    """The question with the fact that it lacked, to be read again."""
    question, reply = question.strip(), reply.strip()
    if fact is Fact.QUESTION:
        return f"{reply.rstrip('?')} {question}"
    if fact is Fact.TERM and re.fullmatch(r"[\d.,]+", reply):
        reply += " years"
    lead = _LEADS.get(fact, "") if re.match(r"\W{0,2}\d", normalise(reply)) else ""
    return f"{question}, {lead}{reply}"


def _check_limits(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise Invalid(f"A question can be at most {MAX_CHARACTERS:,} characters long.")
    if not text.strip():
        raise Invalid("There is no question here.", None, (EXAMPLE,))
    depth = 0
    for bracket in re.finditer(r"[(\[{]|([)\]}])", normalise(text)):
        depth = max(depth - 1, 0) if bracket[1] else depth + 1
        if depth > MAX_BRACKET_DEPTH:
            raise Invalid(f"Brackets can be at most {MAX_BRACKET_DEPTH} deep.", bracket.span())


def _read_parts(text: str, context: Context) -> tuple[Reading, ...]:
    """The reading of a problem in parts, asked back."""
    parts = text.split(_PART_MARK)
    if len(parts) > _MAX_PARTS:
        raise Invalid(f"A message can hold at most {_MAX_PARTS} questions.")
    try:
        readings = [_read_exact(part, context) for part in parts]
    except QueryError:
        return _read(text, context)
    return tuple(replace(each, part=chr(ord("a") + at)) for at, each in enumerate(readings))


def _read_exact(text: str, context: Context) -> Reading:
    if reading := read_tool(text, context):
        return reading
    if "=" in text and _SIGNED_REGISTER.search(normalise(text)):
        return read_registers(text, context)
    return read_command(text, context)


def _read(text: str, context: Context) -> tuple[Reading, ...]:
    try:
        return (_read_exact(text, context),)
    except UnknownWords as unknown:
        return _read_with_unknown_words(text, context, unknown)
    except NoQuestion as error:
        # "How much will 1000 be worth in 5y at 8%?" is all known words, and yet prose.
        if readings := _as_prose(text, context, only_whole=True):
            return readings
        raise error from None


def _read_with_unknown_words(
    text: str, context: Context, unknown: UnknownWords
) -> tuple[Reading, ...]:
    """A mistyped command is never rescued by dropping the word that failed."""
    spans = unknown.spans
    if len(spans) <= _FEW_UNKNOWN_WORDS:
        slips = [(span, nearest_words(text[slice(*span)].lower())[:3]) for span in spans]
        is_command = unknown.opening in QUESTIONS and len(text.split()) < 16
        for span, words in slips:
            is_long = span[1] - span[0] > 3
            choices = _that_run(replaced(text, span, *words), context) if words else ()
            if words and (is_command or (choices and (is_long or span[0] == 0))):
                word = next(
                    (w for w in words if _that_run(replaced(text, span, w), context)), words[0]
                )
                question = f"I don't know {quoted(text, span)}. Did you mean “{word}”?"
                raise Unclear(question, span, choices)
        if is_command:
            for span in reversed(spans):
                text = replaced(text, span, " ")[0]
            unknown.message += " I expected an amount, a term, a rate or how often it compounds."
            unknown.choices = (text,)
            raise unknown
    if readings := _as_prose(text, context, only_whole=False):
        return readings
    unknown.message += " Ask with an amount, a term and a rate, or paste a whole problem."
    unknown.choices = (EXAMPLE,)
    raise unknown


def _as_prose(text: str, context: Context, *, only_whole: bool) -> tuple[Reading, ...]:
    from grammar.prose import read_prose

    try:
        return read_prose(text, context)
    except QueryError as error:
        if only_whole or (isinstance(error, Invalid) and error.span is None):
            return ()
        raise


def _that_run(choices: Iterable[str], context: Context, *, again: bool = True) -> tuple[str, ...]:
    """The choices that run, spelled canonically. One that is itself unclear gives its own."""
    commands: list[str] = []
    for choice in choices:
        try:
            parts = choice.split(_PART_MARK)
            commands.append(_PART_MARK.join(spell(_read_exact(p, context).query) for p in parts))
        except QueryError as error:
            if again and len(choice) < 1000:
                commands += _completed(error, context)
    return tuple(dict.fromkeys(commands))[:_MAX_CHOICES]


def _completed(error: QueryError, context: Context) -> tuple[str, ...]:
    for _ in range(3):
        if len(error.choices) != 1:
            break
        try:
            return (spell(_read_exact(error.choices[0], context).query),)
        except QueryError as further:
            error = further
    return () if isinstance(error, NoQuestion) else _that_run(error.choices, context, again=False)

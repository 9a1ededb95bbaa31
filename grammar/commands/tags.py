"""Looks up each word of a command. One that is not known stops the reading."""

import unicodedata
from dataclasses import dataclass
from typing import Any

from lark import Token

from grammar.commands.clauses import Frequency, Manner, Mode
from grammar.commands.edits import quoted
from grammar.commands.lexicon import FILLER, look_up
from grammar.errors import Invalid, Span
from grammar.tokens import make_token, scan, span_of

_ORDINAL_ENDINGS = ("st", "nd", "rd", "th")


@dataclass(slots=True)
class Tag:
    """`kind` is a terminal, or until its place decides, a key of [others] in words.toml."""

    kind: str
    value: Any
    span: Span


NOTHING = Tag("", None, (0, 0))


class UnknownWords(Invalid):
    def __init__(self, text: str, spans: list[Span], opening: str | None) -> None:
        super().__init__(f"I don't know {quoted(text, spans[0])}.", spans[0])
        self.spans = spans
        self.opening = opening  # the cue that the text starts with, filler aside


def looked_up(text: str, tokens: list[Token]) -> list[Tag]:
    tokens = [token for token in tokens if token.value != "the" and not _is_emoji(token)]
    words = [_word(text, token) for token in tokens]
    tags: list[Tag] = []
    unknown: list[Span] = []
    at = 0
    while at < len(tokens):
        token, end = tokens[at], at + 1
        if words[at] in _ORDINAL_ENDINGS and _ends_a_number(token, tags):
            tags.append(Tag("ordinal", None, span_of(token)))
        elif found := look_up(words, at):
            entry, end = found
            span = span_of(token, tokens[end - 1])
            if entry[0] == "aliases":
                tags += looked_up(text, [_moved(each, span) for each in scan(entry[1])])
            elif entry != FILLER:
                tags.append(_entry_tag(*entry, span))
            elif words[at:end] == ["a"]:
                tags.append(Tag("a", None, span))
        elif token.type in ("WORD", "MARK", "CURRENCY") and token.value not in "()[]{}^j":
            unknown.append(span_of(token))
        else:
            kind = token.value if token.type in ("WORD", "MARK") else token.type
            tags.append(Tag(kind, token.value, span_of(token)))
        at = end
    if unknown:
        first = next((each for each in tags if each.kind not in ("a", "asks", "need")), NOTHING)
        opens = first.kind in ("CUE", "MODE") and first.span < unknown[0]
        opening = "rate" if first.kind == "MODE" else first.value
        raise UnknownWords(text, unknown, opening if opens else None)
    return tags


def _is_emoji(token: Token) -> bool:
    """Faces and hands, but not the older symbols, among which are ➖ and ✖."""
    is_late = token.type == "MARK" and token.value > "\U0001f300"
    return is_late and unicodedata.category(token.value) in ("So", "Sk")


def _ends_a_number(token: Token, tags: list[Tag]) -> bool:
    return bool(tags) and tags[-1].kind == "NUMBER" and tags[-1].span[1] == token.start_pos


def _moved(token: Token, span: Span) -> Token:
    if token.type == "NUMBER":
        token.value.span = span
    return make_token(token.type, token.value, span)


def _word(text: str, token: Token) -> str:
    if token.type != "NUMBER":
        return str(token.value)
    return text[slice(*span_of(token))].lower() if token.value.in_words else str(token.value.digits)


def _entry_tag(section: str, key: str, span: Span) -> Tag:
    match section:
        case "cues":
            return Tag("CUE", key, span)
        case "links":
            return Tag("LINK", key, span)
        case "modes":
            return Tag("MODE", Mode(key, span), span)
        case "adverb" | "per" | "annual":
            return Tag("FREQUENCY", Frequency(int(key), Manner[section.upper()], span), span)
        case "units":
            return Tag("UNIT", int(key) or None, span)
        case _:
            return Tag(key, None, span)

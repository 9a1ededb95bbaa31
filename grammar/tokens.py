"""Text to tokens, for commands and word problems alike.

A token's type is a terminal of terminals.lark, and its offsets are those of the text as typed.
A NUMBER's value is a Numeral, which takes in number words, digit groups, a scale and a currency.
The other values are the text in lower case; "percent" and "per cent" are a PERCENT.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from lark import Token

from grammar.characters import normalise
from grammar.currency import CURRENCIES, common_currency
from grammar.errors import Span
from grammar.number_words import FIRST_WORDS, SCALES, read_part, read_words
from grammar.numbers import EXACT, Numeral
from grammar.parsers import load_parser

_LOWER = {code: code + 32 for code in range(ord("A"), ord("Z") + 1)}
_LETTER_SCALES = {"k": 3, "l": 5, "m": 6, "mm": 6, "b": 9}
_SCALES = SCALES | {letter: Decimal(10**power) for letter, power in _LETTER_SCALES.items()}
_PERCENT_WORDS = {"percent", "pct", "pc"}
_LETTER_CURRENCIES = {"P": "₱", "R": "ZAR", "N": "₦"}  # only as in P50,000
_NEXT_GROUP = re.compile(r"\d{3}(?:[.,]\d+)?")
_COUNTED = re.compile(r"%|bps?$|(?:payment|period|month|mo|week|day|year|yr)s?$")


def scan(text: str, *, spaces_group: bool = True) -> list[Token]:
    """Where `spaces_group` is false, as in a list, `300 400` is two numbers."""
    plain = normalise(text)
    tokens = _without_inner_hyphens(_lex(plain.translate(_LOWER)))
    return _with_currencies(list(_Scanner(plain, tokens, spaces_group).fused()), plain)


def span_of(first: Token, last: Token | None = None) -> Span:
    return first.start_pos or 0, (first if last is None else last).end_pos or 0


def make_token(kind: str, value: Any, span: Span) -> Token:
    token = Token(kind, "", span[0], end_pos=span[1])
    token.value = value
    return token


@cache
def _terminals() -> re.Pattern[str]:
    # Lark.lex would build its lexer anew on each call, and count lines that nothing here needs.
    terminals = load_parser(Path(__file__).with_name("terminals.lark"), lexer="basic").terminals
    ranked = sorted(terminals, key=lambda terminal: -terminal.priority)
    return re.compile("|".join(f"(?P<{each.name}>{each.pattern.to_regexp()})" for each in ranked))


def _lex(text: str) -> list[Token]:
    return [
        Token(match.lastgroup or "", match[0], match.start(), end_pos=match.end())
        for match in _terminals().finditer(text)
        if match.lastgroup != "ONLY"
    ]


def _without_inner_hyphens(tokens: list[Token]) -> list[Token]:
    """Drop the hyphen of "30-year" and "half-yearly"; keep that of "1-12"."""
    return [
        token
        for token, following in zip(tokens, [*tokens[1:], None], strict=False)
        if not (token.type == "HYPHEN" and following is not None and following.type == "WORD")
    ]


class _Scanner:
    def __init__(self, text: str, tokens: list[Token], spaces_group: bool) -> None:
        self.text = text
        self.tokens = tokens
        self.words = [token.value for token in tokens] + ["", ""]
        self.spaces_group = spaces_group

    def fused(self) -> Iterator[Token]:
        at = 0
        while at < len(self.tokens):
            token, word = self.tokens[at], self.words[at]
            end = at + 1
            if number := self._number(at):
                numeral, end = number
                token = make_token("NUMBER", numeral, numeral.span)
            elif word in _PERCENT_WORDS or (word == "per" and self.words[end] == "cent"):
                end += word == "per"
                token = make_token("PERCENT", "%", self._span(at, end))
            yield token
            at = end

    def _number(self, at: int) -> tuple[Numeral, int] | None:
        if self.tokens[at].type == "NUMBER":
            return self._in_digits(at)
        if self.words[at] in FIRST_WORDS and (found := read_words(self.words, at)):
            value, end = found
            return Numeral(f"{value.normalize(EXACT):f}", self._span(at, end), in_words=True), end
        return None

    def _in_digits(self, start: int) -> tuple[Numeral, int]:
        digits, end = self.words[start], start + 1
        if len(digits) <= 3 and digits.isdecimal():
            while self._continues_group(end):
                digits, end = f"{digits} {self.words[end]}", end + 1
        numeral = Numeral(digits, (0, 0))
        if self.words[end] == "and" and digits.isdecimal():
            part, end = read_part(self.words, end)
            numeral.digits += f"{part:f}"[1:]
        word = self.words[end]
        if word in _SCALES and self.words[end + 1] != "=":
            numeral.scale, numeral.may_be_months = _SCALES[word], word == "m"
            end += 1
        if word.startswith(("cr", "la")) and numeral.scale and self.spaces_group:
            end = self._add_smaller_scale(numeral, end)
        numeral.span = self._span(start, end)
        return numeral, end

    def _add_smaller_scale(self, numeral: Numeral, at: int) -> int:
        """The "50 lakh" of "2 crore 50 lakh"."""
        scale = SCALES.get(self.words[at + 1])
        if scale and numeral.scale and (numeral.digits + self.words[at]).isdecimal():
            part = Decimal(self.words[at]) * scale / numeral.scale
            if 0 < part < 1:
                numeral.digits += f"{part:f}"[1:]
                return at + 2
        return at

    def _continues_group(self, at: int) -> bool:
        word = self.words[at]
        if not (_NEXT_GROUP.fullmatch(word) and self.words[at - 1].isdecimal()):
            return False
        if self.text[span_of(self.tokens[at - 1])[1] : span_of(self.tokens[at])[0]] != " ":
            return False
        return word[0] == "0" or (self.spaces_group and not _COUNTED.match(self.words[at + 1]))

    def _span(self, start: int, end: int) -> Span:
        return span_of(self.tokens[start], self.tokens[end - 1])


def _with_currencies(tokens: list[Token], text: str) -> list[Token]:
    """Fold each currency into the number beside it. One beside no number stays a token."""
    kept: list[Token] = []
    for at, token in enumerate(tokens):
        after = tokens[at + 1 : at + 3]
        currency = _currency(token, after, text)
        owner = _owner(token, kept[-1:], after, currency) if currency else None
        if currency is None or owner is None:
            kept.append(token)
            continue
        numeral: Numeral = owner.value
        numeral.currency = common_currency(currency, numeral.currency or currency)
        numeral.may_be_months = False
        edges = (*numeral.span, *span_of(token))
        numeral.span = owner.start_pos, owner.end_pos = min(edges), max(edges)
    return kept


def _currency(token: Token, after: list[Token], text: str) -> str | None:
    if token.type not in ("WORD", "CURRENCY"):
        return None
    start, end = span_of(token)
    if text[start:end] in _LETTER_CURRENCIES and after and after[0].type == "NUMBER":
        is_sum = after[0].start_pos == end and len(after[0].value.digits) > 4
        return _LETTER_CURRENCIES[text[start:end]] if is_sum else None
    return CURRENCIES.get(token.value.rstrip("."))


def _owner(token: Token, before: list[Token], after: list[Token], currency: str) -> Token | None:
    previous = next((other for other in before if other.type == "NUMBER"), None)
    signed = [other.type for other in after] in (["MINUS", "NUMBER"], ["HYPHEN", "NUMBER"])
    following = next((other for other in after[: 1 + signed] if other.type == "NUMBER"), None)
    if following is not None and after[0].start_pos == token.end_pos:
        return following
    if previous is not None:
        held = previous.value.currency
        if held is None or (following is None and common_currency(held, currency)):
            return previous
    return following

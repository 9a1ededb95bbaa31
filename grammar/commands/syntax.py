"""Runs command.lark over the tagged tokens, and turns its rules into clauses."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from lark import UnexpectedToken
from lark.parsers.lalr_parser_state import ParserState

from grammar.commands.clauses import (
    DATE,
    NUMBER,
    RATE,
    TERM,
    TIMING,
    Clause,
    Frequency,
    Manner,
    Mode,
    Value,
    Word,
    whole_per_year,
)
from grammar.edits import quoted, without
from grammar.errors import Invalid
from grammar.numbers import EXACT, Numeral, is_ambiguous
from grammar.parsers import load_parser
from grammar.query import Term
from grammar.tokens import Token, span_of

GRAMMAR = Path(__file__).with_name("command.lark")
_GROUPED_COUNT = re.compile(r"[1-9]\d?,\d{3}")
_HALF = Decimal("0.5")
_END = Token("$END", None, (0, 0))
Parts = list[Any]
_EXPECTED = {
    "NUMBER": "a number",
    "UNIT": "a unit of time, such as “month”",
    "PERCENT": "a percent sign",
    "FREQUENCY": "a frequency, such as “monthly”",
    "PER": "“a year” or “per month”",
}


def parse_clauses(text: str, tags: list[Token]) -> list[Clause]:
    start = _start()
    feed: Callable[[Any, bool], Any] = ParserState(start.parse_conf, start.lexer).feed_token
    try:
        for tag in tags:
            feed(tag, False)
        clauses: list[Clause] = feed(_END, True)
    except UnexpectedToken as error:
        raise _advice(text, tags, error) from None
    return clauses


@cache
def _start() -> ParserState[Any]:
    parser = load_parser(GRAMMAR, lexer="basic", transformer=_Clauses())
    return parser.parse_interactive().parser_state


def _advice(text: str, tags: list[Token], error: UnexpectedToken) -> Invalid:
    at = len(tags) if error.token is _END else tags.index(error.token)
    tag, stranded = tags[min(at, len(tags) - 1)], tags[at - 1]
    if "CUE" in error.expected:
        needs = "needs a number before it" if tag.type == "PERCENT" else "does not fit here"
        return Invalid(f"{quoted(text, tag.span)} {needs}.", tag.span, without(text, tag.span))
    expected = " or ".join(words for kind, words in _EXPECTED.items() if kind in error.expected)
    message = f"After {quoted(text, stranded.span)} I expected {expected or 'more'}."
    return Invalid(message, tag.span, without(text, stranded.span))


def _every(count: Token, unit: Token) -> int:
    length, span = count.value.plain(), span_of(count, unit)
    if unit.value == 365 and length in (7, 14):
        return 364 // int(length)
    return whole_per_year(EXACT.divide(unit.value or 0, length) if length else length, span)


def _value(number: Token | Value) -> Value:
    return Value(NUMBER, number.span, number.value) if isinstance(number, Token) else number


def _count(number: Token | Value) -> tuple[Decimal, Numeral]:
    """The value of a number that is no sum of money, and its digits."""
    if isinstance(number, Token):
        return number.value.plain(), number.value
    assert number.numeral is not None
    size = number.numeral.plain()
    return size.copy_negate() if number.negative and size else size, number.numeral


def _is_grouped(count: Numeral, per_year: int | None) -> bool:
    """Whether the mark in a term's count parts thousands: 1,095 days."""
    return bool(_GROUPED_COUNT.fullmatch(count.digits)) or (per_year == 365 and is_ambiguous(count))


def _with_value(clauses: list[Clause], value: Value) -> list[Clause]:
    value.extent = value.span
    clauses.append(value)
    return clauses


def _is_timing(qualifier: Frequency | Mode) -> bool:
    return isinstance(qualifier, Mode) and qualifier.name in TIMING


def _frequency(per_year: int | None, manner: Manner, parts: Parts) -> Token:
    span = span_of(parts[0], parts[-1])
    return Token("FREQUENCY", Frequency(per_year, manner, span), span)


class _Clauses:
    """A method for each rule, which Lark calls with the rule's parts as it parses."""

    def opening(self, parts: Parts) -> list[Clause]:
        return [Word("opening", (0, 0), False, [])]

    def amount(self, parts: Parts) -> list[Clause]:
        return _with_value(parts[0], _value(parts[1]))

    def repeated(self, parts: Parts) -> list[Clause]:
        clauses, number, count = parts
        value = _value(number)
        value.repeat, value.span = count.value, span_of(number, count)
        return _with_value(clauses, value)

    def rate(self, parts: Parts) -> list[Clause]:
        return _with_value(parts[0], parts[1])

    def term(self, parts: Parts) -> list[Clause]:
        (count, numeral), per_year = _count(parts[1]), parts[2].value
        if not numeral.digits.isdecimal() and _is_grouped(numeral, per_year):
            count = numeral.amount(None).copy_sign(count)
        term = Term(count + (_HALF if parts[-1].type == "HALF" else 0), per_year)
        return _with_value(parts[0], Value(TERM, span_of(parts[1], parts[-1]), numeral, term=term))

    def periods_of(self, parts: Parts) -> list[Clause]:
        clauses, number, length, unit = parts
        count, numeral = _count(number)
        term = Term(count, _every(length, unit))
        return _with_value(clauses, Value(TERM, span_of(number, unit), numeral, term=term))

    def date(self, parts: Parts) -> list[Clause]:
        return _with_value(parts[0], Value(DATE, parts[1].span))

    def cue(self, parts: Parts) -> list[Clause]:
        clauses: list[Clause] = parts[0]
        word = Word(parts[-1].value, span_of(parts[1], parts[-1]), True, [])
        for adjective in parts[1:-1]:
            word.qualifiers.append(adjective.value)
        clauses.append(word)
        return clauses

    def link(self, parts: Parts) -> list[Clause]:
        clauses: list[Clause] = parts[0]
        clauses.append(Word(parts[1].value, parts[1].span, False, []))
        return clauses

    def qualifier(self, parts: Parts) -> list[Clause]:
        clauses: list[Clause] = parts[0]
        clause, qualifier = clauses[-1], parts[1].value
        if isinstance(qualifier, Frequency) and qualifier.manner is Manner.PER:
            if any(_is_timing(each) and each.span > clause.span for each in clause.qualifiers[-1:]):
                # In "6% at the start of each month" it is the payments that are monthly.
                qualifier.manner = Manner.PAID
            elif isinstance(clause, Word) and clause.name == "quoted":
                qualifier.manner = Manner.QUOTED
        clause.qualifiers.append(qualifier)
        if isinstance(clause, Value):
            clause.extent = clause.span[0], qualifier.span[1]
        return clauses

    def negative(self, parts: Parts) -> Value:
        minus, number = parts
        return Value(NUMBER, span_of(minus, number), number.value, negative=True)

    def bracketed(self, parts: Parts) -> Value:
        opening, number, closing = parts
        return Value(NUMBER, span_of(opening, closing), number.value, bracketed=True)

    def percent(self, parts: Parts) -> Value:
        number, sign = parts
        count, numeral = _count(number)
        return Value(RATE, span_of(number, sign), numeral, rate=EXACT.multiply(count, sign.value))

    def add(self, parts: Parts) -> Value:
        left: Value = parts[0]
        return replace(left, span=span_of(*parts), rate=left.rate + parts[1].rate)

    def subtract(self, parts: Parts) -> Value:
        left, right = parts
        return self.add([left, replace(right, rate=-right.rate)])

    def per(self, parts: Parts) -> Token:
        per_year = _every(*parts[1:]) if len(parts) == 3 else parts[1].value
        return _frequency(per_year, Manner.PER, parts)

    def times(self, parts: Parts) -> Token:
        count, _, unit = parts
        per_year = whole_per_year(count.value * (unit.value or 0), span_of(count, unit))
        return _frequency(per_year, Manner.ADVERB, parts)

    def compounded(self, parts: Parts) -> Token:
        often = parts[0] if parts[0].type == "FREQUENCY" else parts[1]
        return _frequency(often.value.per_year, Manner.COMPOUNDED, parts)

    def paid(self, parts: Parts) -> Token:
        return _frequency(parts[1].value.per_year, Manner.PAID, parts)

"""Runs command.lark over the tagged tokens, and turns its rules into clauses."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, UnexpectedToken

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
from grammar.commands.edits import quoted, without
from grammar.errors import Invalid
from grammar.numbers import EXACT, is_ambiguous
from grammar.parsers import load_parser
from grammar.query import Term
from grammar.tokens import Token, span_of

GRAMMAR = Path(__file__).with_name("command.lark")
_GROUPED_COUNT = re.compile(r"[1-9]\d?,\d{3}")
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
    feed: Callable[[Any, bool], Any] = _parser().parse_interactive().parser_state.feed_token
    try:
        for tag in tags:
            feed(tag, False)
        clauses: list[Clause] = feed(_END, True)
    except UnexpectedToken as error:
        raise _advice(text, tags, error) from None
    return clauses


@cache
def _parser() -> Lark:
    return load_parser(GRAMMAR, lexer="basic", transformer=_Clauses())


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


def _signed(value: Value) -> Decimal:
    assert value.numeral is not None
    number = value.numeral.plain()
    return number.copy_negate() if value.negative and number else number


def _with_value(clauses: list[Clause], value: Value) -> list[Clause]:
    value.extent = value.span
    clauses.append(value)
    return clauses


def _with_term(clauses: list[Clause], count: Value, term: Term, last: Token) -> list[Clause]:
    span = count.span[0], last.span[1]
    return _with_value(clauses, Value(TERM, span, count.numeral, term=term))


def _is_timing(qualifier: Frequency | Mode) -> bool:
    return isinstance(qualifier, Mode) and qualifier.name in TIMING


class _Clauses:
    """A method for each rule, which Lark calls with the rule's parts as it parses."""

    def opening(self, parts: Parts) -> list[Clause]:
        return [Word("opening", (0, 0), False, [])]

    def amount(self, parts: Parts) -> list[Clause]:
        return _with_value(parts[0], parts[1])

    def repeated(self, parts: Parts) -> list[Clause]:
        clauses, value, count = parts
        value.repeat, value.span = count.value, (value.span[0], count.span[1])
        return _with_value(clauses, value)

    rate = amount

    def term(self, parts: Parts) -> list[Clause]:
        clauses, value, unit = parts[:3]
        count, numeral = _signed(value), value.numeral
        if _GROUPED_COUNT.fullmatch(numeral.digits) or (
            unit.value == 365 and is_ambiguous(numeral)
        ):
            count = numeral.amount(None).copy_sign(count)
        count += Decimal("0.5") if parts[-1].type == "HALF" else 0
        return _with_term(clauses, value, Term(count, unit.value), parts[-1])

    def periods_of(self, parts: Parts) -> list[Clause]:
        clauses, value, length, unit = parts
        return _with_term(clauses, value, Term(_signed(value), _every(length, unit)), unit)

    def date(self, parts: Parts) -> list[Clause]:
        clauses, date = parts
        return _with_value(clauses, Value(DATE, date.span))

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
        clause, qualifier = clauses[-1], parts[1].value if isinstance(parts[1], Token) else parts[1]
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

    def positive(self, parts: Parts) -> Value:
        return Value(NUMBER, parts[0].span, parts[0].value)

    def negative(self, parts: Parts) -> Value:
        minus, number = parts
        return Value(NUMBER, span_of(minus, number), number.value, negative=True)

    def bracketed(self, parts: Parts) -> Value:
        opening, number, closing = parts
        return Value(NUMBER, span_of(opening, closing), number.value, bracketed=True)

    def percent(self, parts: Parts) -> Value:
        value, sign = parts
        rate = EXACT.multiply(_signed(value), sign.value)
        return Value(RATE, (value.span[0], sign.span[1]), value.numeral, rate=rate)

    def add(self, parts: Parts) -> Value:
        left: Value = parts[0]
        return replace(left, span=(left.span[0], parts[1].span[1]), rate=left.rate + parts[1].rate)

    def subtract(self, parts: Parts) -> Value:
        left, right = parts
        return self.add([left, replace(right, rate=-right.rate)])

    def compounded(self, parts: Parts) -> Frequency:
        first, second = parts
        said = first if isinstance(first, Frequency) else second
        return Frequency(said.per_year, Manner.COMPOUNDED, span_of(first, second))

    def paid(self, parts: Parts) -> Frequency:
        word, frequency = parts
        return Frequency(frequency.per_year, Manner.PAID, span_of(word, frequency))

    def frequency(self, parts: Parts) -> Frequency:
        frequency: Frequency = parts[0].value
        return frequency

    def per(self, parts: Parts) -> Frequency:
        per_year = _every(*parts[1:]) if len(parts) == 3 else parts[1].value
        return Frequency(per_year, Manner.PER, span_of(parts[0], parts[-1]))

    def times(self, parts: Parts) -> Frequency:
        count, _, unit = parts
        span = span_of(count, unit)
        return Frequency(whole_per_year(count.value * (unit.value or 0), span), Manner.ADVERB, span)

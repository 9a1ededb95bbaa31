"""Runs command.lark over the tagged tokens, and turns its rules into clauses."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args

from grammar.commands.clauses import (
    TIMING,
    Clause,
    Frequency,
    Kind,
    Manner,
    Mode,
    Qualifier,
    Value,
    Word,
)
from grammar.commands.edits import quoted, without
from grammar.errors import Invalid, Span
from grammar.numbers import EXACT, Numeral, is_ambiguous
from grammar.parsers import load_parser
from grammar.query import Term
from grammar.tokens import span_of

GRAMMAR = Path(__file__).with_name("command.lark")
MAX_PER_YEAR = 1_000_000
_EXPECTED = {
    "NUMBER": "a number",
    "UNIT": "a unit of time, such as “month”",
    "PERCENT": "a percent sign",
    "FREQUENCY": "a frequency, such as “monthly”",
    "PER": "“a year” or “per month”",
}


def parse_clauses(text: str, tokens: list[Token]) -> list[Clause]:
    parser = _parser().parse_interactive("")
    try:
        for token in tokens:
            parser.feed_token(token)
        clauses: list[Clause] = parser.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedToken as error:
        raise _advice(text, tokens, error) from None
    return clauses


@cache
def _parser() -> Lark:
    return load_parser(GRAMMAR, lexer="basic", transformer=_Clauses())


def _advice(text: str, tokens: list[Token], error: UnexpectedToken) -> Invalid:
    at_end = error.token.type == "$END"
    span = span_of(tokens[-1] if at_end else error.token)
    if "CUE" in error.expected:
        needs = "needs a number before it" if error.token.type == "PERCENT" else "does not fit here"
        return Invalid(f"{quoted(text, span)} {needs}.", span, without(text, span))
    stranded = tokens[-1 if at_end else [id(each) for each in tokens].index(id(error.token)) - 1]
    expected = " or ".join(words for kind, words in _EXPECTED.items() if kind in error.expected)
    message = f"After {quoted(text, span_of(stranded))} I expected {expected or 'more'}."
    return Invalid(message, span, without(text, span_of(stranded)))


def whole_per_year(count: Decimal, span: Span) -> int:
    whole = count.to_integral_value()
    if not 1 <= whole <= MAX_PER_YEAR or abs(count - whole) > Decimal("1e-20"):
        limit = f"from 1 to {MAX_PER_YEAR:,}"
        raise Invalid(f"A frequency must be a whole number of times a year, {limit}.", span)
    return int(whole)


def _every(count: Token, unit: Token) -> int:
    length, span = count.value.plain(), span_of(count, unit)
    if unit.value == 365 and length in (7, 14):
        return 364 // int(length)
    return whole_per_year(EXACT.divide(unit.value or 0, length) if length else length, span)


def _signed(value: Value) -> Decimal:
    assert value.numeral is not None
    number = value.numeral.plain()
    return number.copy_negate() if value.negative and number else number


def _as_quoted(qualifier: Qualifier) -> Qualifier:
    if isinstance(qualifier, Frequency) and qualifier.manner is Manner.PER:
        return replace(qualifier, manner=Manner.QUOTED)
    return qualifier


def _qualified(value: Value, qualifiers: list[Qualifier]) -> Value:
    value.qualifiers = qualifiers
    value.extent = (value.span[0], qualifiers[-1].span[1] if qualifiers else value.span[1])
    return value


@v_args(inline=True)
class _Clauses(Transformer[Token, Any]):
    def start(self, qualifiers: list[Qualifier], *clauses: Clause) -> list[Clause]:
        return [Word("opening", (0, 0), False, qualifiers), *clauses]

    def positive(self, number: Token) -> Value:
        return Value(Kind.NUMBER, span_of(number), number.value)

    def negative(self, minus: Token, number: Token) -> Value:
        return Value(Kind.NUMBER, span_of(minus, number), number.value, negative=True)

    def bracketed(self, opening: Token, number: Token, closing: Token) -> Value:
        return Value(Kind.NUMBER, span_of(opening, closing), number.value, bracketed=True)

    def repeat(self, count: Token) -> Numeral:
        numeral: Numeral = count.value
        return numeral

    def amount(self, value: Value, *rest: Any) -> Value:
        if len(rest) == 2:
            value.repeat = rest[0]
            value.span = (value.span[0], rest[0].span[1])
        return _qualified(value, rest[-1])

    def percent(self, value: Value, sign: Token) -> Value:
        rate = EXACT.multiply(_signed(value), sign.value)
        return Value(Kind.RATE, (value.span[0], span_of(sign)[1]), value.numeral, rate=rate)

    def add(self, left: Value, right: Value) -> Value:
        return replace(left, span=(left.span[0], right.span[1]), rate=left.rate + right.rate)

    def subtract(self, left: Value, right: Value) -> Value:
        return self.add(left, replace(right, rate=-right.rate))

    def rate(self, value: Value, qualifiers: list[Qualifier]) -> Value:
        return _qualified(value, qualifiers)

    def length(self, value: Value, unit: Token, half: Token | None = None) -> Value:
        assert value.numeral is not None
        count = _signed(value)
        is_grouped = re.fullmatch(r"[1-9]\d?,\d{3}", value.numeral.digits)
        if is_grouped or (is_ambiguous(value.numeral) and unit.value == 365):
            count = value.numeral.amount(None).copy_sign(count)
        term = Term(count + (0 if half is None else Decimal("0.5")), unit.value)
        span = (value.span[0], span_of(unit, half)[1])
        return Value(Kind.TERM, span, value.numeral, term=term)

    def periods_of(self, value: Value, count: Token, unit: Token) -> Value:
        term = Term(_signed(value), _every(count, unit))
        return Value(Kind.TERM, (value.span[0], span_of(unit)[1]), value.numeral, term=term)

    def term(self, value: Value, qualifiers: list[Qualifier]) -> Value:
        return _qualified(value, qualifiers)

    def date(self, date: Token, qualifiers: list[Qualifier]) -> Value:
        return _qualified(Value(Kind.DATE, span_of(date)), qualifiers)

    def cue(self, *parts: Any) -> Word:
        *adjectives, cue, qualifiers = parts
        qualifiers = [adjective.value for adjective in adjectives] + qualifiers
        if cue.value == "quoted":
            qualifiers = [_as_quoted(each) for each in qualifiers]
        return Word(cue.value, span_of(parts[0], cue), True, qualifiers)

    def link(self, link: Token, qualifiers: list[Qualifier]) -> Word:
        return Word(link.value, span_of(link), False, qualifiers)

    def qualifiers(self, *qualifiers: Any) -> list[Qualifier]:
        said = [each.value if isinstance(each, Token) else each for each in qualifiers]
        for timing, frequency in pairwise(said):
            # In "6% at the start of each month" it is the payments that are monthly.
            is_timing = isinstance(timing, Mode) and timing.name in TIMING
            if is_timing and isinstance(frequency, Frequency) and frequency.manner is Manner.PER:
                frequency.manner = Manner.PAID
        return said

    def compounded(self, first: Any, second: Any) -> Frequency:
        if isinstance(first, Frequency):
            return Frequency(first.per_year, Manner.COMPOUNDED, (first.span[0], second.end_pos))
        return Frequency(second.per_year, Manner.COMPOUNDED, (first.start_pos, second.span[1]))

    def paid(self, word: Token, frequency: Frequency) -> Frequency:
        return Frequency(frequency.per_year, Manner.PAID, (span_of(word)[0], frequency.span[1]))

    def frequency(self, word: Token) -> Frequency:
        frequency: Frequency = word.value
        return frequency

    def per(self, *parts: Token) -> Frequency:
        per_year = _every(*parts[1:]) if len(parts) == 3 else parts[1].value
        return Frequency(per_year, Manner.PER, span_of(parts[0], parts[-1]))

    def times(self, count: Token, per: Token, unit: Token) -> Frequency:
        span = span_of(count, unit)
        return Frequency(whole_per_year(count.value * (unit.value or 0), span), Manner.ADVERB, span)

"""The quantities of quantities.lark, each as one mark with its value."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise, takewhile
from math import ceil
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedInput

from grammar.limits import MAX_YEARS
from grammar.numbers import EXACT
from grammar.parsers import load_parser
from grammar.prose.marks import Mark, dated

_LONGEST = 14
_WEEKS = 52
_LONGEST_GAP = 20  # in years, between payments
_TERMINALS = {
    label: label
    for label in (
        "NUMBER BASIS_POINTS CENTS AND NEXT UNIT AGE_WORD OLD BIRTHDAY ADVERB EVERY ENDING TIMES"
        " INTERVAL J MONTH OCCASION MOMENT MORE ORDINAL_WORD SUFFIX THROUGH COMMA BEGIN END"
    ).split()
} | {"PERCENT_SIGN": "PERCENT", "a": "ARTICLE", "an": "ARTICLE", "the": "ARTICLE"}


def mark_quantities(marks: list[Mark]) -> list[Mark]:
    """With the longest quantity at each place fused, and then the filler dropped."""
    marks = [mark for at in range(len(marks)) for mark in _reworded(marks, at)]
    terminals = [next(filter(None, map(_TERMINALS.get, mark.labels)), "") for mark in marks]
    fused: list[Mark] = []
    at = 0
    while at < len(marks):
        mark, length = marks[at], 1
        for rule, size in _shapes(tuple(takewhile(bool, terminals[at : at + _LONGEST]))):
            parts, following = marks[at : at + size], marks[at + size : at + size + 2]
            if quantity := _RULES[rule](parts, following):
                mark, length = replace(quantity, start=parts[0].start, end=parts[-1].end), size
                break
        if "SKIP" not in mark.labels:
            fused.append(mark)
        at += length
    return fused


def _reworded(marks: list[Mark], at: int) -> list[Mark]:
    """Reads "each of the next 4 years" as "each year, for the next 4 years"."""
    mark = marks[at]
    if "YEARS_IN_WORDS" in mark:
        length = Mark(frozenset(), mark.start, mark.end, value=mark.value).as_kind("NUMBER")
        return [length, replace(mark, labels=frozenset({"UNIT"}), value=Decimal(1))]
    unit = next((other for other in marks[at + 1 : at + 5] if "UNIT" in other), None)
    if "EACH_OF" not in mark or unit is None:
        return [_article_as_number(marks, at)]
    words = ({"EVERY"}, {"UNIT"}, {"for", "PREPOSITION", "HEAD", "EACH_OF"})
    return [replace(mark, labels=frozenset(word), value=unit.value) for word in words]


def _article_as_number(marks: list[Mark], at: int) -> Mark:
    """ "A year" is a length of time in "for a year" and "a year from now"."""
    mark, following = marks[at], marks[at + 1 : at + 3]
    if not (at and "a" in mark and following and "UNIT" in following[0]):
        return mark
    before = marks[at - 1]
    if "END" in before and following[0].value >= 1:
        return mark
    if before.any_of("for", "in", "after", "within", "over", "START", "END") or following[
        -1
    ].any_of("FROM_NOW", "later", "ago", "after"):
        return Mark(frozenset(), mark.start, mark.end, value=Decimal(1)).as_kind("NUMBER")
    return mark


@cache
def _parser() -> Lark:
    return load_parser(Path(__file__).with_name("quantities.lark"), lexer="basic")


@lru_cache(maxsize=2048)
def _shapes(terminals: tuple[str, ...]) -> tuple[tuple[str, int], ...]:
    """The rule and length of each quantity that these terminals begin with, longest first."""
    shapes = []
    parser: Any = _parser().parse_interactive()
    for length, terminal in enumerate(terminals, 1):
        if terminal not in parser.choices():
            break
        try:
            parser.feed_token(Token(terminal, ""))
            if "$END" in parser.choices():
                shapes.append((str(parser.copy().feed_eof().data), length))
        except UnexpectedInput:
            break
    return tuple(reversed(shapes))


Marks = list[Mark]


def _values(parts: Marks, *labels: str) -> list[Decimal]:
    return [part.value for part in parts if part.any_of(*labels)]


def _scaled(kind: str, power: int) -> Callable[[Marks, Marks], Mark]:
    return lambda parts, _: replace(parts[0], value=parts[0].value.scaleb(power, EXACT)).as_kind(
        kind
    )


def _begins_an_end_payment(following: Marks) -> bool:
    """In "36 month-end payments" the unit belongs to what follows it."""
    return (
        len(following) == 2
        and "ENDING" in following[0]
        and following[1].any_of("PAYMENT", "UNKNOWN", "MONEY_NOUN", "MONEY_VERB")
    )


def _ends_a_row(parts: Marks, following: Marks) -> bool:
    """In the table "Year 1: 9,000 Year 2: …" the unit opens the next row."""
    numbered = bool(following) and "SMALL" in following[0]
    return numbered and "year" in parts[-1] and "SMALL" not in parts[0] and parts[0].value > 99


def _time(parts: Marks, following: Marks) -> Mark | None:
    counts, units = _values(parts, "NUMBER"), [Fraction(unit) for unit in _values(parts, "UNIT")]
    if units != sorted(set(units)) or min(counts) < 0:
        return None
    if _begins_an_end_payment(following) or _ends_a_row(parts, following):
        return None
    years = sum((Fraction(n) / unit for n, unit in zip(counts, units, strict=True)), Fraction(0))
    labels = ["MORE"] if any(part.any_of("more", "further") for part in parts) else []
    labels += ["ONE_AHEAD"] if counts == [1] else []
    labels += ["WHOLE_YEAR"] if years == 1 and units[-1] > 12 else []
    singular = parts[-1].any_of("year", "month", "day", "week", "yr") and counts[-1] != 1
    if singular and following and not following[0].any_of("STOP", "PREPOSITION", "FROM_NOW", "ago"):
        labels.append("ADJECTIVE")
    return Mark(frozenset(labels), 0, 0, years=years, per_year=ceil(units[-1])).as_kind("TIME")


def _next_period(parts: Marks, _: Marks) -> Mark | None:
    unit = Fraction(parts[1].value)
    mark = Mark(frozenset(), 0, 0, years=1 / unit, per_year=ceil(unit))
    return mark.as_kind("TIME", "AHEAD", "ONE_AHEAD")


def numbered(numbers: list[int], unit: int) -> Mark:
    mark = Mark(frozenset(), 0, 0, years=Fraction(numbers[-1], unit), per_year=unit)
    shapes = {"SEVERAL": len(numbers) > 1, "ONE_AHEAD": numbers == [1], "OUTSET": numbers == [0]}
    labels = (shape for shape, holds in shapes.items() if holds)
    return replace(mark, periods=tuple(numbers)).as_kind("PERIOD", *labels)


def _period(parts: Marks, following: Marks) -> Mark | None:
    if following and following[0].any_of("PERCENT_SIGN", "UNIT"):
        return None
    if len(parts) == 2 and "YEARLIKE" in parts[1]:
        return replace(parts[1], years=Fraction(parts[1].value)).as_kind("DATE")
    numbers: list[int] = []
    for before, part in pairwise(parts):
        if "NUMBER" in part:
            number = int(part.value)
            if "WHOLE" not in part or number > MAX_YEARS or (numbers and number <= numbers[-1]):
                return None
            if numbers and "THROUGH" not in before and "SMALL" not in part:
                return None
            numbers += range(numbers[-1] + 1, number + 1) if "THROUGH" in before else [number]
    return numbered(numbers, int(parts[0].value)) if parts[0].value >= 1 else None


def _moment(parts: Marks, following: Marks) -> Mark | None:
    counted = "SMALL" in parts[1] and not (
        following and following[0].any_of("UNIT", "PERCENT_SIGN")
    )
    return numbered([int(parts[1].value)], 1) if counted else None


def _place(parts: Marks) -> int | None:
    """The value of an ordinal: in "sixty-seventh" a round ten comes before the word."""
    values = _values(parts, "NUMBER", "ORDINAL_WORD")
    if len(values) == 2 and not ("IN_WORDS" in parts[0] and values[0] % 10 == 0 and values[1] < 10):
        return None
    return int(sum(values))


def _nth_period(parts: Marks, following: Marks) -> Mark | None:
    if _begins_an_end_payment(following):
        return None
    place = _place(parts)
    return None if place is None or parts[-1].value < 1 else numbered([place], int(parts[-1].value))


def _ordinal(parts: Marks, _: Marks) -> Mark | None:
    if (place := _place(parts)) is None:
        return None
    mark = Mark(frozenset(["FIRST"] if place == 1 else []), 0, 0, value=Decimal(place))
    return mark.as_kind("ORDINAL")


def _age(parts: Marks, _: Marks) -> Mark:
    years = Fraction(_values(parts, "NUMBER")[0]) / Fraction(next(iter(_values(parts, "UNIT")), 1))
    return Mark(frozenset(), 0, 0, years=years).as_kind("AGE")


def _birthday(parts: Marks, _: Marks) -> Mark | None:
    place = _place(parts)
    return None if place is None else Mark(frozenset(), 0, 0, years=Fraction(place)).as_kind("AGE")


def _month_of_a_year(parts: Marks, _: Marks) -> Mark | None:
    if "YEARLIKE" not in parts[-1]:
        return None
    return dated(date(int(parts[-1].value), int(parts[0].value), 1))


def _frequency(parts: Marks, following: Marks) -> Mark | None:
    unit, counts = _values(parts, "UNIT", "ADVERB")[0], _values(parts, "NUMBER")
    spelled = any(part.any_of("EVERY", "INTERVAL") for part in parts)
    edge = next((end for end in ("BEGIN", "END") if end in parts[0]), None)
    edge = edge or ("END" if "ENDING" in parts[-1] else None)
    if not spelled and "ADVERB" not in parts[0]:
        numbered = following and "NUMBER" in following[0] and "SMALL" in following[0]
        if counts or unit < 1 or (edge and numbered) or (not edge and "the" in parts[0]):
            return None
    if counts and counts[0] <= 0:
        return None
    labels = ["ADVERB" if "ADVERB" in parts[0] and "PER_UNIT" not in parts[0] else "SPELLED"]
    labels += ["ARTICLE"] if "a" in parts[0] else []
    if edge:
        labels += ["TIMED", f"AT_{edge}"]
        adjective = (
            unit != 1 and following and following[0].any_of("UNKNOWN", "MONEY", "MONEY_VERB")
        )
        named = spelled or adjective or _opens_with_a_payment(following)
        labels += [] if named else ["VAGUE"]
    return _per_year(Fraction(unit) / Fraction(counts[0] if counts else 1), labels)


def _opens_with_a_payment(marks: Marks) -> bool:
    """As "deposits" and "RRSP deposits" do."""
    noun = marks[1:] if marks and marks[0].any_of("UNKNOWN", "FUND") else []
    return any("PAYMENT" in mark for mark in (*marks[:1], *noun))


def _times_a_period(parts: Marks, _: Marks) -> Mark | None:
    return _per_year(Fraction(parts[0].value * parts[-1].value), ["ADVERB"])


def _times_a_year(parts: Marks, _: Marks) -> Mark | None:
    return _per_year(Fraction(parts[1].value), ["ADVERB", "J"])


def _occasion(parts: Marks, _: Marks) -> Mark | None:
    if "NEW_YEAR" in parts[1]:
        return _per_year(Fraction(1), ["SPELLED", "TIMED", "AT_BEGIN"])
    return _per_year(
        Fraction(1), ["SPELLED", "EACH_BIRTHDAY" if "BIRTHDAY" in parts[1] else "OCCASION"]
    )


def _per_year(times: Fraction, labels: list[str]) -> Mark:
    if times.numerator == 1 and 1 < times.denominator <= _LONGEST_GAP:
        return Mark(frozenset({"SELDOM", *labels}), 0, 0, years=1 / times)
    if times.denominator != 1 or not 0 < times <= _WEEKS * 365:
        return Mark(frozenset({"ODD_FREQUENCY"}), 0, 0)
    if times == 1:
        labels.append("YEARLY")
    elif "ADVERB" in labels:
        labels.append("OFTEN")
    return Mark(frozenset({"FREQUENCY", *labels}), 0, 0, per_year=int(times))


_RULES: dict[str, Callable[[Marks, Marks], Mark | None]] = {
    "percent": _scaled("PERCENT", -2),
    "basis_points": _scaled("PERCENT", -4),
    "cents": _scaled("MONEY", -2),
    "multiple": _scaled("MULTIPLE", 0),
    "time": _time,
    "next_period": _next_period,
    "period": _period,
    "nth_period": _nth_period,
    "ordinal": _ordinal,
    "age": _age,
    "birthday": _birthday,
    "month_of_a_year": _month_of_a_year,
    "frequency": _frequency,
    "times_a_period": _times_a_period,
    "times_a_year": _times_a_year,
    "occasion": _occasion,
    "two_occasions": lambda *_: _per_year(Fraction(2), ["SPELLED"]),
    "moment": _moment,
}

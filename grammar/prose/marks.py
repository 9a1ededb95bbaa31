"""Marks: a text as a row of words, phrases and quantities, each with its labels."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

# The kinds of quantity that need a role. A frequency is settled before the search.
KINDS = (
    "MONEY",
    "PERCENT",
    "TIME",
    "PERIOD",
    "AGE",
    "DATE",
    "COUNT",
    "ORDINAL",
    "MULTIPLE",
    "NUMBER",
)


@dataclass(frozen=True, slots=True, eq=False)
class Mark:
    """Labels are the word itself in lower case, and its concepts and kind in capitals."""

    labels: frozenset[str]
    start: int
    end: int
    kind: str | None = None
    value: Decimal = Decimal(0)  # a rate is a fraction
    years: Fraction = Fraction(0)  # of a time, an age or a date; a period's last end
    per_year: int = 1  # of a frequency, or of the unit that a time is counted in
    periods: tuple[int, ...] = ()
    day: date | None = None
    currency: str | None = None

    def __contains__(self, label: str) -> bool:
        return label in self.labels

    def any_of(self, *labels: str) -> bool:
        return not self.labels.isdisjoint(labels)

    def labelled(self, *labels: str) -> "Mark":
        return replace(self, labels=self.labels.union(labels))

    def as_kind(self, kind: str, *labels: str) -> "Mark":
        kept = self.labels.difference(KINDS)
        return replace(self, kind=kind, labels=kept.union(labels, (kind, "QUANTITY")))


def boundary(at: int) -> Mark:
    return Mark(frozenset({"STOP", "BREAK", "HEAD"}), at, at)


def dated(day: date, start: int = 0, end: int = 0) -> Mark:
    years = Fraction(day.toordinal(), 365)
    return Mark(frozenset(), start, end, day=day, years=years).as_kind("DATE")


def split(marks: list[Mark], label: str) -> list[list[Mark]]:
    """Runs of marks, each up to and with one that has the label."""
    runs: list[list[Mark]] = [[]]
    for mark in marks:
        runs[-1].append(mark)
        if label in mark.labels:
            runs.append([])
    return [run for run in runs if run]

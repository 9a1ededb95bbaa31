"""Dates in the usual spellings. A day and month that could be swapped are never guessed."""

import re
from collections.abc import Sequence
from datetime import date

from grammar.errors import Invalid, Span, Unclear

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CENTURY_PIVOT = 70


class SwappableDates(Unclear):
    """Each date can be read day first or month first; `readings` holds both, in that order."""

    def __init__(self, text: str, span: Span | None, *readings: tuple[date, ...]) -> None:
        super().__init__(f"Is “{text}” day first, or month first?", span)
        self.readings = readings


def read_dates(texts: Sequence[str], spans: Sequence[Span] | None = None) -> tuple[date, ...]:
    """Dates read together, so that 25/03/2026 settles 01/02/2026."""
    day_first = [_date(text, day_first=True) for text in texts]
    month_first = [_date(text, day_first=False) for text in texts]
    whole = [tuple(filter(None, dates)) for dates in (day_first, month_first) if all(dates)]
    if len(set(whole)) == 1:
        return whole[0]
    for place, (text, one, other) in enumerate(zip(texts, day_first, month_first, strict=True)):
        span = spans[place] if spans else None
        if one is None and other is None:
            raise Invalid(f"“{text}” is not a date in the calendar.", span)
        if whole and one != other:
            raise SwappableDates(text, span, *whole)
    raise Invalid("Some dates put the day first and some the month. Write them as 2026-01-15.")


def _date(text: str, *, day_first: bool) -> date | None:
    numbers = re.findall(r"\d+", text)
    name = re.search("|".join(_MONTHS), text.lower())
    if len(numbers) != (2 if name else 3) or any(len(number) > 4 for number in numbers):
        return None
    if name:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        month = str(_MONTHS.index(name[0]) + 1)
    elif len(numbers[0]) == 4:
        year, month, day = numbers
    elif day_first or "." in text:  # no one puts the month first between points
        day, month, year = numbers
    else:
        month, day, year = numbers
    century = 0 if len(year) > 2 else 2000 if int(year) < _CENTURY_PIVOT else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None

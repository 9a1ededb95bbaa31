"""The words of a caption that answer a question about its table."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grammar.reading import NumberStyle

_HINT = re.compile(
    r"\b(?:(?:in|from|using|use|with) )?(?:column (?P<column>[a-z]{1,2})|row (?P<row>\d{1,7})"
    r"|sheet ?(?P<sheet>\d{1,3})|(?P<first>day|month)[ -]first|decimal (?P<mark>comma|point)s?"
    r"|(?P<total>no|with) total)\b",
    re.IGNORECASE,
)
# Words that only point at the table, as in "the npv of this file".
_POINTER = re.compile(
    r"(?: (?:of|for|in|from|on))?(?: (?:the|my))?"
    r"(?: (?:this|these|attached|uploaded|above|below|file|table|data|(?:spread)?sheet|csv)\b)+",
    re.IGNORECASE,
)
# "The column of flows" names no column.
_SHORT_WORDS = ("at", "of", "is", "in", "to")


@dataclass(frozen=True, slots=True)
class Hints:
    """Columns, rows and sheets count from 1."""

    column: int | None = None
    row: int | None = None
    sheet: int | None = None
    day_first: bool | None = None
    style: NumberStyle | None = None
    has_total: bool | None = None


NO_HINTS = Hints()


def take_hints(caption: str) -> tuple[str, Hints]:
    """The caption without its hints, and the hints."""
    said: dict[str, str] = {}

    def take(match: re.Match[str]) -> str:
        name = match.lastgroup or ""
        if match[name].lower() in _SHORT_WORDS:
            return match[0]
        said[name] = match[name].lower()
        return ""

    question = _POINTER.sub(_preposition, _HINT.sub(take, caption))
    if not said:
        return question, NO_HINTS
    return question.strip(" ,;\n"), Hints(
        column=column_number(said["column"]) if "column" in said else None,
        row=int(said["row"]) if "row" in said else None,
        sheet=int(said["sheet"]) if "sheet" in said else None,
        day_first=said["first"] == "day" if "first" in said else None,
        style=NumberStyle(said["mark"]) if "mark" in said else None,
        has_total=said["total"] == "with" if "total" in said else None,
    )


def _preposition(pointer: re.Match[str]) -> str:
    """It is kept where its noun is, as in "of these cash flows"."""
    return " of" if re.match(r" (?:cash|flows)", pointer.string[pointer.end() :], re.I) else ""


@lru_cache(maxsize=256)
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)

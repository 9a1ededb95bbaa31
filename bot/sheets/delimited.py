"""Text to cells: the encoding and the separator are found by fixed rules, in order."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from bot.sheets.cells import TOO_MANY_FLOWS, Cell, Number, cells_of, recognise, tidy
from bot.sheets.vocabulary import role_of
from grammar.errors import Invalid, Unclear
from grammar.limits import MAX_FLOWS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_LINES = 60
_SAMPLE_CHARACTERS = 2000
# Every flow may be followed by blank lines, as when a file's line ends are doubled.
_MOST_LINES = 20 * MAX_FLOWS
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_RULE = re.compile(r"^(?:```\w*|(?=.{0,9}(?:---|===))[-=+|: ]+)$", re.MULTILINE)
_GAP = re.compile(r" {2,}|(?<=[\d:]) (?=[-+(]?[$€£₹¥]?-?\d)")
_WIDE_GAP = re.compile(r" {2,}")


def decode(content: bytes) -> str:
    """In a code page that is guessed wrong only the words suffer, never the digits."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if marked is None and 4 * content.count(0) > len(content):
        marked = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        return content.decode(marked or "utf-8-sig")
    except UnicodeDecodeError:
        is_cyrillic = re.search(rb"[\xc0-\xff]{4}", content)
        return content.decode(marked or ("cp1251" if is_cyrillic else "cp1252"), "replace")


def text_cells(text: str) -> list[Cell]:
    text = re.sub(r"\r{0,2}\n|\r", "\n", text).rstrip("\x00\x1a\n ")
    if 20 * len(_CONTROL.findall(text[:_SAMPLE_CHARACTERS])) > min(len(text), _SAMPLE_CHARACTERS):
        raise Invalid("That file is not a table of text. Send a CSV, TSV or XLSX file.")
    if text.count("\n") > _MOST_LINES:
        raise Invalid(TOO_MANY_FLOWS)
    text = _RULE.sub("", text)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        return list(cells_of(_split(text[declared.end() - 1 :], declared[1])))
    lines = (line[:_SAMPLE_CHARACTERS] for line in text.split("\n") if line.strip())
    return list(cells_of(_split(text, _separator(list(islice(lines, _SAMPLE_LINES))))))


def _split(text: str, separator: str | re.Pattern[str] | None) -> Iterator[list[str]]:
    if separator is None:
        yield from ([line] for line in text.split("\n"))
    elif isinstance(separator, re.Pattern):
        yield from (separator.split(line.strip()) for line in text.split("\n"))
    else:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            yield from reader
        except (csv.Error, ValueError) as error:
            problem = "cannot be read: look for a quotation mark that is never closed."
            raise Invalid(f"Row {reader.line_num} {problem}") from error


def _separator(lines: list[str]) -> str | re.Pattern[str] | None:
    """None for a single column. Commas and spaces also stand inside numbers, so they come last."""
    with_digits = sum(bool(re.search(r"\d", line)) for line in lines)
    for separator in "\t;|":
        if (split := _split_rows(lines, separator)) and 4 * len(split) >= with_digits:
            return separator
    for candidate in (",", _WIDE_GAP, _GAP):
        if (split := _split_rows(lines, candidate)) and not _is_one_column(lines, split, candidate):
            return candidate
    return None


def _split_rows(lines: list[str], separator: str | re.Pattern[str]) -> dict[int, list[str]]:
    """The lines that it parts into cells with a value among them, by their place."""
    rows = {place: next(_split(line, separator), []) for place, line in enumerate(lines)}
    return {
        place: row
        for place, row in rows.items()
        if len(row) > 1 and any(recognise(tidy(text)) for text in row)
    }


def _is_one_column(
    lines: list[str], split: dict[int, list[str]], separator: str | re.Pattern[str]
) -> bool:
    """Whether the separator only groups digits or marks decimals, as in 1,200 and 300,50."""
    is_number = [isinstance(recognise(tidy(line)), Number) for line in lines]
    if not any(is_number):
        return False
    first = is_number.index(True)
    heading = next(_split(lines[first - 1], separator)) if first else []
    if len(heading) > 1 and (all(map(role_of, heading)) or not heading[0]):
        return False
    alone = [place for place, whole in enumerate(is_number) if whole and place not in split]
    broken = [place for place in split if not is_number[place]]
    if alone:
        return len(broken) <= sum(is_number) / 2
    if len(split) == 1 or any(re.match(r"\W*\d", lines[place]) for place in broken):
        return False
    leads = [row[0] for place, row in split.items() if is_number[place] and len(row) == 2]
    if len(leads) < sum(is_number) or not all(map(str.isdecimal, leads)):
        return True
    if any(int(later) != int(earlier) + 1 for earlier, later in pairwise(leads)):
        return True
    if broken or len(heading) > 1 or leads[0] == "0" or len(leads[0]) == 4:
        return False
    if heading and role_of(heading[0]):
        return True
    raise Unclear(
        f"Is “{tidy(lines[first])}” one amount, or a period and an amount? Put a heading "
        "above the first row: “Amount” for the one, “Period,Amount” for the other."
    )

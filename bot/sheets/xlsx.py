"""An XLSX workbook's cells, read as a stream and within limits.

Only the cells that exist are held, so one in a far corner costs nothing. An error value, or a
formula saved without its result, stays a cell that can be named: it never passes for a blank.
"""

import io
import re
import zlib
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Context, Decimal
from posixpath import normpath
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from bot.sheets.cells import (
    MAX_CELLS,
    TOO_MANY_CELLS,
    Cell,
    Day,
    Number,
    Value,
    currency_named,
    recognise,
    tidy,
)
from bot.sheets.hints import column_number
from grammar.errors import Invalid
from grammar.limits import MAX_UNPACKED_BYTES

SERIAL_ZERO = date(1899, 12, 30)
_MAC_SERIAL_ZERO = date(1904, 1, 1)
_MOST_TAGS = 6 * MAX_CELLS
_PIECE_BYTES = 512 * 1024
_LONGEST_TEXT = 200
# A spreadsheet shows 15 digits; the rest of what it stores is binary noise.
_SHOWN = Context(prec=15)
_DATE_FORMATS = (*range(14, 18), 22, *range(27, 37), *range(50, 59))
_BUILT_IN_FORMATS = {"9": "%", "10": "%", **{str(number): "d" for number in _DATE_FORMATS}}
_DAMAGE = (
    *(BadZipFile, ParseError, zlib.error, EOFError, OSError),
    *(LookupError, ValueError, ArithmeticError, RuntimeError),
)


def workbook_sheets(content: bytes) -> dict[str, list[Cell]]:
    """The cells of each visible sheet, by its name."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            return _Workbook(archive).sheets()
    except Invalid:
        raise
    except _DAMAGE as error:
        raise Invalid("I can't open that workbook. Save it again as XLSX or CSV.") from error


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Invalid(f"A workbook can unpack to {MAX_UNPACKED_BYTES >> 20} MB at most.")
        self.archive = archive
        self.tags_left = _MOST_TAGS
        self.bytes_left = MAX_UNPACKED_BYTES
        self.cells_left = MAX_CELLS
        self.serial_zero = SERIAL_ZERO
        self.strings: list[str] = []
        self.formats: list[tuple[str, str | None]] = []

    def sheets(self) -> dict[str, list[Cell]]:
        paths = {}
        for _, link in self._elements("xl/_rels/workbook.xml.rels", "Relationship"):
            target = link.attrib["Target"]
            path = paths[link.attrib["Id"]] = normpath(
                target[1:] if target.startswith("/") else f"xl/{target}"
            )
            if link.attrib["Type"].endswith("/sharedStrings"):
                self.strings = [_text(item) for _, item in self._elements(path, "si")]
            elif link.attrib["Type"].endswith("/styles"):
                self.formats = self._formats(path)
        sheets = {}
        for tag, element in self._elements("xl/workbook.xml", "workbookPr", "sheet"):
            if element.get("date1904") in ("1", "true"):
                self.serial_zero = _MAC_SERIAL_ZERO
            if tag == "sheet" and element.get("state", "visible") == "visible":
                link_id = next(value for key, value in element.items() if key.endswith("}id"))
                sheets[element.attrib["name"]] = list(self._cells(paths[link_id]))
        return sheets

    def _elements(self, path: str, *tags: str) -> Iterator[tuple[str, Element]]:
        member = self.archive.getinfo(path)
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadZipFile(path)
        # A sized read stops at the declared size, whatever the member really holds.
        with self.archive.open(member) as stream:
            data = stream.read(member.file_size)
        self.tags_left -= data.count(b"<") + data.count(b"=") // 4
        self.bytes_left -= len(data)
        if self.tags_left < 0 or self.bytes_left < 0:
            raise Invalid(TOO_MANY_CELLS)
        if b"<!DOCTYPE" in data.replace(b"\0", b""):
            raise ParseError("entities could unpack without limit")
        if max(map(len, data.split(b"<"))) > _PIECE_BYTES:
            raise ParseError("no spreadsheet writes a tag or a text so long")
        for element in _parsed(data):
            if (tag := _name(element)) in tags:
                yield tag, element
                element.clear()

    def _formats(self, path: str) -> list[tuple[str, str | None]]:
        """For each cell style, its format's own letters and its currency."""
        codes, used = dict(_BUILT_IN_FORMATS), []
        for tag, element in self._elements(path, "numFmt", "cellXfs"):
            if tag == "numFmt":
                codes[element.attrib["numFmtId"]] = element.attrib["formatCode"][:_LONGEST_TEXT]
            else:
                used = [style.get("numFmtId", "0") for style in element]
        formats = {number: _format(codes.get(number, "")) for number in set(used)}
        return [formats[number] for number in used]

    def _cells(self, path: str) -> Iterator[Cell]:
        row = 0
        for _, cells in self._elements(path, "row"):
            row, column = int(cells.get("r", row + 1)), 0
            for cell in cells:
                letters = cell.get("r", "").rstrip("0123456789")[:3]
                column = column_number(letters) if letters else column + 1
                text, value = self._content(cell) if len(cell) else ("", None)
                if text:
                    self.cells_left -= 1
                    if self.cells_left < 0:
                        raise Invalid(TOO_MANY_CELLS)
                    yield Cell(row, column, text, value)

    def _content(self, cell: Element) -> tuple[str, Value]:
        parts = {_name(part): part for part in cell}
        kind = cell.get("t", "n")
        stored = (parts["v"].text or "")[:_LONGEST_TEXT] if "v" in parts else ""
        if "is" in parts:
            text = _text(parts["is"])
        elif not stored:
            is_unworked = "f" in parts and not (kind == "str" and "v" in parts)
            return tidy("=" + (parts["f"].text or "")[:_LONGEST_TEXT]) if is_unworked else "", None
        elif kind == "n":
            return self._numeric(_SHOWN.normalize(Decimal(stored)), int(cell.get("s", 0)))
        elif kind == "b":
            return "TRUE" if stored == "1" else "FALSE", None
        else:
            text = self.strings[int(stored)] if kind == "s" else tidy(stored)
        return text, recognise(text)

    def _numeric(self, number: Decimal, style: int) -> tuple[str, Value]:
        letters, currency = self.formats[style] if style < len(self.formats) else ("", None)
        if not number.is_finite() or abs(number.adjusted()) > _LONGEST_TEXT:
            return str(number), None
        if "%" in letters:
            return f"{_SHOWN.scaleb(number, 2):f}%", None
        if re.search("[dy]|mmm", letters) and 0 < number < (date.max - _MAC_SERIAL_ZERO).days:
            day = (self.serial_zero + timedelta(int(number))).isoformat()
            return day, Day(day)
        digits = f"{number.copy_abs():f}"
        return f"{number:f}", Number(digits, number < 0, currency=currency, is_stored=True)


def _parsed(data: bytes) -> Iterator[Element]:
    """Each element as it ends. The parser rereads an unfinished token, so the pieces are large."""
    parser: XMLPullParser[Element] = XMLPullParser()
    for start in range(0, len(data), _PIECE_BYTES):
        parser.feed(data[start : start + _PIECE_BYTES])
        yield from (event[-1] for event in parser.read_events() if isinstance(event[-1], Element))
    parser.close()


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _text(item: Element) -> str:
    """A string's runs, without their phonetic guides."""
    runs = (run for part in item if _name(part) != "rPh" for run in part.itertext())
    return tidy("".join(runs)[:_LONGEST_TEXT])


def _format(code: str) -> tuple[str, str | None]:
    literals = re.findall(r'\[\$([^-\]]+)|"([^"]*)"|(?<![\[_])([$€£₹¥])', code)
    named = (currency_named("".join(literal).strip()) for literal in literals)
    letters = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", code).lower().replace("standard", "")
    return letters, next(filter(None, named), None)

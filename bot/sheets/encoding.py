"""Bytes to text: the encoding is found by fixed rules, in order."""

import codecs
import re

from bot.sheets.cells import recognise, tidy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (
    "cp1252",
    "cp1251",
    "cp1250",
    "cp850",
    "mac_roman",
    "cp932",
    "gbk",
    "cp949",
    "cp1255",
)
_SAMPLE_BYTES = 2000


def decode(content: bytes) -> str:
    """In a code page that is guessed wrong only the words suffer, never the digits."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if marked is None and 4 * content.count(0) > len(content):
        marked = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        return content.decode(marked or "utf-8-sig")
    except UnicodeDecodeError:
        return content.decode(marked or _code_page(content[:_SAMPLE_BYTES]), "replace")


def _code_page(sample: bytes) -> str:
    """The first in which the most cells are values: a sign beside digits tells them apart."""

    def values(page: str) -> int:
        texts = re.split(r'[\n\r\t;"]|,(?!\d)', sample.decode(page, "replace"))
        return sum(recognise(tidy(text)) is not None for text in texts)

    likeliest = "cp1251" if re.search(rb"[\xc0-\xff]{3}", sample) else "cp1252"
    return max((likeliest, *_CODE_PAGES), key=values)

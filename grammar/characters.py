"""Phone and paste characters, mapped one for one so that offsets into the text hold.

NFKC would not do: it changes lengths, and turns 1½ into 11⁄2.
"""

THIN_SPACE = "\u202f"  # between digits it always groups them, which a plain space need not

_LOOKALIKES = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63",
    "'": "\u2018\u2019\u02bc\u2032\u00b4`",
    '"': "\u201c\u201d\u201e\u00ab\u00bb",
    "/": "\u2044\u2215",
    "%": "\u066a\ufe6a",
    ".": "\u066b\u3002",
    ",": "\u060c\u3001",
    ";": "\u061b",
    "?": "\u061f",
    "¥": "\uffe5",
    "£": "\uffe1",
    THIN_SPACE: "\u00a0\u2007\u2009\u200a\u066c",
    "\n": "\r\x0b\x0c\x85\u2028\u2029",
    " ": "\u2002\u2003\u2004\u2005\u2006\u2008\u205f\u3000\u00ad\ufeff\ufe0f\u061c\u2060"
    "\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069",
}
_ZEROS = "\u0660\u06f0\u0966\u09e6"  # Arabic-Indic, Persian, Devanagari, Bengali
_FULL_WIDTH_OFFSET = 0xFEE0

_TABLE = {
    **{code + _FULL_WIDTH_OFFSET: chr(code) for code in range(ord("!"), ord("~") + 1)},
    **{ord(zero) + digit: str(digit) for zero in _ZEROS for digit in range(10)},
    **{ord(variant): plain for plain, variants in _LOOKALIKES.items() for variant in variants},
}


def normalise(text: str) -> str:
    """The text with plain characters, at the same length and in the same letter case."""
    is_plain = text.isascii() and text.isprintable() and "`" not in text
    return text if is_plain else text.translate(_TABLE)

"""Telegram's HTML, read strictly."""

import html
import re

from tests.double.refusal import bad_request, require

_TYPES = {
    **dict.fromkeys(("b", "strong"), "bold"),
    **dict.fromkeys(("i", "em"), "italic"),
    **dict.fromkeys(("u", "ins"), "underline"),
    **dict.fromkeys(("s", "strike", "del"), "strikethrough"),
    "a": "text_link",
    "code": "code",
    "pre": "pre",
    "blockquote": "blockquote",
    "tg-spoiler": "spoiler",
}
_TAG = re.compile(r"<(/?)([\w-]+)((?:\s[^<>]*)?)>")
_REFERENCE = re.compile(r"&(?:lt|gt|amp|quot|#\d+|#x[0-9a-fA-F]+);")
MOST_ENTITIES = 100


def units(text):
    """Offsets count UTF-16 units."""
    return len(text.encode("utf-16-le")) // 2


def read_html(source):
    """The text and its entities.

    What Telegram would silently drop (entities past the hundredth, or nested where they cannot
    be) is refused here, since the reader would not see what was meant.
    """
    text, entities, opened, position = "", [], [], 0
    while (start := source.find("<", position)) >= 0:
        text += _unescape(source[position:start])
        tag = _TAG.match(source, start)
        if tag is None or tag[2].lower() not in _TYPES:
            raise _unparsable(f'Unsupported start tag "{tag[2] if tag else ""}"', start)
        name, position = tag[2].lower(), tag.end()
        if not tag[1]:
            _check_nesting(name, [outer for outer, _, _ in opened])
            is_folded = name == "blockquote" and "expandable" in tag[3]
            kind = "expandable_blockquote" if is_folded else _TYPES[name]
            opened.append((name, kind, units(text)))
            continue
        if not opened or opened[-1][0] != name:
            raise _unparsable(f'Unmatched end tag "{name}"', start)
        _, kind, offset = opened.pop()
        if length := units(text) - offset:
            entities.append({"type": kind, "offset": offset, "length": length})
    if opened:
        raise _unparsable(f'Can\'t find end tag corresponding to start tag "{opened[-1][0]}"', 0)
    require(len(entities) <= MOST_ENTITIES, "entities past the hundredth would be dropped")
    return text + _unescape(source[position:]), sorted(entities, key=lambda e: e["offset"])


def typed_entities(text):
    """The commands and mentions that Telegram marks in what a person types."""
    return [
        {
            "type": "bot_command" if found[0][0] == "/" else "mention",
            "offset": units(text[: found.start()]),
            "length": units(found[0]),
        }
        for found in re.finditer(r"(?<!\S)(/[A-Za-z]\w*(@\w+)?|@\w{5,})", text)
    ]


def _check_nesting(name, outer):
    is_in_code = "code" in outer or ("pre" in outer and name != "code")
    is_quote_in_quote = name == "blockquote" and name in outer
    require(not is_in_code and not is_quote_in_quote, f"<{name}> cannot be nested there")


def _unescape(text):
    return _REFERENCE.sub(lambda found: html.unescape(found[0]), text)


def _unparsable(words, offset):
    return bad_request(f"can't parse entities: {words} at byte offset {offset}")

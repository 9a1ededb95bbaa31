"""The way in for a text that asks for an example, a mark or a concept.

Every message passes here first, so the rest of the package loads only past one cheap test.
"""

import re

from bot.render.reply import Reply
from bot.render.style import Style
from grammar.limits import MAX_CHARACTERS
from grammar.reading import Context

_CUES = ("example", "problem", "got", " get", "answer", "came ", "calculated", "is it ")
NUMBER = re.compile(r"(?!72\b|0 ?%)(?<!\d)\d")  # but for "rule of 72" and "0% interest"
_LONGEST_CONCEPT = 160


def study_reply(text: str, context: Context, style: Style) -> Reply | None:
    """None for any other text."""
    if not may_be_study(text):
        return None
    from bot.study.replies import reply_to

    return reply_to(text, context, style)


def may_be_study(text: str) -> bool:
    if len(text) > MAX_CHARACTERS:
        return False
    lowered = text.lower()
    if any(map(lowered.__contains__, _CUES)):
        return True
    return len(text) <= _LONGEST_CONCEPT and not NUMBER.search(text)

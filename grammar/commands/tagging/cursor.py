"""A place among the tags: those done, and those waiting."""

from grammar.commands.tags import NOTHING
from grammar.edits import said
from grammar.errors import Span
from grammar.numbers import Numeral
from grammar.reading import Context
from grammar.tokens import Token


class Cursor:
    def __init__(self, text: str, tags: list[Token], context: Context, is_list: bool) -> None:
        self.text = text
        self.tags = tags  # as they were looked up
        self.waiting = tags[::-1]
        self.done: list[Token] = []
        self.context = context
        self.is_list = is_list

    def ahead(self, *types: str) -> bool:
        return [each.type for each in self.waiting[: -len(types) - 1 : -1]] == list(types)

    def next(self, steps: int = 1) -> Token:
        return self.waiting[-steps] if len(self.waiting) >= steps else NOTHING

    def last(self, steps: int = 1) -> Token:
        return self.done[-steps] if len(self.done) >= steps else NOTHING

    def take(self) -> Token:
        return self.waiting.pop()

    def said(self, tag: Token) -> str:
        return said(self.text, tag.span)

    def frequency_ahead(self) -> bool:
        starts = self.next().type in ("FREQUENCY", "per", "once", "twice", "bimonthly")
        return starts or self.ahead("a", "UNIT") or self.times_ahead()

    def times_ahead(self) -> bool:
        return self.ahead("NUMBER", "repeat") and self.next(3).type in ("a", "per")

    def percent_ahead(self) -> bool:
        return self.next().type == "NUMBER" and self.next(2).type in ("PERCENT", "bps")


def made_number(digits: str, span: Span) -> Token:
    return Token("NUMBER", Numeral(digits, span, in_words=True), span)

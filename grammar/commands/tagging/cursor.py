"""A place among the tags: those done, and those waiting."""

from grammar.commands.tags import NOTHING, Tag
from grammar.errors import Span
from grammar.numbers import Numeral
from grammar.reading import Context


class Cursor:
    def __init__(self, text: str, tags: list[Tag], context: Context, is_list: bool) -> None:
        self.text = text
        self.waiting = tags[::-1]
        self.done: list[Tag] = []
        self.context = context
        self.is_list = is_list
        self.first_number = next((each.span for each in tags if each.kind == "NUMBER"), None)
        self.is_loan = any(each.value in ("loan", "emi") for each in tags)

    def ahead(self, *kinds: str) -> bool:
        return [each.kind for each in self.waiting[: -len(kinds) - 1 : -1]] == list(kinds)

    def next(self, steps: int = 1) -> Tag:
        return self.waiting[-steps] if len(self.waiting) >= steps else NOTHING

    def last(self, steps: int = 1) -> Tag:
        return self.done[-steps] if len(self.done) >= steps else NOTHING

    def said(self, tag: Tag) -> str:
        return self.text[slice(*tag.span)].lower()

    def frequency_ahead(self) -> bool:
        starts = self.next().kind in ("FREQUENCY", "per", "once", "twice", "bimonthly")
        return starts or self.ahead("a", "UNIT") or self.times_ahead()

    def times_ahead(self) -> bool:
        return self.ahead("NUMBER", "repeat") and self.next(3).kind in ("a", "per")

    def percent_ahead(self) -> bool:
        return self.ahead("NUMBER", "PERCENT") or self.ahead("NUMBER", "bps")


def made_number(digits: str, span: Span) -> Tag:
    return Tag("NUMBER", Numeral(digits, span, in_words=True), span)

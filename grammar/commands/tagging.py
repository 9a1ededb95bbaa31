"""Gives each token its terminal of command.lark. A word of two meanings is told by its place."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Context as Precision
from decimal import Decimal
from typing import Any

from lark import Token

from grammar.commands.clauses import Frequency, Manner, Mode
from grammar.commands.edits import quoted, replaced
from grammar.commands.lexicon import FILLER, look_up
from grammar.errors import Invalid, Span, Unclear
from grammar.numbers import Numeral
from grammar.reading import Context
from grammar.tokens import make_token, span_of

_PERCENT, _BASIS_POINT = Decimal("0.01"), Decimal("0.0001")
_ANS_DIGITS = Precision(prec=20)
_RATE_NOUNS = {"rate", "interest", "yield", "growth", "inflation", "fee"}
_PAYMENT_NOUNS = {"payment", "payments", "deposit", "withdrawing", "coupon", "flows"}
_BEFORE_ONE = {"in", "for", "over", "after", "of", "deferred"}  # "for a year", not "100 a year"


@dataclass(slots=True)
class Tag:
    """`kind` is a terminal, or until its place decides, a key of [others] in words.toml."""

    kind: str
    value: Any
    span: Span


_NOTHING = Tag("", None, (0, 0))


class UnknownWords(Invalid):
    def __init__(self, text: str, spans: list[Span], opening: str | None) -> None:
        super().__init__(f"I don't know {quoted(text, spans[0])}.", spans[0])
        self.spans = spans
        self.opening = opening  # the cue that the text starts with, filler aside


def tag(text: str, tokens: list[Token], context: Context, *, is_list: bool) -> list[Token]:
    tags = _Placer(text, _looked_up(text, tokens), context, is_list).placed()
    return [make_token(each.kind, each.value, each.span) for each in _with_adjectives(tags)]


def _looked_up(text: str, tokens: list[Token]) -> list[Tag]:
    tokens = [token for token in tokens if token.value != "the"]
    words = [_word(text, token) for token in tokens]
    tags: list[Tag] = []
    unknown: list[Span] = []
    at = 0
    while at < len(tokens):
        token, end = tokens[at], at + 1
        if found := look_up(words, at):
            entry, end = found
            span = span_of(token, tokens[end - 1])
            if entry != FILLER:
                tags.append(_entry_tag(*entry, span))
            elif words[at:end] == ["a"]:
                tags.append(Tag("a", None, span))
        elif token.type in ("WORD", "MARK", "CURRENCY") and token.value not in "()[]{}^j":
            unknown.append(span_of(token))
        else:
            kind = token.value if token.type in ("WORD", "MARK") else token.type
            tags.append(Tag(kind, token.value, span_of(token)))
        at = end
    if unknown:
        first = next((each for each in tags if each.kind != "a"), _NOTHING)
        opens = first.kind in ("CUE", "MODE") and first.span < unknown[0]
        opening = "rate" if first.kind == "MODE" else first.value
        raise UnknownWords(text, unknown, opening if opens else None)
    return tags


def _word(text: str, token: Token) -> str:
    if token.type != "NUMBER":
        return str(token.value)
    return text[slice(*span_of(token))].lower() if token.value.in_words else str(token.value.digits)


def _entry_tag(section: str, key: str, span: Span) -> Tag:
    match section:
        case "cues":
            return Tag("CUE", key, span)
        case "links":
            return Tag("LINK", key, span)
        case "modes":
            return Tag("MODE", Mode(key, span), span)
        case "adverb" | "per" | "annual":
            return Tag("FREQUENCY", Frequency(int(key), Manner[section.upper()], span), span)
        case "units":
            return Tag("UNIT", int(key) or None, span)
        case _:
            return Tag(key, None, span)


class _Placer:
    def __init__(self, text: str, tags: list[Tag], context: Context, is_list: bool) -> None:
        self.text = text
        self.waiting = tags[::-1]
        self.done: list[Tag] = []
        self.context = context
        self.is_list = is_list

    def placed(self) -> list[Tag]:
        while self.waiting:
            for each in self._place(self.waiting.pop()):
                self.done.append(each)
        return self.done

    def _ahead(self, *kinds: str) -> bool:
        return [each.kind for each in self.waiting[: -len(kinds) - 1 : -1]] == list(kinds)

    def _next(self, steps: int = 1) -> Tag:
        return self.waiting[-steps] if len(self.waiting) >= steps else _NOTHING

    def _last(self, steps: int = 1) -> Tag:
        return self.done[-steps] if len(self.done) >= steps else _NOTHING

    def _frequency_ahead(self) -> bool:
        starts = self._next().kind in ("FREQUENCY", "per", "once", "twice", "bimonthly")
        return starts or self._ahead("a", "UNIT") or self._times_ahead()

    def _times_ahead(self) -> bool:
        return self._ahead("NUMBER", "repeat") and self._next(3).kind in ("a", "per")

    def _percent_ahead(self) -> bool:
        return self._ahead("NUMBER", "PERCENT") or self._ahead("NUMBER", "bps")

    def _place(self, tag: Tag) -> Iterator[Tag]:
        last, span = self._last(), tag.span
        match tag.kind:
            case "NUMBER" if self._ahead("repeat") and self._next(2).kind in ("a", "per"):
                yield Tag("TIMES", tag.value.plain(), (span[0], self.waiting.pop().span[1]))
            case "NUMBER" if tag.value.may_be_months and last.kind == "PER":
                yield from (tag, Tag("UNIT", 12, span))
            case "once" | "twice":
                yield Tag("TIMES", Decimal(1 if tag.kind == "once" else 2), span)
            case "PERCENT" | "bps":
                yield Tag("PERCENT", _PERCENT if tag.kind == "PERCENT" else _BASIS_POINT, span)
            case "a" | "per" | "UNIT" | "half" | "half_a_year" | "decade":
                yield from self._time(tag)
            case "MINUS" | "minus" | "DASH" | "HYPHEN":
                yield from self._dash(tag)
            case "LINK":
                yield self._link(tag)
            case "CUE" | "j":
                yield from self._cue(tag)
            case "MODE" if tag.value.name == "due" and self._is_payable(tag):
                yield Tag("PAID", None, span)
            case "compounded" | "paid" if self._frequency_ahead():
                yield Tag(tag.kind.upper(), None, span)
            case "compounded" if last.kind == "FREQUENCY" and last.value.manner is not Manner.PER:
                yield Tag("COMPOUNDING", None, span)
            case "(" if self._ahead("NUMBER", ")"):
                number, close = self.waiting.pop(), self.waiting.pop()
                yield from (Tag("OPEN", None, span), number, Tag("CLOSE", None, close.span))
            case "compounded" | "paid" | "(" | ")" | "[" | "]" | "{" | "}":
                pass
            case "repeat":
                yield Tag("_REPEAT", None, span)
            case "ans":
                yield from self._ans(span)
            case "bimonthly":
                choices = replaced(self.text, span, "semi-monthly", "6 times a year")
                question = "Does “bimonthly” mean twice a month, or every two months?"
                raise Unclear(question, span, choices)
            case _:
                yield tag

    def _is_payable(self, tag: Tag) -> bool:
        """In "100 due monthly" the word says nothing of the start of the month."""
        is_bare = self.text[tag.span[0] : tag.span[1]].lower() == "due"
        return is_bare and self._last().kind == "NUMBER" and self._frequency_ahead()

    def _time(self, tag: Tag) -> Iterator[Tag]:
        last, span = self._last(), tag.span
        match tag.kind:
            case "a" if self._next().kind not in ("UNIT", "decade"):
                pass
            case "a" if last.kind in ("LINK", "CUE") and last.value in _BEFORE_ONE:
                yield _number("1", span)
            case "a" | "per":
                yield Tag("PER", None, span)
            case "half_a_year":
                yield from (_number("6", span), Tag("UNIT", 12, span))
            case "half":
                yield Tag("HALF", None, span)
            case "decade" if last.kind == "NUMBER":
                last.value = replace(last.value, scale=(last.value.scale or Decimal(1)) * 10)
                yield Tag("UNIT", 1, span)
            case "UNIT" if last.kind == "NUMBER" and not self._is_a_heading(tag):
                of_length = self._ahead("LINK", "NUMBER", "UNIT") and self._next().value == "of"
                if tag.value is None and of_length:
                    tag = Tag("_PERIODS_OF", None, self.waiting.pop().span)
                yield tag
            case "UNIT" if (
                last.kind == "CUE" and last.value == "first" and not self._ahead("NUMBER")
            ):
                yield from (_number("1", span), tag)
            case "UNIT" if self._names_an_edge(last):
                if last.kind == "LINK":
                    last.kind, last.value = "MODE", Mode("arrears", last.span)
                yield from (Tag("PER", None, span), tag)
            case "UNIT" if last.kind != "PER":
                yield Tag("CUE", f"unit:{tag.value or 0}", span)
            case _:
                yield tag

    def _is_a_heading(self, unit: Tag) -> bool:
        """Whether a unit goes with what follows it, as in "years=5" and "600 year 2: 700"."""
        is_singular = self.text[slice(*unit.span)].lower() in ("year", "period", "month")
        is_numbered = self.is_list and is_singular and self._next().kind == "NUMBER"
        return self._next().value == "equals" or (is_numbered and self._next(2).kind != "PERCENT")

    def _names_an_edge(self, tag: Tag) -> bool:
        """As in "at the start of the month", but not "at the end of year 5"."""
        is_numbered = self._ahead("NUMBER") and self._next(2).kind not in ("PERCENT", "UNIT")
        said = self.text[slice(*tag.span)].lower()
        return not is_numbered and tag.kind in ("MODE", "LINK") and said.endswith(" of")

    def _dash(self, tag: Tag) -> Iterator[Tag]:
        last, span = self._last(), tag.span
        signs = self.is_list or (last.kind == "LINK" and last.value in ("at", "equals"))
        if tag.kind in ("DASH", "minus") and last.kind == "PERCENT" and self._percent_ahead():
            yield Tag("_SUBTRACT", None, span)
        elif tag.kind == "HYPHEN" and last.kind == "NUMBER" and self._ahead("NUMBER"):
            yield Tag("LINK", "through", span)
        elif tag.kind in ("MINUS", "minus") or (signs and self._ahead("NUMBER")):
            yield Tag("MINUS", None, span)
        elif self._ahead("NUMBER"):
            choices = replaced(self.text, (span[0], self._next().span[0]), " , ", " -")
            raise Unclear("Is this dash a minus sign?", span, choices)

    def _link(self, tag: Tag) -> Tag:
        if (
            tag.value == "in"
            and self._ahead("per")
            and "end" in self.text[slice(*tag.span)].lower()
        ):
            return Tag("MODE", Mode("arrears", tag.span), tag.span)
        if tag.value == "plus" and self._last().kind == "PERCENT" and self._percent_ahead():
            # Not in "8% plus 1% fee", nor in "8% and 9%".
            is_labelled = self._next(3).kind == "CUE" and self._next(4).kind != "NUMBER"
            if not is_labelled and self.text[slice(*tag.span)].lower() not in ("and", "&"):
                return Tag("_ADD", None, tag.span)
        return tag

    def _cue(self, tag: Tag) -> Iterator[Tag]:
        if self._last().kind == "PER" and tag.value in ("compoundings", "payment"):
            yield Tag("UNIT", 12 if tag.value == "compoundings" else None, tag.span)
        elif tag.value == "flows" and self._ahead("NUMBER") and self._next().span[0] == tag.span[1]:
            yield Tag("CUE", "unit:0", tag.span)  # CF0, CF1
        elif tag.value in ("j", "rate") and (frequency := self._index(tag)):
            yield from (Tag("ADJECTIVE", frequency, tag.span), Tag("CUE", "rate", frequency.span))
        else:
            yield Tag("CUE", "rate", tag.span) if tag.kind == "j" else tag

    def _index(self, tag: Tag) -> Frequency | None:
        """The 4 of the actuaries' j4 and i(4)."""
        forms = [("(", "NUMBER", ")"), ("^", "(", "NUMBER", ")")]
        if tag.kind == "j" and self._next().span[0] == tag.span[1]:
            forms.append(("NUMBER",))
        for form in forms:
            count = self._next(form.index("NUMBER") + 1).value
            if self._ahead(*form) and count.digits.isdecimal() and 0 < len(count.digits) < 4:
                end = self._next(len(form)).span[1]
                del self.waiting[-len(form) :]
                return Frequency(max(int(count.digits), 1), Manner.COMPOUNDED, (tag.span[0], end))
        return None

    def _ans(self, span: Span) -> Iterator[Tag]:
        ans = self.context.ans
        if ans is None:
            raise Unclear("“ans” is your last result, and there is none yet.", span)
        if ans < 0 and (self.is_list or self.context.ans_is_rate):
            if self._last().kind == "MINUS":
                self.done.pop()
            else:
                yield Tag("MINUS", None, span)
        yield _number(f"{_ANS_DIGITS.abs(ans):f}", span)
        if self.context.ans_is_rate:
            if self._ahead("PERCENT"):
                self.waiting.pop()
            yield Tag("PERCENT", Decimal(1), span)


def _number(digits: str, span: Span) -> Tag:
    return Tag("NUMBER", Numeral(digits, span, in_words=True), span)


def _with_adjectives(tags: list[Tag]) -> list[Tag]:
    """In "annual rate" and "monthly payment" the frequency belongs to the word after it."""
    for at, noun in enumerate(tags):
        if noun.kind != "CUE" or noun.value not in _RATE_NOUNS | _PAYMENT_NOUNS | {"pmt", "emi"}:
            continue
        start = at
        while start and tags[start - 1].kind in ("FREQUENCY", "MODE"):
            start -= 1
        before = tags[start - 1].kind if start else ""
        if noun.value in _PAYMENT_NOUNS:
            last_is_free = at - start > 1 or before not in ("COMPOUNDED", "PAID")
            start = at - 1 if start < at and last_is_free and tags[at - 1].kind != "MODE" else at
        elif before in ("PERCENT", "COMPOUNDED", "PAID"):
            continue
        elif before == "NUMBER" and start < at and tags[start].kind == "FREQUENCY":
            start += tags[start].value.manner is not Manner.ANNUAL
        for adjective in tags[start:at]:
            adjective.kind = "ADJECTIVE"
    return tags

"""Gives each token its terminal of command.lark. A word of two meanings is told by its place."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Context as Precision
from decimal import Decimal

from lark import Token

from grammar.commands.adjectives import with_adjectives
from grammar.commands.clauses import Frequency, Manner, Mode
from grammar.commands.edits import quoted, replaced, without
from grammar.commands.labels import RATE_ROLES
from grammar.commands.roles import QUESTIONS
from grammar.commands.syntax import whole_per_year
from grammar.commands.tags import NOTHING, Tag, looked_up
from grammar.errors import Span, Unclear
from grammar.numbers import Numeral
from grammar.reading import Context
from grammar.tokens import make_token

_PERCENT, _BASIS_POINT = Decimal("0.01"), Decimal("0.0001")
_ANS_DIGITS = Precision(prec=20)
_BEFORE_ONE = {"in", "for", "over", "after", "of", "deferred"}  # "for a year", not "100 a year"
_BEFORE_A_TERM = ("in", "for", "over", "after")
_DIRECTIONS = {
    "deposits": "saving",
    "plan": "sip",
    "withdrawals": "withdrawing",
    "repayments": "repay",
}
_NOTHING_MORE = re.compile(r"\W*(?:is |will )?(?:it|that|this)?(?: be)?\W*", re.IGNORECASE)
_DEDUCTIONS = ("down", "fee", "tax")


def tag(text: str, tokens: list[Token], context: Context, *, is_list: bool) -> list[Token]:
    tags = _Placer(text, looked_up(text, tokens), context, is_list).placed()
    return [make_token(each.kind, each.value, each.span) for each in with_adjectives(tags)]


class _Placer:
    def __init__(self, text: str, tags: list[Tag], context: Context, is_list: bool) -> None:
        self.text = text
        self.waiting = tags[::-1]
        self.done: list[Tag] = []
        self.context = context
        self.is_list = is_list
        self.first_number = next((each.span for each in tags if each.kind == "NUMBER"), None)
        self.is_loan = any(each.value in ("loan", "emi") for each in tags)

    def placed(self) -> list[Tag]:
        while self.waiting:
            for each in self._place(self.waiting.pop()):
                self.done.append(each)
        return self.done

    def _ahead(self, *kinds: str) -> bool:
        return [each.kind for each in self.waiting[: -len(kinds) - 1 : -1]] == list(kinds)

    def _next(self, steps: int = 1) -> Tag:
        return self.waiting[-steps] if len(self.waiting) >= steps else NOTHING

    def _last(self, steps: int = 1) -> Tag:
        return self.done[-steps] if len(self.done) >= steps else NOTHING

    def _said(self, tag: Tag) -> str:
        return self.text[slice(*tag.span)].lower()

    def _divides_by_a_count(self, tag: Tag) -> bool:
        """As in 6%/12, which is 6% compounded 12 times; but not 3%/6 months."""
        is_count = self._ahead("NUMBER") and not self._next().value.scale
        return self._said(tag) == "/" and is_count and self._next(2).kind != "UNIT"

    def _is_a_run(self, times: Tag) -> bool:
        """As in "500 x 60 months", but not "in 5 x 12 months"."""
        is_term = self._last().kind == "NUMBER" and self._last(2).value in _BEFORE_A_TERM
        return self._ahead("NUMBER", "UNIT") and self._said(times) != "times" and not is_term

    def _periods_ahead(self) -> bool:
        return self._ahead("UNIT") and self._next().value is None

    def _label_ahead(self) -> str | None:
        """The "fee" of "1% fee" or "fee 1%", where one of these comes next."""
        size = 2 if self._percent_ahead() else int(self._ahead("NUMBER"))
        label = self._next(size + 1)
        is_taken = size and self._next(size + 2).kind == "NUMBER"
        is_taken = is_taken and self._next(size + 3).kind != "UNIT"
        return label.value if label.kind == "CUE" and not is_taken else None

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
            case "NUMBER" if self._ahead("ordinal", "CUE") and self._next(2).value == "payment":
                self.waiting.pop()
                yield from (self.waiting.pop(), tag)
            case "ordinal":
                counted = (last.span[0], span[1])
                message = f"I found no use for {quoted(self.text, counted)}. Give a plain number."
                raise Unclear(message, counted, without(self.text, span))
            case "FREQUENCY" if last.kind == "NUMBER" and self._periods_ahead():
                yield Tag("UNIT", tag.value.per_year, (span[0], self.waiting.pop().span[1]))
            case "once" | "twice":
                yield Tag("TIMES", Decimal(1 if tag.kind == "once" else 2), span)
            case "PERCENT" | "bps":
                yield Tag("PERCENT", _PERCENT if tag.kind == "PERCENT" else _BASIS_POINT, span)
            case "per" if last.kind == "PERCENT" and self._divides_by_a_count(tag):
                count = self.waiting.pop()
                per_year = whole_per_year(count.value.plain(), count.span)
                span = (span[0], count.span[1])
                yield Tag("FREQUENCY", Frequency(per_year, Manner.COMPOUNDED, span), span)
            case "a" | "per" | "UNIT" | "half" | "half_a_year" | "decade":
                yield from self._time(tag)
            case "MINUS" | "minus" | "DASH" | "HYPHEN":
                yield from self._dash(tag)
            case "LINK":
                yield self._link(tag)
            case "CUE" | "j":
                yield from self._cue(tag)
            case "asks":  # after the facts, it marks the question
                is_late = self.first_number is not None and self.first_number < span
                if is_late and not _NOTHING_MORE.fullmatch(self.text, span[1]):
                    yield Tag("LINK", "find", span)
            case "lettered":
                choices = replaced(self.text, span, "fv=", "pmt=")
                raise Unclear("Is A the sum at the end, or the regular payment?", span, choices)
            case "MODE" if tag.value.name == "due" and self._opens_a_period(tag):
                unit, number = self.waiting.pop(), self.waiting.pop()
                earlier = _number(str(number.value.plain() - 1), number.span)
                self.waiting += [earlier, unit, Tag("LINK", "in", span)]
            case "MODE" if tag.value.name == "due" and self._is_payable(tag):
                yield Tag("PAID", None, span)
            case "compounded" | "paid" if self._frequency_ahead():
                yield Tag(tag.kind.upper(), None, span)
            case "compounded" if last.kind == "FREQUENCY" and last.value.manner is not Manner.PER:
                yield Tag("COMPOUNDING", None, span)
            case "(" if self._ahead("NUMBER", ")"):
                number, close = self.waiting.pop(), self.waiting.pop()
                yield from (Tag("OPEN", None, span), number, Tag("CLOSE", None, close.span))
            case "last" if self._next().value == "payment":
                raise Unclear("Give the next payment, not the last one.", span)
            case "last" if last.kind == "LINK" and last.value != "to":
                message = "Name that time from the start, as in “year 5” or “payments 49 to 60”."
                raise Unclear(message, span)
            case "need" if self._ahead("NUMBER", "LINK") and self._next(2).value in ("in", "after"):
                yield Tag("CUE", "target", span)
            case ")" if self.is_list and self._is_a_bullet():
                raise Unclear("List the flows without numbering them.", (last.span[0], span[1]))
            case "last" | "need" | "compounded" | "paid" | "(" | ")" | "[" | "]" | "{" | "}":
                pass
            case "repeat" if self._is_a_run(tag):
                if last.kind == "NUMBER":
                    yield from (Tag("PER", None, span), Tag("UNIT", self._next(2).value, span))
                yield Tag("LINK", "for", span)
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

    def _is_a_bullet(self) -> bool:
        return "(" not in self.text and self._next().kind in ("NUMBER", "MINUS")

    def _opens_a_period(self, tag: Tag) -> bool:
        """The start of year 3 is the end of year 2."""
        if not (self._said(tag).endswith(" of") and self._ahead("UNIT", "NUMBER")):
            return False
        number = self._next(2).value
        is_small = number.digits.isdecimal() and len(number.digits) < 3 and not number.scale
        return is_small and self._next(3).kind not in ("PERCENT", "UNIT")

    def _is_payable(self, tag: Tag) -> bool:
        """In "100 due monthly" the word says nothing of the start of the month."""
        is_bare = self._said(tag) == "due"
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
            case "UNIT" if last.value == "first" and (
                self._said(last) == "first" or not self._ahead("NUMBER")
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
        is_joined = self._last().span[1] < unit.span[0] and unit.span[1] == self._next().span[0]
        is_singular = is_joined or self._said(unit) in ("year", "period", "month")
        is_numbered = self.is_list and is_singular and self._next().kind == "NUMBER"
        return self._next().value == "equals" or (is_numbered and self._next(2).kind != "PERCENT")

    def _names_an_edge(self, tag: Tag) -> bool:
        """As in "at the start of the month", but not "at the end of year 5"."""
        is_numbered = self._ahead("NUMBER") and self._next(2).kind not in ("PERCENT", "UNIT")
        return not is_numbered and tag.kind in ("MODE", "LINK") and self._said(tag).endswith(" of")

    def _dash(self, tag: Tag) -> Iterator[Tag]:
        last, span = self._last(), tag.span
        signs = self.is_list or (last.kind == "LINK" and last.value in ("at", "equals"))
        takes_off = tag.kind in ("DASH", "minus")
        label = self._label_ahead() if takes_off else None
        if label in _DEDUCTIONS or (label == "inflation" and last.kind == "PERCENT"):
            yield Tag("LINK", "after" if label == "inflation" else "with", span)
        elif takes_off and last.kind == "PERCENT" and self._percent_ahead():
            yield Tag("_SUBTRACT", None, span)
        elif tag.kind == "minus" and not self.is_list and self._is_withdrawn():
            yield Tag("CUE", "withdrawing", span)
        elif tag.kind == "DASH" and str(self._last(2).value).startswith("unit:"):
            raise Unclear("Is this dash a minus sign? Write “year 1: 600” or “year 1: -600”.", span)
        elif tag.kind == "HYPHEN" and last.kind == "NUMBER" and self._ahead("NUMBER"):
            yield Tag("LINK", "through", span)
        elif tag.kind in ("MINUS", "minus") or (signs and self._ahead("NUMBER")):
            yield Tag("MINUS", None, span)
        elif self._ahead("NUMBER"):
            choices = replaced(self.text, (span[0], self._next().span[0]), " , ", " -")
            raise Unclear("Is this dash a minus sign?", span, choices)

    def _is_withdrawn(self) -> bool:
        """As in "10000 less 200 a month"."""
        is_between = self._last().kind == "NUMBER" and self._ahead("NUMBER")
        return is_between and self._next(2).kind in ("a", "per", "FREQUENCY")

    def _link(self, tag: Tag) -> Tag:
        if tag.value == "in" and self._ahead("per") and "end" in self._said(tag):
            return Tag("MODE", Mode("arrears", tag.span), tag.span)
        if tag.value == "plus" and self._last().kind == "PERCENT" and self._percent_ahead():
            # Not in "8% plus 1% fee", nor in "8% and 9%".
            if self._label_ahead() not in RATE_ROLES and self._said(tag) not in ("and", "&"):
                return Tag("_ADD", None, tag.span)
        return tag

    def _cue(self, tag: Tag) -> Iterator[Tag]:
        if self._last().kind == "PER" and tag.value in ("compoundings", "payment"):
            yield Tag("UNIT", 12 if tag.value == "compoundings" else None, tag.span)
        elif tag.value == "flows" and self._ahead("NUMBER") and self._next().span[0] == tag.span[1]:
            yield Tag("CUE", "unit:0", tag.span)  # CF0, CF1
        elif tag.value in _DIRECTIONS:
            # Last of all, the direction names no value.
            self.waiting.insert(0, Tag("CUE", _DIRECTIONS[tag.value], tag.span))
            yield Tag("CUE", "payments", tag.span)
        elif tag.value == "first" and self._said(tag).endswith("payment") and self._is_part():
            yield from (Tag("CUE", "payment", tag.span), _number("1", (tag.span[1],) * 2))
        elif self._said(tag) == "deposit" and self.is_loan:
            yield Tag("CUE", "down", tag.span)
        elif self._said(tag) in ("discount", "wacc") and self._names_the_rate(tag):
            yield Tag("CUE", "rate", tag.span)
        elif tag.value in ("j", "rate") and (frequency := self._index(tag)):
            yield from (Tag("ADJECTIVE", frequency, tag.span), Tag("CUE", "rate", frequency.span))
        else:
            yield Tag("CUE", "rate", tag.span) if tag.kind == "j" else tag

    def _is_part(self) -> bool:
        """As in "interest in the first payment"."""
        return self._last().kind == "LINK" and self._last(2).value in ("interest", "principal")

    def _names_the_rate(self, tag: Tag) -> bool:
        """After a single sum, "8% discount" may be a rate of discount, which is not read."""
        follows = self._last().kind == "PERCENT" and (self.is_list or tag.value == "wacc")
        is_asked = any(each.kind == "CUE" and each.value in QUESTIONS for each in self.done)
        return is_asked and (follows or self._percent_ahead() or self._next().value == "equals")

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

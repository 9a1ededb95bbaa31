"""One question with its story, and the roles that each quantity can take."""

from functools import cached_property
from itertools import takewhile

from grammar.currency import common_currency
from grammar.errors import Span, Unclear
from grammar.prose.cues import Strength
from grammar.prose.lexicon import lexicon
from grammar.prose.marks import Mark
from grammar.prose.passage import Option, Passage

_TABLES = {
    "MONEY": "money",
    "PERCENT": "percent",
    "TIME": "time",
    "PERIOD": "period",
    "AGE": "point",
    "DATE": "point",
    "COUNT": "count",
    "ORDINAL": "ordinal",
    "MULTIPLE": "multiple",
    "NUMBER": "things",
}


class Story(Passage):
    def __init__(self, text: str, marks: list[Mark]) -> None:
        plain = Passage(marks := _with_variable_as_ask(marks))
        settled = _placed(text, [_settled(plain, mark) for mark in marks])
        super().__init__(Passage(settled).tagged())
        if len({mark.value for mark in self.having("MONEY")}) > 1:
            self.labels.add("SUMS")
        if len(self.having("PERCENT")) > 1:
            self.labels.add("RATES")
        self.text = text
        self.ask = self.having("ASK")[0]
        self.quantities = self.having("QUANTITY")
        self.currency = self._currency()
        self._signs: dict[str, Span | None] = {}

    def asks(self) -> list[Option]:
        """What the question may be asking for, likeliest first."""
        if "VARIABLE" not in self.ask:
            return self.options("ask", self.ask)
        told = self.options("variable", self.ask) or self.options("money", self.ask)
        return [option for option in told if option.strength > Strength.HINT]

    def roles(self, mark: Mark) -> list[Option]:
        options = self.options(_TABLES[mark.kind], mark) if mark.kind else []
        others = [option for option in options if option.role != "payment"]
        if not (self._asks_for_the_payment and others and others[0].strength >= Strength.HINT):
            return options
        # The payment is the unknown, so a sum with another cue is not it, unless it is "$5 a day".
        return options if self.beside(mark, 1).any_of("EACH", "at") else others

    @cached_property
    def _asks_for_the_payment(self) -> bool:
        return [ask.role for ask in self.asks() if ask.strength is Strength.SURE] == ["payment"]

    def shows(self, sign: str) -> Span | None:
        """Where one of the signs of guards.toml is, if it is there."""
        if sign not in self._signs:
            self._signs[sign] = self.find(lexicon().signs[sign])
        return self._signs[sign]

    def frequencies(self, label: str) -> set[int]:
        marks = self.having(label)
        return {
            mark.per_year
            for mark in [m for m in marks if not m.any_of("VAGUE", "INCIDENTAL")] or marks
        }

    def words(self, span: Span) -> str:
        return " ".join(self.text[span[0] : span[1]].split())

    def _currency(self) -> str | None:
        currency = None
        for mark in self.quantities:
            if mark.currency:
                shared = common_currency(mark.currency, currency or mark.currency)
                if shared is None:
                    message = f"This has both {currency} and {mark.currency}. I don't convert them."
                    raise Unclear(message, (mark.start, mark.end))
                currency = shared
        return currency


def _with_variable_as_ask(marks: list[Mark]) -> list[Mark]:
    """After "payments of X … Find X", the words around the first X say what is asked."""
    at = next(at for at, mark in enumerate(marks) if "ASK" in mark)
    words = list(takewhile(lambda mark: "STOP" not in mark, marks[at + 1 :]))
    if (
        not words
        or "VARIABLE" not in words[-1]
        or not all(m.any_of("BE", "VALUE", "of") for m in words[:-1])
    ):
        return marks
    letter = words[-1].labels - {"CAPITAL"}
    named = next((mark for mark in marks[:at] if mark.labels >= letter), None)
    if named is None:
        return marks
    rest = (*marks[:at], *marks[at + 1 + len(words) :])
    return [mark.labelled("ASK") if mark is named else mark for mark in rest]


def _placed(text: str, marks: list[Mark]) -> list[Mark]:
    """Marks the greater of just two sums, a sum named again, and a time before any payments."""
    sums = {mark.value: mark for mark in reversed(marks) if "MONEY" in mark}
    stream = next((mark.start for mark in marks if mark.any_of("EACH", "PAYMENTS")), 0)

    def labelled(mark: Mark) -> Mark:
        again = "MONEY" in mark and sums[mark.value] is not mark
        if again and text.endswith((" the ", " this ", " that "), 0, mark.start):
            mark = mark.labelled("AGAIN")
        if "MONEY" in mark and len(sums) == 2:
            return mark.labelled("GREATER" if mark.value == max(sums) else "LESSER")
        return mark.labelled("EARLY") if "TIME" in mark and mark.start < stream else mark

    return list(map(labelled, marks))


def _settled(passage: Passage, mark: Mark) -> Mark:
    """A frequency learns what it belongs to, and an asking word whether it asks for a sum."""
    if "FREQUENCY" in mark:
        role = passage.best("frequency", mark) or "EACH"
        timing = [
            f"EACH_{end}" for end in ("BEGIN", "END") if f"AT_{end}" in mark and role == "EACH"
        ]
        if (
            "ADVERB" in mark
            and "UNKNOWN" in passage.beside(mark, 1)
            and not passage.beside(mark, -1).any_of(
                "MONEY", "MONEY_VERB", "ASK", "COMPOUND", "made"
            )
        ):
            timing.append("INCIDENTAL")  # a daily coffee
        return mark.labelled(role, *timing)
    if "ASK" not in mark:
        return mark
    is_sum = (
        not passage.best("variable", mark) if "VARIABLE" in mark else passage.best("sort", mark)
    )
    return mark.labelled("SUM") if is_sum else mark

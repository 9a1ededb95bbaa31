"""Stage 4: one question with its story, and the roles that each quantity can take."""

from grammar.currency import common_currency
from grammar.errors import Span, Unclear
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
}


class Story(Passage):
    def __init__(self, text: str, marks: list[Mark]) -> None:
        plain = Passage(marks)
        super().__init__([_settled(plain, mark) for mark in marks])
        self.text = text
        self.ask = self.having("ASK")[0]
        self.quantities = self.having("QUANTITY")
        self.currency = self._currency()
        self._signs: dict[str, Span | None] = {}

    def roles(self, mark: Mark) -> list[Option]:
        return self.options(_TABLES[mark.kind], mark) if mark.kind in _TABLES else []

    def shows(self, sign: str) -> Span | None:
        """Where one of the signs of guards.toml is, if it is there."""
        if sign not in self._signs:
            self._signs[sign] = self.find(lexicon().signs[sign])
        return self._signs[sign]

    def frequencies(self, label: str) -> set[int]:
        marks = self.having(label)
        return {mark.per_year for mark in [m for m in marks if "VAGUE" not in m] or marks}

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


def _settled(passage: Passage, mark: Mark) -> Mark:
    """A frequency learns what it belongs to, and an asking word whether it asks for a sum."""
    if "FREQUENCY" in mark:
        role = passage.best("frequency", mark) or "EACH"
        timing = [
            f"EACH_{end}" for end in ("BEGIN", "END") if f"AT_{end}" in mark and role == "EACH"
        ]
        return mark.labelled(role, *timing)
    return mark.labelled("SUM") if "ASK" in mark and passage.best("sort", mark) else mark

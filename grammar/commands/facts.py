"""The facts of a command. A builder takes those it needs, and whatever is left gets a question."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import combinations

from grammar.commands.clauses import (
    NUMBER,
    RATE,
    TERM,
    Frequency,
    Kind,
    Manner,
    Mode,
    Qualifier,
    Value,
    whole_per_year,
)
from grammar.commands.labels import RATE_ROLES
from grammar.commands.roles import Roles
from grammar.currency import common_currency
from grammar.edits import quoted, replaced, without
from grammar.errors import Fact, Invalid, Missing, Unclear
from grammar.limits import MAX_YEARS
from grammar.numbers import EXACT, TwoValues, is_ambiguous, style_shown_by
from grammar.query import Query, Term
from grammar.reading import Assumption, Context, Reading
from grammar.spelling import spell_number, spell_percent

_LOW_RATE = Decimal("0.02")
_MAX_PERIODS = MAX_YEARS * 365
# Cues that mean nothing alone, or only say what the question is about.
_HARMLESS = frozenset(
    "end payment payments rate interest quoted time now loan repay annuity bond investment flows"
    " paying saving deposit convert unit:0 opening at in for over after of on by from to with"
    " plus equals ask find pause until".split()
)
_PROMPTS = {
    Fact.AMOUNT: ("What is the amount?", "10000"),
    Fact.TARGET: ("What sum should it reach?", "to 20000"),
    Fact.PAYMENT: ("What is the payment, and how often?", "paying 500 per month"),
    Fact.TERM: ("Over what term? For example 5y, or 18 months.", "for 5y"),
    Fact.RATE: ("At what interest rate? For example 8%, or 8% monthly.", "at 8%"),
    Fact.FLOWS: ("What are the cash flows? List them from the first.", "-1000, 400, 500, 600"),
}
Default = Callable[[Query], Assumption]


class Facts:
    def __init__(self, text: str, roles: Roles, context: Context) -> None:
        self.text = text
        self.context = context
        self.question = roles.question
        self.is_named = roles.is_named
        self.values = list(roles.values)
        self.cues = roles.cues
        self.idle = roles.idle
        self.loose: list[Qualifier] = [each for word in roles.idle for each in word.qualifiers]
        self.defaults: list[Default] = []
        self.counts_periods = False  # the term is a bare n=
        self._is_style_said = False
        self.currency = self._currency()
        self.style = context.style or style_shown_by(
            [value.numeral for value in roles.values if value.numeral]
        )
        self._has_rate = self._has_payment = False
        for value in roles.values:
            if value.kind is RATE and value.role in (None, "rate", "interest"):
                self._has_rate = True
            elif value.kind is NUMBER and value.role is None and value.frequencies:
                self._has_payment = True
        for value in roles.values:
            self._settle(value)

    def _settle(self, value: Value) -> None:
        """Read a bare number as its label says, and free the qualifiers that are not its own."""
        if value.kind is NUMBER and value.role == "compoundings":
            per_year = whole_per_year(self.count(value), value.span)
            self.loose.append(Frequency(per_year, Manner.COMPOUNDED, value.extent))
            self.use(value)
        elif value.kind is NUMBER and value.role == "n":
            value.kind, value.term = TERM, Term(self.count(value), None)
            self.counts_periods = True
        elif value.kind is NUMBER and self._is_bare_rate(value):
            value.kind, value.rate = RATE, self._bare_rate(value)
        if value.role in ("n", "time") or (
            value.kind is RATE and value.role in ("rate", "interest")
        ):
            value.role = None
        if value.qualifiers and value.kind is not RATE:
            own = [each for each in value.frequencies if each.manner is not Manner.COMPOUNDED]
            kept: list[Qualifier] = [*own] if value.kind is NUMBER else []
            self.loose += [
                each
                for each in value.qualifiers
                if each not in kept and (own or not self._dates_a_sum(each, value))
            ]
            value.qualifiers = kept

    def _dates_a_sum(self, qualifier: Qualifier, value: Value) -> bool:
        """In "plus 8000 due" and "5000 at the start" the words say nothing of the payments."""
        said = self.text[slice(*qualifier.span)].lower()
        if said == "due":
            return value.link == "plus"
        is_start = said.startswith("at ") and said.endswith(("start", "beginning"))
        return is_start and value.kind is NUMBER and self._has_payment

    def read_as_rate(self) -> None:
        """In a question about rates alone, the one bare number is the rate: "ear 8 quarterly"."""
        sums = self.find(NUMBER, None)
        if len(sums) == 1 and not self.find(RATE, None) and sums[0].size <= 100:
            sums[0].kind, sums[0].rate = RATE, self._bare_rate(sums[0])

    def _is_bare_rate(self, value: Value) -> bool:
        numeral = value.numeral
        if numeral is None or numeral.currency or numeral.scale or value.repeat:
            return False
        if value.role is None and value.link == "at":
            return not (self._has_rate and value.frequencies)  # "at 500 per month at 6%"
        return value.role in RATE_ROLES and not (value.role == "coupon" and self.count(value) > 15)

    def _bare_rate(self, value: Value) -> Decimal:
        number = self.count(value)
        as_percent = number.scaleb(-2, EXACT)
        if 0 < abs(number) < 1:
            spellings = spell_percent(number), spell_percent(as_percent)
            question = f"Is {quoted(self.text, value.span)} {' or '.join(spellings)}?"
            raise Unclear(question, value.span, replaced(self.text, value.span, *spellings))
        if number > (15 if value.role in ("growing", "shrinking") else 100):
            question = f"Is {quoted(self.text, value.span)} a rate? Write it with a % sign."
            choices = replaced(self.text, value.span, spell_percent(as_percent))
            raise Unclear(question, value.span, choices)
        return as_percent

    def _currency(self) -> str | None:
        currency = self.context.flows.currency if self.context.flows else None
        for value in self.values:
            if said := value.numeral and value.numeral.currency:
                common = common_currency(currency or said, said)
                if common is None:
                    question = f"This has both {currency} and {said}, and I convert nothing."
                    raise Unclear(f"{question} Which currency are the sums in?", value.span)
                currency = common
        return currency

    def mentions(self, *cues: str) -> bool:
        """Whether the command has one of these cues, which then count as used."""
        for word in self.idle:
            if word.name in cues:
                self.idle = [each for each in self.idle if each.name not in cues]
                break
        return not self.cues.isdisjoint(cues)

    def find(self, kind: Kind, *roles: str | None) -> list[Value]:
        found = []
        for value in self.values:
            if value.kind is kind and value.role in roles:
                found.append(value)
        return found

    def is_added(self, value: Value) -> bool:
        """Whether "plus" or + comes before it. "And" only joins clauses."""
        return value.link == "plus" and self.text[value.extent[0]].lower() in "+p"

    def take(self, what: str, found: Sequence[Value]) -> Value | None:
        """The one value of a fact. Two get a question."""
        if not found:
            return None
        if len(found) > 1:
            first, second = found[:2]
            said = f"{quoted(self.text, first.span)} and {quoted(self.text, second.span)}"
            choices = without(self.text, second.extent, first.extent)
            raise Unclear(f"I see two values for {what}: {said}. Which one?", second.span, choices)
        if found[0] in self.values:
            self.values.remove(found[0])
        return found[0]

    def use(self, *values: Value) -> None:
        used = set(values)
        self.values = [value for value in self.values if value not in used]

    def take_sum(self, what: str, *roles: str) -> Decimal | None:
        value = self.take(what, self.find(NUMBER, *roles))
        return None if value is None else self.sum(value)

    def take_rate(self, what: str, *roles: str) -> Decimal | None:
        """A yearly rate beside the main one, such as inflation."""
        value = self.take(what, self.find(RATE, *roles))
        if value is None:
            return None
        for qualifier in value.qualifiers:
            is_per = isinstance(qualifier, Frequency) and qualifier.manner is Manner.PER
            if not isinstance(qualifier, Frequency) or qualifier.per_year != 1:
                is_adverb = isinstance(qualifier, Frequency) and qualifier.manner is Manner.ADVERB
                if is_per or (is_adverb and value.role == "inflation" and value.rate < _LOW_RATE):
                    raise Unclear(f"Give {what} as a yearly rate.", qualifier.span)
                self.loose.append(qualifier)
            elif qualifier.manner in (Manner.COMPOUNDED, Manner.PAID):
                self.loose.append(qualifier)
        return self.rate(value)

    def take_mode(self, *names: str) -> Mode | None:
        if not self.loose:
            return None
        modes = [each for each in self.loose if isinstance(each, Mode) and each.name in names]
        self.loose = [each for each in self.loose if each not in modes]
        for first, second in combinations(modes[:10], 2):
            if first.name != second.name:
                raise self.clash(first, second)
        return modes[0] if modes else None

    def signed(self, value: Value) -> Decimal:
        assert value.numeral is not None
        try:
            amount = value.numeral.amount(self.style)
        except TwoValues as error:
            start, end = value.numeral.span
            at = self.text.find(value.numeral.digits, start, end)
            span = (at, at + len(value.numeral.digits)) if at >= 0 else (start, end)
            error.choices = replaced(self.text, span, *map(spell_number, error.values))
            raise
        if self.context.style is None and is_ambiguous(value.numeral) and not self._is_style_said:
            self._is_style_said = True
            said = quoted(self.text, value.span)
            self.assume(f"{said} is read as {spell_number(amount)}, like the other numbers.")
        return amount.copy_negate() if value.negative and amount else amount

    def sum(self, value: Value) -> Decimal:
        """A sum of money in a phrase, which has neither a sign nor a count."""
        amount = self.signed(value)
        if value.repeat:
            raise Unclear("A repeat such as 300x5 belongs in a list of cash flows.", value.span)
        if value.frequencies:
            raise self.unused(value.frequencies[0])
        if amount < 0:
            choices = without(self.text, (value.span[0], value.span[0] + 1))
            message = "In a phrase, a sum needs no cash-flow sign. Shall I drop the minus?"
            raise Unclear(message, value.span, choices)
        return amount

    def count(self, value: Value) -> Decimal:
        assert value.numeral is not None
        count = value.numeral.plain() * (value.repeat.plain() if value.repeat else 1)
        return -count if value.negative else count

    def rate(self, value: Value) -> Decimal:
        if value.rate <= -1:
            raise Invalid("A rate must be above −100%.", value.span)
        return value.rate

    def term(self, value: Value) -> Term:
        term = value.term
        assert term is not None
        if term.count < 0:
            raise Invalid("A term cannot be negative.", value.span)
        if term.count > (MAX_YEARS * term.per_year if term.per_year else _MAX_PERIODS):
            raise Invalid(f"A term can be at most {MAX_YEARS:,} years.", value.span)
        return term

    def assume(self, text: str) -> None:
        self.defaults.append(lambda _: Assumption(text))

    def missing(self, fact: Fact, prompt: str = "", example: str = "") -> Missing:
        usual_prompt, usual_example = _PROMPTS.get(fact, ("", ""))
        choices = (f"{self.text.rstrip(' ?.')}, {example or usual_example}",)
        return Missing(prompt or usual_prompt, fact, choices)

    def missing_rate(self) -> Unclear:
        """Ask for the rate; or whether it is the small number that nothing else uses."""
        for value in self.find(NUMBER, None):
            numeral = value.numeral
            if numeral and not (numeral.scale or numeral.currency) and 0 < self.count(value) <= 50:
                choices = replaced(self.text, value.span, f" at {numeral.digits} ")
                return Unclear(f"Is {quoted(self.text, value.span)} the rate?", value.span, choices)
        return self.missing(Fact.RATE)

    def clash(self, first: Qualifier, second: Qualifier) -> Unclear:
        said = f"{quoted(self.text, first.span)} and {quoted(self.text, second.span)}"
        choices = without(self.text, second.span, first.span)
        return Unclear(f"{said} do not go together. Which one?", second.span, choices)

    def unused(self, item: Value | Qualifier) -> Unclear:
        extent = item.extent if isinstance(item, Value) else item.span
        message = f"I found no use for {quoted(self.text, extent)} here. What is it for?"
        return Unclear(message, item.span, without(self.text, extent))

    def finish(self, query: Query) -> Reading:
        """The reading, once nothing is left over."""
        self.check_used()
        return Reading(query, tuple([default(query) for default in self.defaults]))

    def check_used(self) -> None:
        if self.values or self.loose:
            raise self.unused([*self.values, *self.loose][0])
        for word in self.idle:
            if word.name not in _HARMLESS:
                said = quoted(self.text, word.span)
                message = f"{said} has no value beside it, or does not fit this question."
                raise Unclear(message, word.span, without(self.text, word.span))

"""How a rate is quoted, how often payments fall, and the defaults for both."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from grammar.commands.clauses import RATE, TIMING, Frequency, Manner, Mode, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.edits import quoted, replaced
from grammar.errors import Unclear
from grammar.query import CONTINUOUS, EFFECTIVE, PER_PERIOD, YEARLY, Basis, Compounding, Query
from grammar.reading import Assumption
from grammar.spelling import spell_compounding, spell_frequency, spell_per, spell_percent

# A yearly rate this low, "monthly", is more likely a month's rate.
_LIKELY_PER_PERIOD = {2: Decimal(0), 4: Decimal("0.02"), 12: Decimal("0.03")}
_LIKELY_OTHERWISE = Decimal("0.01")


@dataclass(slots=True)
class Quote:
    """What the words beside a rate say. `compounding` is None where they leave it open."""

    compounding: Compounding | None = None
    is_yearly: bool = False  # said to be a rate for a year
    is_plain: bool = False  # "8% quarterly", with no "compounded" or "APR"
    spare: int | None = None  # the 12 of "6% APY monthly", which leaves the rate as it is

    @property
    def per_year(self) -> int | None:
        """How often it compounds, where it says."""
        if self.compounding and self.compounding.basis in (Basis.NOMINAL, Basis.PERIODIC):
            return self.compounding.per_year
        return self.spare


def take_main_rate(facts: Facts, *roles: str) -> Value | None:
    """The interest rate. Its words on timing and payments are left loose."""
    value = facts.take("the rate", facts.find(RATE, None, *roles))
    if value is not None:
        qualifiers, value.qualifiers = value.qualifiers, []
        for each in qualifiers:
            (value.qualifiers if is_of_a_rate(each) else facts.loose).append(each)
    return value


def is_of_a_rate(qualifier: Qualifier) -> bool:
    if isinstance(qualifier, Mode):
        return qualifier.name not in TIMING
    return qualifier.manner is not Manner.PAID


def take_frequency(facts: Facts, own: list[Frequency], *, adverbs: bool) -> Frequency | None:
    """How often payments fall: as said beside them, or by a loose "paid monthly"."""
    manners = {Manner.PAID, Manner.PER}
    if adverbs and not own:
        manners |= {Manner.ADVERB, Manner.ANNUAL}
    loose = [each for each in facts.loose if isinstance(each, Frequency) and each.manner in manners]
    if own:  # then "per year" is said of the rate
        loose = [each for each in loose if each.manner is Manner.PAID or each.per_year != 1]
    facts.loose = [each for each in facts.loose if each not in loose]
    return _agreed(facts, own + loose)


def take_quote(facts: Facts, own: list[Qualifier]) -> Quote:
    """Read the rate's own qualifiers, and the loose ones that no payment took."""
    taken, loose, facts.loose = list(own), facts.loose, []
    for each in loose:
        (taken if isinstance(each, Frequency) or is_of_a_rate(each) else facts.loose).append(each)
    return read_quote(facts, taken)


def read_quote(facts: Facts, qualifiers: list[Qualifier]) -> Quote:
    modes, said, manners, is_yearly = [], [], [], False
    for each in qualifiers:
        if isinstance(each, Mode):
            modes.append(each)
            is_yearly |= each.name.endswith("_yearly")
        elif each.per_year == 1 and _says_a_year(each, qualifiers):
            is_yearly = True
        else:
            said.append(each)
            manners.append(each.manner)
    frequency = _agreed(facts, said)
    mode = _one_basis(facts, modes) if modes else None
    is_per = not is_yearly and (Manner.PER in manners or Manner.QUOTED in manners)
    is_compounded = Manner.COMPOUNDED in manners

    if mode is None:
        if frequency is None:
            return Quote(None, is_yearly or bool(modes))
        is_per = is_per and frequency.per_year != 1
        basis = Basis.PERIODIC if is_per or frequency.per_year is None else Basis.NOMINAL
        is_plain = not (is_yearly or is_compounded or modes)
        return Quote(Compounding(basis, frequency.per_year), is_yearly, is_plain)
    if mode.name == "continuous":
        if frequency is not None:
            raise facts.clash(mode, frequency)
        return Quote(CONTINUOUS, True)
    if mode.name == "simple":
        if frequency is not None and is_compounded:
            raise facts.clash(mode, frequency)
        per_year = frequency.per_year if frequency and is_per else 1
        simple = Quote(Compounding(Basis.SIMPLE, per_year), not is_per)
        return simple if is_per else _with_spare(facts, simple, frequency, is_yearly)
    if frequency is not None and is_per:
        return Quote(Compounding(Basis.PERIODIC, frequency.per_year))
    return _with_spare(facts, Quote(EFFECTIVE, True), frequency, is_yearly or is_compounded)


def _says_a_year(yearly: Frequency, qualifiers: list[Qualifier]) -> bool:
    """Whether it only says that the rate is for a year, as in "8% yearly, compounded monthly"."""
    if yearly.manner is not Manner.ADVERB:
        return yearly.manner not in (Manner.COMPOUNDED, Manner.PAID)
    return any(isinstance(each, Frequency) and each.per_year != 1 for each in qualifiers)


def _agreed(facts: Facts, said: list[Frequency]) -> Frequency | None:
    """The one frequency that all of these name. "Per period" agrees with any."""
    agreed = None
    for each in said:
        if agreed is None or (agreed.per_year is None and each.per_year):
            agreed = each
        elif each.per_year not in (None, agreed.per_year):
            raise facts.clash(agreed, each)
    return agreed


def _one_basis(facts: Facts, modes: list[Mode]) -> Mode | None:
    """Effective, simple or continuous. "Nominal" goes with the last two, and adds nothing."""
    nominal = [mode for mode in modes if mode.name.startswith("nominal")]
    others = [mode for mode in modes if mode not in nominal]
    for mode in others:
        if mode.name.split("_")[0] != others[0].name.split("_")[0]:
            raise facts.clash(others[0], mode)
        if nominal and mode.name.startswith("effective"):
            raise facts.clash(nominal[0], mode)
    return others[0] if others else None


def _with_spare(facts: Facts, quote: Quote, frequency: Frequency | None, is_yearly: bool) -> Quote:
    if frequency is None or frequency.per_year == 1:
        return quote
    if not is_yearly:
        per = spell_per(frequency.per_year)
        said = facts.text[slice(*frequency.span)]
        choices = replaced(facts.text, frequency.span, f"per year {said}", per)
        question = f"With {quoted(facts.text, frequency.span)}, is the rate per year or {per}?"
        raise Unclear(question, frequency.span, choices)
    return replace(quote, spare=frequency.per_year)


def settle_compounding(
    facts: Facts, quote: Quote, rate: Decimal | None, per_year: int | None, *, pays: bool
) -> Compounding:
    """The compounding in force where a period is 1/`per_year` of a year, with its default."""
    compounding = quote.compounding
    if per_year is None:
        if compounding is None and rate is not None:
            facts.assume(f"{spell_percent(rate)} is taken as the rate per period.")
        return compounding if compounding and compounding.basis is Basis.SIMPLE else PER_PERIOD
    if compounding is None:
        compounding = Compounding(Basis.NOMINAL, per_year)
        _offer_other_compounding(facts, per_year, pays)
    elif compounding.per_year is None:
        is_yearly = (compounding.basis, per_year) == (Basis.PERIODIC, 1)
        compounding = YEARLY if is_yearly else Compounding(compounding.basis, per_year)
    elif compounding.basis is Basis.NOMINAL and compounding.per_year > 1 and rate is not None:
        _offer_per_period(facts, rate, compounding.per_year, quote.is_plain)
    return compounding


def offer(facts: Facts, text: str, label: str, *, quiet: bool = False, **changes: Any) -> None:
    """State a default, with the query that differs from it by `changes` one tap away."""

    def default(query: Query) -> Assumption:
        # As dataclasses.replace, in a third of its time: nearly every reading has an offer.
        fields = {name: getattr(query, name) for name in query.__slots__}
        return Assumption(text, type(query)(**fields | changes), label, quiet)

    facts.defaults.append(default)


def _offer_other_compounding(facts: Facts, per_year: int, pays: bool) -> None:
    other = Compounding(Basis.NOMINAL, 12 if per_year == 1 else 1)
    why = "as often as the payments" if pays else "since no other compounding is given"
    text = f"Compounded {spell_frequency(per_year)}, {why}."
    offer(facts, text, f"Compound {spell_compounding(other)}", compounding=other)


def _offer_per_period(facts: Facts, rate: Decimal, per_year: int, is_plain: bool) -> None:
    percent, per = spell_percent(rate), spell_per(per_year)
    is_likely = is_plain and 0 < rate <= _LIKELY_PER_PERIOD.get(per_year, _LIKELY_OTHERWISE)
    text = f"{percent} is read as a yearly rate, compounded {spell_frequency(per_year)}."
    if is_likely:
        text += f" If you meant {percent} {per}, say “{per}”."
    periodic = Compounding(Basis.PERIODIC, per_year)
    offer(facts, text, f"I meant {percent} {per}", quiet=not is_likely, compounding=periodic)

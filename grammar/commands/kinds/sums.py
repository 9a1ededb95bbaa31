"""Which sum of a command stands at the start, which at the end, and which is the payment."""

from dataclasses import dataclass
from decimal import Decimal

from grammar.commands.clauses import NUMBER, TERM, Frequency, Manner, Value
from grammar.commands.facts import Facts
from grammar.edits import replaced
from grammar.errors import Unclear
from grammar.query import Find

_PRESENT = ("pv", "start", "principal", "now", "repay", "loan", "balance")
_FUTURE = ("fv", "target", "end", "balloon")
_PAYMENT = ("pmt", "emi", "payment", "payments", "paying", "withdrawing", "annuity", "forever")
_IF_REGULAR = (None, "saving", "deposit", "investment", "loan", "repay", "end")
_MULTIPLES = {"double": "2", "triple": "3", "quadruple": "4", "halve": "0.5"}
TIMES = (Find.YEARS, Find.PERIODS)
DISCOUNTS = (Find.PRESENT, Find.REAL_PRESENT)
COMPOUNDS = (Find.FUTURE, Find.REAL_FUTURE)


@dataclass(slots=True)
class Sums:
    present: Value | None
    future: Value | None
    payment: Value | None
    unplaced: list[Value]


def take_sums(facts: Facts, find: Find) -> Sums:
    if facts.loose and (find in DISCOUNTS or find in COMPOUNDS):
        _claim_a_frequency(facts)
    places: dict[str, list[Value]] = {"present": [], "future": [], "payment": [], "": []}
    for value in facts.values:
        if value.kind is NUMBER and (place := _place(facts, value, find)) is not None:
            is_blank = facts.is_named and value.role in ("pv", "fv", "pmt")
            if is_blank and not facts.signed(value):
                facts.use(value)  # pmt=0 says that there is none
                continue
            if place != "payment":
                facts.loose += value.qualifiers
                value.qualifiers = []
            places[place].append(value)
    return Sums(
        facts.take("the sum at the start", places["present"]),
        facts.take("the sum at the end", places["future"]),
        facts.take("the payment", places["payment"]),
        places[""],
    )


def _claim_a_frequency(facts: Facts) -> None:
    """In "each month 500" and "save 500 for 5y every month" the one sum is a payment."""
    sums = facts.find(NUMBER, None, "saving", "deposit")
    if len(sums) != 1 or sums[0].frequencies or facts.find(NUMBER, *_PAYMENT, *_PRESENT):
        return
    value = sums[0]
    for each in facts.loose:
        if not isinstance(each, Frequency) or each.manner is Manner.COMPOUNDED:
            continue
        is_before = each.span < value.span
        if each.manner is Manner.PER and (is_before or each.per_year != 1):
            facts.loose.remove(each)
            value.qualifiers.append(each)
            return
        is_next_to = is_before and not facts.text[each.span[1] : value.extent[0]].strip()
        lasts = any(term.link == "for" for term in facts.find(TERM, None))
        if is_next_to and lasts and facts.cues.isdisjoint(("payments", "annuity")):
            said = facts.text[slice(*each.span)]
            choices = replaced(facts.text, each.span, f"{said} payments", f"compounded {said}")
            raise Unclear(
                "Is that how often you pay, or how often it compounds?", each.span, choices
            )


def _place(facts: Facts, value: Value, find: Find) -> str | None:
    """Where its words put it: "" if they do not say, None if it is some other fact."""
    role = value.role
    if not (role or value.link or value.qualifiers):
        return ""
    if role in ("annuity", "forever") and (find is Find.PAYMENT or not _is_only_sum(facts, value)):
        role = None
    is_target = role is None and value.link == "to"
    if role in ("payment", "paying") and find in DISCOUNTS and _falls_once(facts, value):
        role = None
    if role in ("payment", "paying", "repay") and find is Find.RATE and _falls_once(facts, value):
        others = [each for each in facts.find(NUMBER, None, *_PRESENT) if each is not value]
        if (
            others
            and value.size >= others[0].size
            and (role != "repay" or others[0].span < value.span)
        ):
            return "future"  # borrow 500, pay 575 in 2 weeks
    if role in _PAYMENT:
        return "payment"
    is_per = any(each.manner is Manner.PER for each in value.frequencies)
    is_an_end = is_target or (role is None and value.link == "from" and not is_per)
    if value.frequencies and role in _IF_REGULAR and find is not Find.PAYMENT and not is_an_end:
        return "payment"
    if role in _FUTURE or is_target:
        return "future"
    if role in _PRESENT or (role is None and value.link == "from"):
        return "present"
    if role is None and find is Find.RATE and value.link in ("on", "for"):
        return "present"
    if (
        role == "saving"
        and find in TIMES
        and facts.text[value.extent[0] :].lower().startswith("sav")
    ):
        return "payment"
    if role in ("saving", "deposit"):
        return "" if find is Find.PAYMENT else "present"
    if role in ("price", "cost") and find not in DISCOUNTS:
        return "present"
    return "" if role in (None, "investment") else None


def _falls_once(facts: Facts, value: Value) -> bool:
    """As "a payment of 100 in 5y" does."""
    links = [term.link for term in facts.find(TERM, None)]
    return links in (["in"], ["after"]) and not value.frequencies


def _is_only_sum(facts: Facts, value: Value) -> bool:
    return not any(each is not value and each.frequencies for each in facts.find(NUMBER, None))


def take_multiple(facts: Facts) -> Decimal | None:
    """The 2 of "to double"."""
    for cue, multiple in _MULTIPLES.items():
        if facts.mentions(cue):
            return Decimal(multiple)
    return None


def take_unplaced(facts: Facts, sums: Sums) -> Value | None:
    """The first sum that no word placed. Any others are left to be asked about."""
    if not sums.unplaced:
        return None
    value = sums.unplaced.pop(0)
    facts.use(value)
    return value


def amount_of(facts: Facts, value: Value | None) -> Decimal | None:
    return None if value is None else facts.sum(value)

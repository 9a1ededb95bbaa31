"""Questions on a loan's schedule."""

import re
from decimal import Decimal

from grammar.commands.clauses import DATE, NUMBER, TERM, Qualifier, Value
from grammar.commands.facts import Facts
from grammar.commands.kinds.sums import amount_of, take_sums, take_unplaced
from grammar.commands.kinds.timing import payment_clock, take_down, take_due, take_term
from grammar.commands.quoting import settle_compounding, take_frequency, take_main_rate, take_quote
from grammar.edits import said_before
from grammar.errors import Fact, Invalid, Unclear
from grammar.query import Find, Loan, Term

_BOUND = re.compile(r"\b(by|to|until|till|after|from) (?:the )?(?:end of )?$")
_PARTS = (Find.INTEREST_PART, Find.PRINCIPAL_PART)


def build_loan(facts: Facts, find: Find, asked: list[Qualifier]) -> Loan:
    facts.loose += asked
    moments = _take_moments(facts, find)
    if facts.find(TERM, None):
        for added in filter(facts.is_added, facts.find(NUMBER, None)[1:]):
            added.role = "extra"
    extra = facts.take("the extra payment", facts.find(NUMBER, "extra"))
    term, down = take_term(facts), take_down(facts)
    sums = take_sums(facts, Find.RATE if _has_two_sums(facts) else Find.PAYMENT)
    principal = amount_of(facts, sums.present or take_unplaced(facts, sums))
    if principal is None:
        raise facts.missing(Fact.AMOUNT, "How much is the loan?")
    if term is None and sums.payment is None:
        raise facts.missing(Fact.TERM)
    rate = take_main_rate(facts)
    if rate is None:
        raise facts.missing(Fact.RATE)
    if not moments and (find is Find.BALANCE or find in _PARTS):
        example = "after 12 payments" if find is Find.BALANCE else "in payment 12"
        raise facts.missing(Fact.OTHER, f"When? For example “{example}”.", example)

    said = take_frequency(facts, sums.payment.frequencies if sums.payment else [], adverbs=True)
    quote = take_quote(facts, rate.qualifiers)
    clock = payment_clock(facts, said, quote, term, is_loan=True)
    if extra and any(each.per_year not in (clock.per_year, None) for each in extra.frequencies):
        raise Unclear("An extra payment must fall as often as the regular one.", extra.extent)
    if extra and not extra.frequencies:
        facts.assume("The extra is paid with every payment.")
    for value in (sums.payment, extra):
        if value:
            value.qualifiers = []
    first, last = (
        _payment_numbers(facts, find, moments, clock.per_year) if moments else (None, None)
    )
    facts.mentions("amortize")
    return Loan(
        find=find,
        principal=principal,
        rate=facts.rate(rate),
        compounding=settle_compounding(facts, quote, rate.rate, clock.per_year, pays=True),
        per_year=clock.per_year,
        term=clock.term,
        payment=amount_of(facts, sums.payment),
        first=first if find in _PARTS else None,
        last=last,
        extra=amount_of(facts, extra),
        balloon=amount_of(facts, sums.future),
        down=down,
        due=take_due(facts, is_stated=True),
        rounded=not facts.mentions("unrounded"),
        currency=facts.currency,
    )


def _has_two_sums(facts: Facts) -> bool:
    return len(facts.find(NUMBER, None, "loan", "repay", "principal", "pv")) > 1


def payments_named(facts: Facts) -> list[Value]:
    """The 12 of "in payment 12", the 1 and 12 of "payments 1 to 12", or the 2 of "in year 2"."""
    for at, value in enumerate(facts.values):
        words = facts.text[value.extent[0] : value.span[0]].lower()
        is_numbered = value.role in ("payment", "payments") and value.link is None
        is_numbered = (
            is_numbered
            and (bool(words) or value.role == "payment")
            and not value.frequencies
            and not words.startswith(("monthly",))
        )
        is_dated = value.kind is TERM and words.split()[-1:] in (
            ["year"],
            ["month"],
            ["period"],
        )
        if is_numbered or is_dated:
            ends = [each for each in facts.values[at + 1 : at + 2] if each.kind is not DATE]
            return [value, *(each for each in ends if each.link in ("to", "through"))]
    return []


def _take_moments(facts: Facts, find: Find) -> list[Value]:
    if find is not Find.BALANCE and find not in _PARTS:
        return []
    terms = facts.find(TERM, None, "first")
    moments = [each for each in terms if each.link == "after" or each.role == "first"]
    if not moments and len(terms) > 1:
        moments = [each for each in terms if each.link in ("in", "at")]
    moments = payments_named(facts) if len(moments) != 1 else moments
    facts.use(*moments)
    facts.mentions("through")
    return moments


def _payment_numbers(
    facts: Facts, find: Find, moments: list[Value], per_year: int | None
) -> tuple[int, int]:
    """The first and last payment that the words cover."""
    start = moments[0]
    unit = start.term.per_year if start.term else None
    size = Decimal(per_year or 0) / unit if unit else Decimal(1)
    counts = [(each.term or Term(facts.count(each))).count for each in moments]
    before = said_before(facts.text, start.extent)
    is_elapsed = start.link in ("after", "in", "at") or start.role == "first"
    if len(moments) == 1 and not is_elapsed and (bound := _BOUND.search(before)):
        if bound[1] in ("after", "from") and find in _PARTS:
            raise Unclear("Give both ends, as in “payments 61 to 360”.", start.extent)
        is_elapsed = True
    first = Decimal(1) if is_elapsed else (counts[0] - 1) * size + 1
    last = round(counts[-1] * size, 20) if abs(counts[-1]) < 10**6 else Decimal(-1)
    span = (start.span[0], moments[-1].span[1])
    if last < 0 or first < 1 or first > last + 1 or not size:
        raise Invalid("Payments are numbered from 1, in rising order, within the term.", span)
    if first % 1 or last % 1:
        raise Unclear("That falls between two payments. Which payment do you mean?", span)
    return int(first), int(last)

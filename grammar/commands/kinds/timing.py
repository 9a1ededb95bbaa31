"""The clock that sums, annuities and loans share: the term, the periods and the rate."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from grammar.characters import normalise
from grammar.commands.clauses import DATE, NUMBER, RATE, TERM, Frequency, Value
from grammar.commands.facts import Facts
from grammar.commands.quoting import Quote, offer
from grammar.dates import SwappableDates, read_dates
from grammar.edits import replaced, said
from grammar.errors import Invalid, Unclear
from grammar.query import Annuity, Basis, Compounding, DownPayment, Loan, Query, Term
from grammar.reading import Assumption
from grammar.spelling import spell_frequency


@dataclass(slots=True)
class Clock:
    per_year: int | None  # of the payments; None for bare periods
    term: Term | None


def take_term(facts: Facts, values: list[Value] | None = None) -> Term | None:
    """The term, as a length or as two dates."""
    values = facts.find(TERM, None) if values is None else values
    if len(values) == 2:
        _ask_if_n_compounds(facts, values)
    value = facts.take("the term", values)
    if value is not None:
        return facts.term(value)
    if dates := facts.find(DATE, None):
        return _between(facts, dates)
    for at, bare in enumerate(facts.find(NUMBER, None)):
        numeral = bare.numeral
        most_digits = 3 if bare.link in ("in", "over", "for", "after") else 2 if at else 0
        if numeral and len(numeral.digits) <= most_digits:
            if not (numeral.currency or numeral.scale or bare.frequencies):
                units = (f"{numeral.digits} {unit}" for unit in ("years", "months"))
                question = f"Is the term {numeral.digits} years, or {numeral.digits} months?"
                raise Unclear(question, bare.span, replaced(facts.text, bare.span, *units))
    return None


def read_range(facts: Facts) -> None:
    """Turn "in years 3 to 7" into a first payment in year 3 and a term of 5 years."""
    for first, last in pairwise(facts.values):
        if first.term and (end := _end_of_range(facts, first, last)) is not None:
            last.kind, last.term = TERM, Term(end - first.term.count + 1, first.term.per_year)
            first.role = "first"
            facts.loose += last.qualifiers
            facts.mentions("through")
            sizes = {each.per_year for value in facts.values for each in value.frequencies}
            if first.term.per_year and sizes - {first.term.per_year}:
                raise Unclear("Give the term, and when the first payment falls.", first.extent)


def _end_of_range(facts: Facts, first: Value, last: Value) -> Decimal | None:
    """The 7 of "years 3 to 7", or of "year 3 to year 7"."""
    if first.role or last.role or not (first.term and is_numbered(first)):
        return None
    if last.kind is NUMBER:
        return facts.count(last) if last.link in ("to", "through") else None
    is_joined = said(facts.text, (first.span[1], last.extent[0])).strip() == "to"
    is_alike = last.term and last.term.per_year == first.term.per_year and is_numbered(last)
    return last.term.count if last.term and is_joined and is_alike else None


def read_years(facts: Facts) -> None:
    """Turn "from 2020 to 2025", or "100 in 2020 to 250 in 2025", into a term."""
    sums = facts.find(NUMBER, None)
    if len(sums) < 3:
        return
    years = [each for each in sums if each.may_be_a_year and each.link in ("in", "from", "to")]
    links = [each.link for each in years]
    if links in (["from", "to"], ["in", "in"]) and not facts.find(TERM, None):
        first, last = years
        last.kind, last.term = TERM, Term(last.size - first.size, 1)
        facts.loose += first.qualifiers + last.qualifiers
        facts.use(first)


def is_numbered(value: Value) -> bool:
    """Whether its unit stands before it, as in "year 3"."""
    return value.link is None and value.extent[0] < value.span[0]


def _ask_if_n_compounds(facts: Facts, values: list[Value]) -> None:
    """Books that write A = P(1 + r/n)^nt mean by n what m means here."""
    for value in values:
        term = value.term
        if term and term.per_year is None and term.count in (1, 2, 4, 12, 52, 360, 365):
            choices = replaced(facts.text, value.extent, f" m={term.count} ", " ")
            question = f"Is {term.count} how many times a year it compounds? The term is given too."
            raise Unclear(question, value.span, choices)


def read_date_values(facts: Facts, values: list[Value]) -> tuple[date, ...]:
    spans = [value.span for value in values]
    try:
        return read_dates([normalise(facts.text[slice(*span)]) for span in spans], spans)
    except SwappableDates as error:
        choices = []
        for dates in error.readings:
            pieces, end = [], 0
            for span, day in zip(spans, dates, strict=True):
                pieces += [facts.text[end : span[0]], day.isoformat()]
                end = span[1]
            choices.append("".join(pieces) + facts.text[end:])
        error.choices = tuple(choices)
        raise


def _between(facts: Facts, values: list[Value]) -> Term:
    if len(values) != 2:
        question = "Give the term as a length, or as two dates: from 2026-01-15 to 2027-06-30."
        raise Unclear(question, values[0].span)
    start, end = read_date_values(facts, values)
    facts.use(*values)
    return facts.term(replace(values[1], term=Term(Decimal((end - start).days), 365)))


def is_bare(quote: Quote, term: Term | None, counts_periods: bool) -> bool:
    """Whether nothing says how long a period is."""
    is_open = quote.compounding.per_year is None if quote.compounding else not quote.is_yearly
    return is_open and (term.per_year is None if term else counts_periods)


def in_periods(facts: Facts, term: Term | None, per_year: int | None) -> Term | None:
    """A count of bare periods, now that their length is known."""
    if term is None or term.per_year is not None:
        return term
    return facts.term(Value(TERM, (0, len(facts.text)), term=Term(term.count, per_year)))


def payment_clock(
    facts: Facts, often: Frequency | None, quote: Quote, term: Term | None, *, is_loan: bool
) -> Clock:
    """How often payments fall: as said; else as the rate compounds; else by the term or topic."""
    counts_periods = facts.question is not None and facts.question.name in ("n", "unit:0")
    per_year = (often and often.per_year) or quote.per_year
    if often is None and per_year == 1 and "sip" in facts.cues:
        per_year = 12  # there, "12% yearly" says nothing of the payments
        _offer_other_frequency(facts, per_year, quote)
    elif per_year is None:
        is_open = often is not None or (quote.compounding and quote.compounding.per_year is None)
        if is_bare(quote, term, counts_periods or bool(is_open)) and (is_open or not is_loan):
            return Clock(None, term)
        if is_open and term and term.per_year:
            raise how_long_is_a_period(facts)
        asks_months = facts.question is not None and facts.question.name == "months"
        per_year = 12 if is_loan or asks_months or (term and term.per_year == 12) else 1
        if term is None or term.per_year is not None or is_loan:
            _offer_other_frequency(facts, per_year, quote)
    elif often is None and per_year != 12 and is_loan:
        _offer_other_frequency(facts, per_year, quote)
    return Clock(per_year, in_periods(facts, term, per_year))


def how_long_is_a_period(facts: Facts) -> Unclear:
    at = facts.text.lower().rfind("period")
    span = (at, at + len("period")) if at >= 0 else None
    choices = replaced(facts.text, span, "year", "month") if span else ()
    return Unclear("How long is one period?", span, choices)


def _offer_other_frequency(facts: Facts, per_year: int, quote: Quote) -> None:
    other = 1 if per_year == 12 else 12
    text = f"Payments are {spell_frequency(per_year)}."
    label = f"Pay {spell_frequency(other)}"

    def default(query: Query) -> Assumption:
        assert isinstance(query, Annuity | Loan)
        compounding = quote.compounding or Compounding(Basis.NOMINAL, other)
        is_simple = query.growth is None if isinstance(query, Annuity) else query.last is None
        changed = replace(query, per_year=other, compounding=compounding)
        return Assumption(text, changed, label) if is_simple else Assumption(text)

    facts.defaults.append(default)


def take_due(facts: Facts, *, is_stated: bool = False) -> bool:
    mode = facts.take_mode("due", "arrears")
    if mode is None and not is_stated:
        offer(facts, "Each payment is at the end of its period.", "Pay at the start", due=True)
    return mode is not None and mode.name == "due"


def take_down(facts: Facts) -> DownPayment | None:
    values = facts.find(NUMBER, "down") + facts.find(RATE, "down")
    value = facts.take("the down payment", values)
    if value is None:
        return None
    if value.kind is NUMBER:
        return DownPayment(facts.sum(value))
    facts.loose += value.qualifiers
    if not 0 <= value.rate < 1:
        raise Invalid("A down payment must be from 0% to below 100%.", value.span)
    return DownPayment(value.rate, is_share=True)

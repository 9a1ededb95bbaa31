"""Finds the question among the clauses, and gives each value the cue that names it."""

from dataclasses import dataclass
from itertools import product

from grammar.commands.clauses import Clause, Frequency, Kind, Manner, Value, Word
from grammar.commands.labels import NAMES, bind, link_at, make_term
from grammar.query import Term

QUESTIONS = frozenset(
    "pv fv pmt emi payment payments rate interest total_interest n time months growth price"
    " yield cagr convert real_pv real_fv real net wacc amortize balance last_payment npv irr"
    " dated_npv dated_irr mirr payback discounted_payback index eac duration modified_duration"
    " current_yield compare principal".split()
)
_SOLVED_FOR = QUESTIONS - {"payments", "principal", "growth", "real"}
_ALWAYS_ASKS = _SOLVED_FOR - {"rate", "interest", "price", "yield"}
_GIVEN_PAYMENTS = frozenset({"saving", "sip", "withdrawing", "pv", "fv"})
_ON_A_LOAN = ("total_interest", "balance", "amortize", "last_payment")
_GIVEN_THEN_ASKED = {("pv", "rate"), *product(("pmt", "emi", "payment"), ("pv", "fv"))}
_MOST_TERMS = 4
_TERM_LINKS = frozenset({"in", "over", "after"})


@dataclass(slots=True)
class Roles:
    question: Word | None
    values: list[Value]
    cues: list[Word]  # all but the question
    idle: list[Word]  # the cues that name nothing, and the links
    is_named: bool  # in the style of pv=1000


def assign_roles(clauses: list[Clause], *, is_list: bool) -> Roles:
    marked = _marked_question(clauses)
    head = None if marked else _leading_question(clauses) or _later_question(clauses)
    values = _with_links(clauses)
    _settle_units(clauses, values, head, is_list)
    clauses = _with_whole_terms(clauses)
    idle = [
        word
        for at in reversed(range(len(clauses)))
        if isinstance(word := clauses[at], Word)
        and word not in (marked, head)
        and not (word.is_cue and bind(word, clauses, at))
    ][::-1]
    question = marked or head
    if trailing := None if marked else _trailing_question(clauses, idle, head):
        question = trailing
        idle.remove(trailing)
        if head and head.name in ("pmt", "emi") and trailing.name in _ON_A_LOAN:
            head.name = "loan"
        if head and not bind(head, clauses, clauses.index(head)):
            idle.append(head)
    words = [clause for clause in clauses if isinstance(clause, Word)]
    return Roles(
        question,
        [clause for clause in clauses if isinstance(clause, Value)],
        [word for word in words if word.is_cue and word is not question],
        idle,
        any(word.name == "equals" for word in words),
    )


def _marked_question(clauses: list[Clause]) -> Word | None:
    """rate=?, or "find rate" after the facts."""
    for at, word in enumerate(clauses):
        if isinstance(word, Word) and (word.name in QUESTIONS or word.name.startswith("unit:")):
            if (link_at(clauses, at + 1), link_at(clauses, at + 2)) == ("equals", "ask"):
                return word
            if link_at(clauses, at - 1) == "find":
                return word
    return None


def _leading_question(clauses: list[Clause]) -> Word | None:
    has_named_values = sum(link_at(clauses, at) == "equals" for at in range(len(clauses))) > 2
    for at, word in enumerate(clauses):
        if isinstance(word, Value):
            break
        following = clauses[at + 1 : at + 3]
        names_a_value = link_at(clauses, at + 1) == "equals" and isinstance(following[-1], Value)
        if names_a_value and has_named_values and word.name in NAMES[Kind.NUMBER]:
            break
        then = following[0].name if following and isinstance(following[0], Word) else None
        if word.name in QUESTIONS:
            return None if _is_a_label(word, clauses, at) else word
        if word.name in ("deposit", "saving", "withdrawing") and then in ("target", "for", "from"):
            return word
        if word.name.startswith("unit:") and then:
            return word
    return None


def _is_a_label(word: Word, clauses: list[Clause], at: int) -> bool:
    """As in "principal 1000 …" and "rate 8%, pv of 1000 …", which open with a fact."""
    value = next((each for each in clauses[at + 1 : at + 3] if isinstance(each, Value)), None)
    if value is None or link_at(clauses, at + 1) not in (None, "equals", "of"):
        return False
    if word.name == "principal":
        return isinstance(clauses[at + 1], Value) or link_at(clauses, at + 1) == "equals"
    if word.name == "payments":  # "deposits of 100" are never asked for
        names = [each.name if isinstance(each, Word) else None for each in clauses]
        return names[at + 1] in (None, "of", "equals") and not _GIVEN_PAYMENTS.isdisjoint(names)
    if word.name == "fv":  # a bond's face value
        return any(isinstance(each, Word) and each.name == "coupon" for each in clauses)
    is_indexed = any(  # j4=8%
        isinstance(each, Frequency) and each.manner is Manner.COMPOUNDED for each in word.qualifiers
    )
    has_sum = any(isinstance(each, Value) and each.kind is Kind.NUMBER for each in clauses)
    return word.name == "rate" and value.kind is Kind.RATE and (has_sum or is_indexed)


def _later_question(clauses: list[Clause]) -> Word | None:
    """The "pv" of "at 7%, pv of 32000 in 6y", where no other word could be the question."""
    asking = [
        (at, word)
        for at, word in enumerate(clauses)
        if isinstance(word, Word) and word.name in _ALWAYS_ASKS
    ]
    if len(asking) != 1 or link_at(clauses, asking[0][0] + 1) == "equals":
        return None
    at, word = asking[0]
    is_time = word.name == "time" and any(link_at(clauses, at + step) == "to" for step in (2, 3))
    is_a_sum = word.name in ("pv", "fv", "pmt") and not _is_a_label(word, clauses, at)
    return word if is_time or is_a_sum else None


def _trailing_question(clauses: list[Clause], idle: list[Word], head: Word | None) -> Word | None:
    for word in reversed(idle):
        is_asked = link_at(clauses, clauses.index(word) + 1) == "ask" if word.is_cue else False
        if head is not None and word is clauses[-1]:
            is_asked |= (head.name, word.name) in _GIVEN_THEN_ASKED
        is_asked |= head is not None and head.name == "emi" and word.name in _ON_A_LOAN
        if word.name in _SOLVED_FOR and (head is None or (is_asked and word.name != "time")):
            return word
    return None


def _with_links(clauses: list[Clause]) -> list[Value]:
    values = []
    for at, value in enumerate(clauses):
        if isinstance(value, Value):
            link = link_at(clauses, at - 1)
            if link not in (None, "opening", "pause", "ask"):
                value.link = link
                value.extent = (clauses[at - 1].span[0], value.extent[1])
            values.append(value)
    return values


def _settle_units(
    clauses: list[Clause], values: list[Value], head: Word | None, is_list: bool
) -> None:
    """`5m` and `60 payments` are a time or a sum, as their place says."""
    unplaced: list[tuple[Value, Term]] = []
    for at, value in enumerate(clauses):
        if not isinstance(value, Value) or value.kind is not Kind.NUMBER:
            continue
        before, after = clauses[at - 1], clauses[at + 1] if at + 1 < len(clauses) else None
        term = _as_term(value, after)
        if term is None:
            continue
        name = before.name if isinstance(before, Word) else None
        label = clauses[at - 2] if value.link in ("equals", "of") else before
        role = label.name if isinstance(label, Word) and label.is_cue else None
        follows_years = isinstance(before, Value) and before.kind is Kind.TERM
        counts_sums = not term.per_year or link_at(clauses, at + 2) == "of"
        if (
            name in _TERM_LINKS
            or (role in NAMES[Kind.TERM] and label is not head)
            or (follows_years and before.span[1] == value.span[0])
        ):
            make_term(value, term)
        elif (
            name == "for"
            or (counts_sums and value.numeral and not value.numeral.may_be_months)
            or not (is_list or role or name in ("to", "from", "on", "of") or value.frequencies)
        ):
            unplaced.append((value, term))
    asks_time = head is not None and head.name in ("time", "n", "months")
    for value, term in reversed(unplaced[-_MOST_TERMS:]):
        terms = [each for each in values if each.kind is Kind.TERM and each.link != "after"]
        sums = [each for each in values if each.kind is Kind.NUMBER and each is not value]
        is_months = term.count < 12 and [each.span[1] + 1 for each in terms] == [value.span[0]]
        if (sums and (is_months or not terms) and not asks_time) or (not sums and head is None):
            make_term(value, term)


def _as_term(value: Value, after: Clause | None) -> Term | None:
    numeral = value.numeral
    if numeral is None or numeral.currency or value.negative or value.repeat:
        return None
    if numeral.may_be_months:
        return Term(numeral.plain(), 12)
    if isinstance(after, Word) and after.name == "payments" and not numeral.scale:
        said = [each for each in after.qualifiers if isinstance(each, Frequency)]
        return Term(numeral.plain(), said[0].per_year if said else None)
    return None


def _with_whole_terms(clauses: list[Clause]) -> list[Clause]:
    """Join "5 years and 6 months"."""
    joined: list[Clause] = []
    for clause in clauses:
        gap = link_at(joined, len(joined) - 1) in ("plus", "pause")
        first = joined[-1 - gap] if len(joined) > gap else None
        if isinstance(clause, Value) and isinstance(first, Value) and not first.qualifiers:
            if total := _sum_of(first.term, clause.term):
                first.term, first.qualifiers = total, clause.qualifiers
                first.span = (first.span[0], clause.span[1])
                first.extent = (first.extent[0], clause.extent[1])
                del joined[len(joined) - gap :]
                continue
        joined.append(clause)
    return joined


def _sum_of(large: Term | None, small: Term | None) -> Term | None:
    if not (large and small and large.per_year and small.per_year):
        return None
    parts, uneven = divmod(small.per_year, large.per_year)
    if uneven or not 0 <= small.count < parts or parts == 1 or large.count < 0:
        return None
    return Term(large.count * parts + small.count, small.per_year)

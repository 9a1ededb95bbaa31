"""Finds the question among the clauses, and gives each value the cue that names it."""

from dataclasses import dataclass, replace
from decimal import Decimal

from grammar.commands.clauses import Clause, Frequency, Kind, Manner, Qualifier, Value, Word
from grammar.query import Term

_SUMS = (
    "pv fv pmt emi payment payments start principal now target repay loan end balloon down cost"
    " investment paying saving deposit withdrawing extra annuity forever price face redemption"
    " bond interest equity debt preferred compoundings balance"
)
_RATES = (
    "rate yield growth growing shrinking inflation fee tax finance reinvest coupon real"
    " equity_cost debt_cost"
)
_NAMES = {
    Kind.NUMBER: {*_SUMS.split(), *_RATES.split(), "n", "time"},
    Kind.RATE: {*_RATES.split(), "interest", "down", "equity", "debt", "preferred"},
    Kind.TERM: {"n", "time", "deferred", "first"},
    Kind.DATE: set(),
}
RATE_ROLES = frozenset(_RATES.split())
_MAY_FOLLOW = frozenset(
    "payment payments start principal now target loan end balloon down cost investment"
    " deposit extra annuity forever price face bond interest equity debt preferred rate yield"
    " growth inflation fee tax finance reinvest coupon real deferred time".split()
)
_PREFERS_TO_FOLLOW = frozenset({"now", "end", "down"})
_ONLY_FOLLOWS = frozenset({"now", "end"})
_JOINS_A_LABEL = frozenset({"equals", "of", "at", "in", "for", "by", "after", "on", "from"})
QUESTIONS = frozenset(
    "pv fv pmt emi payment payments rate interest total_interest n time months growth price"
    " yield cagr convert real_pv real_fv real net wacc amortize balance last_payment npv irr"
    " dated_npv dated_irr mirr payback discounted_payback index eac duration modified_duration"
    " current_yield compare principal".split()
)
_SOLVED_FOR = QUESTIONS - {"payments", "principal", "growth", "real"}
_ALWAYS_ASKS = _SOLVED_FOR - {"rate", "interest", "price", "yield"}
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
        and not (word.is_cue and _bind(word, clauses, at))
    ][::-1]
    question = marked or head
    if trailing := None if marked else _trailing_question(clauses, idle, head):
        question = trailing
        idle.remove(trailing)
        if head and not _bind(head, clauses, clauses.index(head)):
            idle.append(head)
    words = [clause for clause in clauses if isinstance(clause, Word)]
    return Roles(
        question,
        [clause for clause in clauses if isinstance(clause, Value)],
        [word for word in words if word.is_cue and word is not question],
        idle,
        any(word.name == "equals" for word in words),
    )


def _link_at(clauses: list[Clause], at: int) -> str | None:
    clause = clauses[at] if 0 <= at < len(clauses) else None
    return clause.name if isinstance(clause, Word) and not clause.is_cue else None


def _marked_question(clauses: list[Clause]) -> Word | None:
    """rate=?, or "find rate" after the facts."""
    for at, word in enumerate(clauses):
        if isinstance(word, Word) and (word.name in QUESTIONS or word.name.startswith("unit:")):
            if (_link_at(clauses, at + 1), _link_at(clauses, at + 2)) == ("equals", "ask"):
                return word
            if _link_at(clauses, at - 1) == "find":
                return word
    return None


def _leading_question(clauses: list[Clause]) -> Word | None:
    has_named_values = sum(_link_at(clauses, at) == "equals" for at in range(len(clauses))) > 2
    for at, word in enumerate(clauses):
        if isinstance(word, Value):
            break
        following = clauses[at + 1 : at + 3]
        names_a_value = _link_at(clauses, at + 1) == "equals" and isinstance(following[-1], Value)
        if names_a_value and has_named_values and word.name in _NAMES[Kind.NUMBER]:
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
    if value is None or _link_at(clauses, at + 1) not in (None, "equals"):
        return False
    if word.name == "principal":
        return isinstance(clauses[at + 1], Value) or _link_at(clauses, at + 1) == "equals"
    asked = [each for each in clauses if isinstance(each, Word) and each.name in ("pv", "fv")]
    return word.name == "rate" and value.kind is Kind.RATE and bool(asked)


def _later_question(clauses: list[Clause]) -> Word | None:
    """The "pv" of "at 7%, pv of 32000 in 6y", where no other word could be the question."""
    asking = [
        (at, word)
        for at, word in enumerate(clauses)
        if isinstance(word, Word) and word.name in _ALWAYS_ASKS
    ]
    if len(asking) != 1 or _link_at(clauses, asking[0][0] + 1) == "equals":
        return None
    at, word = asking[0]
    is_time = word.name == "time" and any(_link_at(clauses, at + step) == "to" for step in (2, 3))
    return word if is_time or word.name in ("pv", "fv", "pmt") else None


def _trailing_question(clauses: list[Clause], idle: list[Word], head: Word | None) -> Word | None:
    for word in reversed(idle):
        is_asked = _link_at(clauses, clauses.index(word) + 1) == "ask" if word.is_cue else False
        if word.name in _SOLVED_FOR and (head is None or (is_asked and word.name != "time")):
            return word
    return None


def _with_links(clauses: list[Clause]) -> list[Value]:
    values = []
    for at, value in enumerate(clauses):
        if isinstance(value, Value):
            link = _link_at(clauses, at - 1)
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
        counts_sums = not term.per_year or _link_at(clauses, at + 2) == "of"
        if (
            name in _TERM_LINKS
            or (role in _NAMES[Kind.TERM] and label is not head)
            or (follows_years and before.span[1] == value.span[0])
        ):
            _make_term(value, term)
        elif (
            name == "for"
            or (counts_sums and value.numeral and not value.numeral.may_be_months)
            or not (is_list or role or name in ("to", "from", "on", "of") or value.frequencies)
        ):
            unplaced.append((value, term))
    asks_time = head is not None and head.name in ("time", "n", "months")
    for value, term in reversed(unplaced):
        terms = [each for each in values if each.kind is Kind.TERM and each.link != "after"]
        sums = [each for each in values if each.kind is Kind.NUMBER and each is not value]
        is_months = term.count < 12 and [each.span[1] + 1 for each in terms] == [value.span[0]]
        if (sums and (is_months or not terms) and not asks_time) or (not sums and head is None):
            _make_term(value, term)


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


def _make_term(value: Value, term: Term) -> None:
    value.kind, value.term = Kind.TERM, term


def _with_whole_terms(clauses: list[Clause]) -> list[Clause]:
    """Join "5 years and 6 months"."""
    joined: list[Clause] = []
    for clause in clauses:
        gap = _link_at(joined, len(joined) - 1) in ("plus", "pause")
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


def _bind(word: Word, clauses: list[Clause], at: int) -> bool:
    """Cues are bound right to left, so in "6% coupon 8% yield" each takes the value before it."""
    before = clauses[at - 1]
    following = at + 1
    while _link_at(clauses, following) in _JOINS_A_LABEL or (
        word.name == "first" and _is_a_unit(clauses, following)
    ):
        following += 1
    after = clauses[following] if following < len(clauses) else None
    is_counted = word.name == "payments" and isinstance(before, Value) and before.link == "after"
    is_counted = is_counted and following == at + 1  # "after 60 payments", but not "… of 450"
    candidates = [] if word.name in _ONLY_FOLLOWS or is_counted else [after]
    if word.name in _MAY_FOLLOW and isinstance(before, Value):
        # A bare number is no rate for standing before "rate", and "at 8% tax" names no tax.
        if before.kind is not Kind.NUMBER or word.name not in RATE_ROLES | {"time"}:
            is_apart = isinstance(after, Value) and after.link in ("at", "in", "for", "after")
            prefers = word.name in _PREFERS_TO_FOLLOW and _link_at(clauses, at + 1) is None
            first = prefers and (word.name != "down" or not _is_down_payment(after))
            first = first or (is_apart and before.link is None and before.kind is Kind.RATE)
            candidates.insert(0 if first else len(candidates), before)
    for value in candidates:
        if isinstance(value, Value) and _fits(word, value, value is after):
            _name(value, word)
            return True
    return False


def _is_a_unit(clauses: list[Clause], at: int) -> bool:
    """The "year" of "year 3", or the "t" of "t=3"."""
    word = clauses[at] if at < len(clauses) else None
    return isinstance(word, Word) and word.name.startswith(("unit:", "time"))


def _is_down_payment(value: Clause | None) -> bool:
    """Whether a value just after "down" is more likely its own than the next fact."""
    if not isinstance(value, Value):
        return False
    return value.kind is Kind.NUMBER or (value.kind is Kind.RATE and value.rate >= Decimal("0.1"))


def _fits(word: Word, value: Value, is_after: bool) -> bool:
    if value.role is not None:
        return False
    if word.name.startswith("unit:"):
        return value.kind is Kind.NUMBER and value.link in (None, "equals")
    if word.name not in _NAMES[value.kind]:
        return False
    if value.kind is Kind.NUMBER and is_after and word.name not in RATE_ROLES:
        return value.link != "at" or word.name in ("price", "redemption")
    if value.kind is Kind.RATE and word.name in ("equity", "debt", "preferred", "down"):
        return value.link != "at"
    return True


def _name(value: Value, word: Word) -> None:
    value.role = word.name
    value.extent = (min(value.extent[0], word.span[0]), max(value.extent[1], word.span[1]))
    value.qualifiers += [_said_of(word, each) for each in word.qualifiers]
    if word.name.startswith(("unit:", "time")) and value.numeral and value.kind is Kind.NUMBER:
        per_year = 1 if word.name == "time" else int(word.name.removeprefix("unit:")) or None
        count = value.numeral.plain()
        _make_term(value, Term(-count if value.negative else count, per_year))
        value.role = None


def _said_of(word: Word, qualifier: Qualifier) -> Qualifier:
    """A "monthly rate" is a rate per month."""
    is_adjective = qualifier.span[1] <= word.span[1]
    if isinstance(qualifier, Frequency) and qualifier.manner is Manner.ADVERB and is_adjective:
        return replace(qualifier, manner=Manner.PER)
    return qualifier

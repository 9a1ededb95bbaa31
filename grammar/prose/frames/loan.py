"""Questions on a loan part of the way through: its balance, and what a payment is made of."""

from fractions import Fraction

from grammar.errors import Fact
from grammar.prose.draft import Draft, Gap, Misfit, require
from grammar.prose.frames.annuity import frequency, principal
from grammar.prose.frames.quoting import stated_compounding
from grammar.prose.frames.schedule import is_due
from grammar.prose.frames.times import length, read_times, term_of
from grammar.query import Annuity, Basis, Compounding, Find, Loan

_FINDS = {
    "payment": Find.SCHEDULE,
    "balance": Find.BALANCE,
    "interest": Find.INTEREST_PART,
    "principal_part": Find.PRINCIPAL_PART,
    "last_payment": Find.LAST_PAYMENT,
}
_PARTS = (Find.INTEREST_PART, Find.PRINCIPAL_PART)
_RANGES = ("nth", "during", "opening", "opening_count", "rate_term")


def loan(draft: Draft) -> Loan | Annuity:
    story, find = draft.story, _FINDS[draft.asked.role]
    require(not any(map(story.shows, ("deferred", "before_payment", "in_parts"))))
    require(story.clear_best("direction", draft.mark("payment") or story.ask) != "in")
    in_cents = "IN_CENTS" in story.labels
    if in_cents and find is Find.INTEREST_PART and not draft.has(*_RANGES):
        find = Find.INTEREST
    require(find is not Find.SCHEDULE or (in_cents and not draft.has("payment")))
    rate = draft.mark("rate")
    stated = stated_compounding(draft, rate)
    require(stated is None or stated.basis is not Basis.SIMPLE)
    per_year = frequency(draft, stated)
    compounding = stated or Compounding(Basis.NOMINAL, per_year)
    borrowed, down = principal(draft)
    payment, due = draft.value("payment"), is_due(draft)
    require(not due or find is Find.LAST_PAYMENT)

    def payments(years: Fraction | None, count: str | None = None) -> int | None:
        counted = draft.value(count) if count else None
        number = draft.agreed(
            None if years is None else years * per_year, counted and Fraction(counted)
        )
        require(number is None or number.denominator == 1)
        return None if number is None else int(number)

    total = payments(length(draft, "term"), "count")
    left = payments(length(draft, "remaining"), "remaining_count")
    times = read_times(draft)
    require(
        times.first in (None, Fraction(1, per_year))
        and (times.until, times.starting, times.last) == (None,) * 3
    )
    first = last = None
    if find is Find.BALANCE:
        made = draft.agreed(
            payments(times.horizon, "made"), payments(length(draft, "ago")), *_numbered(draft)
        )
        if made is None and left and total:
            made = total - left
        rate_term = payments(length(draft, "rate_term"))
        last = rate_term if made is None else made
        require(
            last is None or total is None or (0 < last <= total and left in (None, total - last))
        )
        require(last is None or rate_term is None or last <= rate_term)
    else:
        require(times.horizon is None and left is None)
        if find in _PARTS:
            first, last = _range(draft, per_year)
            require(0 < first <= last <= (total or last))
        require(find is not Find.LAST_PAYMENT or total is None or payment is None)

    if rate is None:
        raise Gap(Fact.RATE)
    if (
        find is Find.BALANCE
        and payment is not None
        and (borrowed is None or (left and last is None))
    ):
        left = left or (total - last if total and last else None)
        if not left:
            raise Gap(Fact.TERM)
        draft.set_aside("present", "price")
        return Annuity(
            find=Find.PRESENT,
            payment=payment,
            per_year=per_year,
            rate=rate.value,
            compounding=compounding,
            term=term_of(draft, Fraction(left, per_year)),
            currency=story.currency,
        )
    if borrowed is None:
        raise Misfit
    require(last or find not in (Find.BALANCE, *_PARTS))
    if total is None and payment is None:
        raise Gap(Fact.TERM)
    return Loan(
        find=find,
        principal=borrowed.value,
        rate=rate.value,
        compounding=compounding,
        per_year=per_year,
        term=term_of(draft, Fraction(total, per_year)) if total and payment is None else None,
        payment=payment,
        first=first,
        last=last,
        down=down,
        due=due,
        rounded=in_cents or (find is Find.LAST_PAYMENT and payment is None),
        currency=story.currency,
    )


def _numbered(draft: Draft) -> list[int]:
    return [int(mark.value) for mark in draft.marks("nth")]


def _range(draft: Draft, per_year: int) -> tuple[int, int]:
    """The first and last of the payments that the question is about."""
    story = draft.story
    ranges: list[tuple[Fraction, Fraction]] = []
    if numbers := _numbered(draft):
        require(
            len(numbers) == 1
            or (len(numbers) == 2 and "and" not in story.beside(draft.marks("nth")[0], 1))
        )
        require(not any("after" in story.beside(mark, -1) for mark in draft.marks("nth")))
        ranges.append((Fraction(numbers[0]), Fraction(numbers[-1])))
    if during := draft.mark("during"):
        each = Fraction(per_year, during.per_year)
        ranges.append(((during.periods[0] - 1) * each + 1, during.periods[-1] * each))
    if opening := length(draft, "opening"):
        ranges.append((Fraction(1), opening * per_year))
    if count := draft.value("opening_count"):
        ranges.append((Fraction(1), Fraction(count)))
    rate_term = length(draft, "rate_term")
    if (
        rate_term
        and not ranges
        and any(mark.start > story.ask.start for mark in story.having("term"))
    ):
        ranges.append((Fraction(1), rate_term * per_year))
    require(len(ranges) == 1 and all(end.denominator == 1 for end in ranges[0]))
    return int(ranges[0][0]), int(ranges[0][1])

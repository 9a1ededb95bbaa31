"""Questions on a loan part of the way through: its balance, and what a payment is made of."""

from decimal import Decimal
from fractions import Fraction

from grammar.errors import Fact
from grammar.prose.draft import Draft, Gap, Misfit, require
from grammar.prose.frames.quoting import settled_frequency, stated_compounding
from grammar.prose.frames.schedule import is_due
from grammar.prose.frames.sums import principal
from grammar.prose.frames.times import length, read_times, term_of
from grammar.query import Annuity, Basis, Compounding, Find, Loan, SingleSum

_PARTS = (Find.INTEREST_PART, Find.PRINCIPAL_PART)
_RANGES = ("nth", "during", "opening", "opening_count", "closing", "closing_count", "rate_term")


def loan(draft: Draft) -> Loan | Annuity | SingleSum:
    story, find = draft.story, _find(draft)
    require(not any(map(story.shows, ("deferred", "before_payment", "in_parts"))))
    require(story.clear_best("direction", draft.mark("payment") or story.ask) != "in")
    rate = draft.mark("rate")
    stated = stated_compounding(draft, rate)
    require(stated is None or stated.basis is not Basis.SIMPLE)
    per_year = settled_frequency(draft, stated)
    compounding = stated or Compounding(Basis.NOMINAL, per_year)
    borrowed, down = principal(draft)
    payment, due = draft.value("payment"), is_due(draft)
    require(not due or find is Find.LAST_PAYMENT)
    require(draft.is_plain("payment") or not draft.has("term", "count"))

    total = _payments(draft, per_year, length(draft, "term"), "count")
    left = _payments(draft, per_year, length(draft, "remaining"), "remaining_count")
    made = _payments_made(draft, per_year)
    first = last = None
    if find is Find.BALANCE:
        last = _balance_after(draft, per_year, total, made, left)
    elif find in _PARTS:
        require(left is None)
        first, last = _range(draft, per_year, total, made)
        require(0 < first <= last <= (total or last))
    else:
        require(made is None and left is None and (total is None or payment is None))

    if rate is None:
        raise Gap(Fact.RATE)
    if find is Find.BALANCE and payment is not None and (borrowed is None or (left and not last)):
        if not left and total and (last or not story.having("PAST", "after", "ADJECTIVE")):
            left = total - (last or 0)
        if not left:
            raise Gap(Fact.TERM)
        draft.set_aside("present", "price")
        draft.assume(f"The balance is the present value of the {left} payments left.")
        return Annuity(
            find=Find.PRESENT,
            payment=payment,
            per_year=per_year,
            rate=rate.value,
            compounding=compounding,
            term=term_of(draft, Fraction(left, per_year)),
            currency=story.currency,
        )
    if find in _PARTS and borrowed is None and payment and total and first and first == last:
        draft.assume("The principal in a payment is that payment, discounted from the loan's end.")
        return SingleSum(
            find=Find.PRESENT if find is Find.PRINCIPAL_PART else Find.INTEREST,
            future=payment,
            rate=rate.value,
            compounding=compounding,
            term=term_of(draft, Fraction(total - first + 1, per_year)),
            currency=story.currency,
        )
    if borrowed is None or (find is Find.BALANCE and not last):
        raise Misfit
    require(payment is None or _is_a_likely_payment(payment * per_year, borrowed.value, rate.value))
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
        # Unrounded, the last of a term's payments would be the same as the rest.
        rounded="IN_CENTS" in story.labels or (find is Find.LAST_PAYMENT and payment is None),
        currency=story.currency,
    )


def _is_a_likely_payment(yearly: Decimal, borrowed: Decimal, rate: Decimal) -> bool:
    """One far below the interest is some other number, such as how many payments there are."""
    return 2 * yearly > borrowed * rate


def _find(draft: Draft) -> Find:
    """The payment and the total interest need a schedule only where it is kept in cents."""
    in_cents = "IN_CENTS" in draft.story.labels
    if draft.find is Find.PAYMENT:
        require(in_cents and not draft.has("payment"))
        return Find.SCHEDULE
    if draft.find is Find.INTEREST and (draft.has(*_RANGES) or not in_cents):
        return Find.INTEREST_PART
    return draft.find


def _payments(draft: Draft, per_year: int, years: Fraction | None, role: str = "") -> int | None:
    """A number of payments, told as a time or counted in the role."""
    counted = (Fraction(mark.value) for mark in draft.marks(role))
    number = draft.agreed(None if years is None else years * per_year, *counted)
    require(number is None or (number.denominator == 1 and number > 0))
    return None if number is None else int(number)


def _payments_made(draft: Draft, per_year: int) -> int | None:
    times = read_times(draft)
    require(times.first in (None, Fraction(1, per_year)))
    require((times.until, times.starting, times.last) == (None, None, None))
    since = draft.agreed(times.horizon, length(draft, "ago"))
    return _payments(draft, per_year, since, "made")


def _balance_after(
    draft: Draft, per_year: int, total: int | None, made: int | None, left: int | None
) -> int | None:
    made = draft.agreed(made, *(int(mark.value) for mark in draft.marks("nth")))
    if made is None and left and total:
        made = total - left
    rate_term = _payments(draft, per_year, length(draft, "rate_term"))
    if made is None and total and "HALFWAY" in draft.story.labels:
        require(total % 2 == 0)
        made = total // 2
    if made is None and draft.has("payment") and "FINAL" in draft.story.labels:
        made = total  # the balloon that payments too small for the term leave
    if made is None:
        made = rate_term
    if made is not None:
        require(0 < made <= min(total or made, rate_term or made))
        require(total is None or left in (None, total - made))
    return made


def _closing_payments(draft: Draft, per_year: int) -> int | None:
    """How many payments the question is about, where they are the last ones."""
    if told := _payments(draft, per_year, length(draft, "closing"), "closing_count"):
        return told
    if draft.story.shows("asks_of_the_last_year"):
        return per_year
    return 1 if draft.story.shows("asks_of_the_last") else None


def _range(draft: Draft, per_year: int, total: int | None, made: int | None) -> tuple[int, int]:
    """The first and last of the payments that the question is about."""
    story, one = draft.story, Fraction(1)
    ranges: list[tuple[Fraction, Fraction]] = []
    if numbered := draft.marks("nth"):
        require(len(numbered) <= 2 and "and" not in story.beside(numbered[0], 1))
        require(not any("after" in story.beside(mark, -1) for mark in numbered))
        ranges.append((Fraction(numbered[0].value), Fraction(numbered[-1].value)))
    if during := draft.mark("during"):
        each = Fraction(per_year, during.per_year)
        ranges.append(((during.periods[0] - 1) * each + 1, during.periods[-1] * each))
    if opening := length(draft, "opening"):
        ranges.append((one, opening * per_year))
    if closing := _closing_payments(draft, per_year):
        require(total)
        ranges.append((Fraction((total or 0) - closing + 1), Fraction(total or 0)))
    if made:
        require(story.shows("asks_so_far"))
        ranges.append((one, Fraction(made)))
    if count := draft.value("opening_count"):
        ranges.append((one, Fraction(count)))
    rate_term = length(draft, "rate_term")
    if rate_term and not ranges and story.shows("asks_of_the_term"):
        ranges.append((one, rate_term * per_year))
    require(len(ranges) == 1 and all(end.denominator == 1 for end in ranges[0]))
    return int(ranges[0][0]), int(ranges[0][1])

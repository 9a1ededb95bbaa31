"""The five signed quantities of both tools, as a query whose amounts are positive if they can be.

The tools solve PV × (1 + i)ᴺ + the payments' future value + FV = 0.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from math import log, log1p

from grammar.query import PER_PERIOD, Annuity, Compounding, Find, SingleSum, Term

ZERO = Decimal(0)
SEARCHES = (Find.RATE, Find.PERIODS, Find.YEARS)


@dataclass(frozen=True, slots=True, kw_only=True)
class TimeValue:
    """Money paid out is negative. The unknown is left at zero."""

    find: Find
    periods: Decimal = ZERO
    rate: Decimal = ZERO
    present: Decimal = ZERO
    payment: Decimal = ZERO
    future: Decimal = ZERO
    due: bool = False
    per_year: int | None = None
    compounding: Compounding = PER_PERIOD
    currency: str | None = None

    def to_flip(self) -> Find | None:
        """Where all the amounts have one sign, the one whose sign is most likely wrong."""
        signs = [amount > 0 for amount in (self.present, self.payment, self.future) if amount]
        if len(signs) < 2 or len(set(signs)) > 1:
            return None
        return Find.PRESENT if self.present and self.future else Find.PAYMENT

    def oriented(self) -> tuple[SingleSum | Annuity, bool]:
        """The query, and whether the tool shows its answer with the opposite sign."""
        find = self.find
        # A single sum counts compounding periods, where N counts payment periods.
        counts_payments = find is Find.PERIODS and self.per_year != self.compounding.per_year
        is_single = not self.payment and find is not Find.PAYMENT and not counts_payments
        saving = is_single or self._is_saving()
        # The sign, in the tool, of the sum that the query starts with.
        if self.payment:
            side = _sign(self.payment) if saving else -_sign(self.payment)
        elif self.present and not (saving and self.future and find is Find.PAYMENT):
            side = _sign(self.present)
        else:
            side = -_sign(self.future)
        sides = {
            Find.PRESENT: side,
            Find.PAYMENT: side if saving else -side,
            Find.FUTURE: -side,
        }

        def amount(of: Find, value: Decimal) -> Decimal | None:
            return None if find is of else signed(value, sides[of])

        single = SingleSum(
            find=find,
            present=amount(Find.PRESENT, self.present),
            future=amount(Find.FUTURE, self.future),
            rate=None if find is Find.RATE else self.rate,
            compounding=self.compounding,
            term=None if find in (Find.PERIODS, Find.YEARS) else Term(self.periods, self.per_year),
            currency=self.currency,
        )
        negate = sides.get(find, 1) < 0
        if is_single:
            return single, negate
        annuity = Annuity(
            find=find,
            present=single.present or None,
            payment=amount(Find.PAYMENT, self.payment),
            future=single.future or None,
            per_year=self.per_year,
            rate=single.rate,
            compounding=self.compounding,
            term=single.term,
            due=self.due,
            saving=saving,
            currency=self.currency,
        )
        return _with_its_sum(annuity), negate

    def _is_saving(self) -> bool:
        present, payment, future = self.present, self.payment, self.future
        match self.find:
            case Find.PRESENT:
                return future * payment < 0
            case Find.FUTURE:
                return present * payment >= 0
            case Find.PAYMENT if present * future < 0:
                return self._falls_short()
            case Find.PAYMENT:
                return bool(future) and not present
        return bool(future) and present * payment >= 0

    def _falls_short(self) -> bool:
        """Whether the sum now, left alone, grows to less than the sum at the end."""
        times = self.compounding.per_year or 1
        rate = max(float(self.rate) / times, -1 + 1e-15)
        growth = log1p(rate) * float(self.periods) * times / (self.per_year or 1)
        return growth < log(abs(self.future / self.present))


def signed(amount: Decimal, sign: int) -> Decimal:
    """The amount times 1 or −1, with all its digits, and never a negative zero."""
    return (amount if sign > 0 else amount.copy_negate()) or ZERO


def _sign(amount: Decimal) -> int:
    return -1 if amount < 0 else 1


def _with_its_sum(annuity: Annuity) -> Annuity:
    """Savings need a target and a loan a principal, even one of zero."""
    if annuity.saving and annuity.future is None and annuity.find is not Find.FUTURE:
        return replace(annuity, future=ZERO)
    if not annuity.saving and annuity.present is None and annuity.find is not Find.PRESENT:
        return replace(annuity, present=ZERO)
    return annuity

"""What the mistakes need to know of a query's calendar."""

from dataclasses import replace
from decimal import Decimal

from grammar.query import Annuity, CashFlows, Loan, SingleSum, Term

Compounded = SingleSum | Annuity | Loan | CashFlows


def count_of(term: Term, per_year: int | None) -> Decimal:
    if term.per_year is None or per_year is None:
        return term.count
    return term.count * per_year / term.per_year


def one_off(term: Term, per_year: int | None) -> list[Term]:
    """The term a period longer and, if it has one to spare, a period shorter."""
    count = count_of(term, per_year)
    return [Term(count + change, per_year) for change in (1, -1) if count + change >= 0]


def with_a_gap(query: CashFlows) -> CashFlows:
    """Every flow but the first comes a period later."""
    return replace(query, amounts=(query.amounts[0], Decimal(0), *query.amounts[1:]))

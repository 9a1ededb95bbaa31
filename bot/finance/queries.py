"""What several parts of the product need to know of a query, whatever its type."""

from collections.abc import Callable

from bot.finance.periods import compounding_periods
from bot.finance.solution import Solution
from grammar.query import Annuity, Bond, CashFlows, Find, Loan, Query, SingleSum, ToolQuery

Offer = SingleSum | Annuity | CashFlows  # one side of a comparison
Solver = Callable[[Query], Solution]

PRESENT_VALUES = (Find.PRESENT, Find.REAL_PRESENT)
FUTURE_VALUES = (Find.FUTURE, Find.REAL_FUTURE)
REAL_VALUES = (Find.REAL_PRESENT, Find.REAL_FUTURE)
TIMES = (Find.YEARS, Find.PERIODS)
PAYBACKS = (Find.PAYBACK, Find.DISCOUNTED_PAYBACK)
DURATIONS = (Find.DURATION, Find.MODIFIED_DURATION)


def without_tool(query: Query) -> Query:
    """The question itself, without a spreadsheet's or a calculator's signs."""
    return query.query if isinstance(query, ToolQuery) else query


def periods_a_year(query: SingleSum | Annuity | Loan | CashFlows | Bond) -> int | None:
    """Of the periods that the working counts: the payments', or a single sum's compounding."""
    if isinstance(query, SingleSum):
        return compounding_periods(query.compounding)
    return query.per_year


def is_sum_now(offer: Offer) -> bool:
    return isinstance(offer, SingleSum) and offer.term is not None and not offer.term.count

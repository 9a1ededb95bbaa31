"""One sum now and one later."""

from bot.finance.solution import Refusal, Solution
from bot.finance.sums.rate_and_time import solve_rate, solve_time
from bot.finance.sums.values import solve_future, solve_interest, solve_present
from grammar.query import Find, SingleSum


def solve_sum(query: SingleSum) -> Solution:
    match query.find:
        case Find.PRESENT | Find.REAL_PRESENT:
            return solve_present(query)
        case Find.FUTURE | Find.REAL_FUTURE:
            return solve_future(query)
        case Find.INTEREST:
            return solve_interest(query)
        case Find.RATE:
            return solve_rate(query)
        case Find.YEARS | Find.PERIODS:
            return solve_time(query)
        case _:
            raise Refusal(f"A single sum has no {query.find.replace('_', ' ')} to find.")

"""Lists of cash flows, regular or dated."""

from bot.finance.flows.payback import solve_payback
from bot.finance.flows.returns import solve_irr, solve_mirr
from bot.finance.flows.values import solve_eac, solve_index, solve_value
from bot.finance.solution import Refusal, Solution
from grammar.query import CashFlows, Find

_SOLVERS = {
    Find.PRESENT: solve_value,
    Find.FUTURE: solve_value,
    Find.NPV: solve_value,
    Find.PROFITABILITY_INDEX: solve_index,
    Find.EAC: solve_eac,
    Find.IRR: solve_irr,
    Find.MIRR: solve_mirr,
    Find.PAYBACK: solve_payback,
    Find.DISCOUNTED_PAYBACK: solve_payback,
}


def solve_flows(query: CashFlows) -> Solution:
    if query.find not in _SOLVERS:
        raise Refusal(
            "A list of cash flows has a PV, FV, NPV, IRR, MIRR, payback, profitability index "
            "or equivalent annual cost. Ask for one of those."
        )
    return _SOLVERS[query.find](query)

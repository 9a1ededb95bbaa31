"""A spreadsheet's or a calculator's view of a solution: the same steps, and that tool's sign."""

from dataclasses import replace

from bot.finance.expression import Figure, Unit
from bot.finance.solution import NoSolution, Phrase, Solution, Step
from grammar.query import Annuity, Find, SingleSum, ToolQuery

_SIGN_RULE = "money paid out is negative and money received is positive"


def with_tool_sign(query: ToolQuery, solution: Solution) -> Solution:
    if not query.negate or not any(answer.value for answer in solution.answers):
        return replace(solution, query=query)
    rule = Phrase(f"On a {query.tool}, {_SIGN_RULE}.")
    steps = []
    for answer in reversed(solution.answers):
        title = f"The {query.tool}'s sign"
        shown = Figure(answer.symbol, -answer.value, answer.unit, title)
        steps.append(Step("sign", title, shown, -answer, notes=(rule,)))
    meaning = solution.meaning
    if steps[0].result.unit is Unit.MONEY and (value := steps[0].result.value):
        meaning += f" Its sign marks it as {'paid out' if value < 0 else 'received'}."
    return replace(
        solution,
        query=query,
        answers=tuple(step.result for step in steps),
        meaning=meaning,
        steps=(*solution.steps, *steps),
    )


def check_signs(query: ToolQuery) -> None:
    """Refuse a search for a rate or a time among amounts that all run one way."""
    inner = query.query
    if not isinstance(inner, SingleSum | Annuity):
        return
    if inner.find not in (Find.RATE, Find.YEARS, Find.PERIODS):
        return
    # As one party's flows: the sum now against the sum later, and the payments on their side.
    flows = [-(inner.present or 0), inner.future or 0]
    if isinstance(inner, Annuity) and inner.payment:
        flows.append(-inner.payment if inner.saving else inner.payment)
    if len({flow > 0 for flow in flows if flow}) == 1 and sum(map(bool, flows)) > 1:
        raise NoSolution(
            f"All the amounts have the same sign, so nothing balances them. On a {query.tool}, "
            f"{_SIGN_RULE}: change the sign of what you pay."
        )

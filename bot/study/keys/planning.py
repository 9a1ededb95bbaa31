"""From a query to its plan. None where no tool has a key or a function for it."""

from dataclasses import replace
from decimal import Decimal

from bot.finance.expression import Constant, Expr
from bot.finance.level import level_factor
from bot.finance.periods import compounding_periods
from bot.finance.solution import money, percent
from bot.study.keys import rates
from bot.study.keys.loans import plan_loan
from bot.study.keys.plans import NOTHING, Conversion, Flows, Plan, Tvm, as_is
from bot.study.keys.time_value import plan_annuity, plan_bond, plan_sum
from grammar.query import (
    Annuity,
    Basis,
    Bond,
    CashFlows,
    Find,
    Loan,
    Query,
    RateConversion,
    SingleSum,
    ToolQuery,
)

_AMOUNTS = (Find.PRESENT, Find.PAYMENT, Find.FUTURE, Find.NPV)
_ZERO = Decimal(0)


def plan_for(query: Query, negate: bool = False) -> Plan | None:
    plan: Plan | None
    match query:
        case ToolQuery():
            return plan_for(query.query, query.negate)
        case Loan():
            return plan_loan(query, negate)
        case SingleSum():
            plan = plan_sum(query)
        case Annuity():
            plan = plan_annuity(query)
        case Bond():
            plan = plan_bond(query)
        case CashFlows():
            plan = _flows(query)
        case RateConversion():
            plan = _conversion(query)
        case _:
            plan = None
    return _negated(plan) if plan and negate else plan


def _negated(plan: Plan) -> Plan:
    if isinstance(plan, Tvm) and plan.find in _AMOUNTS:
        return plan.reversed()
    return replace(plan, finish=lambda result: -plan.finish(result))


def _flows(query: CashFlows) -> Flows | None:
    find, dates, per_year = query.find, query.dates, 1 if query.dates else query.per_year
    amounts = (
        query.amounts if dates or find is Find.MIRR else (_ZERO,) * query.start + query.amounts
    )
    if query.cost is not None and find is not Find.PRESENT:
        if find is Find.MIRR:
            return None
        amounts = (amounts[0] - query.cost, *amounts[1:])
    if query.start < 0 or query.compounding.basis is Basis.SIMPLE:
        return None
    if dates:
        # XNPV and XIRR want the earliest date first, and XNPV values the flows on it.
        if find is not Find.IRR and (
            dates[0] != min(dates) or find not in (Find.NPV, Find.PRESENT)
        ):
            return None
        dates, amounts = zip(
            *sorted(zip(dates, amounts, strict=True), key=lambda f: f[0]), strict=True
        )

    def per_period(rate: Decimal | None) -> Expr:
        if rate is None:
            return NOTHING
        return rates.per_period(percent(rate), query.compounding, per_year)

    finance = query.reinvest if query.rate is None else query.rate
    rate, reinvest = (
        per_period(finance),
        per_period(finance if query.reinvest is None else query.reinvest),
    )
    plan = Flows(find=Find.NPV, amounts=amounts, dates=dates, rate=rate, reinvest=reinvest)
    life = Constant(len(amounts) - 1)
    match find:
        case Find.IRR | Find.MIRR:
            return replace(plan, find=find, finish=rates.quoting(query.compounding, per_year))
        case Find.PAYBACK | Find.DISCOUNTED_PAYBACK:
            in_years = per_year and per_year != 1
            finish = (lambda periods: periods / (per_year or 1)) if in_years else as_is
            return replace(plan, find=find, finish=finish)
        case Find.FUTURE:
            return replace(plan, finish=lambda npv: npv * rates.one_plus(rate) ** life)
        case Find.EAC:
            return replace(plan, finish=lambda npv: npv / _annuity_factor(rate, life))
        case Find.PROFITABILITY_INDEX if amounts[0] < 0:
            outlay = money(-amounts[0])
            return replace(plan, amounts=(_ZERO, *amounts[1:]), finish=lambda pv: pv / outlay)
        case Find.NPV | Find.PRESENT:
            return plan
    return None


def _annuity_factor(rate: Expr, life: Expr) -> Expr:
    named = percent(rate.evaluate())
    named.definition = rate
    return level_factor(named, life)


def _conversion(query: RateConversion) -> Conversion | None:
    source, target = query.compounding, query.target
    times, wanted = compounding_periods(source), compounding_periods(target)
    if Basis.CONTINUOUS in (source.basis, target.basis) or not times or not wanted:
        return None
    if times == wanted != 1 or query.rate <= 0:
        return None
    rate: Expr = percent(query.rate)
    per_period = (Basis.PERIODIC, Basis.SIMPLE)
    plan = Conversion(
        rate=rate * times if source.basis in per_period and times != 1 else rate,
        times=times,
        target=wanted,
    )
    if target.basis in per_period and wanted != 1:
        return replace(plan, finish=lambda nominal: nominal / wanted)
    return plan

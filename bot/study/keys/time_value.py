"""Single sums, annuities and bonds as the five registers. None where they do not fit."""

from dataclasses import replace
from decimal import Decimal

from bot.finance.expression import Constant, Expr
from bot.finance.periods import compounding_periods
from bot.finance.solution import percent
from bot.study.keys import rates
from bot.study.keys.plans import NOTHING, Tvm, opposite
from bot.study.keys.rates import amount, one_plus, periods_in
from grammar.query import YEARLY, Annuity, Basis, Bond, Compounding, DownPayment, Find, SingleSum

_AS_KEYED = {
    Find.REAL_PRESENT: Find.PRESENT,
    Find.REAL_FUTURE: Find.FUTURE,
    Find.YEARS: Find.PERIODS,
}


def plan_sum(query: SingleSum) -> Tvm | None:
    find, simple = query.find, query.compounding.basis is Basis.SIMPLE
    present, future = amount(query.present), amount(query.future)
    if query.interest is not None:
        if find not in (Find.RATE, Find.YEARS, Find.PERIODS):
            return None
        if query.present is None:
            present = future - amount(query.interest)
        else:
            future = present + amount(query.interest)
    if find is Find.INTEREST and query.present is not None and query.future is not None:
        return None
    if find is Find.REAL_FUTURE and (query.rate is None or query.present is None):
        idle = query.future if query.present is None else query.present
        return plan_sum(
            SingleSum(find=Find.PRESENT, future=idle, rate=query.inflation, term=query.term)
        )
    per_year = compounding_periods(query.compounding)
    plan = _with_rate(query, query.compounding, per_year)
    if simple:
        if find not in (Find.PRESENT, Find.FUTURE, Find.INTEREST):
            return None
        remark = "Simple interest never compounds, so the whole term counts as one period."
        plan = replace(plan, rate=plan.rate * plan.periods, periods=Constant(1), remark=remark)
    elif find is Find.REAL_FUTURE and query.inflation is not None:
        plan = replace(plan, rate=rates.real(plan.rate, query.inflation, per_year), quote=None)
    plan = replace(plan, present=opposite(present), future=future)
    if find is Find.INTEREST and query.present is None:
        return replace(plan.reversed(), find=Find.PRESENT, finish=lambda value: future - value)
    if find is Find.INTEREST:
        return replace(plan, find=Find.FUTURE, finish=lambda value: value - present)
    return plan.reversed() if plan.find is Find.PRESENT else plan


def plan_annuity(query: Annuity) -> Tvm | None:
    if query.forever or query.compounding.basis is Basis.SIMPLE or query.find is Find.GROWTH:
        return None
    if query.find is Find.INTEREST:
        return _interest(query)
    compounding = (
        YEARLY if query.rate is None and query.find is not Find.RATE else query.compounding
    )
    plan: Tvm | None = replace(
        _with_rate(query, compounding, query.per_year),
        present=opposite(financed(query.present, query.down)),
        payment=opposite(amount(query.payment)) if query.saving else amount(query.payment),
        future=amount(query.future),
        due=query.due,
    )
    if plan and query.deferral and query.deferral.count:
        plan = _deferred(plan, periods_in(query.deferral, query.per_year))
    if plan and query.growth and query.growth.rate:
        steps_up = query.growth.per_year != query.per_year
        plan = None if steps_up else _growing(plan, percent(query.growth.rate))
    if plan is None:
        return None
    if plan.find is Find.PRESENT or (plan.find is Find.PAYMENT and query.saving):
        plan = plan.reversed()
    return _finished(plan, query)


def plan_bond(query: Bond) -> Tvm | None:
    if query.find not in (Find.PRICE, Find.YIELD) or (
        query.find is Find.PRICE and query.rate is None
    ):
        return None
    compounding, per_year = Compounding(Basis.NOMINAL, query.per_year), query.per_year
    coupon = amount(query.face) * percent(query.coupon)
    rate = NOTHING if query.rate is None else percent(query.rate)
    plan = Tvm(
        find=Find.RATE,
        periods=periods_in(query.term, per_year),
        present=opposite(amount(query.price)),
        payment=NOTHING if not query.coupon else coupon if per_year == 1 else coupon / per_year,
        future=amount(query.face if query.redemption is None else query.redemption),
        quote=rates.quote(rate, compounding, per_year),
        quoting=rates.quoting(compounding, per_year),
    )
    if query.find is Find.YIELD:
        return plan
    per_period = rates.per_period(rate, compounding, per_year)
    return replace(plan, find=Find.PRESENT, present=NOTHING, rate=per_period).reversed()


def financed(price: Decimal | None, down: DownPayment | None) -> Expr:
    if down is None or price is None:
        return amount(price)
    if down.is_share:
        return amount(price) * (1 - percent(down.value))
    return amount(price) - amount(down.value)


def _with_rate(query: SingleSum | Annuity, compounding: Compounding, per_year: int | None) -> Tvm:
    find = query.find
    plan = Tvm(find=_AS_KEYED.get(find, find), periods=periods_in(query.term, per_year))
    if find is Find.RATE:
        return replace(
            plan,
            quote=rates.quote(NOTHING, compounding, per_year),
            quoting=rates.quoting(compounding, per_year),
            finish=rates.before_charges(query),
        )
    if query.rate is None:
        quoted: Expr = percent(query.inflation or Decimal(0))
    else:
        quoted = rates.earned(query, query.rate)
    rate = rates.per_period(quoted, compounding, per_year)
    if find is Find.REAL_PRESENT and query.rate is not None and query.inflation is not None:
        return replace(plan, rate=rates.real(rate, query.inflation, per_year))
    if find is Find.YEARS and per_year and per_year != 1:
        plan = replace(plan, finish=lambda periods: periods / per_year)
    return replace(plan, rate=rate, quote=rates.quote(quoted, compounding, per_year))


def _deferred(plan: Tvm, wait: Expr) -> Tvm | None:
    """The registers know no wait, so the amounts are moved across it."""
    growth = one_plus(plan.rate) ** wait
    if plan.find is Find.RATE:
        return None
    if plan.find is Find.PRESENT:
        remark = "No key knows of a deferral, so the amounts are first discounted over the wait."
        payment, future = _over(plan.payment, growth), _over(plan.future, growth)
        return replace(plan, payment=payment, future=future, remark=remark)
    if plan.present is NOTHING:
        return plan
    remark = "No key knows of a deferral, so the sum today is first grown over the wait."
    return replace(plan, present=plan.present * growth, remark=remark)


def _growing(plan: Tvm, growth: Expr) -> Tvm | None:
    """Growing payments are worth the same as level ones at the rate net of their growth."""
    if plan.find in (Find.RATE, Find.PERIODS):
        return None
    rise = 1 + growth
    # Each amount goes into units of the level payment that would stand in its place.
    start = None if plan.due else rise
    end = rise ** (plan.periods if plan.due else plan.periods - 1)
    present, payment, future = plan.present, plan.payment, plan.future
    if plan.find is Find.PRESENT:
        payment, future = _over(payment, start), _over(future, rise**plan.periods)
    elif plan.find is Find.FUTURE:
        present, payment = _times(present, rise**plan.periods), _times(payment, end)
    else:
        present, future = _times(present, start), _over(future, end)
    remark = "No key knows of growth, so these are level payments at the rate net of growth."
    return replace(
        plan,
        rate=one_plus(plan.rate) / rise - 1,
        present=present,
        payment=payment,
        future=future,
        quote=None,
        remark=f"{plan.remark} {remark}".lstrip(),
    )


def _times(value: Expr, factor: Expr | None) -> Expr:
    return value if value is NOTHING or factor is None else value * factor


def _over(value: Expr, factor: Expr | None) -> Expr:
    return value if value is NOTHING or factor is None else value / factor


def _finished(plan: Tvm, query: Annuity) -> Tvm:
    if query.find is Find.REAL_FUTURE and query.inflation is not None:
        years = periods_in(query.term, 1)
        if query.deferral:
            years += periods_in(query.deferral, 1)
        prices = (1 + percent(query.inflation)) ** years
        return replace(plan, finish=lambda future: future / prices)
    if plan.find is Find.PRESENT and (down := query.down):
        if down.is_share:
            return replace(plan, finish=lambda loan: loan / (1 - percent(down.value)))
        return replace(plan, finish=lambda loan: loan + amount(down.value))
    return plan


def _interest(query: Annuity) -> Tvm | None:
    """Find the amount that is missing. The interest is then what goes in against what comes out."""
    if query.growth or query.down or query.rate is None:
        return None
    if query.payment is None:
        find = Find.PAYMENT
    elif (query.future if query.saving else query.present) is None:
        find = Find.FUTURE if query.saving else Find.PRESENT
    else:
        return None
    plan = plan_annuity(replace(query, find=find))

    def interest(found: Expr) -> Expr:
        present, payment, future = (
            found if find is each else amount(value)
            for each, value in (
                (Find.PRESENT, query.present),
                (Find.PAYMENT, query.payment),
                (Find.FUTURE, query.future),
            )
        )
        paid = payment * periods_in(query.term, query.per_year)
        gain = future - paid if query.saving else paid if future is NOTHING else paid + future
        return gain if present is NOTHING else gain - present

    return plan and replace(plan, finish=interest)

"""The cash-flow timeline, and the running total that shows a payback."""

from datetime import timedelta
from decimal import Decimal
from itertools import groupby
from math import ceil

from bot.finance.expression import Unit
from bot.finance.flows.timeline import DAYS_A_YEAR
from bot.finance.series.kinds import is_list, is_payback
from bot.finance.series.payments import Flow, Payments, payments
from bot.finance.wording import period_name
from bot.render.captions import time_text
from bot.render.charts.axes import amount, plain_axis, value_axis
from bot.render.charts.shapes import Arrow, Axis, Chart, Mark, Plot, Series, Stop, Timeline
from bot.render.view import Scene
from bot.render.working import Worked
from grammar.query import Find

_MOST_STOPS, _MOST_DATES = 8, 6
_OPENING_FLOWS = 3
_MOST_HEADLINE = 44


def timeline_chart(scene: Scene) -> Chart:
    money = payments(scene.case)
    flows = _telling(money)
    times = sorted({Decimal(0), money.valued_at, *(flow.time for flow in flows)})
    if len(times) > (_MOST_DATES if money.origin else _MOST_STOPS):
        return Chart("Cash-flow timeline", scene.reading, (_to_scale(scene, money),))
    if not money.origin and not money.is_endless and times[-1] - times[0] < _MOST_STOPS - 1:
        times = sorted({*times, *map(Decimal, range(ceil(times[0]), ceil(times[-1])))})
    stops = tuple(
        Stop(
            _moment(scene, money, time),
            _arrows(scene, money, [flow.amount for flow in flows if flow.time == time]),
            after_break=bool(place) and not money.origin and time - times[place - 1] > 1,
        )
        for place, time in enumerate(times)
    )
    unit = "Date" if money.origin else period_name(money.per_year).capitalize() + "s"
    timeline = Timeline(
        stops=stops,
        axis_label=f"{unit}{', forever' * money.is_endless}. Up is received, down is paid.",
        valued_at=times.index(money.valued_at),
        value_label=_value_label(scene, money),
        endless=money.is_endless,
    )
    return Chart("Cash-flow timeline", scene.reading, timeline)


def cumulative_chart(scene: Scene) -> Chart:
    money, numbers = payments(scene.case), scene.numbers
    assert money.running
    axis, xs = _times(scene, money)
    totals = [float(money.running(place)) for place in range(money.count)]
    if is_payback(scene.case.query):
        in_years = 1 if money.origin else money.per_year or 1
        x = float(scene.case.answer.value) * in_years + min(xs[0], 0)
        mark = Mark(x, 0, Worked(scene.solution, scene.style).headline)
    else:
        mark = Mark(xs[-1], totals[-1], _worth(scene, money))
    name = "Running total" + (f" of {'future' if money.valued_at else 'present'} values") * bool(
        money.factor
    )
    panel = Plot(
        x=axis, y=value_axis(numbers, name, totals), lines=(Series(xs, totals),), marks=(mark,)
    )
    return Chart("The flows, added up", scene.reading, (panel,))


def _arrows(scene: Scene, money: Payments, amounts: list[Decimal]) -> tuple[Arrow, ...]:
    """One for each direction, as in "30 + 1,000" for a last coupon and the face value."""
    sides = ([each for each in amounts if each * sign > 0] for sign in (1, -1))
    return tuple(
        Arrow(
            float(-sum(side) if money.is_outgoing else sum(side)),
            " + ".join(amount(scene.numbers, abs(each)) for each in side),
        )
        for side in sides
        if side
    )


def _telling(money: Payments) -> list[Flow]:
    """The flows to draw. Of a regular run, only the first few and the last."""
    count = money.count
    if money.is_endless:
        return [money.flow(place) for place in range(min(count, _OPENING_FLOWS + 1))]
    if money.is_regular and count >= _MOST_STOPS:
        return list(map(money.flow, (*range(_OPENING_FLOWS), count - 2, count - 1)))
    flows = list(map(money.flow, range(count)))
    if count <= _MOST_STOPS or money.origin:
        return flows
    runs = (list(run) for _, run in groupby(flows, lambda flow: flow.amount))
    return [flow for run in runs for flow in (run if len(run) < 5 else (*run[:2], run[-1]))]


def _to_scale(scene: Scene, money: Payments) -> Plot:
    axis, xs = _times(scene, money)
    sign = -1 if money.is_outgoing else 1
    amounts = [float(money.flow(place).amount) * sign for place in range(money.count)]
    valued_at = float(money.valued_at) / (DAYS_A_YEAR if money.origin else 1)
    return Plot(
        x=axis,
        y=value_axis(scene.numbers, "Cash flow", amounts),
        arrows=Series(xs, amounts),
        marks=(Mark(valued_at, 0, _value_label(scene, money)),),
    )


def _times(scene: Scene, money: Payments) -> tuple[Axis, list[float]]:
    times = [float(money.flow(place).time) for place in range(money.count)]
    if money.origin:
        axis = plain_axis(scene.numbers, f"Years from {money.origin.isoformat()}")
        return axis, [days / DAYS_A_YEAR for days in times]
    return plain_axis(scene.numbers, period_name(money.per_year).capitalize() + "s", True), times


def _moment(scene: Scene, money: Payments, time: Decimal) -> str:
    if money.origin is None:
        return time_text(scene.numbers, time)
    day = money.origin + timedelta(int(time))
    return f"{day.day} {day:%b}\n{day.year}"


def _value_label(scene: Scene, money: Payments) -> str:
    query = scene.case.query
    if is_list(query) and getattr(query, "find", None) not in (Find.PRESENT, Find.FUTURE):
        headline = Worked(scene.solution, scene.style).headline
        if len(headline) <= _MOST_HEADLINE:
            return headline
    answer = scene.case.answer
    if answer.unit is Unit.RATE and not is_list(query):
        return f"{_worth(scene, money)} at {amount(scene.numbers, answer.value, Unit.RATE)}"
    return _worth(scene, money)


def _worth(scene: Scene, money: Payments) -> str:
    return f"{money.value.symbol} = {amount(scene.numbers, money.value.value)}"

"""Charts. Only `drawing` imports matplotlib, and only when a picture is asked for."""

from bot.finance.series import kinds
from bot.render.charts.balances import growth_chart, loan_chart
from bot.render.charts.curves import profile_chart, sensitivity_chart
from bot.render.charts.flows import cumulative_chart, timeline_chart
from bot.render.charts.shapes import Chart
from bot.render.view import View

CHARTS: tuple[View[Chart], ...] = (
    View("cumulative", "Running total", cumulative_chart, kinds.is_list, kinds.is_payback),
    View("profile", "NPV profile", profile_chart, kinds.is_list, kinds.is_appraisal),
    View("loan", "Balance", loan_chart, kinds.runs_down, kinds.is_repayment),
    View("growth", "Growth", growth_chart, kinds.grows, lambda q: not kinds.is_valuation(q)),
    View("timeline", "Timeline", timeline_chart, kinds.has_flows, kinds.turns_on_timing),
    View("sensitivity", "Sensitivity", sensitivity_chart, kinds.has_sensitivity, lambda q: True),
)

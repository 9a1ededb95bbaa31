from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from itertools import pairwise

import pytest
from PIL import Image

from bot.finance.solution import Refusal
from bot.render.charts import CHARTS
from bot.render.charts.drawing import draw
from bot.render.style import Style
from bot.render.view import build, suiting
from grammar.reading import NumberStyle
from tests.render.questions import OF_EVERY_KIND, solved


def chart_of(question, name=None, numbers=None):
    return build(CHARTS, "chart", name, solved(question), Style(numbers))[1]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("question", OF_EVERY_KIND)
def test_every_chart_keeps_inside_its_picture(question):
    for view in suiting(CHARTS, solved(question)):
        picture = Image.open(BytesIO(draw(chart_of(question, view.name)))).convert("L")
        left, top, right, bottom = picture.point(lambda shade: shade < 250).getbbox()
        assert 0 < left < right < picture.width
        assert 0 < top < bottom < picture.height <= 1280


@pytest.mark.parametrize(
    ("question", "name"),
    [
        ("pv 50000 in 5y at 8%", "sensitivity"),
        ("pv 1000 per year for 10y at 7% deferred 4y", "timeline"),
        ("fv 200 per month for 10y at 6%", "growth"),
        ("pmt 250000 over 30y at 6.5% monthly", "loan"),
        ("npv -1000 300 400 500 at 10%", "profile"),
        ("payback -1000 300 400 500", "cumulative"),
    ],
)
def test_the_usual_chart(question, name):
    assert build(CHARTS, "chart", None, solved(question), Style())[0].name == name


def test_sensitivity_is_the_present_value_at_each_rate_and_term():
    by_rate, by_term = chart_of("pv 50000 in 5y at 8% quarterly").panels
    (rates,), (terms,) = by_rate.lines, by_term.lines
    assert rates.ys == pytest.approx([50000 / (1 + rate / 4) ** 20 for rate in rates.xs])
    assert terms.ys == pytest.approx([50000 / 1.02**count for count in terms.xs])
    assert [by_rate.marks[0].label, by_term.marks[0].label] == [
        "33,648.57 at 8%",
        "33,648.57 at 20 quarters",
    ]


def test_the_profile_marks_every_irr():
    (panel,) = chart_of("irr -1000 3600 -4310 1716").panels
    assert [mark.label for mark in panel.marks] == ["IRR 10%", "IRR 20%", "IRR 30%"]
    assert panel.lines[0].xs[0] < 0.1 and panel.lines[0].xs[-1] > 0.3


def test_beside_an_npv_the_irr_is_only_a_landmark():
    (panel,) = chart_of("npv -100 121 at 10%").panels
    marks = [(mark.label, mark.is_own) for mark in panel.marks]
    assert marks == [("IRR 21%", False), ("NPV 10 at 10%", True)]


@pytest.mark.parametrize(
    ("question", "label"),
    [
        ("rate 1000 to 1210 in 2y", "1,210\nearning 10%"),
        ("how long 1000 to 1210 at 10%", "1,210\nafter 2 years"),
        ("pmt to reach 2100 in 2y at 10% yearly", "2,100\nfrom deposits of 1,000"),
        ("real fv 1000 in 2y at 10% inflation 10%", "1,210\n1,000 in today's money"),
        ("pv 1 in 20y at 100%", "0.000000954 at 100%"),
    ],
)
def test_the_mark_gives_the_answer(question, label):
    assert chart_of(question).panels[0].marks[0].label == label


def test_a_steep_curve_has_no_corners():
    heights = chart_of("pv 100 per year forever at 5% growing 3%").panels[0].lines[0].ys
    assert max(abs(a - b) for a, b in pairwise(heights)) < 0.15 * max(heights)


def test_a_timeline_has_each_whole_period_before_a_part_of_one():
    timeline = chart_of("pv 1000 in 2.5y at 5%", "timeline").panels
    assert [stop.label for stop in timeline.stops] == ["0", "1", "2", "2.5"]


def test_a_long_timeline_keeps_its_ends_and_the_valuation_date():
    timeline = chart_of("fv 100 per month for 50y at 6% due", "timeline").panels
    assert [stop.label for stop in timeline.stops] == ["0", "1", "2", "598", "599", "600"]
    assert [stop.label for stop in timeline.stops if stop.after_break] == ["598"]
    assert timeline.valued_at == 5 and not timeline.stops[5].arrows
    assert timeline.stops[0].arrows[0].amount == -100


def test_a_loans_parts_add_up_to_each_years_payments():
    principal, interest = chart_of("amortize 200000 over 30y at 6%").panels[1].layers
    assert sum(principal.ys) == pytest.approx(200_000)
    assert principal.ys[0] + interest.ys[0] == pytest.approx(12 * 1199.10)


def test_large_sums_are_counted_in_the_chats_own_units():
    axis = chart_of("pv ₹500000000 in 5y at 8%", numbers=NumberStyle.LAKH).panels[0].y
    assert (axis.label, axis.print_tick(4e8)) == ("Present value (₹ crore)", "40")


def test_a_chart_that_does_not_suit_names_those_that_do():
    with pytest.raises(Refusal, match="sensitivity"):
        chart_of("pv 50000 in 5y at 8%", "profile")


def test_threads_draw_the_same_pictures_as_one_does():
    charts = [chart_of(question) for question in OF_EVERY_KIND[:4]]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(draw, charts)) == list(map(draw, charts))

import re
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from PIL import Image

from bot.render.style import Style
from bot.render.typeset import typeset
from bot.render.typeset.page import page_data
from tests.render.questions import OF_EVERY_KIND, solved

_ALLOWED = re.compile(r"(?:digits|name|answer|frac|attach|tr:|times|slash|ln|e|#?\d+|[-+(),_' ])+")


def sources(page):
    return [
        [side["source"] for side in (*step["searched"], *step["sides"])] for step in page["steps"]
    ]


@pytest.mark.parametrize(
    "question",
    [
        *OF_EVERY_KIND,
        "pmt 999999999999999999 over 900y at 9%",
        "fv 9e17 for 100y at 27%",
        "pv 5 in 900y at 14%",
    ],
)
def test_every_page_keeps_its_margins(question):
    picture = Image.open(BytesIO(typeset(solved(question), Style()))).convert("L")
    left, _, right, _ = picture.point(lambda shade: shade < 250).getbbox()
    assert picture.width * 0.03 < left < right < picture.width * 0.97


def test_a_step_is_a_real_fraction_with_the_replys_digits():
    page = page_data(solved("pv 50000 in 5y at 8% quarterly"), Style())
    spelled = [
        re.sub(r"\w+\(#(\d+)\)", lambda found: page["texts"][int(found[1])], side)
        for side in sources(page)[-1]
    ]
    assert spelled == [
        "PV",
        "frac(FV, attach((1 + i), tr: N))",
        "frac(50,000, 1.4859474)",
        "answer(33,648.57)",
    ]


@pytest.mark.parametrize("question", OF_EVERY_KIND)
def test_the_source_holds_only_operators_and_references(question):
    page = page_data(solved(question), Style(currency='$#panic("x")'))
    assert all(_ALLOWED.fullmatch(side) for step in sources(page) for side in step)


def test_the_equation_of_a_search_is_typeset():
    steps = page_data(solved("rate 20000 paying 450 per month for 5y"), Style())["steps"]
    (search,) = (step for step in steps if step["searched"])
    assert "frac(" in search["searched"][1]["source"]
    assert not any("÷" in row for row in search["before"])


def test_markup_in_a_currency_is_printed_and_not_run():
    solution = solved("pv 50000 in 5y at 8%")
    assert typeset(solution, Style(currency='$#panic("x")')) != typeset(solution, Style())


def test_threads_set_the_same_pages_as_one_does():
    def page(question):
        return typeset(solved(question), Style())

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(page, OF_EVERY_KIND[:4])) == list(map(page, OF_EVERY_KIND[:4]))

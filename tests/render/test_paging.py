import html
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.render.html import to_html
from bot.render.markup import Monospace, Paragraph, bold, code, paragraph
from bot.render.paging import pages
from bot.render.plain import to_plain

STEPS = tuple(f"{number}. Step\n   x = {'9' * 25}" for number in range(400))
LONG = (paragraph(bold("Answer")), Monospace(STEPS), paragraph("Read as: ", code("pv")))


def visible(markup):
    return html.unescape(re.sub("<[^>]+>", "", markup))


def test_text_stays_text():
    document = (paragraph("a<b", bold("&")), Monospace(("<pre>",)), Monospace(("x",), folded=True))
    assert to_html(document) == (
        "a&lt;b<b>&amp;</b>\n\n<pre>&lt;pre&gt;</pre>\n\n<blockquote expandable>x</blockquote>"
    )


def test_pages_are_cut_between_steps():
    blocks = [block for page in pages(LONG) for block in page if isinstance(block, Monospace)]
    assert len(blocks) > 1
    assert tuple(section for block in blocks for section in block.sections) == STEPS


def test_one_message_keeps_the_answer_the_last_step_and_the_reading():
    text = visible(to_html(LONG))
    assert 4000 < len(text) <= 4096
    assert text.startswith("Answer\n\n0. Step")
    assert text.endswith(f"…\n{STEPS[-1]}\n\nRead as: pv")


def test_no_page_has_more_than_a_hundred_entities():
    document = (Paragraph((bold("x"),) * 250),)
    assert [to_html(page).count("<b>") for page in pages(document)] == [100, 100, 50]
    assert to_html(document).count("<b>") == 100


texts = st.text("ab<&😀 \n", max_size=90)
blocks = st.one_of(
    st.lists(texts | texts.map(bold), max_size=4).map(tuple).map(Paragraph),
    st.builds(Monospace, st.lists(texts, max_size=5).map(tuple), st.booleans()),
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(blocks, max_size=5).map(tuple))
def test_pages_fit_and_lose_nothing(document):
    texts = [visible(to_html(page, limit=40)) for page in pages(document, limit=40)]
    assert all(len(text) <= 40 for text in texts)
    assert "".join("".join(texts).split()) == "".join(to_plain(document).split())
    assert len(visible(to_html(document, limit=40))) <= 40

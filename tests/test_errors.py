"""Each line of bad_inputs.txt, with its whole reply as a snapshot."""

from pathlib import Path

import pytest

from bot import answer

BAD_INPUTS = Path(__file__).with_name("bad_inputs.txt").read_text(encoding="utf-8").splitlines()


def test_the_replies_to_bad_input(snapshot):
    replies = [(text, answer(text)) for text in BAD_INPUTS]
    assert "\n\n".join(f"> {text}\n[{r.status}] {r.text}" for text, r in replies) == snapshot


@pytest.mark.parametrize("text", BAD_INPUTS)
def test_bad_input_gets_no_number_and_each_choice_runs(text):
    reply = answer(text)
    assert reply.status in ("unclear", "invalid")
    assert reply.values == ()
    for choice in reply.choices:
        assert answer(choice).status in ("answered", "no_solution")

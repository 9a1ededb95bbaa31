"""A double that accepts everything would prove nothing."""

import httpx
import pytest

from tests.double import spec
from tests.double.markup import read_html
from tests.double.people import Stage

POLL = {"question": "?", "options": [{"text": "a"}], "type": "quiz", "correct_option_ids": [0]}


@pytest.fixture
def call(double):
    chat_id = Stage(double).user().id
    with httpx.Client(base_url=f"{double.url}/bot{double.token}/", trust_env=False) as client:
        yield lambda method, **given: client.post(method, json={"chat_id": chat_id} | given).json()
    double.take_refusals()


def html(text):
    return {"text": text, "parse_mode": "HTML"}


def button(**fields):
    return {"text": "x", "reply_markup": {"inline_keyboard": [[{"text": "b", **fields}]]}}


@pytest.mark.parametrize(
    ("fine", "refused"),
    [
        (html("1 &lt; 2"), html("1 < 2")),
        (html("<b>2</b>"), html("<sup>2</sup>")),
        (html("<b><i>x</i></b>"), html("<b><i>x</b></i>")),
        (html("<pre>x</pre>"), html("<pre>x")),
        (html("<b>x</b>"), html("<b> </b>")),
        (html("&amp;" * 4096), html("x" * 4097)),
        (html("<b>x</b>" * 100), html("<b>x</b>" * 101)),
        (button(callback_data="é" * 32), button(callback_data="é" * 33)),
        (button(copy_text={"text": "x" * 256}), button(copy_text={"text": "x" * 257})),
        (button(callback_data="x"), button()),
        ({"text": "x"}, {"text": "x", "message_thread_id": 5}),
        ({"text": "x"}, {"text": "x", "reply_parameters": {"message_id": 99}}),
    ],
)
def test_a_message_at_a_limit_passes_and_one_past_it_does_not(call, fine, refused):
    assert call("sendMessage", **fine)["ok"]
    assert call("sendMessage", **refused)["error_code"] == 400


@pytest.mark.parametrize(
    "change",
    [
        {"question": "x" * 301},
        {"options": [{"text": "x" * 101}]},
        {"correct_option_ids": [1]},
        {"explanation": "a\nb\nc\nd"},
    ],
)
def test_a_bad_poll_is_refused(call, change):
    assert call("sendPoll", **POLL)["ok"]
    assert call("sendPoll", **POLL | change)["error_code"] == 400


def test_an_edit_must_change_something(call):
    message_id = call("sendMessage", text="x")["result"]["message_id"]
    assert "not modified" in call("editMessageText", message_id=message_id, text="x")["description"]
    assert call("editMessageText", message_id=message_id, text="y")["ok"]


def test_flood_limits_give_a_time_to_wait(call, double):
    double.enforce_flood_limits()
    answers = [call("sendMessage", text="x") for _ in range(10)]
    assert any(answer.get("parameters", {}).get("retry_after") for answer in answers)


def test_offsets_count_utf16_units():
    assert read_html("😀<b>x</b>") == ("😀x", [{"type": "bold", "offset": 2, "length": 1}])


def test_privacy_mode_keeps_plain_text_and_mentions_from_the_bot(double):
    bob = Stage(double).group().member()
    double.world.updates.clear()
    for text in ("pv 5", "@pv_test_bot pv 5", "/pv 5", "/pv@pv_test_bot 5"):
        bob.say(text)
    assert [update["message"]["text"] for update in double.world.updates] == ["/pv@pv_test_bot 5"]


@pytest.mark.skipif(not spec.PATH.exists(), reason="no copy of the Bot API's reference")
class TestAgainstTheReference:
    def test_an_unknown_or_mistyped_field_is_refused(self, call):
        assert "has no colour" in call("sendMessage", text="x", colour="red")["description"]
        assert not call("sendMessage", **button(copy_text={"text": ["x"]}))["ok"]

    def test_the_doubles_own_updates_and_results_conform(self, call, double):
        stage = Stage(double)
        group = stage.group(basic=True)
        bob = group.member(anonymous=True)
        said = bob.say("/pv@pv_test_bot 5")
        bob.edit(said, "/pv@pv_test_bot 6")
        bob.tap(said.sent, data="x")
        bob.inline("x")
        bob.mention_as_guest("x", quoting="y")
        bob.privately().send_file("a.csv", b"1", "npv")
        group.upgrade()
        assert {spec.fault_of(update, "Update") for update in double.world.updates} == {None}
        assert spec.fault_of(call("sendPoll", **POLL)["result"], "Message") is None

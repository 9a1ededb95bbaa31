"""Each of Telegram's refusals, met in its own way."""

import itertools
import threading
import time
from math import inf

import pytest

from bot.telegram import api
from bot.telegram.calls import APOLOGY
from bot.telegram.pacing import ChatLimits
from tests.double.bots import until
from tests.double.refusal import NOT_FOUND, Refusal, bad_request, too_many_requests
from tests.double.wire import HangUp
from tests.telegram.questions import ANSWER, PV, QUESTION, asked, numbers_answered, worth


def tries(double, chat):
    sends = (r for r in list(double.requests) if r.method == "sendMessage")
    return [request for request in sends if request.parameters["chat_id"] == chat.id]


def test_a_throttled_chat_holds_up_no_other_chat_and_no_tap(pvbot, double):
    group, ann = pvbot.group(), pvbot.user()
    bob = group.member()
    answer = bob.say(asked(1, PV))
    pvbot.settle = None
    # More throttled chats than there are workers, connections or places.
    crowd = [pvbot.user() for _ in range(80)]
    throttled = {group.chat.id, *(person.id for person in crowd)}
    double.fail("sendMessage", too_many_requests(1), inf, lambda p: p["chat_id"] in throttled)
    for number in (2, 3, 4):
        bob.say(asked(number, PV))
    for person in crowd:
        person.say(QUESTION)
    until(lambda: all(tries(double, person.chat) for person in crowd))

    ann.say(QUESTION)
    bob.tap(answer, data="stale")
    crowd[0].inline(QUESTION)
    until(lambda: ann.chat.from_bot)
    until(lambda: double.accepted("answerCallbackQuery") and double.accepted("answerInlineQuery"))
    assert numbers_answered(group.chat) == [1]

    double.mend()
    pvbot.wait()
    assert numbers_answered(group.chat) == [1, 2, 3, 4]
    assert all(len(person.chat.from_bot) == 1 for person in crowd)


def test_retry_after_is_obeyed_even_across_a_restart(pvbot, double):
    ann = pvbot.user()
    double.fail("sendMessage", too_many_requests(2))
    pvbot.settle = None
    ann.say(QUESTION)
    until(lambda: tries(double, ann.chat))
    pvbot.restart()
    refused, accepted = tries(double, ann.chat)
    assert accepted.at - refused.at >= 2


def test_telegrams_flood_limits_are_never_hit(pvbot, double):
    pvbot.stop()
    double.enforce_flood_limits()
    ann, others = pvbot.user(), [pvbot.user() for _ in range(45)]
    for number in range(1, 6):
        ann.say(asked(number))
    for person in others:
        person.say(QUESTION)
    # Those that are held up on the way arrive together with later ones.
    double.fail("sendMessage", lambda: time.sleep(0.5), times=10)
    pvbot.restart(limits=ChatLimits(), messages_per_second=30)
    assert numbers_answered(ann.chat) == [1, 2, 3, 4, 5]
    assert len(double.accepted("sendMessage")) == 50


def test_a_group_gets_twenty_messages_a_minute():
    limits, sent_at = ChatLimits(), []
    for _ in range(100):
        sent_at.append(limits.free_at(-1, sent_at))
    assert min(late - early for early, late in zip(sent_at, sent_at[20:], strict=False)) >= 60
    assert sent_at[19] < 20


def test_a_chats_pace_outlives_a_restart(pvbot):
    slow = ChatLimits(private=((1, 2.0),))
    ann = pvbot.user()
    pvbot.restart(limits=slow)
    (first,) = ann.say(asked(1)).requests
    pvbot.restart(limits=slow)
    (second,) = ann.say(asked(2)).requests
    assert second.at - first.at >= 2


@pytest.mark.parametrize("fault", [Refusal(500, "Internal Server Error"), HangUp()])
def test_a_passing_fault_is_retried_ever_more_slowly(pvbot, double, fault):
    ann = pvbot.user()
    double.fail("sendMessage", fault, times=3)
    assert ANSWER in ann.say(QUESTION).message.text
    times = [request.at for request in tries(double, ann.chat)]
    gaps = [late - early for early, late in itertools.pairwise(times)]
    assert all(gap >= least for gap, least in zip(gaps, (0.25, 0.5, 1), strict=True))


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(api, "_LONGEST_BACK_OFF", 0.01)


def test_a_reply_that_always_fails_is_set_aside(pvbot, double, impatient, logged_errors):
    ann = pvbot.user()
    double.fail("sendMessage", Refusal(500, "Internal"), inf, lambda p: worth(7) in p["text"])
    assert ann.say(asked(7)).text == APOLOGY
    assert worth(8) in ann.say(asked(8)).text
    assert "set aside" in logged_errors.take()[0]


def test_a_long_outage_of_one_chat_loses_nothing(pvbot, double, impatient):
    ann, bob = pvbot.user(), pvbot.user()
    double.fail("sendMessage", Refusal(500, "Internal"), inf, lambda p: p["chat_id"] == ann.id)
    pvbot.settle = None
    ann.say(asked(7))
    bob.say(asked(8))
    until(lambda: bob.chat.from_bot and len(tries(double, ann.chat)) > 40)
    double.mend()
    pvbot.wait()
    assert numbers_answered(ann.chat) == [7]


@pytest.mark.parametrize("failures", [7, 11, 12, 13])
def test_an_outage_loses_nothing_whenever_it_ends(pvbot, double, impatient, failures):
    ann = pvbot.user()
    double.fail("sendMessage", Refusal(502, "Bad Gateway"), failures)
    ann.say(asked(7))
    assert numbers_answered(ann.chat) == [7]


def test_sends_that_hang_hold_up_no_other_chat(pvbot, double):
    release, crowd, ann = threading.Event(), [pvbot.user() for _ in range(40)], pvbot.user()
    double.fail("sendMessage", release.wait, len(crowd), lambda p: p["chat_id"] != ann.id)
    pvbot.settle = None
    try:
        for person in [*crowd, ann]:
            person.say(QUESTION)
        assert ANSWER in until(lambda: ann.chat.from_bot, 40)[0].text
    finally:
        release.set()
    pvbot.wait()


@pytest.mark.parametrize("refusal", [NOT_FOUND, Refusal(413, "Request Entity Too Large")])
def test_a_call_that_the_server_cannot_take_is_not_retried(pvbot, double, refusal):
    ann = pvbot.user()
    double.fail("sendPhoto", refusal)
    assert ann.tap(ann.say(QUESTION), "Chart").text == APOLOGY


def test_a_message_outlasts_a_proxys_404(pvbot, double):
    double.fail("sendMessage", NOT_FOUND)
    assert ANSWER in pvbot.user().say(QUESTION).text


def test_a_refused_edit_gets_an_apology(pvbot, double):
    ann = pvbot.user()
    first = ann.say(asked(1))
    double.fail("editMessageText", bad_request("something new"))
    assert ann.edit(first, asked(2)).text == APOLOGY


def test_a_block_is_not_retried_and_an_unblock_starts_afresh(pvbot, double):
    ann = pvbot.user()
    pvbot.stop()
    ann.say(asked(1))
    ann.block()
    pvbot.restart()
    assert double.take_refusals() == ["sendMessage: Forbidden: bot was blocked by the user"]
    ann.unblock()
    ann.say(asked(2))
    assert numbers_answered(ann.chat) == [2]


def test_a_kick_drops_the_groups_replies_and_what_it_asked(pvbot, double):
    group = pvbot.group()
    bob = group.member()
    bob.say(asked(1, PV))
    pvbot.stop()
    bob.say(asked(2, PV))
    group.kick_bot()
    pvbot.restart()
    assert len(double.take_refusals()) == 1
    assert group.add_bot().messages
    assert "2,000" not in bob.say("/fv@pv_test_bot ans in 1y at 0%").text


def test_a_deleted_question_is_answered_all_the_same(pvbot):
    group = pvbot.group()
    bob = group.member()
    pvbot.stop()
    bob.delete(bob.say(asked(1, PV)).sent)
    pvbot.restart()
    assert numbers_answered(group.chat) == [1]


def test_a_closed_topic_gets_nothing_and_a_deleted_one_falls_back_to_general(pvbot, double):
    forum = pvbot.group(forum=True)
    bob, topics = forum.member(), [forum.new_topic() for _ in range(3)]
    pvbot.stop()
    for number, topic in enumerate(topics, 1):
        bob.in_topic(topic).say(asked(number, PV))
    forum.chat.topics[topics[0]] = False
    del forum.chat.topics[topics[1]]
    pvbot.restart()
    assert len(double.take_refusals()) == 2
    assert numbers_answered(forum.chat) == [2, 3]
    assert [message.topic for message in forum.chat.from_bot[-2:]] == [None, topics[2]]


@pytest.mark.parametrize("words", ["message is not modified", "message to edit not found"])
def test_an_edit_that_is_needless_is_no_failure(pvbot, double, words):
    ann = pvbot.user()
    first = ann.say(asked(1))
    double.fail("editMessageText", bad_request(words), inf)
    assert not ann.edit(first, asked(2)).requests
    assert [r.method for r in double.requests].count("editMessageText") == 1


def test_a_refused_reply_gives_one_apology_and_no_loop(pvbot, double):
    ann = pvbot.user()
    double.fail("sendMessage", bad_request("something new"))
    assert ann.say(QUESTION).text == APOLOGY
    double.fail("sendMessage", bad_request("something new"), inf)
    assert not ann.say(QUESTION).messages
    assert len(tries(double, ann.chat)) == 4


def test_a_group_that_forbids_pictures_is_told_so(pvbot, double):
    bob = pvbot.group().member()
    double.fail("sendPhoto", bad_request("not enough rights to send photos to the chat"))
    assert "An admin can allow it" in bob.tap(bob.say(asked(1, PV)), "Chart").text

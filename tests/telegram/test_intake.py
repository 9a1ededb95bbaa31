"""Order, redelivery, bad updates, floods and outages, with the service in a thread."""

import itertools
import sqlite3
import threading
import time
from contextlib import closing
from math import inf

import pytest
from sqlalchemy import text

from bot.chat.conversation import Conversation
from bot.store.queues.admission import MOST_FROM_A_MEMBER
from bot.telegram import lanes, service
from bot.telegram.calls import APOLOGY
from bot.telegram.lane import MOST_ATTEMPTS
from bot.telegram.pacing import ChatLimits
from tests.double.bots import RunningBot, get, until
from tests.double.people import Stage
from tests.double.refusal import NOT_FOUND, Refusal
from tests.double.wire import free_port
from tests.telegram.questions import ANSWER, PV, QUESTION, asked, numbers_answered


def meddling(meddle):
    """The real conversation, with `meddle(memory)` run on the message "trouble"."""

    class Meddled(Conversation):
        def handle(self, event, supplied, memory):
            if getattr(event, "text", "") == "trouble":
                meddle(memory)
            return super().handle(event, supplied, memory)

    return Meddled


def test_a_backlog_is_answered_in_each_chats_order(double, database_url, logged_errors):
    with closing(RunningBot(double, database_url)) as pvbot:
        pvbot.stop()
        people = [pvbot.user() for _ in range(12)]
        for number in range(1, 11):
            for person in people:
                person.say(asked(number))
        pvbot.restart()
    assert all(numbers_answered(person.chat) == [*range(1, 11)] for person in people)


def test_a_redelivery_is_ignored_and_lower_ids_are_not(pvbot):
    ann = pvbot.user()
    pvbot.stop()
    ann.say(asked(1))
    (update,) = pvbot.world.updates
    pvbot.restart()
    pvbot.act(lambda: pvbot.world.push_raw(update))
    pvbot.world.update_ids = iter(range(5, 10))
    ann.say(asked(2))
    assert numbers_answered(ann.chat) == [1, 2]


def test_unreadable_updates_block_nothing_and_a_sender_gets_an_apology(pvbot, logged_errors):
    ann = pvbot.user()
    pvbot.stop()
    ann.say(asked(1))
    ann.post({"text": asked(2), "date": "yesterday"})
    pvbot.world.push("message", {"chat": {"id": 2**70, "type": "private"}, "text": "pv"})
    pvbot.world.push("callback_query", {"id": 7})
    pvbot.world.push_raw({"update_id": next(pvbot.world.update_ids), "not_invented_yet": {}})
    ann.say(asked(3))
    pvbot.restart()
    assert numbers_answered(ann.chat) == [1, 3]
    assert ann.chat.from_bot[1].text == APOLOGY
    assert sum("cannot be read" in line for line in logged_errors.take()) == 3


def test_an_unreadable_tap_gets_an_apology(pvbot, logged_errors):
    tap = {"id": pvbot.world.new_query(), "from": pvbot.user().account, "message": 5}
    assert pvbot.act(lambda: pvbot.world.push("callback_query", tap)).toast == APOLOGY
    assert "cannot be read" in logged_errors.take()[0]


@pytest.mark.parametrize(
    "meddle",
    [lambda _: next(iter(())), lambda memory: memory.write(text("DELETE FROM nowhere"))],
    ids=["run", "write"],
)
def test_an_update_that_always_fails_is_set_aside(pvbot, logged_errors, meddle):
    pvbot.restart(converse=meddling(meddle))
    ann, bob = pvbot.user(), pvbot.user()
    pvbot.settle = None
    ann.say("trouble")
    ann.say(asked(1))
    bob.say(asked(2))
    pvbot.wait()
    assert ann.chat.from_bot[0].text == APOLOGY
    assert (numbers_answered(ann.chat), numbers_answered(bob.chat)) == ([1], [2])
    *failures, last = logged_errors.take()
    assert len(failures) == MOST_ATTEMPTS
    assert "set aside" in last


def test_a_slow_question_holds_up_no_other_chat_even_if_asked_in_many(pvbot, monkeypatch):
    monkeypatch.setattr(lanes, "_SLOTS", 4)  # fewer than the chats, as the threads are
    monkeypatch.setattr(lanes, "_SLOT_SECONDS", 0.2)
    release = threading.Event()
    pvbot.restart(converse=meddling(lambda _: release.wait()), privacy_mode=False)
    ann, bob = pvbot.user(), pvbot.user()
    groups = [pvbot.group() for _ in range(10)]
    pvbot.settle = None
    try:
        for group in groups:
            group.member(ann).reply(group.greeting, "trouble")
        bob.say(QUESTION)
        assert ANSWER in until(lambda: bob.chat.from_bot)[0].text
    finally:
        release.set()
    pvbot.wait()


def test_health_fails_while_a_worker_is_stuck(pvbot, monkeypatch):
    monkeypatch.setattr(service, "_WORKER_STALL_SECONDS", 0.2)
    release, port = threading.Event(), free_port()
    pvbot.restart(converse=meddling(lambda _: release.wait()), listen=f"127.0.0.1:{port}")
    pvbot.settle = None
    try:
        pvbot.user().say("trouble")
        until(lambda: get(port, "/healthz").text == "a worker has stalled\n")
    finally:
        release.set()
    until(lambda: get(port, "/healthz").status_code == 200)


def test_chatter_never_reaches_the_disk(pvbot):
    pvbot.restart(privacy_mode=False)
    bob = pvbot.group().member()
    bob.say("meet at the zebra crossing")
    bob.say(QUESTION)
    stored = b"".join(path.read_bytes() for path in pvbot.database.path.parent.glob("pvbot.db*"))
    assert b"50000" in stored
    assert b"zebra" not in stored


def test_a_flood_gets_one_notice_and_starves_nobody(pvbot):
    group = pvbot.group()
    flooder, bob = group.member(), group.member()
    pvbot.stop()
    for number in range(1, 91):
        flooder.say(asked(number, PV))
    bob.say(asked(500, PV))
    pvbot.restart()
    assert numbers_answered(group.chat) == [500, *range(1, MOST_FROM_A_MEMBER + 1)]
    assert sum("a lot at once" in message.text for message in group.chat.from_bot) == 1


def test_a_flooder_leaves_room_in_a_groups_allowance(pvbot):
    group = pvbot.group()
    flooder, bob = group.member(), group.member()
    pvbot.stop()
    for number in range(1, 21):
        flooder.say(asked(number, PV))
    pvbot.start(limits=ChatLimits(group=((5, 600.0),), flooder=((3, 600.0),)))
    pvbot.settle = None
    until(lambda: len(numbers_answered(group.chat)) >= 3)
    flooder.tap(group.greeting, data="stale")
    until(lambda: pvbot.double.accepted("answerCallbackQuery"))
    bob.say(asked(500, PV))
    until(lambda: 500 in numbers_answered(group.chat))
    assert numbers_answered(group.chat) == [1, 2, 3, 500]


def test_a_busy_group_with_no_flooder_is_answered_in_order(pvbot):
    group = pvbot.group()
    members = itertools.cycle([group.member() for _ in range(3)])
    pvbot.stop()
    for number in range(1, 40):
        next(members).say(asked(number, PV))
    pvbot.restart()
    assert numbers_answered(group.chat) == [*range(1, 40)]


@pytest.mark.parametrize("bound", ["_MOST_WAITING", "_MOST_LANES"])
def test_when_the_queues_are_full_updates_stay_with_telegram(pvbot, double, monkeypatch, bound):
    monkeypatch.setattr(lanes, bound, 1)
    double.fail("sendMessage", Refusal(502, "Bad Gateway"), inf)
    ann, bob = pvbot.user(), pvbot.user()
    pvbot.settle = None
    ann.say(asked(1))
    until(lambda: not pvbot.world.updates)
    bob.say(asked(2))
    until(lambda: sum(request.method == "sendMessage" for request in double.requests) >= 3)
    assert len(pvbot.world.updates) == 1
    double.mend()
    pvbot.wait()
    assert (numbers_answered(ann.chat), numbers_answered(bob.chat)) == ([1], [2])


def test_a_second_poller_is_named_and_outwaited(pvbot, double, logged_errors):
    double.fail("getUpdates", Refusal(409, "Conflict: terminated by other getUpdates request"))
    ann = pvbot.user()
    ann.say(asked(1))
    ann.say(asked(2))
    assert numbers_answered(ann.chat) == [1, 2]
    assert "Another program" in logged_errors.take()[0]


@pytest.mark.parametrize("code", [200, 404, 502])
def test_polling_outlasts_a_proxys_answers(pvbot, double, code):
    double.fail("getUpdates", Refusal(code, "no upstream"))
    ann = pvbot.user()
    ann.say(asked(1))
    assert numbers_answered(ann.chat) == [1]


def test_a_server_that_does_not_hold_a_poll_open_is_not_hammered(pvbot, double):
    times = []

    def cut_short(parameters):
        """It sees each poll first, and lets it pass."""
        parameters["timeout"] = 0
        times.append(time.monotonic())

    double.fail("getUpdates", None, when=cut_short)
    pvbot.user().say(QUESTION)
    until(lambda: len(times) > 8)
    assert times[8] - times[1] >= 0.2


def test_a_server_with_no_webhooks_and_no_menus_can_be_polled(double, launch, sqlite_url):
    for method in ("deleteWebhook", "setMyCommands"):
        double.fail(method, NOT_FOUND, inf)
    ann = Stage(double).user()
    ann.say(QUESTION)
    launch(sqlite_url).ready()
    assert ANSWER in until(lambda: ann.chat.from_bot)[0].text


def test_nothing_is_confirmed_while_sqlite_is_locked(pvbot, logged_errors):
    ann = pvbot.user()
    pvbot.settle = None
    with closing(sqlite3.connect(pvbot.database.path, timeout=60)) as other:
        other.execute("BEGIN EXCLUSIVE")
        ann.say(asked(1))
        assert "database is away" in until(logged_errors.take)[0]
        assert pvbot.world.updates
    pvbot.wait()
    assert numbers_answered(ann.chat) == [1]


def test_what_is_past_its_retention_goes_at_the_start(pvbot):
    pvbot.user().say(QUESTION)
    pvbot.stop()
    with pvbot.database.engine.begin() as connection:
        connection.execute(text("UPDATE exchanges SET at = 0"))
        connection.execute(text("UPDATE seen SET expires_at = 0"))
    pvbot.restart()
    left = text("SELECT (SELECT count(*) FROM exchanges) + (SELECT count(*) FROM seen)")
    with pvbot.database.engine.connect() as connection:
        until(lambda: connection.scalar(left) == 0)

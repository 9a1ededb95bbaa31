"""`pvbot serve` as a real process: killed, stopped, cut off and replicated."""

import signal
import threading
from collections import Counter
from contextlib import closing
from math import inf

import httpx
import pytest
from sqlalchemy import make_url

from bot.store.database import Database
from bot.telegram.calls import APOLOGY
from bot.telegram.web import MAX_BODY_BYTES
from tests.databases import on_postgres_server
from tests.double.bots import SECRET, get, is_drained, until
from tests.double.people import Stage
from tests.double.refusal import Refusal
from tests.double.wire import free_port
from tests.telegram.questions import ANSWER, QUESTION, asked, numbers_answered

CHATS, EACH = 100, 3


def hooked(port, public_port=None):
    url = f"http://127.0.0.1:{public_port or port}/telegram"
    return {"webhook_url": url, "webhook_secret": SECRET, "listen": f"127.0.0.1:{port}"}


def drain(double, url):
    with closing(Database(url)) as database:
        until(lambda: is_drained(double, database))


def ask_300(stage):
    people = [stage.user() for _ in range(CHATS)]
    for number in range(1, EACH + 1):
        for person in people:
            person.say(asked(number))
    return people


def repeats(people):
    """Checks that nothing is lost or out of order, and counts what was answered twice."""
    answered = [numbers_answered(person.chat) for person in people]
    assert all(numbers == sorted(numbers) for numbers in answered)
    assert all(set(numbers) == {*range(1, EACH + 1)} for numbers in answered)
    return Counter(len(numbers) - EACH for numbers in answered)


@pytest.mark.parametrize("by", ["polling", "webhook"])
def test_none_of_300_is_lost_across_kill_9(double, launch, sqlite_url, by):
    settings = hooked(free_port()) if by == "webhook" else {}
    people = ask_300(Stage(double))
    first = launch(sqlite_url, **settings)
    double.fail("sendMessage", first.kill, when=lambda _: len(double.requests) > 40)
    assert first.wait(60) == -signal.SIGKILL
    assert len(double.accepted("sendMessage")) < 150
    launch(sqlite_url, **settings).ready()
    drain(double, sqlite_url)
    assert set(repeats(people)) <= {0, 1}  # a chat has one reply in flight at most


def test_sigterm_finishes_what_is_in_flight_and_repeats_nothing(double, launch, sqlite_url):
    people = ask_300(Stage(double))
    first = launch(sqlite_url)
    double.fail("sendMessage", first.terminate, when=lambda _: len(double.requests) > 40)
    assert first.wait(60) == 0
    assert len(double.accepted("sendMessage")) < CHATS * EACH
    launch(sqlite_url).ready()
    drain(double, sqlite_url)
    assert repeats(people) == {0: CHATS}


def test_an_update_that_kills_the_process_is_set_aside(double, launch, sqlite_url):
    fatal = (
        "import os; from bot.chat.conversation import Conversation as C; handle = C.handle;"
        "C.handle = lambda c, e, *a: os._exit(9) if 'fatal' in repr(e) else handle(c, e, *a);"
        "from bot.telegram import lane; lane.MOST_ATTEMPTS = 1"
    )
    ann = Stage(double).user()
    ann.say("fatal")
    ann.say(asked(1))
    # Only an update that a start finds waiting is under suspicion, so it kills twice.
    assert [launch(sqlite_url, first=fatal).wait(60) for _ in range(2)] == [9, 9]
    launch(sqlite_url, first=fatal)
    until(lambda: numbers_answered(ann.chat))
    assert ann.chat.from_bot[0].text == APOLOGY


def test_it_recovers_after_the_bot_api_was_away(double, launch, sqlite_url):
    port, ann = free_port(), Stage(double).user()
    double.go_away()
    hasty = "from bot.telegram import polling as p; p._GRACE_SECONDS = 1; p._LONGEST_PAUSE = 0.2"
    process = launch(sqlite_url, first=hasty, listen=f"127.0.0.1:{port}")
    until(lambda: "getMe failed" in process.log)
    double.come_back()
    process.ready()
    double.fail("sendMessage", Refusal(502, "Bad Gateway"), inf)
    ann.say(asked(1))
    until(lambda: "Bad Gateway" in process.log)
    until(lambda: get(port, "/healthz").status_code == 200)

    double.go_away()
    double.mend()
    ann.say(asked(2))
    until(lambda: get(port, "/healthz").text == "polling has stalled\n")
    assert get(port, "/healthz").status_code == 503
    double.come_back()
    drain(double, sqlite_url)
    assert numbers_answered(ann.chat) == [1, 2]
    until(lambda: get(port, "/healthz").status_code == 200)
    assert double.token not in process.log


def test_it_recovers_after_postgresql_was_away(double, launch, postgres_url):
    port, name = free_port(), make_url(postgres_url).database
    hasty = "from bot.telegram import service; service._DATABASE_STALL_SECONDS = 1"
    process = launch(postgres_url, first=hasty, **hooked(port)).ready()
    is_cut = threading.Event()

    def cut():
        on_postgres_server(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        on_postgres_server(
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
        )
        is_cut.set()

    double.fail("sendMessage", cut, when=lambda _: len(double.requests) > 40)
    people = ask_300(Stage(double))
    until(is_cut.is_set)
    until(lambda: "database is away" in get(port, "/healthz").text)
    on_postgres_server(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    drain(double, postgres_url)
    assert repeats(people) == {0: CHATS}
    assert process.poll() is None
    until(lambda: get(port, "/healthz").status_code == 200)


def test_two_replicas_share_the_work_and_one_can_be_killed(double, launch, postgres_url):
    ports, metrics = [free_port(), free_port()], [free_port(), free_port()]
    replicas = [
        launch(postgres_url, **hooked(port, ports[0]), metrics_listen=f"127.0.0.1:{private}")
        for port, private in zip(ports, metrics, strict=True)
    ]
    for replica in replicas:
        replica.ready()
    double.courier.ports = ports
    stage = Stage(double)

    people = ask_300(stage)
    drain(double, postgres_url)
    assert repeats(people) == {0: CHATS}
    assert all('method="sendMessage"' in get(port, "/metrics").text for port in metrics)

    before = len(double.requests)
    double.fail("sendMessage", replicas[0].kill, when=lambda _: len(double.requests) > before + 40)
    people = ask_300(stage)
    assert replicas[0].wait(60) == -signal.SIGKILL
    drain(double, postgres_url)
    assert set(repeats(people)) <= {0, 1}


def test_the_webhook_guards_its_door_and_the_log_its_secrets(double, launch, sqlite_url):
    port, private = free_port(), free_port()
    process = launch(sqlite_url, **hooked(port), metrics_listen=f"127.0.0.1:{private}").ready()
    ann = Stage(double).user()
    message = {"message_id": 1, "date": 1, "chat": ann.chat.json(), "from": ann.account}
    forged = {"update_id": 1, "message": message | {"text": asked(9)}}

    def post(secret, **body):
        headers = {"X-Telegram-Bot-Api-Secret-Token": secret} if secret else {}
        url = hooked(port)["webhook_url"]
        return httpx.post(url, headers=headers, trust_env=False, timeout=60, **body).status_code

    assert [post(s, json=forged) for s in (None, "wrong", SECRET[:-1], b"\xe9")] == [403] * 4
    assert post(SECRET, content=iter([b" " * MAX_BODY_BYTES, b"{}"])) == 413
    assert post(SECRET, content=b"zebra {") == 200
    ann.post({"text": "zebra", "date": "zebra"})
    ann.say(QUESTION)
    drain(double, sqlite_url)
    assert [ANSWER in message.text for message in ann.chat.from_bot] == [False, True]

    assert get(port, "/metrics").status_code == 404
    assert 'pvbot_updates_total{outcome="unreadable"} 2.0' in get(private, "/metrics").text
    process.terminate()
    assert process.wait(60) == 0
    assert not any(word in process.log for word in (double.token, SECRET, "zebra", "50000"))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"token": None}, "No token"),
        ({"token": "1:revoked-token"}, "rejected the token"),
        ({"token": "revoked-token"}, "malformed"),
        ({"webhook_url": "http://127.0.0.1:1/"}, "needs PVBOT_WEBHOOK_SECRET"),
    ],
)
def test_a_bad_start_is_one_clear_line(launch, sqlite_url, settings, words):
    process = launch(sqlite_url, **settings)
    assert process.wait(60) == 1
    (line,) = process.log.splitlines()
    assert words in line
    assert "revoked-token" not in line


def test_a_second_process_on_one_sqlite_file_is_refused(launch, sqlite_url, pvbot):
    process = launch(sqlite_url)
    assert process.wait(60) == 1
    assert process.log.startswith("Another pvbot serves")


def test_a_token_revoked_while_serving_stops_the_bot(double, launch, sqlite_url):
    process = launch(sqlite_url).ready()
    double.token = "4242:renewed"
    Stage(double).user().say(QUESTION)
    assert process.wait(60) == 1
    assert "rejected the token" in process.log.splitlines()[-1]

from dataclasses import replace

import pytest
from sqlalchemy import event

from bot.store.memory import RETENTION, ChatSettings, Exchange, Memory, expire

GROUP, SUPERGROUP, ANN, BOB = -4_000_000_001, -1_009_876_543_210, 7_000_000_001, 7_000_000_002


@pytest.fixture
def commit(database):
    def commit(write, now=None):
        memory = Memory(database, now)
        write(memory)
        with database.engine.begin() as connection:
            memory.flush(connection)

    return commit


@pytest.fixture
def keep(commit):
    def keep(at, chat=GROUP, asker=ANN, **fields):
        fields.setdefault("data", {})
        kept = Exchange(chat_id=chat, asker_id=asker, kind="answer", at=at, asked_at=at, **fields)
        commit(lambda memory: memory.keep(kept))
        return kept

    return keep


def test_an_exchange_comes_back_whole_and_only_in_its_chat(database, keep):
    data = {"queries": ["pv ₹5'; DROP TABLE chats; --"], "odd": "\x00\ud800"}
    kept = keep(1_800_000_000.123456, topic_id=2**40, question_id=2**41, result="1.5", data=data)
    assert Memory(database).exchange(GROUP, kept.key) == kept
    assert Memory(database).glance(GROUP, ANN).latest == kept
    assert Memory(database).exchange(SUPERGROUP, kept.key) is None


def test_writes_wait_for_the_callers_transaction(database):
    memory = Memory(database)
    memory.change_settings(GROUP, currency="€")
    assert memory.settings(GROUP) == ChatSettings()
    with database.engine.connect() as connection:
        memory.flush(connection)
        connection.rollback()
    assert memory.settings(GROUP) == ChatSettings()
    with database.engine.begin() as connection:
        memory.flush(connection)
    assert memory.settings(GROUP) == ChatSettings(currency="€")


def test_a_glance_is_one_statement(database, commit, keep):
    commit(lambda memory: memory.change_settings(GROUP, decimals=0))
    commit(lambda memory: memory.change_settings(GROUP, currency="$"))
    keep(1)
    latest = keep(2)
    keep(3, asker=BOB)
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call))
    memory = Memory(database)
    assert memory.glance(GROUP, ANN).latest == latest
    assert memory.glance(GROUP, ANN).settings == ChatSettings(decimals=0, currency="$")
    assert len(statements) == 1


def test_like_writes_share_a_statement_and_keep_their_order(database):
    memory, statements = Memory(database), []
    kept = [
        Exchange(chat_id=GROUP, asker_id=ANN, kind="answer", at=at, asked_at=at, data={})
        for at in range(3)
    ]
    memory.keep(kept[0])
    memory.keep(kept[1])
    memory.forget_person(ANN)
    memory.defer(lambda later: later.keep(kept[2]))
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call))
    with database.engine.begin() as connection:
        memory.flush(connection)
    assert len(statements) == 3
    assert [memory.exchange(GROUP, each.key) for each in kept] == [None, None, kept[2]]


def test_the_latest_result_skips_what_has_none(database, keep):
    answered = keep(1, result="2")
    failed = keep(2)
    keep(3, result="3")
    assert Memory(database).latest(GROUP, ANN, before=3) == failed
    assert Memory(database).latest(GROUP, ANN, before=3, with_result=True) == answered


def test_a_message_shows_its_newest_exchange(database, commit, keep):
    first = keep(1, question_id=5)
    commit(lambda memory: memory.note_delivery(first.tag, 6))
    assert Memory(database).shown_in(GROUP, 6) == replace(first, answer_id=6)
    second = keep(2, question_id=5, answer_id=6)
    assert Memory(database).shown_in(GROUP, 6) == Memory(database).asked_in(GROUP, 5) == second
    commit(lambda memory: memory.drop(second))
    assert Memory(database).shown_in(GROUP, 6) is None


def test_reset_is_for_one_person_and_keeps_their_buttons(database, commit, keep):
    hers, his = keep(1), keep(2, asker=BOB)
    commit(lambda memory: memory.reset(GROUP, ANN))
    assert Memory(database).glance(GROUP, ANN).latest is None
    assert Memory(database).glance(GROUP, BOB).latest == his
    assert Memory(database).exchange(GROUP, hers.key) is not None


def test_migration_merges_settings_and_can_be_repeated(database, commit, keep):
    kept = keep(1, question_id=5, answer_id=6)
    commit(lambda memory: memory.change_settings(GROUP, currency="€", decimals=0))
    commit(lambda memory: memory.change_settings(SUPERGROUP, decimals=4))
    for _ in range(2):
        commit(lambda memory: memory.migrate(GROUP, SUPERGROUP))
    memory = Memory(database)
    assert memory.settings(SUPERGROUP) == ChatSettings(currency="€", decimals=4)
    assert memory.settings(GROUP) == ChatSettings()
    assert memory.glance(SUPERGROUP, ANN).latest.key == kept.key
    assert memory.shown_in(SUPERGROUP, 6) is None


def test_retention_is_enforced(database, commit, keep):
    old, recent = keep(99), keep(101)
    for chat in (GROUP, SUPERGROUP):
        commit(lambda memory, chat=chat: memory.change_settings(chat, currency="€"))
    commit(lambda memory: memory.leave(SUPERGROUP), now=99)
    assert Memory(database).settings(SUPERGROUP).currency == "€"
    with database.engine.begin() as connection:
        expire(connection, 100 + RETENTION.total_seconds())
    memory = Memory(database)
    assert (memory.exchange(GROUP, old.key), memory.exchange(GROUP, recent.key)) == (None, recent)
    assert (memory.settings(GROUP).currency, memory.settings(SUPERGROUP).currency) == ("€", None)

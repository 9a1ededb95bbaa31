"""A database of each released version opens, and what it holds still works.

`formats/VERSION.sql` is `sqlite3 FILE .dump` of a database that VERSION wrote. A release that
changes the tables, or the JSON in them, adds a dump; none is ever edited. In each, in group GROUP:
ADMIN chose €; ANN asked QUESTION, answered in message 4; BOB asked `pv 1000 in 2y`, with no
rate; and ANN got a quiz right.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from bot.store.database import Database
from bot.store.schema import metadata
from tests.chat.room import ANN, BOB, Room
from tests.chat.sums import cents, grown, present

GROUP = -1_001_000_000_001
DUMPS = sorted(Path(__file__).with_name("formats").glob("*.sql"))


def test_there_is_a_dump():
    assert DUMPS


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_a_released_database_still_works(dump, tmp_path):
    path = tmp_path / "old.sqlite3"
    with closing(sqlite3.connect(path)) as old:
        old.executescript(dump.read_text(encoding="utf-8"))
        (key,) = old.execute("SELECT key FROM exchanges WHERE answer_id = 4").fetchone()
        (latest,) = old.execute("SELECT max(at) FROM exchanges").fetchone()
    with closing(Database(f"sqlite:///{path}")) as database:
        with database.engine.connect() as connection:
            assert not compare_metadata(MigrationContext.configure(connection), metadata)
        room = Room(database, GROUP, first_id=100)
        room.now = latest
        assert f"€{present(1000, 5, 1, 2)}" in room.say("5%", BOB).text
        second_stage = room.say("fv ans in 1y at 10%", ANN).text
        assert cents(grown(50000, 8, 4, -5) * 1.1) in second_stage
        assert present(50000, 32, 4, 5) in room.send_data(f"1:pick:{key}:0", 4, ANN).text
        assert ANN.name in room.say("/top").text

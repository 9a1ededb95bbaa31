"""Fresh databases for tests.

`database` and `database_url` run a test on SQLite and again on PostgreSQL.
`sqlite_database`, `sqlite_url` and `postgres_url` give one kind.
"""

import os
import uuid
from contextlib import closing, contextmanager

import pytest
from sqlalchemy import make_url

from bot.store.database import Database

POSTGRES_SERVER = os.environ.get("PVBOT_TEST_POSTGRES_URL")


def on_postgres_server(statement):
    import psycopg

    with psycopg.connect(POSTGRES_SERVER, autocommit=True) as connection:
        connection.execute(statement)


@contextmanager
def new_postgres_database():
    name = f"pvbot_{uuid.uuid4().hex}"
    on_postgres_server(f"CREATE DATABASE {name}")
    try:
        yield make_url(POSTGRES_SERVER).set(database=name).render_as_string(hide_password=False)
    finally:
        on_postgres_server(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def sqlite_url(tmp_path):
    return f"sqlite:///{tmp_path / 'pvbot.db'}"


@pytest.fixture
def postgres_url():
    if not POSTGRES_SERVER:
        pytest.skip("needs PostgreSQL: set PVBOT_TEST_POSTGRES_URL, or run under .ci/postgres")
    with new_postgres_database() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request):
    return request.getfixturevalue(f"{request.param}_url")


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as opened:
        yield opened


@pytest.fixture
def sqlite_database(sqlite_url):
    with closing(Database(sqlite_url)) as opened:
        yield opened

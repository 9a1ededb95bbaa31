"""Running the migrations. Alembic stays in memory once imported, so it is only if one is due."""

import threading
from pathlib import Path

from sqlalchemy import Connection, inspect, text

_MIGRATIONS = Path(__file__).with_name("migrations")
_alembic = threading.Lock()  # Alembic keeps the running migration in a global


class UnknownRevision(Exception):
    """The database is at a revision that this version does not have."""


def upgrade(connection: Connection, revision: str) -> None:
    """In the caller's transaction. Raises UnknownRevision."""
    if _revision_of(connection) == _newest_revision():
        return
    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    try:
        with _alembic:
            command.upgrade(config, revision)
    except CommandError as error:
        raise UnknownRevision(error) from None


def _revision_of(connection: Connection) -> object:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(text("SELECT version_num FROM alembic_version"))


def _newest_revision() -> str:
    """A migration's file is named after its revision, and revisions count up."""
    return max(file.name.partition("_")[0] for file in _MIGRATIONS.glob("versions/[0-9]*.py"))

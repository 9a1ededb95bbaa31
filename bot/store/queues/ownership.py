"""Which process works a lane."""

import sqlite3
from collections.abc import Collection
from typing import Protocol

from sqlalchemy import Connection, text

from bot.store.database import Database, DatabaseError

_LANES = "FROM unnest(CAST(:lanes AS bigint[])) AS lane"
_LOCK = text(f"SELECT lane {_LANES} WHERE pg_try_advisory_lock(lane)")
_UNLOCK = text(f"SELECT pg_advisory_unlock(lane) {_LANES}")
_JOIN = text("SELECT pg_advisory_lock_shared(28790, 2)")
# A replica that is frozen or cut off still has a connection: the server ends it, and its locks.
_EXPIRE_WHEN_SILENT = text(
    "SELECT set_config(name, '30s', false) FROM pg_settings"
    " WHERE name IN ('idle_session_timeout', 'idle_in_transaction_session_timeout')"
)
_OTHERS_LOCKS = text(
    "SELECT objsubid, (classid::bigint << 32) | objid::bigint FROM pg_locks"
    " WHERE locktype = 'advisory' AND granted AND pid <> pg_backend_pid()"
    " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
)
_A_REPLICA = (2, 28790 << 32 | 2)


class Ownership(Protocol):
    def join(self, connection: Connection) -> None:
        """Start out on a new connection, owning nothing."""

    def take(self, connection: Connection, lanes: Collection[int]) -> Collection[int]:
        """Returns those of the lanes that are now this process's."""

    def release(self, connection: Connection, lanes: Collection[int]) -> None: ...

    def others(self, connection: Connection) -> tuple[int, Collection[int]]:
        """How many other replicas there are, and the lanes that they own."""

    def close(self) -> None: ...


class AdvisoryLocks:
    """PostgreSQL's locks last as long as a connection, so a dead replica's lanes come free."""

    def __init__(self) -> None:
        self._held: set[int] = set()

    def join(self, connection: Connection) -> None:
        self._held.clear()
        connection.execute(_EXPIRE_WHEN_SILENT)
        connection.execute(_JOIN)

    def take(self, connection: Connection, lanes: Collection[int]) -> Collection[int]:
        if wanted := [lane for lane in lanes if lane not in self._held]:
            self._held.update(connection.execute(_LOCK, {"lanes": wanted}).scalars())
        return self._held.intersection(lanes)

    def release(self, connection: Connection, lanes: Collection[int]) -> None:
        if lanes:
            connection.execute(_UNLOCK, {"lanes": list(lanes)})
            self._held.difference_update(lanes)

    def others(self, connection: Connection) -> tuple[int, Collection[int]]:
        locks = [tuple(row) for row in connection.execute(_OTHERS_LOCKS)]
        return locks.count(_A_REPLICA), {key for keys, key in locks if keys == 1}

    def close(self) -> None:
        self._held.clear()


class SoleOwner:
    """One process serves a SQLite file. A lock on a file beside it keeps a second one out."""

    def __init__(self, database: Database) -> None:
        self._lock = sqlite3.connect(f"{database.path}.lock", timeout=1, check_same_thread=False)
        try:
            self._lock.execute("PRAGMA journal_mode = OFF")
            self._lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            self._lock.close()
            raise DatabaseError(
                f"Another pvbot serves {database.name}: stop it, or use PostgreSQL for replicas."
            ) from None

    def join(self, connection: Connection) -> None:
        pass

    def take(self, connection: Connection, lanes: Collection[int]) -> Collection[int]:
        return lanes

    def release(self, connection: Connection, lanes: Collection[int]) -> None:
        pass

    def others(self, connection: Connection) -> tuple[int, Collection[int]]:
        return 0, ()

    def close(self) -> None:
        self._lock.close()

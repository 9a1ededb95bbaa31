"""Writes that were collected, and running them in few statements."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import Connection, Executable


class Write(NamedTuple):
    statement: Executable
    values: Mapping[str, Any]


def run_writes(connection: Connection, writes: Iterable[Write]) -> None:
    """In order. Neighbours that differ only in their values go to the database together."""
    for (statement, _), alike in groupby(writes, lambda w: (w.statement, tuple(w.values))):
        connection.execute(statement, [write.values for write in alike])

"""How long rows are kept."""

from datetime import timedelta

from sqlalchemy import Column, Connection, delete

from bot.store.schema import metadata

RETENTION = timedelta(days=30)


def retain(time: Column[float], period: timedelta = RETENTION) -> None:
    """Have `expire` delete a table's rows once `period` has passed since their `time`."""
    time.table.info["retention"] = (time, period)


def expire(connection: Connection, now: float) -> None:
    """Delete what is past its retention. `now` is in seconds since the epoch."""
    for table in metadata.tables.values():
        if "retention" in table.info:
            time, period = table.info["retention"]
            connection.execute(delete(table).where(time < now - period.total_seconds()))

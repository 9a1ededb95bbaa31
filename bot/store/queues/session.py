"""The one connection through which a process works the queues. For one thread."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from sqlalchemy import Connection

from bot.store.database import OUTAGES, Database
from bot.store.memory import expire
from bot.store.queues import backlogs
from bot.store.queues.admission import Arrival, admit, prune
from bot.store.queues.changes import Change, apply
from bot.store.queues.ownership import AdvisoryLocks, Ownership, SoleOwner
from bot.store.queues.records import Survey


@dataclass(frozen=True, slots=True)
class Admit:
    arrivals: Sequence[Arrival]


@dataclass(frozen=True, slots=True)
class Turn:
    lane: int
    change: Change | None


@dataclass(frozen=True, slots=True)
class Look:
    pass


@dataclass(frozen=True, slots=True)
class Tidy:
    now: float
    thorough: bool


Job = Admit | Turn | Look | Tidy


class Session:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._ownership: Ownership = AdvisoryLocks() if database.is_shared else SoleOwner(database)
        self._connection: Connection | None = None

    def run(self, jobs: Sequence[Job]) -> list[object]:
        """The result of each job, or its exception. They share one commit. Raises an outage."""
        try:
            return self._run_together(jobs)
        except OUTAGES:
            raise
        except Exception as error:
            # One job's fault must not fail the others.
            return [error] if len(jobs) == 1 else [self.run([job])[0] for job in jobs]

    def close(self) -> None:
        self._disconnect()
        self._ownership.close()

    def _run_together(self, jobs: Sequence[Job]) -> list[object]:
        turns = [job for job in jobs if isinstance(job, Turn)]
        arrivals = [arrival for job in jobs if isinstance(job, Admit) for arrival in job.arrivals]
        with self._transaction() as connection:
            verdicts = iter(admit(connection, arrivals))
            apply(connection, [turn.change for turn in turns if turn.change])
            for tidy in (job for job in jobs if isinstance(job, Tidy)):
                prune(connection, tidy.now)
                if tidy.thorough:
                    expire(connection, tidy.now)
        # A lane is given up only after the commit, or its next owner would repeat the last step.
        with self._transaction() as connection:
            owned = self._ownership.take(connection, {turn.lane for turn in turns})
            waiting = backlogs.read(connection, owned)
            self._ownership.release(connection, [lane for lane in owned if lane not in waiting])

            def result(job: Job) -> object:
                if isinstance(job, Turn):
                    return waiting.get(job.lane)
                if isinstance(job, Admit):
                    return list(islice(verdicts, len(job.arrivals)))
                return self._survey(connection) if isinstance(job, Look) else None

            return [result(job) for job in jobs]

    def _survey(self, connection: Connection) -> Survey:
        updates, calls = backlogs.count(connection)
        others, taken = self._ownership.others(connection)
        lanes = [lane for lane in calls | updates if lane not in taken]
        return Survey(lanes, sum(updates.values()), sum(calls.values()), others + 1)

    @contextmanager
    def _transaction(self) -> Iterator[Connection]:
        if self._connection is None or self._connection.invalidated:
            self._disconnect()
            self._connection = self._database.engine.connect()
            with self._connection.begin():
                self._ownership.join(self._connection)
        with self._connection.begin():
            yield self._connection

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.invalidate()  # back in the pool, it would keep its locks
            self._connection.close()
            self._connection = None

"""Taking updates into the inbox: once each, and no more than a lane can hold."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import Connection, bindparam, delete, func, insert, select

from bot.store.queues.records import Call, Incoming, Kind, row_of
from bot.store.queues.statements import add_calls, for_each_dialect
from bot.store.queues.tables import inbox, pace, seen

MOST_FROM_A_PERSON = 30
MOST_IN_A_CHAT = 300
_REDELIVERY_SECONDS = 2 * 24 * 3600  # Telegram gives up after one day
_NOTICE_SECONDS = 300

_MARK = for_each_dialect(seen, lambda new: new.on_conflict_do_nothing().returning(seen.c.key))
_ADD = insert(inbox)
_WAITING = (
    select(inbox.c.lane, inbox.c.kind, inbox.c.sender_id, func.count())
    .where(inbox.c.lane.in_(bindparam("lanes", expanding=True)))
    .group_by(inbox.c.lane, inbox.c.kind, inbox.c.sender_id)
)


class Verdict(StrEnum):
    STORED = "stored"
    REPEATED = "repeated"
    FLOOD = "flood"


@dataclass(frozen=True, slots=True)
class Arrival:
    update: Incoming
    flood_notice: Callable[[], Sequence[Call]]


def admit(connection: Connection, arrivals: Sequence[Arrival]) -> list[Verdict]:
    if not arrivals:
        return []
    keys = [str(arrival.update.update_id) for arrival in arrivals]
    unseen = _mark(connection, keys, _REDELIVERY_SECONDS)
    by_person: Counter[tuple[int, str, int]] = Counter()
    by_chat: Counter[tuple[int, str]] = Counter()
    lanes = list({arrival.update.lane for arrival in arrivals})
    for lane, kind, sender_id, count in connection.execute(_WAITING, {"lanes": lanes}):
        by_person[lane, kind, sender_id] = count
        by_chat[lane, kind] += count

    verdicts, rows = [], []
    floods: dict[str, Arrival] = {}
    for key, arrival in zip(keys, arrivals, strict=True):
        update = arrival.update
        chat, person = (update.lane, update.kind), (update.lane, update.kind, update.sender_id)
        is_persons = by_person[person] >= MOST_FROM_A_PERSON
        if key not in unseen:
            verdicts.append(Verdict.REPEATED)
        elif update.kind != Kind.SERVICE and (is_persons or by_chat[chat] >= MOST_IN_A_CHAT):
            verdicts.append(Verdict.FLOOD)
            if update.kind == Kind.MESSAGE:
                flooder = update.sender_id if is_persons else "all"
                floods.setdefault(f"flood {update.lane} {flooder}", arrival)
        else:
            verdicts.append(Verdict.STORED)
            rows.append(row_of(update))
            by_person[person] += 1
            by_chat[chat] += 1
        unseen.discard(key)
    if rows:
        connection.execute(_ADD, rows)
    if floods:
        for key in _mark(connection, list(floods), _NOTICE_SECONDS):
            add_calls(connection, floods[key].flood_notice())
    return verdicts


def prune(connection: Connection, now: float) -> None:
    for table in (seen, pace):
        connection.execute(delete(table).where(table.c.expires_at < now))


def _mark(connection: Connection, keys: Sequence[str], seconds: float) -> set[str]:
    """Returns the keys that were not marked before."""
    expires_at = time.time() + seconds
    rows = [{"key": key, "expires_at": expires_at} for key in sorted(set(keys))]
    return set(connection.execute(_MARK[connection.dialect.name], rows).scalars())

"""What a lane does next."""

from collections import Counter
from collections.abc import Sequence

from bot.store.queues.records import Backlog, Call, Incoming, Kind
from bot.telegram.calls import is_answer
from bot.telegram.pacing import ChatLimits

_FAIR_SHARE = 10
_MOST_CALLS = 20


def next_answer(backlog: Backlog, now: float) -> Call | None:
    return next((c for c in backlog.calls if is_answer(c) and c.not_before <= now), None)


def next_message(backlog: Backlog, limits: ChatLimits) -> tuple[Call, float] | None:
    """The oldest message, and when its chat can take it."""
    call = next((call for call in backlog.calls if not is_answer(call)), None)
    if call is None:
        return None
    return call, max(call.not_before, limits.free_at(call.lane, backlog.sent_at))


def next_update(backlog: Backlog) -> Incoming | None:
    """A message waits until the replies before it are out, as it may build on them."""
    if all(map(is_answer, backlog.calls)):
        return _fairly_first(backlog.updates)
    if len(backlog.calls) >= _MOST_CALLS:
        return None
    return _fairly_first([update for update in backlog.updates if update.kind == Kind.PROMPT])


def _fairly_first(updates: Sequence[Incoming]) -> Incoming | None:
    """The oldest, but someone who floods a group lets its other members go first."""
    waiting = Counter(update.sender_id for update in updates)
    modest = (u for u in updates if waiting[u.sender_id] <= _FAIR_SHARE and u.kind != Kind.SERVICE)
    if updates and waiting[updates[0].sender_id] > _FAIR_SHARE:
        return next(modest, updates[0])
    return updates[0] if updates else None

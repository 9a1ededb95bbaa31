"""Telegram's limits on sending."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass

_MARGIN = 1.05  # requests do not arrive as evenly as they leave
_CATCH_UP_SECONDS = 0.005  # a timer is no finer than this


@dataclass(frozen=True, slots=True)
class ChatLimits:
    """Each limit is so many messages in so many seconds."""

    private: Sequence[tuple[int, float]] = ((3, 3.0),)
    group: Sequence[tuple[int, float]] = ((3, 3.0), (20, 60.0))

    def free_at(self, chat_id: int, sent_at: Sequence[float]) -> float:
        """When the chat may next be written to."""
        full = (sent_at[-n] + seconds for n, seconds in self._of(chat_id) if len(sent_at) >= n)
        return max(full, default=0)

    def after_sending(self, chat_id: int, sent_at: Sequence[float]) -> list[float]:
        """The times that still matter, once one more message has gone."""
        most = max((n for n, _ in self._of(chat_id)), default=0)
        return [*sent_at, time.time()][-most:] if most else []

    def _of(self, chat_id: int) -> Sequence[tuple[int, float]]:
        return self.group if chat_id < 0 else self.private


class OverallLimit:
    """Spaces all messages evenly. Chats take turns, and each replica takes an equal share."""

    def __init__(self, per_second: float) -> None:
        self.replicas = 1
        self._per_second = per_second
        self._line = asyncio.Lock()
        self._next = 0.0

    def take(self) -> bool:
        """Take a turn, if one is free right now."""
        if not self._per_second:
            return True
        if self._line.locked() or time.monotonic() < self._next:
            return False
        self._advance()
        return True

    async def wait(self) -> None:
        async with self._line:
            await asyncio.sleep(self._next - time.monotonic())
            self._advance()

    def _advance(self) -> None:
        start = max(self._next, time.monotonic() - _CATCH_UP_SECONDS)
        self._next = start + _MARGIN * self.replicas / self._per_second

"""Telegram's limits on sending."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass

_CATCH_UP_SECONDS = 0.005  # a timer is no finer than this

Limits = Sequence[tuple[int, float]]  # each is so many messages in so many seconds


@dataclass(frozen=True, slots=True)
class ChatLimits:
    private: Limits = ((3, 3.0),)
    group: Limits = ((3, 3.0), (20, 60.0))
    flooder: Limits = ((15, 60.0),)  # the rest of a group's allowance is kept for its other members

    def free_at(self, chat_id: int, sent_at: Sequence[float]) -> float:
        """When the chat may next be written to."""
        return _free_at(self._of(chat_id), sent_at)

    def free_for_flooder_at(self, chat_id: int, sent_at: Sequence[float]) -> float:
        return _free_at(self.flooder, sent_at) if chat_id < 0 else 0

    def after_sending(self, chat_id: int, sent_at: Sequence[float]) -> list[float]:
        """The times that still matter, once one more message has gone."""
        most = max((n for n, _ in self._of(chat_id)), default=0)
        return [*sent_at, time.time()][-most:] if most else []

    def _of(self, chat_id: int) -> Limits:
        return self.group if chat_id < 0 else self.private


def _free_at(limits: Limits, sent_at: Sequence[float]) -> float:
    return max((sent_at[-n] + seconds for n, seconds in limits if len(sent_at) >= n), default=0)


class OverallLimit:
    """Spaces all messages evenly. Chats take turns, and each replica takes an equal share.

    A turn counts until a second after it has ended, so that the limit also holds where the
    messages arrive, however some were held up on the way.
    """

    def __init__(self, per_second: float) -> None:
        self.replicas = 1
        self._per_second = per_second
        self._line = asyncio.Lock()
        self._next = 0.0
        self._counting = 0
        self._has_room = asyncio.Event()

    def take(self) -> bool:
        """Take a turn, if one is free right now."""
        if not self._per_second:
            return True
        if self._line.locked() or self._is_spent() or time.monotonic() < self._next:
            return False
        self._advance()
        return True

    async def wait(self) -> None:
        """Take a turn, after those who asked before."""
        async with self._line:
            while self._is_spent():
                self._has_room.clear()
                await self._has_room.wait()
            await asyncio.sleep(self._next - time.monotonic())
            self._advance()

    def end_turn(self) -> None:
        if self._per_second:
            asyncio.get_running_loop().call_later(1, self._stop_counting)

    def _is_spent(self) -> bool:
        return self._counting >= max(1, self._per_second // self.replicas)

    def _advance(self) -> None:
        self._counting += 1
        start = max(self._next, time.monotonic() - _CATCH_UP_SECONDS)
        self._next = start + self.replicas / self._per_second

    def _stop_counting(self) -> None:
        self._counting -= 1
        self._has_room.set()

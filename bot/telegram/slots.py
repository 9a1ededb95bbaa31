"""A bound on how much runs at once, which slow work cannot use up."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager


class Slots:
    """Whoever keeps a slot for longer than `seconds` carries on without it."""

    def __init__(self, count: int, seconds: float) -> None:
        self._free = asyncio.Semaphore(count)
        self._seconds = seconds

    @asynccontextmanager
    async def take(self) -> AsyncIterator[None]:
        await self._free.acquire()
        with ExitStack() as held:  # closed twice, it releases once
            held.callback(self._free.release)
            held.callback(asyncio.get_running_loop().call_later(self._seconds, held.close).cancel)
            yield

"""Threads for the conversation, so that a heavy question holds up no other chat."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")

_THREADS = 8


class Workers:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(_THREADS, "conversation")
        self._busy_since: dict[int, float] = {}

    async def run(self, work: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._pool, self._watched, work)

    def longest_running(self) -> float:
        """In seconds."""
        now = time.monotonic()
        return now - min(self._busy_since.copy().values(), default=now)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def _watched(self, work: Callable[[], T]) -> T:
        thread = threading.get_ident()
        self._busy_since[thread] = time.monotonic()
        try:
            return work()
        finally:
            del self._busy_since[thread]

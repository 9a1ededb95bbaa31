"""Threads for the conversation, so that a heavy question holds up no other chat.

Python runs one thread at a time, and switching costs more than a simple question does. So one
thread takes job after job, and another joins in only while those at work are stuck on slow ones.
"""

import asyncio
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")

_MOST_THREADS = 8
_SLOW_SECONDS = 0.1
# How long a computing thread may keep the others waiting. A reply takes dozens of turns, so beside
# a slow job they must be short; but short turns halve the speed of quick jobs.
_LONG_TURN, _SHORT_TURN = 0.025, 0.0005

_with_slow_jobs: set["Workers"] = set()


class Workers:
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._pool = ThreadPoolExecutor(_MOST_THREADS, "conversation")
        self._jobs: deque[tuple[Callable[[], Any], asyncio.Future[Any]]] = deque()
        self._done: deque[tuple[asyncio.Future[Any], Any, Exception | None]] = deque()
        self._busy_since: dict[int, float] = {}
        self._threads = 0
        self._next_check: asyncio.Handle | None = None

    def run(self, work: Callable[[], T]) -> asyncio.Future[T]:
        future: asyncio.Future[T] = self._loop.create_future()
        self._jobs.append((work, future))
        if len(self._jobs) == 1:  # what else is asked in this round of the loop goes with it
            self._loop.call_soon(self._check)
        return future

    def longest_running(self) -> float:
        """In seconds."""
        now = time.monotonic()
        return now - min(self._busy_since.copy().values(), default=now)

    def close(self) -> None:
        self._jobs.clear()
        self._pool.shutdown(wait=False)

    def _check(self) -> None:
        """Hand out results, and add a thread if none is getting through the jobs."""
        while self._done:
            future, result, error = self._done.popleft()
            if not future.cancelled():
                future.set_exception(error) if error else future.set_result(result)
        long_ago = time.monotonic() - _SLOW_SECONDS
        stuck = sum(since < long_ago for since in self._busy_since.copy().values())
        (_with_slow_jobs.add if stuck else _with_slow_jobs.discard)(self)
        sys.setswitchinterval(_SHORT_TURN if _with_slow_jobs else _LONG_TURN)
        if self._jobs and stuck == self._threads < _MOST_THREADS:
            self._threads += 1
            self._pool.submit(self._work)
        if self._next_check:
            self._next_check.cancel()
        self._next_check = (
            self._loop.call_later(_SLOW_SECONDS, self._check) if self._threads else None
        )

    def _work(self) -> None:
        thread = threading.get_ident()
        with suppress(IndexError):  # no job is left
            while True:
                work, future = self._jobs.popleft()
                self._busy_since[thread] = time.monotonic()
                try:
                    self._done.append((future, work(), None))
                except StopIteration as error:  # which a future cannot carry
                    self._done.append((future, None, RuntimeError(error)))
                except Exception as error:
                    self._done.append((future, None, error))
        self._busy_since.pop(thread, None)
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._rest)

    def _rest(self) -> None:
        self._threads -= 1
        self._check()

"""Running every chat's lane side by side."""

import asyncio
import itertools
import logging
import time

from bot.store.queues.records import Kind
from bot.telegram.lane import Crew, Lane
from bot.telegram.metrics import Metrics
from bot.telegram.slots import Slots
from bot.telegram.updates import Received

log = logging.getLogger(__name__)

_MOST_WAITING = 20_000
_MOST_LANES = 1_000
_SLOTS, _SLOT_SECONDS = 64, 3
_FULL_SECONDS = 0.05
_SWEEP_SECONDS = 0.5
_TIDY_SECONDS = 60
_TIDIES_TO_AN_EXPIRY = 60


class Lanes:
    def __init__(self, crew: Crew, metrics: Metrics) -> None:
        self._crew = crew
        self._metrics = metrics
        self._open: dict[int, tuple[Lane, asyncio.Task[None]]] = {}
        self._slots = Slots(_SLOTS, _SLOT_SECONDS)
        self._slots_for_prompts = Slots(_SLOTS, _SLOT_SECONDS)
        self._waiting = 0
        self.swept_at = time.monotonic()

    async def room(self) -> None:
        """Waits while the queues are full: updates are then better left with Telegram."""
        while self._waiting >= _MOST_WAITING or len(self._open) >= _MOST_LANES:
            await asyncio.sleep(_FULL_SECONDS)

    def announce(self, update_id: int, received: Received) -> None:
        """An update has just been stored."""
        self._waiting += 1
        is_prompt = received.kind is Kind.PROMPT
        lane = self._lane(received.lane, self._slots_for_prompts if is_prompt else self._slots)
        lane.expect(update_id, received)
        lane.wake()

    def wake(self, lane: int) -> None:
        self._lane(lane, self._slots).wake()

    async def sweep(self) -> None:
        """Find work that nobody announced: left by a crash, or by another replica."""
        while True:
            survey = await self._crew.queues.survey()
            self.swept_at = time.monotonic()
            self._waiting = survey.updates + survey.calls
            self._crew.overall.replicas = survey.replicas
            self._metrics.waiting.labels("inbox").set(survey.updates)
            self._metrics.waiting.labels("outbox").set(survey.calls)
            for lane in survey.lanes:
                self._lane(lane, self._slots)
            await asyncio.sleep(_SWEEP_SECONDS)

    async def tidy(self) -> None:
        for count in itertools.count():
            try:
                await self._crew.queues.tidy(thorough=count % _TIDIES_TO_AN_EXPIRY == 0)
            except Exception:
                log.exception("Could not delete what has expired")
            await asyncio.sleep(_TIDY_SECONDS)

    async def finish(self, seconds: float) -> None:
        """Let each lane end its step and send what is ready. The rest stays stored."""
        self._crew.is_stopping = True
        tasks = [task for _, task in self._open.values()]
        for lane, _ in self._open.values():
            lane.wake()
        if tasks:
            await asyncio.wait(tasks, timeout=seconds)
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)

    def _lane(self, lane_id: int, slots: Slots) -> Lane:
        if lane_id not in self._open:
            lane = Lane(lane_id, self._crew)
            self._open[lane_id] = lane, asyncio.create_task(self._run(lane_id, lane, slots))
        return self._open[lane_id][0]

    async def _run(self, lane_id: int, lane: Lane, slots: Slots) -> None:
        try:
            await lane.run(slots)
        except Exception:
            log.exception("The work for chat %d failed, and will be taken up again", lane_id)
        finally:
            del self._open[lane_id]

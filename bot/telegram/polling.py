"""Long polling that confirms an update only once it is stored."""

import asyncio
import logging
import time

from telegram.error import Conflict, InvalidToken, RetryAfter, TelegramError

from bot.telegram.api import Api, back_off, describe
from bot.telegram.intake import Intake, Unavailable, update_id_of
from bot.telegram.updates import ALLOWED

log = logging.getLogger(__name__)

_LONG_POLL_SECONDS = 25
_GRACE_SECONDS = 10
_LONGEST_PAUSE = 5
_PAUSE_SECONDS = 0.25
_LEAST_POLL_SECONDS = 0.05


class Poller:
    def __init__(self, api: Api, intake: Intake) -> None:
        self._api = api
        self._intake = intake
        self._due_at = time.monotonic() + _LONG_POLL_SECONDS + _GRACE_SECONDS

    @property
    def is_stalled(self) -> bool:
        return time.monotonic() > self._due_at

    async def run(self) -> None:
        """Raises InvalidToken."""
        offset, failures = None, 0
        while True:
            # After a failure it asks without waiting, to learn at once that all is well again.
            timeout = 0 if failures else _LONG_POLL_SECONDS
            asked_at = time.monotonic()
            try:
                updates = await self._api.updates(
                    {"offset": offset, "timeout": timeout, "allowed_updates": ALLOWED}
                )
            except InvalidToken:
                raise
            except TelegramError as error:
                await self._pause(error, failures)
                failures += 1
                continue
            if failures:
                log.info("Polling works again")
            self._due_at = time.monotonic() + _LONG_POLL_SECONDS + _GRACE_SECONDS
            # The offset has done its work. Ids can restart lower, and it would confirm those too.
            offset, failures = None, 0
            if not updates:
                # A server or proxy that does not hold the poll open must not make this spin.
                await asyncio.sleep(asked_at + _LEAST_POLL_SECONDS - time.monotonic())
                continue
            try:
                await self._intake.accept(updates)
                ids = [found for raw in updates if (found := update_id_of(raw)) is not None]
                offset = ids[-1] + 1 if ids else None
            except Unavailable:
                pass
            if offset is None:
                await asyncio.sleep(_PAUSE_SECONDS)

    async def _pause(self, error: TelegramError, failures: int) -> None:
        self._due_at = min(self._due_at, time.monotonic() + _GRACE_SECONDS)
        seconds = back_off(error, failures)
        if isinstance(error, Conflict):
            seconds = back_off(None, failures + 2)
            log.error(
                "Another program takes this bot's updates, by polling or by a webhook (409). "
                "Stop it, or give each its own token; `pvbot doctor` tells which it is"
            )
        else:
            log.warning("Polling failed: %s", describe(error))
        await asyncio.sleep(
            seconds if isinstance(error, RetryAfter) else min(seconds, _LONGEST_PAUSE)
        )

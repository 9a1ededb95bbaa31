"""`pvbot serve`: the service as a process."""

import asyncio
import gc
import logging
import signal
import sys
from contextlib import suppress

from telegram.error import InvalidToken, TelegramError

from bot.settings import REJECTED_TOKEN, Settings, SettingsError
from bot.store.database import DatabaseError
from bot.telegram.api import describe
from bot.telegram.logs import start_logging
from bot.telegram.service import Service
from bot.telegram.warming import warm_up

log = logging.getLogger(__name__)

_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def serve(settings: Settings) -> int:
    """Runs until SIGTERM or Ctrl-C. Returns the exit status."""
    start_logging(settings)
    warm_up()
    gc.collect()
    gc.freeze()  # what is left is never garbage, and need not be searched again and again
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        asyncio.run(_until_stopped(Service(settings)))
    except (SettingsError, DatabaseError) as error:
        return _fail(str(error))
    except InvalidToken:
        return _fail(REJECTED_TOKEN)
    except TelegramError as error:
        return _fail(f"Telegram refused to let the bot start: {describe(error)}.")
    except Exception:
        log.exception("Stopped by a fault")  # the interpreter's own report would not be discreet
        return 1
    log.info("Stopped")
    return 0


async def _until_stopped(service: Service) -> None:
    serving = asyncio.create_task(service.run())

    def stop() -> None:
        if not serving.cancelling():  # a second signal must not cut the finishing short
            serving.cancel()

    for number in (signal.SIGTERM, signal.SIGINT):
        with suppress(NotImplementedError):  # on Windows, asyncio.run sees to Ctrl-C
            asyncio.get_running_loop().add_signal_handler(number, stop)
    with suppress(asyncio.CancelledError):
        await serving


def _fail(line: str) -> int:
    print(line, file=sys.stderr)
    return 1

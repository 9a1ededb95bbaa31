"""The Telegram transport: intake, lanes of work, and sending."""

import sys

# python-telegram-bot imports httpx, which would load its own command line: megabytes, never used.
sys.modules.setdefault("httpx._main", None)  # type: ignore[arg-type]

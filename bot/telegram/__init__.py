"""The Telegram transport: intake, lanes of work, and sending."""

import sys

# Optional parts of what python-telegram-bot and Alembic import: megabytes that are never used.
for _extra in ("httpx._main", "mako.ext.pygmentplugin"):
    sys.modules.setdefault(_extra, None)  # type: ignore[arg-type]

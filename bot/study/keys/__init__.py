"""The same problem as BA II Plus keys, HP 12C keys and a spreadsheet formula."""

from bot.study.keys.document import keys_for

__all__ = ["keys_for"]

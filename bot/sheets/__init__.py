"""Cash flows from a file or a pasted table, as people really save them."""

from bot.sheets.files import read_file
from bot.sheets.hints import take_hints
from bot.sheets.pasted import read_pasted
from bot.sheets.report import summary

__all__ = ["read_file", "read_pasted", "summary", "take_hints"]

"""What the conversation remembers: each chat's settings, and recent exchanges."""

from bot.store.memory.memory import Memory
from bot.store.memory.records import ChatSettings, Exchange
from bot.store.memory.retention import RETENTION, expire, retain

__all__ = ["RETENTION", "ChatSettings", "Exchange", "Memory", "expire", "retain"]

"""Unguessable keys for exchanges."""

import secrets
from collections import deque

_LENGTH = 12  # characters, of 6 random bits each
_AT_A_TIME = 256

_spare: deque[str] = deque()


def new_key() -> str:
    """Drawn in bulk: each call to the system hands the interpreter over to another thread."""
    try:
        return _spare.popleft()
    except IndexError:
        drawn = secrets.token_urlsafe(_AT_A_TIME * _LENGTH * 6 // 8)
        _spare.extend(drawn[at : at + _LENGTH] for at in range(_LENGTH, len(drawn), _LENGTH))
        return drawn[:_LENGTH]

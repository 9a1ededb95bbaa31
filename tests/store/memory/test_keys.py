import re

from bot.store.memory.keys import new_key


def test_keys_fit_a_button_and_never_repeat():
    keys = {new_key() for _ in range(1000)}
    assert len(keys) == 1000
    assert all(re.fullmatch(r"[A-Za-z0-9_-]{12}", key) for key in keys)

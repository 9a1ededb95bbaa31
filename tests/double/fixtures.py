"""Fixtures that run the real bot against the Bot API double.

    def test_a_follow_up(pvbot):
        ann = pvbot.user("Ann")
        answer = ann.say("pv 50000 in 5y at 8% quarterly")
        assert "33,648.57" in answer.text
        assert "33,560.52" in ann.reply(answer, "what about monthly?").text

See `people.py` for all that a person can do. A test fails if the double refused a request or the
bot logged an error, unless it takes them: `double.take_refusals()`, `logged_errors.take()`.
"""

import logging
from contextlib import ExitStack, closing

import pytest

from tests.double.bots import BotProcess, RunningBot, settings_for
from tests.double.server import Double


class _Errors(logging.Handler):
    def __init__(self):
        super().__init__(logging.ERROR)
        self._lines = []

    def emit(self, record):
        self._lines.append(self.format(record))

    def take(self):
        taken, self._lines = self._lines, []
        return taken


@pytest.fixture
def double():
    with closing(Double()) as started:
        yield started
    assert not started.refusals, f"the double refused: {started.refusals}"


@pytest.fixture
def logged_errors():
    errors = _Errors()
    logging.getLogger("bot").addHandler(errors)
    yield errors
    logging.getLogger("bot").removeHandler(errors)
    left = errors.take()
    assert not left, "the bot logged:\n" + "\n".join(left)


@pytest.fixture
def pvbot(double, sqlite_url, logged_errors):
    """The bot, polling, on SQLite, with privacy mode on."""
    with closing(RunningBot(double, sqlite_url)) as bot:
        yield bot


@pytest.fixture
def launch(double, tmp_path):
    """`launch(database_url, **settings)` starts `pvbot serve` as a process.

    `first` is Python that it runs beforehand, as to shorten a wait.
    """
    with ExitStack() as processes:

        def start(database_url, first="", **settings):
            given = settings_for(double, database_url, **settings)
            program = f"{first}\nimport runpy; runpy.run_module('bot', run_name='__main__')"
            process = BotProcess(tmp_path, given, ("-c", program, "serve"))
            processes.callback(process.end)
            return process

        yield start

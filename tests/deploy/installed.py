"""Serves from an installed pvbot, and runs the image's health check on it. For .ci/check-deploy."""

import json
import re
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from tests.double.bots import BotProcess, environment, settings_for, until
from tests.double.people import Stage
from tests.double.server import Double
from tests.double.wire import free_port
from tests.telegram.questions import ANSWER, QUESTION


def check(dockerfile):
    _, *health_check = json.loads(re.search(r"HEALTHCHECK[^\[]*(\[.*\])", dockerfile)[1])
    with closing(Double()) as double:
        settings = settings_for(double, "sqlite:///pvbot.db", listen=f"127.0.0.1:{free_port()}")

        def is_healthy():
            command = [sys.executable, *health_check]
            return not subprocess.run(
                command, env=environment(settings), capture_output=True
            ).returncode

        process = BotProcess(".", settings, [Path(sys.executable).with_name("pvbot"), "serve"])
        try:
            process.ready()
            ann = Stage(double).user()
            ann.say(QUESTION)
            assert ANSWER in until(lambda: ann.chat.from_bot)[0].text
            assert is_healthy()
        finally:
            process.end()
        assert not is_healthy()


if __name__ == "__main__":
    check(Path(sys.argv[1]).read_text())

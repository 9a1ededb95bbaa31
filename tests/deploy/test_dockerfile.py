"""What can be told of the image from its Dockerfile. `.ci/check-deploy` runs the install steps."""

import json
import re
import subprocess

from tests.double.bots import ROOT

KNOWN = set("FROM WORKDIR COPY RUN ENV USER VOLUME EXPOSE HEALTHCHECK ENTRYPOINT CMD".split())
TEXT = (ROOT / "deploy/Dockerfile").read_text().replace("\\\n", "")
INSTRUCTIONS = [line.split(maxsplit=1) for line in TEXT.splitlines() if line and line[0] != "#"]
LAST_STAGE = INSTRUCTIONS[max(n for n, (name, _) in enumerate(INSTRUCTIONS) if name == "FROM") :]


def arguments(wanted, instructions=INSTRUCTIONS):
    found = [words for name, words in instructions if name == wanted]
    assert found, f"there is no {wanted}"
    return found


def test_every_instruction_is_known_and_every_command_is_valid_shell():
    assert {name for name, _ in INSTRUCTIONS} <= KNOWN
    for command in arguments("RUN"):
        assert subprocess.run(["sh", "-n", "-c", command]).returncode == 0, command


def test_the_stages_share_one_version_of_python():
    """The virtual environment is copied, and works only with the interpreter that made it."""
    (image,) = {words.split()[0] for words in arguments("FROM")}
    assert re.fullmatch(r"python:3\.\d+\S*", image)


def test_pip_installs_the_pinned_versions_and_keeps_no_cache():
    (install,) = re.findall(r"pip install[^&;\n]*", TEXT)
    assert "-c constraints.txt" in install
    assert "--no-cache-dir" in install


def test_what_is_copied_is_in_the_context_or_an_earlier_stage():
    let_in = re.findall(r"^!(.+)", (ROOT / "deploy/Dockerfile.dockerignore").read_text(), re.M)
    earlier = {f"--from={words.split()[-1]}" for words in arguments("FROM")[:-1]}
    for *sources, _ in map(str.split, arguments("COPY")):
        assert sources[0] in earlier or set(sources) <= set(let_in)


def test_the_bot_runs_as_a_numbered_user_that_is_not_root():
    user = arguments("USER", LAST_STAGE)[-1]
    assert int(user) > 0
    assert any(f"useradd --uid {user} " in command for command in arguments("RUN", LAST_STAGE))


def test_no_shell_stands_between_the_bot_and_sigterm():
    (entry,), (command,) = (arguments(name, LAST_STAGE) for name in ("ENTRYPOINT", "CMD"))
    assert json.loads(entry) + json.loads(command) == ["pvbot", "serve"]


def test_the_exposed_port_is_the_one_that_it_listens_on():
    (port,) = arguments("EXPOSE", LAST_STAGE)
    assert f"PVBOT_LISTEN=0.0.0.0:{port}" in " ".join(arguments("ENV", LAST_STAGE)).split()

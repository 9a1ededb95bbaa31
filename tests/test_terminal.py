"""`pvbot chat` as a real process, on a pipe and on a terminal."""

import os
import pty
import re
import select
import subprocess
import sys

from tests.chat.room import QUESTION
from tests.chat.sums import npv, present

COMMAND = [sys.executable, "-c", "from bot.cli import main; raise SystemExit(main())", "chat"]


def environment(folder):
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PVBOT_")}
    return {**kept, "XDG_DATA_HOME": str(folder / "data"), "PROMPT_TOOLKIT_NO_CPR": "1"}


def piped(folder, *lines):
    done = subprocess.run(
        COMMAND,
        input="\n".join(lines).encode() + b"\n\xff\n",
        capture_output=True,
        cwd=folder,
        env=environment(folder),
        check=True,
    )
    assert not done.stderr
    return done.stdout.decode()


def test_a_number_is_a_choice_only_where_it_cannot_be_an_answer(tmp_path):
    output = piped(tmp_path, "/help", "1", "/pv", "1", "2", "3", "#3", "#99", "at 6%")
    assert present(50000, 8, 4, 5) in output
    assert "[#3 Quarterly]" in output
    assert f"PV = {present(1, 3, 4, 2)}" in output
    assert "There is no choice #99" in output
    assert f"PV = {present(1, 6, 4, 2)}" in output
    assert not (tmp_path / "data").exists()


def test_a_number_presses_a_problems_button_if_there_is_one(tmp_path):
    output = piped(tmp_path, "/example npv", "1", "/practice npv", "hint", "12")
    assert "Given" in output and "✗ 1 " not in output
    assert "✗ 12" in output


def test_files_go_in_and_come_out_without_overwriting(tmp_path):
    (tmp_path / "my flows.csv").write_text("-1000\n300\n400\n500\n")
    output = piped(
        tmp_path, "/file nothing.csv", '/file "my flows.csv"', "npv at 10%", *["/export"] * 2
    )
    assert "There is no file nothing.csv" in output
    assert npv(10, -1000, 300, 400, 500) in output
    first, second = re.findall(r"Saved (.+)", output)
    assert first != second
    assert all((tmp_path / name).read_bytes().startswith(b"PK") for name in (first, second))


def test_a_quiz_is_answered_by_number(tmp_path):
    output = piped(tmp_path, "/quiz", "#1", "#2", "#3")
    assert output.count("Right.") + output.count("Not quite.") == 3
    assert output.count("Right.") <= 1


def typed(folder, line, expected):
    master, slave = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), slave)
    process = subprocess.Popen(COMMAND, cwd=folder, env=environment(folder), **streams)

    def wait_for(text):
        seen = b""
        while text.encode() not in seen:
            assert select.select([master], [], [], 60)[0], seen
            seen += os.read(master, 4096)

    try:
        wait_for(">")
        os.write(master, f"{line}\r/quit\r".encode())
        wait_for(expected)
        assert process.wait(60) == 0
    finally:
        process.kill()
        os.close(master)
        os.close(slave)


def test_a_terminal_remembers_its_settings(tmp_path):
    typed(tmp_path, "/settings CHF", "Currency: CHF")
    typed(tmp_path, QUESTION, f"CHF {present(50000, 8, 4, 5)}")


def test_a_terminal_answers_though_what_it_remembered_is_damaged(tmp_path):
    kept = tmp_path / "data" / "pvbot" / "terminal.sqlite3"
    kept.parent.mkdir(parents=True)
    kept.write_bytes(b"no database" * 100)
    typed(tmp_path, QUESTION, present(50000, 8, 4, 5))
    assert kept.read_bytes() == b"no database" * 100

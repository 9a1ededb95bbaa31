"""`pvbot ask`: each question on its own, with no token and no database."""

import sys
from pathlib import Path

from bot.answering import respond, respond_to_file
from bot.render.record import to_json
from bot.render.reply import Reply, Status
from bot.render.style import Style
from grammar.limits import MAX_FILE_BYTES
from grammar.reading import Context

_WRONG_CALL = 2


def run_ask(question: str | None, file: Path | None, *, as_json: bool) -> int:
    """The exit status. With no question, each line of standard input is one."""
    content = None
    if file is not None:
        try:
            with file.open("rb") as opened:
                content = opened.read(MAX_FILE_BYTES + 1)  # enough to tell that it is too large
        except OSError as error:
            print(f"pvbot: cannot read {file}: {error.strerror}", file=sys.stderr)
            return _WRONG_CALL

    def ask(text: str) -> Reply:
        if file is None or content is None:
            return respond(text, Context(), Style())
        return respond_to_file(text, content, file.name, Context(), Style())

    if question is not None or (file is not None and sys.stdin.isatty()):
        reply = ask(question or "")
        print(to_json(reply) if as_json else reply.text)
        return 0 if reply.status is Status.ANSWERED else 1
    for line in sys.stdin:
        reply = ask(line.rstrip("\r\n"))
        print(to_json(reply) if as_json else reply.text + "\n", flush=True)
    return 0

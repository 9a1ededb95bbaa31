"""A reply as the object that `pvbot ask --json` prints."""

import json

from bot.render.numbers import plain, trusted
from bot.render.reply import Reply
from grammar.errors import QueryError


def to_json(reply: Reply) -> str:
    return json.dumps(to_record(reply))


def to_record(reply: Reply) -> dict[str, object]:
    """Several parts follow one another in `values`, `units` and `steps`; `unit` is the first's."""
    answers = [answer for solution in reply.solutions for answer in solution.answers]
    units = [answer.unit.value for answer in answers]
    return {
        "status": reply.status.value,
        "text": reply.text,
        "reading": " | ".join(reply.commands) or None,
        "values": [plain(trusted(answer.value), pad=True) for answer in answers],
        "unit": units[0] if units else None,
        "units": units,
        "assumptions": [
            assumption.text for reading in reply.readings for assumption in reading.assumptions
        ],
        "steps": [
            {
                "title": printed.title,
                "formula": printed.equation,
                "expression": worked.arithmetic(printed.step),
                "result": plain(worked.shown(printed.step.result)),
            }
            for worked in reply.workings
            for printed in worked.steps
        ],
        "choices": list(reply.error.choices) if isinstance(reply.error, QueryError) else [],
        **reply.extra,
    }

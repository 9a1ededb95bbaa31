"""The problem sets, and the verdict on one problem.

Their texts are model-written and their values model-labelled, by payment-by-payment sums in mpmath.
A problem has `values`, or the `status` of a refusal. One with `beyond` may also be declined.
"""

import json
from decimal import Decimal
from pathlib import Path

from bot.dispatch import solve
from grammar.errors import QueryError
from grammar.prose import read_prose
from grammar.reading import Context


def load(name):
    lines = Path(__file__).with_name(f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def read(text):
    return read_prose(text, Context())


def verdict(problem):
    try:
        readings = read(problem["text"])
    except QueryError:
        return "missed" if "values" in problem else "right"
    answers = [answer.value for reading in readings for answer in solve(reading.query).answers]
    expected = [Decimal(value) for value in problem.get("values", ())]
    close = (abs(a - e) <= abs(e) / 10**9 for a, e in zip(answers, expected, strict=False))
    return "right" if len(answers) == len(expected) and all(close) else "wrong"

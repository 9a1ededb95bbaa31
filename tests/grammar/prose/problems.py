"""The problem sets, and the verdict on one problem.

Their texts are model-written and their values model-labelled, by payment-by-payment sums in mpmath.
A problem has `values`, or the `status` of a refusal. One with `beyond` may also be declined.
"""

import json
from decimal import Decimal
from pathlib import Path

from bot import answer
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
        return _judged(problem, ())
    return _judged(problem, [a.value for each in readings for a in solve(each.query).answers])


def verdict_of_the_product(problem):
    """With the choice between commands and prose left to the product."""
    reply = answer(problem["text"])
    return _judged(problem, list(map(Decimal, reply.values)) if reply.status == "answered" else ())


def _judged(problem, answers):
    expected = [Decimal(value) for value in problem.get("values", ())]
    if expected and not answers:
        return "missed"
    close = (abs(a - e) <= abs(e) / 10**7 for a, e in zip(answers, expected, strict=False))
    return "right" if len(answers) == len(expected) and all(close) else "wrong"

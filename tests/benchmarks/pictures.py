"""Processor time for a picture, warm: `python -m tests.benchmarks.pictures`.

Each run has other numbers, since typst remembers what it has set. Exits 1 if a target is missed.
"""

import sys
from statistics import median
from time import process_time

from bot.render.files import make
from bot.render.style import Style
from tests.render.questions import solved

RUNS = 9
TARGETS_MS = {"chart": 250, "typeset": 100}
PICTURES = (
    ("chart sensitivity", "pv {} in 5y at 8% quarterly"),
    ("chart timeline", "bond price face {} coupon 6% 10y yield 8%"),
    ("chart growth", "fv {} plus 200 per month for 50y at 6%"),
    ("chart loan", "amortize {} over 30y at 6%"),
    ("chart profile", "npv -{} 20000 20000 30000 at 10%"),
    ("chart cumulative", "payback -{} 20000 20000 30000"),
    ("typeset", "pv {} in 5y at 8% quarterly"),
    ("typeset", "amortize {} over 30y at 6%"),
)


def milliseconds(kind, question):
    solution = solved(question)
    start = process_time()
    make(kind, solution, Style())
    return (process_time() - start) * 1000


def main():
    missed = False
    for kind, question in PICTURES:
        _, *warm = (milliseconds(kind, question.format(50_000 + run)) for run in range(RUNS + 1))
        taken, target = median(warm), TARGETS_MS[kind.split()[0]]
        missed |= taken >= target
        print(f"{kind:18}{taken:5.0f} ms (target {target})  {question.format(50_000)}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

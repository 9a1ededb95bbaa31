"""Charts, tables, typeset working and exports, by name, as files.

A kind is a command, or a command and one of its options: "chart", "chart timeline", "export csv".
"""

import re

from bot.finance.solution import Solution
from bot.render.charts import CHARTS
from bot.render.plain import to_plain
from bot.render.style import Style
from bot.render.tables import TABLES
from bot.render.tables.layout import whole
from bot.render.typeset import typeset
from bot.render.view import build
from bot.render.workbook import table_as_csv, workbook
from grammar.errors import QueryError
from grammar.reader import read
from grammar.reading import Context

OPTIONS = {
    "chart": tuple(view.name for view in CHARTS),
    "table": tuple(view.name for view in TABLES),
    "typeset": (),
    "export": ("xlsx", "csv"),
    "factors": (),
}
"""Each command, and the words that may open its argument."""

# These can open a question too, as in "loan 200000 over 30y at 6%".
_QUESTION_WORDS = ("growth", "loan", "schedule", "years")
_RATE = r"(?:at |[ir] ?= ?)?(?P<rate>[-−]?[\d.,]*\d) ?"
_COUNT = r"(?:for |n ?= ?)?(?P<count>\d[\d.,]*?)(?: periods?)?"
_RATE_AND_COUNT = re.compile(rf"{_RATE}%?(?:[,;]? {_COUNT})?", re.IGNORECASE)
_COUNT_AND_RATE = re.compile(rf"{_COUNT}[,;]? {_RATE}%", re.IGNORECASE)
_USUAL_COUNT = 20  # the rows of a table of factors, where only the rate is given


def read_command(command: str, argument: str) -> tuple[str, str]:
    """The kind that a command of OPTIONS asks for, and the question that is left, if any."""
    argument = argument.strip()
    if command == "factors":
        return "table factors", _factors_question(argument)
    word, *rest = argument.split(maxsplit=1) or [""]
    if word.lower() not in OPTIONS[command]:
        return command, argument
    kind, question = f"{command} {word.lower()}", "".join(rest)
    if word.lower() in _QUESTION_WORDS and question and _reads(argument):
        # The word may bear on the reading, so it stays in the question.
        return kind if question[0].isalpha() and _reads(question) else command, argument
    return kind, question


def _reads(text: str) -> bool:
    try:
        read(text, Context())
    except QueryError:
        return False
    return True


def _factors_question(argument: str) -> str:
    words = " ".join(argument.split())
    if short := _COUNT_AND_RATE.fullmatch(words) or _RATE_AND_COUNT.fullmatch(words):
        return f"fv 1 for {short['count'] or _USUAL_COUNT} periods at {short['rate']}% per period"
    if not argument[:1].isdigit():
        return argument
    return f"fv 1 {'at' if '%' in argument.split()[0] else 'for'} {argument}"


def make(kind: str, solution: Solution, style: Style) -> tuple[str, bytes]:
    """A file's name and content. Raises a Refusal, which says why, where there can be none."""
    command, _, option = kind.partition(" ")
    match command:
        case "chart":
            view, chart = build(CHARTS, command, option or None, solution, style)
            from bot.render.charts.drawing import draw

            return f"{view.name}.png", draw(chart)
        case "table":
            named, table = build(TABLES, command, option or None, solution, style)
            return f"{named.name}.txt", (to_plain(whole(table)) + "\n").encode()
        case "typeset":
            return "working.png", typeset(solution, style)
        case "export" if option == "csv":
            return "solution.csv", table_as_csv(solution, style)
        case "export":
            return "solution.xlsx", workbook(solution, style)
    raise ValueError(f"no such kind of file: {kind!r}")

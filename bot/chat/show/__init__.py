"""Charts, tables, typeset working and workbooks in a chat."""

from bot.chat.events import Needs
from bot.chat.feature import AnswerButton, Command, Feature, Verb
from bot.chat.show.handlers import chart, export, factors, table, typeset
from bot.render.charts import CHARTS
from bot.render.tables import TABLES
from bot.render.view import any_suits

_PICTURE, _FILE = Needs(activity="upload_photo"), Needs(activity="upload_document")

FEATURE = Feature(
    commands=(
        Command("chart", "Draw a chart of a question or an answer", chart, needs=_PICTURE),
        Command("table", "A schedule, or a table of rates and terms", table),
        Command("typeset", "The working as in a textbook", typeset, needs=_PICTURE),
        Command("export", "A spreadsheet with live formulas, or CSV", export, needs=_FILE),
        Command("factors", "The four interest factors: /factors 8% 10", factors),
    ),
    verbs=(
        Verb("chart", chart, _PICTURE),
        Verb("table", table),
        Verb("typeset", typeset, _PICTURE),
        Verb("export", export, _FILE),
    ),
    buttons=(
        AnswerButton("Chart", "chart", 20, lambda solution: any_suits(CHARTS, solution)),
        AnswerButton("Table", "table", 30, lambda solution: any_suits(TABLES, solution)),
        AnswerButton("Typeset", "typeset", 50, extra=True),
        AnswerButton("Export", "export", 60, extra=True),
    ),
)

"""What the template prints, as JSON."""

from bot.finance.expression import Unit
from bot.finance.solution import Solution
from bot.render.captions import short_reading
from bot.render.notation import Binding, Printed
from bot.render.style import Style
from bot.render.typeset.notation import Texts, TypstFormula, TypstSubstituted
from bot.render.working import PrintedStep, Worked

_LONGEST_READING = 200


def page_data(solution: Solution, style: Style) -> dict[str, object]:
    worked, texts = Worked(solution, style), Texts()
    return {
        "headline": worked.headline,
        "meaning": worked.meaning,
        "steps": [_step(step, worked, texts) for step in worked.steps],
        "remarks": [*worked.facts, *worked.notes],
        "reading": short_reading(solution.query, _LONGEST_READING),
        "texts": texts.items,
    }


def _step(printed: PrintedStep, worked: Worked, texts: Texts) -> dict[str, object]:
    expression, result = printed.step.expression, printed.step.result
    # Keyed by the text reply's sides, so that one that says nothing new is left out here too.
    sides = {printed.symbol: Printed(texts.symbol(result.symbol))} if result.symbol else {}
    if expression is not None:
        values = TypstSubstituted(texts, worked.shown, worked.numbers, result.unit is Unit.RATE)
        sides.setdefault(printed.formula, TypstFormula(texts).write(expression))
        sides.setdefault(printed.substituted, values.write(expression))
    outcome = texts.digits(printed.result)
    is_answer = result in worked.solution.answers
    sides[printed.result] = Printed(f"answer({outcome})" if is_answer else outcome)
    return {
        "title": printed.title,
        "before": [] if expression else [row for row in (printed.formula, *printed.notes) if row],
        "sides": [
            {"source": side.text, "breaks": side.binding is Binding.SUM} for side in sides.values()
        ],
        "after": printed.notes if expression else [],
    }

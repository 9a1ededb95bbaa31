"""The working as a picture, with real fractions and exponents."""

import json
from functools import cache
from importlib.resources import files
from threading import Lock
from typing import TYPE_CHECKING

from bot.finance.solution import Solution
from bot.render.captions import drawable
from bot.render.style import Style
from bot.render.typeset.page import page_data

if TYPE_CHECKING:
    import typst

# Telegram scales a tall picture down, so a page of many steps is set less finely to begin with.
_FINEST_PPI, _COARSEST_PPI, _PPI_TIMES_STEPS = 240, 144, 1500
_COMPILING = Lock()  # a compiler takes one document at a time


def typeset(solution: Solution, style: Style) -> bytes:
    """A PNG. All text reaches the template as data, and none of it as source."""
    inputs = {"page": drawable(json.dumps(page_data(solution, style), ensure_ascii=False))}
    ppi = max(_COARSEST_PPI, min(_FINEST_PPI, _PPI_TIMES_STEPS // len(solution.steps)))
    with _COMPILING:
        compiler, template = _press()
        picture = compiler.compile(template, format="png", ppi=ppi, sys_inputs=inputs)
    assert isinstance(picture, bytes)
    return picture


@cache
def _press() -> tuple["typst.Compiler", bytes]:
    import typst

    template = files(__name__).joinpath("page.typ").read_bytes()
    fonts = typst.Fonts(include_system_fonts=False)
    return typst.Compiler(font_paths=fonts, ignore_system_fonts=True), template

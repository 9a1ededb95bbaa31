"""A named way to show a solution, and what it is made from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import DecimalException, localcontext
from typing import Generic, TypeVar

from bot.dispatch import solve
from bot.finance.expression import PRECISE
from bot.finance.queries import without_tool
from bot.finance.series.case import Case
from bot.finance.solution import Refusal, Solution
from bot.render.captions import short_reading
from bot.render.numbers import Numbers
from bot.render.style import Style
from grammar.query import Query

Made = TypeVar("Made")
Suits = Callable[[Query], bool]


class Scene:
    """One solution, for one chat."""

    def __init__(self, solution: Solution, style: Style) -> None:
        self.solution = solution
        self.style = style
        self.case = Case(solution, solve)
        self.numbers = Numbers(style, solution.currency)

    @property
    def reading(self) -> str:
        return short_reading(self.solution.query)


@dataclass(frozen=True, slots=True)
class View(Generic[Made]):
    """`name` is in commands and in buttons already sent, so it is kept for good.

    Of the views that suit a question, those that it `leads` for come first.
    """

    name: str
    label: str
    build: Callable[[Scene], Made]
    suits: Suits
    leads: Suits = lambda query: False


def any_suits(views: Sequence[View[Made]], solution: Solution) -> bool:
    query = without_tool(solution.query)
    return any(view.suits(query) for view in views)


def suiting(views: Sequence[View[Made]], solution: Solution) -> list[View[Made]]:
    query = without_tool(solution.query)
    return sorted((view for view in views if view.suits(query)), key=lambda v: not v.leads(query))


def build(
    views: Sequence[View[Made]], noun: str, name: str | None, solution: Solution, style: Style
) -> tuple[View[Made], Made]:
    """The named view, or else the first that can be made. Raises a Refusal that says why not."""
    offered = suiting(views, solution)
    if not offered:
        raise Refusal(f"This question has no {noun}. Its working is all there is to show.")
    names = ", ".join(view.name for view in offered)
    refusal = Refusal(f"That {noun} does not suit this question. These do: {names}.")
    with localcontext(PRECISE):
        scene = Scene(solution, style)
        for view in offered:
            try:
                if name in (None, view.name):
                    return view, view.build(scene)
            except Refusal as reason:
                refusal = reason
            except DecimalException:
                refusal = Refusal(f"These numbers are too extreme for a {noun}.")
    raise refusal

"""How a chat likes its replies printed."""

from dataclasses import dataclass
from enum import StrEnum

from grammar.reading import NumberStyle


class Detail(StrEnum):
    """How much working a reply shows."""

    FULL = "full"
    FOLDED = "folded"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class Style:
    numbers: NumberStyle | None = None
    currency: str | None = None  # for questions that name none
    decimals: int | None = None  # of money; by default the currency's minor unit
    detail: Detail = Detail.FULL

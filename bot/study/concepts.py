"""Ideas of the subject, each in a few lines with an example."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from bot.render.markup import Block, Document, bold, code, paragraph
from bot.study.library import load
from bot.study.naming import Index, words_of

_BETWEEN = re.compile(r"\b(?:and|or|vs|versus|against)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Concept:
    """Its `name` is in buttons already sent, so it is kept for good."""

    name: str
    title: str
    names: tuple[str, ...]
    text: str
    example: str
    topic: str


@cache
def concepts() -> Mapping[str, Concept]:
    return {
        name: Concept(name=name, **{**entry, "names": tuple(entry["names"])})
        for name, entry in load("concepts/*.toml").items()
    }


@cache
def concept_index() -> Index[Concept]:
    return Index(concepts().values())


def concepts_named(text: str) -> tuple[Concept, ...]:
    """The concept that the whole text names, or the two that it sets side by side."""
    whole, pair = concept_index().exactly(text), _side_by_side(text)
    # A concept that compares the two says more than a card for each.
    if whole and (not pair or whole not in pair or "-vs-" in whole.name):
        return (whole,)
    return pair


def _side_by_side(text: str) -> tuple[Concept, ...]:
    sides = _BETWEEN.split(text)
    if len(sides) != 2:
        return ()
    # "Simple or compound interest" and "nominal vs effective" leave a noun unsaid.
    for noun in ("", *sides[1].split()[-1:], "rate"):
        index = concept_index()
        named = [index.exactly(side) or index.exactly(f"{side} {noun}") for side in sides]
        if all(named) and all(map(words_of, sides)):
            return tuple(dict.fromkeys(filter(None, named)))
    return ()


def explained(named: Sequence[Concept]) -> Document:
    blocks: list[Block] = []
    for concept in named:
        blocks.append(paragraph(bold(concept.title)))
        blocks += map(paragraph, concept.text.splitlines())
        blocks.append(paragraph("Try: ", code(concept.example)))
    return tuple(blocks)

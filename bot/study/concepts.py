"""Ideas of the subject, each in a few lines with an example."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from bot.render.markup import Block, Document, bold, code, paragraph
from bot.study.library import load
from bot.study.naming import Index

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
    if concept := concept_index().exactly(text):
        return (concept,)
    sides = [concept_index().exactly(side) for side in _BETWEEN.split(text)]
    return tuple(dict.fromkeys(filter(None, sides))) if len(sides) == 2 and all(sides) else ()


def explained(named: Sequence[Concept]) -> Document:
    blocks: list[Block] = []
    for concept in named:
        blocks.append(paragraph(bold(concept.title)))
        blocks += map(paragraph, concept.text.splitlines())
        blocks.append(paragraph("Try: ", code(concept.example)))
    return tuple(blocks)

"""Looks up the words of words.toml, and the one that a slip of the finger was aimed at."""

import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from grammar.typos import is_within

Entry = tuple[str, str]  # a section of the file, and a key in it
FILLER: Entry = ("filler", "")


@dataclass(slots=True)
class _Phrase:
    """The words read so far: what they mean, and the words that can follow."""

    entry: Entry | None = None
    longer: dict[str, "_Phrase"] = field(default_factory=dict)


@cache
def _phrases() -> dict[tuple[str, ...], Entry]:
    sections = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    lists = {FILLER: sections.pop("filler")} | {
        (section, key): words for section, keys in sections.items() for key, words in keys.items()
    }
    phrases = {
        tuple(phrase.split()): entry
        for entry, words in lists.items()
        for phrase in words.split(",")
    }
    return phrases | {(",",): ("links", "pause")}


@cache
def _first_words() -> dict[str, _Phrase]:
    root = _Phrase()
    for words, entry in _phrases().items():
        phrase = root
        for word in words:
            phrase = phrase.longer.setdefault(word, _Phrase())
        phrase.entry = entry
    return root.longer


def phrases_in(words: Sequence[str]) -> Iterator[tuple[Entry | None, int, int]]:
    """Each phrase in turn, longest first, with its start and end. An unknown word has no entry."""
    first_words, end, count = _first_words(), 0, len(words)
    while end < count:
        start = at = end
        entry, end, known = None, start + 1, first_words
        while at < count and words[at] in known:
            phrase = known[words[at]]
            at, known = at + 1, phrase.longer
            if phrase.entry:
                entry, end = phrase.entry, at
        yield entry, start, end


def is_filler(word: str) -> bool:
    return _phrases().get((word,)) is FILLER


def nearest_words(word: str) -> list[str]:
    """Known words within one slip of `word` (two for a long one), the likeliest first."""
    from difflib import SequenceMatcher

    allowed = 1 if len(word) < 7 else 2
    near = [known for known in _known_words() if known != word and is_within(word, known, allowed)]

    def likeness(known: str) -> tuple[bool, bool, float]:
        ratio = SequenceMatcher(None, word, known).ratio()
        return sorted(known) == sorted(word), is_within(word, known, 1), ratio

    return sorted(near, key=likeness, reverse=True)


@cache
def _known_words() -> list[str]:
    from grammar.number_words import SCALES

    words = {word for phrase in _phrases() for word in phrase if len(word) > 1 and word.isalpha()}
    return sorted(
        words
        | {word for word in SCALES if not word.startswith("mil") or len(word) > 4}
        | {"percent"}
    )

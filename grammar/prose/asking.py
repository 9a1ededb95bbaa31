"""Finds the words that ask a question."""

from grammar.prose.marks import Mark, split
from grammar.prose.passage import Passage

_SUBORDINATE = ("BREAK", "PREPOSITION", "AUXILIARY", "THEN", "using", "then", "COMPOUND", "which")
_SUBSTANCE = (
    "FINANCE",
    "MONEY_NOUN",
    "QUANTITY",
    "FREQUENCY",
    "TERM",
    "VARIABLE",
    "HOW_MUCH",
    "HOW_LONG",
    "HOW_MANY",
    "WHICH",
    "MONEY_VERB",
    "HAVE",
    "HEAD_NOUN",
)
_SUBJECTS = ("HEAD", "FUND", "WILL")

Marks = list[Mark]


def with_asks(marks: Marks) -> Marks:
    """With the label ASK on each asking word, and one put in where a question has none."""
    passage = Passage(marks)
    asking = {
        mark
        for mark in passage.having("ASKING", "ORDER", "ACCUMULATE", "DISCOUNT", "value")
        if passage.best("opening", mark)
    }
    asking = (asking - _remarks(marks)) or asking
    asking = (direct := _direct(passage, asking)) or asking
    marked: Marks = []
    for sentence in split(
        [m.labelled("ASK", "ASKING") if m in asking else m for m in marks], "STOP"
    ):
        if not any("ASK" in mark for mark in sentence) and _trails_off(sentence, bool(direct)):
            at = _main_clause(sentence)
            sentence.insert(at, _unspoken_ask(sentence[at]))
        marked += sentence
    passage = Passage(marked)
    also = {mark for mark in passage.having("and", ",") if passage.best("also", mark)}
    return [_unspoken_ask(mark).labelled("ALSO") if mark in also else mark for mark in marked]


def _remarks(marks: Marks) -> set[Mark]:
    """The words of questions such as "What do you tell her?", which ask for no number."""
    return {
        mark
        for sentence in split(marks, "STOP")
        if not any(mark.any_of(*_SUBSTANCE) for mark in sentence)
        for mark in sentence
    }


def _direct(passage: Passage, asking: set[Mark]) -> set[Mark]:
    """Those that put a question, and do not just tell of one: "she wonders how much to save"."""
    return {
        mark
        for sentence in split(passage.marks, "STOP")
        for mark in asking.intersection(sentence)
        if "?" in sentence[-1] or passage.beside(mark, -1).any_of("BREAK", "ORDER", "PART")
    }


def _unspoken_ask(place: Mark) -> Mark:
    return Mark(frozenset({"ASK", "WHAT", "ASKING"}), place.start, place.start)


def _trails_off(sentence: Marks, asked_elsewhere: bool) -> bool:
    """As exam questions do: "The present value is closest to:"."""
    stem = split(sentence, "PART")[0]
    words = [mark for mark in stem if not mark.any_of("STOP", "_", "PART", "-")]
    unfinished = len(words) > 1 and "BE" in words[-1] and not asked_elsewhere
    return unfinished or any("CLOSEST" in mark for mark in stem)


def _main_clause(sentence: Marks) -> int:
    stem = split(sentence, "PART")[0]
    for at in range(len(stem) - 2, 0, -1):
        opens = stem[at - 1].any_of(",", "then", ";") and not stem[at].any_of(*_SUBORDINATE)
        if opens and any(mark.any_of(*_SUBJECTS) for mark in stem[at : at + 4]):
            return at
    return 0

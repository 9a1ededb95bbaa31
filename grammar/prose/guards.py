"""Reasons not to read a text at all, or not to trust any reading of it."""

from grammar.errors import Invalid, Unclear
from grammar.prose.lexicon import lexicon
from grammar.prose.marks import Mark
from grammar.prose.passage import Passage
from grammar.prose.story import Story

_MOST_QUANTITIES = 120
_COMMAND_LENGTH = 16
_TIMES = ("TIME", "PERIOD", "AGE", "DATE", "COUNT", "FREQUENCY", "SELDOM")
_TIMELESS = ("FOREVER", "CONTINUOUS", "INFLATION", "DIVIDEND")
_KINDS_OF_FACT = (("MONEY", "MULTIPLE"), ("PERCENT",), (*_TIMES, *_TIMELESS))
NOT_A_PROBLEM = "I can't find a question about money over time in that."


def check_is_a_problem(passage: Passage) -> None:
    """It asks something, in the words of finance, and has two of a sum, a rate and a time."""
    labels = passage.labels
    kinds = sum(not labels.isdisjoint(kind) for kind in _KINDS_OF_FACT)
    financial = "FINANCE" in labels or (kinds == 3 and passage.find(lexicon().signs["a_rate"]))
    if "ASK" not in labels or kinds < 2 or not financial:
        raise _no_question(passage, has_facts=kinds > 1 and "FINANCE" in labels)


def _no_question(passage: Passage, *, has_facts: bool) -> Invalid:
    """With no span, the text is left to the reader of commands."""
    if has_facts and "ASK" not in passage.labels and len(passage.marks) > _COMMAND_LENGTH:
        last = passage.marks[-2]
        advice = "I can't find what this asks. End with a question, such as “What is the payment?”"
        return Invalid(advice, (last.start, last.end))
    return Invalid(NOT_A_PROBLEM)


def check_size(marks: list[Mark]) -> None:
    if sum(mark.any_of("QUANTITY", "FREQUENCY") for mark in marks) > _MOST_QUANTITIES:
        raise Invalid(f"A word problem can have {_MOST_QUANTITIES} numbers at most.")


def check_spelling(text: str, passage: Passage) -> None:
    """A word that is nearly one that matters is never passed over; in a command, no word is."""
    words = lexicon()
    unknown = passage.having("UNKNOWN")
    for mark in unknown:
        word = text[mark.start : mark.end].lower()
        if len(word) > 3 and word not in words.innocent_words and word not in words.cue_words:
            periods = words.periods if "EVERY" in passage.beside(mark, -1) else ()
            for meant in (*words.words_that_matter, *periods):
                if _one_slip_apart(word, meant):
                    raise Unclear(f"Did you mean “{meant}” by “{word}”?", (mark.start, mark.end))
    if (
        "COMMAND" in passage.labels
        and len(passage.marks) <= _COMMAND_LENGTH
        and not _has_a_subject(passage)
    ):
        for mark in unknown:
            last = not any("QUANTITY" in other for other in passage.marks[passage.places[mark] :])
            if mark.labels.isdisjoint(words.cue_words) and (last or mark.end - mark.start < 5):
                raise Invalid(
                    f"I don't know “{text[mark.start : mark.end]}”.", (mark.start, mark.end)
                )


def _has_a_subject(passage: Passage) -> bool:
    first: Mark = passage.marks[1]
    return not first.any_of("ASK", "COMMAND")


def _one_slip_apart(word: str, meant: str) -> bool:
    """A letter added, dropped or changed, or two neighbours swapped."""
    if abs(len(word) - len(meant)) > 1 or word == meant:
        return False
    at = next(
        (at for at, pair in enumerate(zip(word, meant, strict=False)) if pair[0] != pair[1]),
        min(len(word), len(meant)),
    )
    word, meant = word[at:], meant[at:]
    swapped = word[:2] == meant[:2][::-1] and word[2:] == meant[2:]
    return word[1:] in (meant, meant[1:]) or word == meant[1:] or swapped


def check_is_modelled(story: Story) -> None:
    for feature, cues in lexicon().declines.items():
        if span := story.find(cues):
            raise Unclear(
                f"This problem has {feature} (“{story.words(span)}”), which I can't take into"
                " account in a word problem. Ask for each step as a command.",
                span,
            )
    possible = {option.role for mark in story.quantities for option in story.roles(mark)}
    for roles, cues in lexicon().unsized.items():
        if possible.isdisjoint(roles.split()) and (span := story.find(cues)):
            raise Unclear(
                f"“{story.words(span)}” would change the answer, but I find no figure for it.", span
            )
    asks = story.asks()
    if not asks or asks[0].role == "other":
        span = asks[0].span if asks else (story.ask.start, story.beside(story.ask, 3).end)
        raise Unclear(f"I can't work out what this asks for: “{story.words(span)}…”.", span)

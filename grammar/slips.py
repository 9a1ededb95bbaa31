"""A command with a word that is not known. It is never rescued by dropping that word."""

import re

from grammar.commands.lexicon import is_filler, nearest_words
from grammar.commands.roles import QUESTIONS
from grammar.commands.tags import UnknownWords
from grammar.edits import replaced, said
from grammar.errors import Invalid, QueryError, Unclear
from grammar.exact import runnable
from grammar.reading import Context

_FEW_WORDS = 2
_MOST_GUESSES = 6
_LONGEST_TRIED = 500
_SENTENCE_WORDS = re.compile(
    r"\b(?:a(?! year)|an|the(?! end)|i|my|you|your|it|is|are|will|does|do|if|that|what)\b"
)


def mistyped(text: str, unknown: UnknownWords, context: Context) -> QueryError | None:
    """The error for a mistyped command, or None where the text may be prose."""
    if len(unknown.spans) > _FEW_WORDS:
        return None
    is_command = unknown.opening in QUESTIONS and _is_terse(text, unknown)
    span = unknown.spans[0]
    word = said(text, span)
    guesses = nearest_words(word)[: _MOST_GUESSES if len(text) < _LONGEST_TRIED else 1]
    running = [each for each in guesses if runnable(_mended(text, unknown, each), context)]
    # A short word is one letter from many others, so it gets no guess by name.
    if len(word) > 3 or span[0] == 0:
        if suggested := running or (guesses if is_command else []):
            question = unknown.message
            if not is_filler(suggested[0]):
                question += f" Did you mean “{suggested[0]}”?"
            return Unclear(question, span, _mended(text, unknown, *suggested[:2]))
    elif is_command and running:
        return Unclear(unknown.message, span, _mended(text, unknown, *running[:2], " "))
    if not is_command:
        return None
    for span in reversed(unknown.spans):
        text = replaced(text, span, " ")[0]
    expected = "I expected an amount, a term, a rate or how often it compounds."
    return Invalid(f"{unknown.message} {expected}", unknown.span, (text,))


def count_sentence_words(text: str) -> int:
    """The small words that sentences have and commands lack."""
    return len(_SENTENCE_WORDS.findall(text.lower()))


def _mended(text: str, unknown: UnknownWords, *guesses: str) -> tuple[str, ...]:
    """The text with each guess for the first unknown word, and the likeliest for any other."""
    for span in reversed(unknown.spans[1:]):
        likeliest = nearest_words(said(text, span))[:1]
        text = replaced(text, span, *likeliest)[0] if likeliest else text
    return replaced(text, unknown.spans[0], *guesses)


def _is_terse(text: str, unknown: UnknownWords) -> bool:
    """No sentence; or a sentence whose last word, after the rate, could change the answer."""
    start, end = unknown.spans[-1]
    qualifies_rate = text[:start].rstrip().endswith("%") and not text[end:].strip(" ?.!")
    return qualifies_rate or count_sentence_words(text) < 2

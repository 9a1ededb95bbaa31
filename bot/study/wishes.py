"""What a text asks of the tutor, if anything: an example, a concept or a mark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bot.study.ask import NUMBER
from bot.study.concepts import Concept, concept_index, concepts_named
from bot.study.marking.attempt import Attempt, read_attempt
from bot.study.naming import words_of
from bot.study.topics import Level, Topic, topic_index, topics
from grammar.errors import Unclear
from grammar.reading import NumberStyle

_COMMAND = re.compile(r"\s*/(example|explain)(?:@\w+)?(?:\s+|$)", re.IGNORECASE)
_EXAMPLE = re.compile(
    r"\bexamples?\b|\bstep.by.step\b|\bshow me how\b"
    r"|\b(?:sample|practice|worked|word|(?:show|give|walk) me\b.*) problems?\b",
    re.IGNORECASE,
)
_ASKING_FOR_ONE = re.compile(
    r"\b(?:examples?|problems?|sample|practice|worked|word|show|give|walk|work|me|us|through|can"
    r"|could|would|you|i['’]d|like|want|need|see|have|get|another|one|more|some|any|random|new"
    r"|step|steps|by|how|it|about|calculat\w+|find\w*|solv\w+|pls|just|what|explain)\b",
    re.IGNORECASE,
)
_LEVELS = {
    Level.EASY: re.compile(r"\b(?:easy|easier|basic|beginner|simple(?! interest| *$))\b", re.I),
    Level.HARD: re.compile(r"\b(?:hard|harder|difficult|advanced|tough|tricky)\b", re.I),
}
_EXPLAIN = re.compile(
    r"\W*(?:(?:please|can you|could you)\s+)*(?:explain|define|describe|teach me|tell me about)\b"
    r"(?:\s+(?:to me|me|about|what|why|how))*",
    re.IGNORECASE,
)
_WHAT_IS = re.compile(
    r"\W*(?:wh?at['’]?s|what (?:is|are|does|do)(?: meant by)?|why|which|(?:meaning|definition) of"
    r"|how (?:does|is|do (?:i|you)|should i|to)(?: (?:calculate|compute|find|work out))?"
    r"|(?=(?:the )?difference)|(?=.* (?:vs|versus)\b))",
    re.IGNORECASE,
)
_AROUND_A_NAME = re.compile(
    r"\b(?:differences?|formula|means?|meaning|works?|stands? for|calculated|concept|exactly"
    r"|should i use|to use)\b",
    re.IGNORECASE,
)
# "If I got 500" and "at the end I get 500" are facts of a problem, not answers to it.
_CLAIM = re.compile(
    r"(?<!\bif )(?<!\bwhen )(?<!\bend )\b(?:i(?: have|['’]ve)? got|i came up with|i calculated"
    r"|my answer(?: is| was)?)\b:?|(?:^|[,.;?!\n]|\bbut\b)\s*(?:i get|got|is it|is the answer)\b",
    re.IGNORECASE,
)
_JOINT = re.compile(r"(?:[\s,;:.(—–-]|\b(?:and|but)\b){1,12}$", re.IGNORECASE)
_ANSWER_THEN_MORE = re.compile(r"(.{1,40}?)(?:\s+(?:for|on|as)\s+|[:;,]\s+|\n)(.+)", re.DOTALL)
_QUESTION_WORDS = re.compile("n?pv|fv|pmt|m?irr|ear|ytm|emi|cagr|rate|amorti[sz]e|wacc|payback")
_LONGEST_REQUEST = 200
_SOME_TOPICS = ("present-value", "annuity", "payment", "npv")
_SOME_CONCEPTS = ("time-value", "discount-rate", "effective-rate", "npv-vs-irr")


class UnknownName(Unclear):
    """No topic or concept has that name. `near` are some that exist."""

    def __init__(self, message: str, command: str, near: Sequence[str]) -> None:
        super().__init__(message, choices=tuple(f"/{command} {name}" for name in near))
        self.near = near


@dataclass(frozen=True, slots=True)
class Choice:
    """What kind of problem is wanted. None leaves it open."""

    topic: Topic | None = None
    level: Level | None = None


@dataclass(frozen=True, slots=True)
class Claim:
    """A student's number. Its `question` is empty if the message holds none."""

    question: str
    attempt: Attempt


def has_numbers(text: str) -> bool:
    """Whether it may be a question to solve, and so is no mere name."""
    return bool(NUMBER.search(text) or re.search(r"per ?cent\b", text, re.IGNORECASE))


def read_choice(text: str) -> Choice:
    """A topic and a level, as in "annuity due hard". Raises UnknownName for an unknown topic."""
    level = next((level for level, words in _LEVELS.items() if words.search(text)), None)
    rest = _LEVELS[level].sub(" ", text) if level else text
    if topic := topic_index().exactly(rest):
        return Choice(topic, level)
    rest = _ASKING_FOR_ONE.sub(" ", rest)
    if not words_of(rest):
        return Choice(None, level)
    concept = concept_index().exactly(rest)
    topic = topic_index().exactly(rest) or (topics()[concept.topic] if concept else None)
    if topic := topic or topic_index().within(rest):
        return Choice(topic, level)
    near = [topic.name for topic in topic_index().near(rest)] or _SOME_TOPICS
    raise UnknownName("I don't know that topic.", "example", near)


def read_concepts(text: str) -> tuple[Concept, ...]:
    """What follows "explain". Raises UnknownName if it names no concept."""
    opening = _WHAT_IS.match(text)
    name = _AROUND_A_NAME.sub(" ", text[opening.end() if opening else 0 :])
    if named := concepts_named(name):
        return named
    if concept := concept_index().within(name):
        return (concept,)
    near = [concept.name for concept in concept_index().near(name)] or _SOME_CONCEPTS
    doubt = "I have no lesson on that." if name.strip() else "What shall I explain?"
    raise UnknownName(doubt, "explain", near)


def example_wanted(text: str) -> Choice | None:
    if command := _COMMAND.match(text):
        return read_choice(text[command.end() :]) if command[1].lower() == "example" else None
    if len(text) > _LONGEST_REQUEST or not _EXAMPLE.search(text) or has_numbers(text):
        return None
    # "For example, what is fifty thousand worth…" is a question of its own.
    return None if "for example" in text.lower() else read_choice(text)


def concepts_wanted(text: str) -> tuple[Concept, ...]:
    """A question in plain words must be about nothing but the concept."""
    if command := _COMMAND.match(text):
        return read_concepts(text[command.end() :])
    if len(text) > _LONGEST_REQUEST:
        return ()
    order = _EXPLAIN.match(text)
    if order and not has_numbers(text):
        return read_concepts(text[order.end() :].strip())
    opening = _WHAT_IS.match(text)
    return concepts_named(_AROUND_A_NAME.sub(" ", text[opening.end() :])) if opening else ()


def claim_in(text: str, style: NumberStyle | None) -> Claim | None:
    """As in "…, I got 34029.16", or "I got 34029.16 for …"."""
    cues = list(_CLAIM.finditer(text))
    if not cues:
        return None
    if attempt := read_attempt(text[cues[-1].end() :], style):
        return Claim(_without_joint(text[: cues[-1].start()]), attempt)
    parts = _ANSWER_THEN_MORE.fullmatch(text[cues[0].end() :].strip())
    attempt = read_attempt(parts[1], style) if parts else None
    if parts is None or attempt is None:
        return None
    question = f"{_without_joint(text[: cues[0].start()])} {parts[2]}".strip()
    # Only in a command: "I got 5000 for my birthday and invest it" is a word problem.
    return Claim(question, attempt) if is_command(question) else None


def _without_joint(question: str) -> str:
    joint = _JOINT.search(question, max(len(question) - 40, 0))
    return question[: joint.start() if joint else None].strip()


def is_command(text: str) -> bool:
    """Whether it opens as no word problem does."""
    return text.startswith("=") or any(map(_QUESTION_WORDS.fullmatch, words_of(text)[:1]))

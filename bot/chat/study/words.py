"""Messages in plain words that are for the tutor."""

import re
from dataclasses import replace

from bot.chat.actions import Action
from bot.chat.asking import understand, waiting_for
from bot.chat.events import Message
from bot.chat.request import Request
from bot.chat.study import concepts, examples, lessons, marking, posing
from bot.chat.study.choosing import offer_names
from bot.study.ask import may_be_study
from bot.study.marking.attempt import read_attempt
from bot.study.topics import topics
from bot.study.wishes import UnknownName, claim_in, concepts_wanted, example_wanted, read_choice

_WHY = re.compile(r"(why|explain( (this|that|it))?)\W*", re.IGNORECASE)
_WALK = re.compile(
    r"((show( me)?|walk me through)( the| this| that| it)? ?)?(steps|step.by.step)?\W*", re.I
)
_TEST_ME = re.compile(r"(quiz|test) me\b(.*)", re.IGNORECASE)
_PRACTICE = re.compile(r"\bpracti[cs]e\b", re.IGNORECASE)
_OF_THIS_ONE = re.compile(r"what(['’]?s| is) (the|its) ", re.IGNORECASE)


def on_text(request: Request) -> list[Action] | None:
    text = request.text
    problem = marking.awaiting_a_number(request)
    if problem and (attempt := read_attempt(text, request.style.numbers)):
        return marking.mark(request, problem, attempt)
    if not may_be_study(text):
        return None
    if claim := claim_in(text, request.style.numbers):
        # With its question, it is marked as any message is answered; or it is a missing fact.
        is_theirs = claim.question or waiting_for(request)
        return None if is_theirs else marking.mark_claim(request, claim.attempt)
    if _WHY.fullmatch(text):
        return lessons.why(replace(request, text=""))
    if text[:1].isalpha() and _WALK.fullmatch(text):
        return examples.walk(replace(request, text=""))
    return _problem(request) or _concept(request)


def _problem(request: Request) -> list[Action] | None:
    test = _TEST_ME.fullmatch(request.text)
    try:
        choice = read_choice(test[2]) if test else example_wanted(request.text)
    except UnknownName as unknown:
        return offer_names(request, "quiz" if test else "example", unknown, topics())
    if choice is None:
        return None
    if test:
        return posing.pose_quiz(request, choice)
    is_practice = _PRACTICE.search(request.text)
    return (
        posing.pose_practice(request, choice) if is_practice else examples.pose_one(request, choice)
    )


def _concept(request: Request) -> list[Action] | None:
    try:
        named = concepts_wanted(request.text)
    except UnknownName:
        return None
    return concepts.tell(request, named) if named and not _is_follow_up(request) else None


def _is_follow_up(request: Request) -> bool:
    """ "What is the IRR?" asks for a figure in reply to an answer or a file, or when one is due."""
    quoted = request.event.quoted if isinstance(request.event, Message) else None
    if quoted and quoted.attachment:
        return True
    if not _OF_THIS_ONE.match(request.text) or not (quoted or waiting_for(request)):
        return False
    return bool(understand(request, request.text).reply.solutions)

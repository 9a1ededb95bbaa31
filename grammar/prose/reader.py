"""Runs the stages, and answers only where one reading stands."""

import re
from dataclasses import replace
from decimal import localcontext

from grammar.errors import Fact, Invalid, Missing, Unclear
from grammar.numbers import EXACT
from grammar.prose import layout
from grammar.prose.account import reading_of, understood
from grammar.prose.asking import with_asks
from grammar.prose.bare_numbers import with_numbers_sorted
from grammar.prose.guards import (
    NOT_A_PROBLEM,
    check_is_a_problem,
    check_is_modelled,
    check_size,
    check_spelling,
)
from grammar.prose.layout import Question
from grammar.prose.marks import Mark
from grammar.prose.markup import without_markup
from grammar.prose.passage import Passage
from grammar.prose.phrases import mark_phrases
from grammar.prose.quantities import mark_quantities
from grammar.prose.search import Findings, search
from grammar.prose.story import Story
from grammar.prose.titles import without_titles
from grammar.query import Find
from grammar.reading import Context, Reading
from grammar.spelling import spell
from grammar.tokens import scan

_MOST_QUESTIONS = 8
_MOST_CHOICES = 3
# "2 930" is two numbers where commas group digits, and so are the flows of "-900 300 400".
_SPACES_PART_NUMBERS = re.compile(r"\d,\d{3}|(?:-\d+|\(\d+\))(?: [1-9]\d\d){2}")
_RATE_FINDS = (Find.RATE, Find.GROWTH, Find.IRR, Find.MIRR, Find.YIELD, Find.CURRENT_YIELD)
_TIME_FINDS = (
    Find.YEARS,
    Find.PERIODS,
    Find.PAYBACK,
    Find.DISCOUNTED_PAYBACK,
    Find.DURATION,
    Find.MODIFIED_DURATION,
)
_LACKING = {
    Fact.AMOUNT: "What is the sum at the start?",
    Fact.TARGET: "What is the sum at the end?",
    Fact.PAYMENT: "What is the payment?",
    Fact.TERM: "For how long?",
    Fact.RATE: "At what rate?",
}


def read_prose(text: str, context: Context) -> tuple[Reading, ...]:
    """One reading for each thing that a word problem asks. Raises QueryError."""
    plain, letters = layout.sign_parts(without_markup(text))
    tokens = scan(plain, spaces_group=not _SPACES_PART_NUMBERS.search(plain))
    if not any(token.type == "NUMBER" for token in tokens):
        raise Invalid(NOT_A_PROBLEM)
    with localcontext(EXACT):
        marks = mark_phrases(plain, tokens, context.style)
        marks = mark_quantities(without_titles(marks))
        check_size(marks)
        marks = with_asks(with_numbers_sorted(layout.without_boilerplate(marks)))
        whole = Passage(marks)
        check_is_a_problem(whole)
        check_spelling(text, whole)
        if len(whole.having("ASK")) > _MOST_QUESTIONS:
            raise Invalid(f"A word problem can ask {_MOST_QUESTIONS} questions at most.")
        return _read_with_choices(text, marks) or _read_all(text, layout.questions(marks, letters))


def _read_with_choices(text: str, marks: list[Mark]) -> tuple[Reading, ...]:
    """A multiple-choice question is whole without its choices."""
    if (stem := layout.without_choices(marks)) is None:
        return ()
    try:
        readings = _read_all(text, layout.questions(stem, []))
    except Missing:
        if any("CLOSEST" in mark for mark in stem):
            raise
        return ()
    choices = [mark for mark in marks[len(stem) - 1 :] if "QUANTITY" in mark]
    if not all(_could_answer(choice, readings[-1]) for choice in choices):
        return ()
    unused = tuple(text[choice.start : choice.end] for choice in choices)
    return tuple(replace(reading, unused=reading.unused + unused) for reading in readings)


def _could_answer(choice: Mark, reading: Reading) -> bool:
    """After "how much…", "(a) 5 years (b) 9 years" are parts, and no choice of answers."""
    find = getattr(reading.query, "find", Find.RATE)
    if choice.kind == "PERCENT":
        return find in _RATE_FINDS
    return choice.kind in ("MONEY", "NUMBER") or find in _TIME_FINDS


def _read_all(text: str, questions: list[Question]) -> tuple[Reading, ...]:
    readings: list[Reading] = []
    for question in questions:
        try:
            reading = _read_one(text, question)
        except Unclear as error:
            if not readings:
                raise
            read = tuple(spell(reading.query) for reading in readings)
            which = f"part ({question.part})" if question.part else "the next question"
            message = f"I can read the first question, but not {which}. {error.message}"
            raise Unclear(message, error.span, read + error.choices) from None
        if all(reading.query != other.query for other in readings):
            readings.append(reading)
    if not readings:
        raise Invalid(NOT_A_PROBLEM)
    if len(readings) > 1 and len({reading.part for reading in readings} - {None}) < len(readings):
        return tuple(replace(r, part=chr(ord("a") + at)) for at, r in enumerate(readings))
    return tuple(readings)


def _read_one(text: str, question: Question) -> Reading:
    for marks in question.tellings:
        story = Story(text, marks)
        check_is_modelled(story)
        findings = search(story)
        if findings.problems:
            break
    else:
        raise _why_not(story, findings)
    query, *rivals = findings.queries()
    draft = findings.problems[query]
    if rivals:
        message = "I can read that in more than one way. Which is meant?"
        raise Unclear(message, None, tuple(map(spell, (query, *rivals))))
    if strange := story.shows("asks_for_a_strange_thing"):
        message = f"I'm not sure what “{story.words(strange)}…” asks for. Is it this?"
        raise Unclear(message, strange, (spell(query),))
    if draft.query_back:
        message, others = draft.query_back
        raise Unclear(message, None, tuple(map(spell, (query, *others))))
    return reading_of(query, draft, question.part)


def _why_not(story: Story, findings: Findings) -> Unclear:
    if choices := tuple(map(spell, findings.queries()))[:_MOST_CHOICES]:
        return Unclear("I'm not sure what this asks for. Is it this?", None, choices)
    if findings.gap:
        draft, fact = findings.gap
        return Missing(f"I have {understood(story, draft.facts)}. {_LACKING[fact]}", fact)
    for mark in story.quantities:
        if not story.roles(mark):
            span = (mark.start, mark.end)
            return Unclear(f"I can't tell what “{story.words(span)}” is for in this problem.", span)
    facts = tuple(story.roles(mark)[0] for mark in story.quantities)
    return Unclear(
        f"I found {understood(story, facts)}, but they don't make one problem that I can solve."
        " If it has several stages, ask for each in turn."
    )

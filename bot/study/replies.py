"""An example, a mark or a concept as one whole reply, for where there are no buttons."""

from dataclasses import replace
from random import Random

from bot.dispatch import solve
from bot.render.reply import Reply, Status, misread, solved
from bot.render.style import Style
from bot.study.concepts import explained
from bot.study.marking.report import marked
from bot.study.problems import Problem, draw_problem
from bot.study.walk import Walk
from bot.study.wishes import Claim, claim_in, concepts_wanted, example_wanted, is_command
from grammar.errors import QueryError
from grammar.reader import read
from grammar.reading import Context, Reading


def reply_to(text: str, context: Context, style: Style) -> Reply | None:
    if claim := claim_in(text, context.style):
        return _marking(claim, context, style)
    if context.flows is not None:
        return None
    try:
        if choice := example_wanted(text):
            return example_reply(draw_problem(Random(), style, choice.topic, choice.level), style)
        named = concepts_wanted(text)
    except QueryError as error:
        return misread(text, error)
    if not named:
        return None
    return Reply(Status.ANSWERED, explained(named), extra={"concepts": [c.name for c in named]})


def example_reply(problem: Problem, style: Style) -> Reply:
    reply = solved((Reading(problem.query),), (solve(problem.query),), style)
    walk = Walk(reply.workings[0], problem.text)
    extra = {"problem": problem.text, "topic": problem.topic}
    return replace(reply, document=walk.up_to(walk.last), extra=extra)


def _marking(claim: Claim, context: Context, style: Style) -> Reply | None:
    if not claim.question:
        return None
    try:
        return marked(read(claim.question, context), claim.attempt, style)
    except QueryError as error:
        if not is_command(claim.question):
            # The number may be the missing fact: "I paid 800, and 3 years later I got 1000".
            return None
        error.choices = tuple(f"{choice}, I got {claim.attempt.text}" for choice in error.choices)
        return misread(claim.question, error)

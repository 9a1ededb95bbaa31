"""A number in reply to a problem, and "I got …" after an answer."""

from bot.chat.actions import Action, Toast
from bot.chat.answers import Outcome, answer
from bot.chat.asking import afresh
from bot.chat.events import Message
from bot.chat.request import Request
from bot.chat.stored import queries_of
from bot.chat.study.posing import PRACTICE, QUIZ, buttons_of, reading_of
from bot.chat.study.subjects import EXAMPLE
from bot.chat.taps import Stale, button
from bot.dispatch import solve
from bot.render.markup import code, italic, paragraph
from bot.store import study as store
from bot.store.memory import Exchange
from bot.study.marking.attempt import Attempt
from bot.study.marking.judge import judge
from bot.study.marking.report import diagnosed, in_brief, marked
from grammar.reading import Reading

MARK = "mark"  # the kind of exchange that keeps one person's mark
_POSED = (EXAMPLE, PRACTICE, QUIZ, MARK)
_LONGEST_TOAST = 200


def awaiting_a_number(request: Request) -> Exchange | None:
    """The problem that a bare number answers: the one replied to, or in private the last."""
    exchange = request.replied() or (None if request.place.is_group else request.last())
    return exchange if exchange and exchange.kind in _POSED else None


def mark_claim(request: Request, attempt: Attempt) -> list[Action]:
    """For "I got 34029.16", with no question in the message."""
    quoted = request.event.quoted if isinstance(request.event, Message) else None
    if quoted and quoted.text and not quoted.is_mine:
        return answer(request, afresh(request, f"{quoted.text}, I got {attempt.text}"))
    exchange = request.replied() or request.last()
    if exchange and (exchange.kind in _POSED or "queries" in exchange.data):
        return mark(request, exchange, attempt)
    example = code("pv 50000 in 5y at 8% quarterly, I got 34029.16")
    return [request.reply((paragraph("For which question? Put it first, like this:\n", example),))]


def mark(request: Request, exchange: Exchange, attempt: Attempt) -> list[Action]:
    if exchange.kind == MARK:
        problem = request.memory.exchange(exchange.chat_id, exchange.data["problem"])
        if problem is None:
            raise Stale
        return _score(request, problem, attempt)
    if exchange.kind in (PRACTICE, QUIZ):
        return _score(request, exchange, attempt)
    queries = queries_of(exchange)
    if not queries:
        raise Stale
    parts = exchange.data.get("parts") or [None] * len(queries)
    readings = [Reading(query, part=part) for query, part in zip(queries, parts, strict=True)]
    return answer(request, Outcome(marked(readings, attempt, request.style)))


def show_mark(request: Request) -> list[Action]:
    exchange = request.tapped(MARK)
    if exchange.asker_id != request.sender_id:
        return request.say("That mark is someone else's. Reply to the problem to get your own.")
    return [Toast(exchange.data["verdict"], alert=True)]


def _score(request: Request, problem: Exchange, attempt: Attempt) -> list[Action]:
    memory, person = request.memory, request.event.sender
    posed = store.posed_as(memory, problem.key)
    if posed is None:
        raise Stale
    reading = reading_of(problem)
    verdict = judge(solve(reading.query), attempt)
    if posed.is_closed:
        standing = "The working has been shown, so this does not score."
    elif store.has_tried(memory, posed, person.id):
        standing = "Only a first try scores."
    else:
        store.note_try(memory, posed, person.id, person.name, verdict.is_right, verdict.mistake)
        standing = "First try: it counts."
    data = {"problem": problem.key, "verdict": in_brief(verdict)[:_LONGEST_TOAST]}
    kept = request.keep(MARK, data)
    if request.place.is_group:
        # All can read the number that was sent, so even "right" would give the answer away.
        body = paragraph(f"{person.name}, your answer is marked. {standing}")
        return [request.reply((body,), ((button("See my mark", "mark", kept),),), kept.tag)]
    onward = "" if verdict.is_right else " You can try again."
    told = (*diagnosed(verdict, attempt), paragraph(italic(standing + onward)))
    return [request.reply(told, buttons_of(problem), kept.tag)]

"""Follow-ups: a message that changes one clause of a question already answered."""

import re

from bot.answering import work
from bot.chat.address import reading_in
from bot.chat.answers import Outcome, Pending
from bot.chat.events import Message
from bot.chat.request import Request
from bot.chat.stored import queries_of
from bot.render.markup import code, paragraph
from bot.render.reply import Reply, Status, misread
from bot.store.memory import Exchange
from grammar import parse
from grammar.errors import Fact, Missing, QueryError
from grammar.query import Query
from grammar.reader import amend

_OPENING = re.compile(r"\W*((what|how) about|what if|and|now|instead|make it|try)\b", re.IGNORECASE)
_WORDS_OF_A_CHANGE = 8


def sounds_like_follow_up(text: str) -> bool:
    return _OPENING.match(text) is not None and len(text.split()) <= _WORDS_OF_A_CHANGE


def follow_up(request: Request, text: str, fresh: Outcome) -> Outcome | None:
    """The outcome of `text` as a change, or None if its `fresh` outcome is the better guess."""
    base, query = _answer_meant(request)
    if query is None:
        return None
    outcome = changed(request, text, query, base)
    error = outcome.reply.error
    if outcome.reply.readings:
        return outcome
    lacks = fresh.pending.fact if fresh.pending else None
    if lacks == Fact.QUESTION or (lacks and isinstance(error, Missing)):
        return outcome
    is_unreadable = fresh.reply.status is not Status.ANSWERED and lacks is None
    return _how_to_change(fresh) if is_unreadable and sounds_like_follow_up(text) else None


def changed(request: Request, text: str, query: Query, base: Exchange | None) -> Outcome:
    try:
        reading = amend(query, text, request.context(text))
    except QueryError as error:
        if isinstance(error, Missing) and base:
            return Outcome(misread(text, error), Pending(text, error.fact, base_key=base.key))
        return Outcome(misread(text, error))
    return Outcome(work((reading,), request.style), changed=base)


def _how_to_change(fresh: Outcome) -> Outcome:
    advice = paragraph(
        "I could not read that as a change to the question. Send only what changes, such as ",
        *(code("at 6%"), ", ", code("monthly"), " or ", code("10 years"), "."),
    )
    is_slip = fresh.reply.status is Status.UNCLEAR
    return Outcome(Reply(Status.INVALID, (*fresh.reply.document[:is_slip], advice)))


def _answer_meant(request: Request) -> tuple[Exchange | None, Query | None]:
    """The answer that a follow-up changes: the one replied to, else the sender's last."""
    quoted = request.event.quoted if isinstance(request.event, Message) else None
    base = request.replied()
    if base is None and (reading := reading_in(quoted)):
        try:
            return None, parse(reading)
        except QueryError:
            return None, None
    if base is None and quoted is not None and not quoted.is_mine:
        base = request.memory.asked_in(request.place.chat_id, quoted.message_id)
    elif base is None or ("queries" not in base.data and base.asker_id == request.sender_id):
        last = request.last()
        base = last if last and "queries" in last.data else request.last_answered()
    queries = queries_of(base) if base else ()
    return base, queries[-1] if queries else None

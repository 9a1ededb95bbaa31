"""What a text means at this point: a new question, a missing fact, or a follow-up."""

from dataclasses import replace

from grammar.reader import amend, complete, is_question

from bot.answering import respond, work
from bot.chat import guide
from bot.chat.address import reading_in
from bot.chat.answers import Outcome, Pending
from bot.chat.events import Attachment, Message
from bot.chat.files import about_file, file_in, file_of
from bot.chat.request import Request
from bot.chat.stored import queries_of
from bot.render.reply import Status, misread
from bot.store.memory import Exchange
from grammar import parse
from grammar.errors import Fact, Missing, QueryError, Unclear
from grammar.query import CashFlows, NetRate, Query, RateConversion
from grammar.reading import Flows

# Seconds for which a question waits for a fact that is not sent as a reply to it.
_PATIENCE = 3600
_PATIENCE_IN_A_CROWD = 600


def understand(request: Request, text: str) -> Outcome:
    """The outcome of `text`, in the light of what the sender said before."""
    if file := file_meant(request, text):
        return _with_file(request, text, file)
    fresh = afresh(request, text)
    if _stands_alone(request, text, fresh):
        return fresh
    waiting = waiting_for(request)
    if waiting is None:
        return _followed_up(request, text, fresh) or fresh
    completed = _completed(request, waiting, text)
    return fresh if _is_no_progress(completed, waiting) and _starts_anew(fresh) else completed


def afresh(request: Request, text: str, flows: Flows | None = None) -> Outcome:
    """The outcome of `text` as a question of its own."""
    context = request.context(text)
    reply = respond(text, replace(context, flows=flows) if flows else context, request.style)
    pending = Pending(text, reply.error.fact) if isinstance(reply.error, Missing) else None
    return Outcome(reply, pending)


def waiting_for(request: Request) -> Exchange | None:
    """The unfinished question that this message may continue."""
    replied = request.replied()
    if replied and "pending" not in replied.data:
        return None
    if replied and replied.asker_id == request.sender_id:
        return replied
    # One who replies to another's prompt is more likely answering their own.
    last = request.last()
    patience = _PATIENCE if request.is_addressed else _PATIENCE_IN_A_CROWD
    now = request.edited.asked_at if request.edited else request.memory.now
    if last and "pending" in last.data and last.topic_id == request.place.topic_id:
        return last if now - last.at <= patience else replied
    return replied


def file_meant(request: Request, text: str) -> Attachment | None:
    """The file that `text` is about: attached, replied to, or waiting for its question."""
    event = request.event
    if not isinstance(event, Message):
        return None
    file = file_in(event) or file_of(waiting_for(request))
    if file is None or event.attachment:
        return file
    return None if is_question(text, request.context(text)) else file


def is_progress(request: Request, outcome: Outcome) -> bool:
    """Whether an outcome takes the sender's unfinished question any further."""
    waiting = waiting_for(request)
    return waiting is not None and not _is_no_progress(outcome, waiting)


def _stands_alone(request: Request, text: str, fresh: Outcome) -> bool:
    """A text such as "8% quarterly" has an answer of its own, but may be meant otherwise."""
    readings = fresh.reply.readings
    if readings and not isinstance(readings[0].query, RateConversion | NetRate):
        return True
    return is_question(text, request.context(text))


def _starts_anew(fresh: Outcome) -> bool:
    names_its_unknown = fresh.pending is not None and fresh.pending.fact != Fact.QUESTION
    return names_its_unknown or fresh.reply.status is Status.ANSWERED


def _is_no_progress(outcome: Outcome, waiting: Exchange) -> bool:
    return outcome.pending == Pending(**waiting.data["pending"])


def _with_file(request: Request, text: str, file: Attachment) -> Outcome:
    waiting = waiting_for(request)
    if waiting is None or file_of(waiting) != file:
        return about_file(request, text, file)
    pending = Pending(**waiting.data["pending"])
    if pending.question:
        completed = about_file(request, complete(pending.question, Fact(pending.fact), text), file)
        if completed.reply.readings or completed.reply.status is not Status.INVALID:
            return completed
    outcome = about_file(request, text, file)
    return (
        outcome if outcome.reply.readings or outcome.pending else replace(outcome, pending=pending)
    )


def _completed(request: Request, waiting: Exchange, text: str) -> Outcome:
    """The waiting question with `text` supplied. After a bad try, it goes on waiting."""
    pending = Pending(**waiting.data["pending"])
    if pending.fact == guide.COMPOUNDING:
        question = f"{pending.question} {text}"
    else:
        question = complete(pending.question, Fact(pending.fact), text)
    outcome = afresh(request, question)
    error, asks_next = outcome.reply.error, outcome.pending
    is_choice = isinstance(error, Unclear) and asks_next is None and bool(error.choices)
    is_bad_try = (
        asks_next.fact == pending.fact if asks_next else not (outcome.reply.readings or is_choice)
    )
    if not pending.is_guided:
        return replace(outcome, pending=pending) if is_bad_try else outcome
    if is_bad_try:
        is_explained = isinstance(error, QueryError) and asks_next is None
        fault = str(error) if is_explained else "I could not find that in your reply."
        return guide.step(pending.question, pending.fact, fault)
    if asks_next and guide.is_step(asks_next.fact):
        return guide.step(question, asks_next.fact)
    if outcome.reply.readings and pending.fact == Fact.RATE and guide.is_only_a_rate(text):
        return guide.step(question, guide.COMPOUNDING)
    return outcome


def _followed_up(request: Request, text: str, fresh: Outcome) -> Outcome | None:
    base, query = _answer_meant(request)
    if query is None:
        return None
    try:
        reading = amend(query, text, request.context(text))
    except QueryError as error:
        if isinstance(query, CashFlows) and fresh.pending and fresh.pending.fact == Fact.FLOWS:
            flows = Flows(query.amounts, query.dates, currency=query.currency)
            return replace(afresh(request, text, flows), pending=None)
        is_doubt = isinstance(error, Unclear) and error.choices and not isinstance(error, Missing)
        return Outcome(misread(text, error)) if is_doubt else None
    return Outcome(work((reading,), request.style), changed=base)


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

"""What a text means at this point: a new question, a missing fact, or a follow-up."""

from dataclasses import replace

from bot.answering import respond
from bot.chat import guide
from bot.chat.answers import Outcome, Pending
from bot.chat.events import Attachment, Message
from bot.chat.files import about_file, file_in, file_of
from bot.chat.follow_ups import changed, follow_up
from bot.chat.request import Request
from bot.chat.stored import queries_of
from bot.render.reply import Status
from bot.store.memory import Exchange
from grammar.errors import Fact, Missing
from grammar.query import NetRate, RateConversion
from grammar.reader import complete, is_question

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
        return follow_up(request, text, fresh) or fresh
    completed = _completed(request, waiting, text)
    return fresh if _is_no_progress(completed, waiting) and _starts_anew(fresh) else completed


def afresh(request: Request, text: str) -> Outcome:
    """The outcome of `text` as a question of its own."""
    reply = respond(text, request.context(text), request.style)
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
    if waiting is None or file_of(waiting) != file or _carries_file(request):
        return about_file(request, text, file)
    pending = Pending(**waiting.data["pending"])
    outcome = about_file(request, _supplied(pending, text), file)
    if pending.question and not (outcome.reply.readings or outcome.pending):
        outcome = about_file(request, text, file)
    is_settled = outcome.reply.readings or outcome.pending or not outcome.file
    return outcome if is_settled else replace(outcome, pending=pending)


def _carries_file(request: Request) -> bool:
    return isinstance(request.event, Message) and request.event.attachment is not None


def _supplied(pending: Pending, text: str) -> str:
    """The text of the unfinished question, with the sender's reply put in."""
    question = pending.question
    if pending.fact == guide.COMPOUNDING:
        return f"{question} {text}"
    fact = Fact(pending.fact)
    clause = complete("", fact, text).strip(", ")
    if pending.is_guided:
        return f"{question} {clause}"
    # The rows of a pasted table keep their lines to themselves.
    if any(mark in question + text for mark in "\n\t"):
        return f"{clause}\n{question}" if fact is Fact.QUESTION else f"{question}\n{clause}"
    return complete(question, fact, text).strip()


def _completed(request: Request, waiting: Exchange, text: str) -> Outcome:
    """The waiting question with `text` supplied. After a bad try, it goes on waiting."""
    pending = Pending(**waiting.data["pending"])
    question = _supplied(pending, text)
    base = request.memory.exchange(waiting.chat_id, pending.base_key) if pending.base_key else None
    if base and (queries := queries_of(base)):
        outcome = changed(request, question, queries[-1], base)
    else:
        outcome = afresh(request, question)
    if pending.is_guided:
        return guide.next_step(pending, text, question, outcome)
    if outcome.pending:
        # Asked for the term, a student may well give the rate.
        is_progress = outcome.pending.fact != pending.fact or any(map(str.isdigit, text))
    else:
        is_progress = bool(outcome.reply.readings)
    return outcome if is_progress else replace(outcome, pending=pending)

"""An answer as a message: what is kept of it, its buttons, and whether it is sent or edited."""

from dataclasses import asdict, dataclass, replace
from typing import Any
from zlib import crc32

from bot.chat.actions import Action, Button, Delete, Edit, Keyboard
from bot.chat.difference import with_difference
from bot.chat.events import Attachment, Message
from bot.chat.keyboards import Choice, answer_keyboard, choices_of, page_row
from bot.chat.request import ANSWER, Request
from bot.chat.short_replies import form_asked_for
from bot.chat.stored import pack_document, pack_query
from bot.finance.solution import Solution
from bot.render.markup import Document, italic, paragraph
from bot.render.paging import pages
from bot.render.reply import Reply
from bot.store.memory import Exchange
from grammar.errors import Missing, Unclear
from grammar.query import ToolQuery


@dataclass(frozen=True, slots=True)
class Pending:
    """A question that waits for one more fact."""

    question: str
    fact: str
    is_guided: bool = False
    base_key: str | None = None  # the exchange that it changes, if it is a follow-up
    form: str | None = None  # what a bare figure stands for, as in "coupon {}%"


@dataclass(frozen=True, slots=True)
class Outcome:
    """A reply, with what the conversation needs to go on from it."""

    reply: Reply
    pending: Pending | None = None
    file: Attachment | None = None  # to be fetched again once the question about it is whole
    changed: Exchange | None = None  # the answer that this one varies
    choices: tuple[Choice, ...] = ()  # besides those that the reply itself implies
    posed: Exchange | None = None  # the practice problem or quiz that this solves


def waiting_on(question: str, error: Missing, base_key: str | None = None) -> Pending:
    return Pending(question, error.fact, base_key=base_key, form=form_asked_for(error))


def offers_readings(reply: Reply) -> bool:
    """Whether it asks which of some questions was meant."""
    error = reply.error
    return isinstance(error, Unclear) and not isinstance(error, Missing) and bool(error.choices)


def answer(request: Request, outcome: Outcome, replacing: Exchange | None = None) -> list[Action]:
    """Keep the outcome and send it, or write it over the answer that it is `replacing`."""
    replacing = replacing or request.edited
    old_id = replacing.answer_id if replacing else None
    # Telegram cannot edit a message that opened a reply box.
    is_edit = replacing is not None and old_id is not None and "reply_box" not in replacing.data
    exchange = _exchange(request, outcome, ANSWER, replacing, old_id if is_edit else None)
    choices = (*choices_of(outcome.reply), *outcome.choices)
    if choices:
        exchange.data["choices"] = [choice.meaning for choice in choices]
    keyboard = answer_keyboard(request.registry, exchange, outcome.reply, choices)
    body, *more = pages(_document(request, outcome))
    if more:
        exchange.data["pages"] = [pack_document(page) for page in (body, *more)]
        exchange.data["keyboard"] = [[asdict(key) for key in row] for row in keyboard]
        keyboard = (page_row(exchange, 0), *keyboard)
    is_prompt = outcome.pending is not None and outcome.pending.is_guided and not choices
    opens_reply_box = is_prompt and request.place.is_group and not is_edit
    if opens_reply_box:
        exchange.data["reply_box"] = True
    request.memory.keep(exchange)

    if is_edit:
        return [Edit(place=request.place, message_id=old_id, body=body, keyboard=keyboard)]
    send = request.reply(body, keyboard, exchange.tag)
    if opens_reply_box:
        send = replace(send, keyboard=(), force_reply=True)
    return [send] if old_id is None else [Delete(place=request.place, message_id=old_id), send]


def keep_unsent(request: Request, outcome: Outcome) -> Exchange:
    """Keep an answer that is shown some other way, such as a chart."""
    exchange = _exchange(request, outcome, "subject", None, None)
    request.memory.keep(exchange)
    return exchange


def stored_keyboard(exchange: Exchange) -> Keyboard:
    """The buttons of an answer in pages."""
    return tuple(tuple(Button(**key) for key in row) for row in exchange.data["keyboard"])


def fingerprint(message: Message) -> int:
    """Tells a real edit from one that changed nothing, without keeping the text."""
    file_name = message.attachment and (message.attachment.name, message.attachment.size)
    return crc32(ascii((message.text, file_name)).encode())


def _exchange(
    request: Request, outcome: Outcome, kind: str, old: Exchange | None, answer_id: int | None
) -> Exchange:
    reply, event = outcome.reply, request.event
    data: dict[str, Any] = {}
    question_id = old.question_id if old else None
    if isinstance(event, Message):
        question_id, data["typed"] = event.message_id, fingerprint(event)
    elif old and "typed" in old.data:
        data["typed"] = old.data["typed"]
    if reply.readings:
        data["queries"] = [pack_query(reading.query) for reading in reply.readings]
    if len(reply.readings) > 1:
        data["parts"] = [reading.part for reading in reply.readings]
    if outcome.pending:
        data["pending"] = asdict(outcome.pending)
    if outcome.file and not reply.readings:
        data["file"] = asdict(outcome.file)
    is_doubt = offers_readings(reply)
    if is_doubt and not outcome.file:
        data["doubt"] = True
    if outcome.posed:
        data["posed"] = outcome.posed.key
    if "check" in reply.extra:
        data["marked"] = True
    results = [_result_of(solution) for solution in reply.solutions]
    if len(results) > 1:
        data["results"] = results
    data |= results[-1] if results else {}
    result = data.pop("result", None)
    # A message that made no sense leaves a posed problem waiting for its answer.
    is_noise = not (reply.readings or outcome.pending or is_doubt)
    last = request.last() if is_noise else None
    return Exchange(
        chat_id=request.place.chat_id,
        topic_id=request.place.topic_id,
        asker_id=request.sender_id,
        question_id=question_id,
        answer_id=answer_id,
        kind=kind,
        at=request.memory.now,
        asked_at=old.asked_at if old else request.memory.now,
        is_current=last is None or last.kind == ANSWER,
        result=result,
        data=data,
    )


def _result_of(solution: Solution) -> dict[str, Any]:
    first, *others = solution.answers
    kept: dict[str, Any] = {"result": str(first.value), "unit": first.unit.value}
    kept["symbol"] = first.symbol
    if others:
        kept["roots"] = 1 + len(others)
    if isinstance(solution.query, ToolQuery):
        kept["has_tool_sign"] = True
    return kept


def _document(request: Request, outcome: Outcome) -> Document:
    document = outcome.reply.document
    if outcome.changed:
        document = with_difference(outcome.reply, outcome.changed, request.style)
    if outcome.pending and not outcome.pending.is_guided and not choices_of(outcome.reply):
        how = "Reply to this message with it" if request.place.is_group else "Just send it"
        document = (*document, paragraph(italic(f"{how}, and I will finish the question.")))
    return document

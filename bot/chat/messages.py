"""Which messages are for the bot, and what it does with those that are no command."""

import re
from decimal import Decimal
from difflib import get_close_matches
from functools import lru_cache, partial

from bot.chat import commands, help
from bot.chat.actions import Action
from bot.chat.address import Address, read_address
from bot.chat.answers import Outcome, answer, fingerprint, offers_readings
from bot.chat.asking import file_meant, supplies_fact, understand, waiting_for
from bot.chat.events import Message
from bot.chat.feature import Command
from bot.chat.follow_ups import sounds_like_follow_up
from bot.chat.request import ANSWER, Request, uses_ans
from bot.study.ask import may_be_study
from bot.study.marking.claim import claim_in
from bot.study.wishes import UnknownName
from grammar.reader import is_question
from grammar.reading import Context, Flows

_COURTESY = re.compile(
    r"(thanks?( you)?|thx|ty|cheers|ok(ay)?|cool|nice|great|got it|\W*)\W*", re.IGNORECASE
)
_GREETING = re.compile(r"(hi|hello|hey|help|start|what can you do)\W*", re.IGNORECASE)
_COMMANDS_IN_WORDS = {
    "cancel": re.compile(r"(cancel|stop|never ?mind|nvm|forget it)\W*", re.IGNORECASE),
    "progress": re.compile(r"(my )?(progress|scores?|record)\W*", re.IGNORECASE),
    "top": re.compile(r"(top|leaderboard)\W*", re.IGNORECASE),
    "reset": re.compile(r"(reset|clear|start (over|again|afresh))\W*", re.IGNORECASE),
}
_OF_ONESELF = re.compile(r"\b(i|my|we|our|he|his|she|her|they|their)\b", re.IGNORECASE)
_ASKING = re.compile(
    r"\?|\b(what|how|which|find|calculate|compute|determine|solve|work out|n?pv|fv|pmt|irr|emi"
    r"|(present|future) value)\b",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"\d[\d.,]*")
_SHEET = re.compile(r"\.(csv|tsv|xlsx?|ods|txt)$", re.IGNORECASE)
_SOME_FLOWS = Context(flows=Flows((Decimal(-1), Decimal(2))))
_SOME_ANS = (Context(ans=Decimal(1000)), Context(ans=Decimal("0.05"), ans_is_rate=True))
_WORDS_OF_A_FACT = 5
_WORDS_OF_A_FIGURE = 2


def route(request: Request, message: Message) -> Command | None:
    """What handles the message, if anything does. Fills in what `request` says of it."""
    if message.sender.is_bot or message.is_via_me:
        return None
    address = read_address(message.text, request.identity.username)
    if address.is_for_another:
        return None
    request.text = address.text
    request.may_be_talk = message.place.is_group and not (address.names_me or address.command)
    replies_to_me = message.quoted is not None and message.quoted.is_mine
    request.is_addressed = not request.may_be_talk or replies_to_me
    if message.is_edit:
        return _route_edit(request, message, address)
    if address.command is not None:
        known = request.registry.commands.get(address.command)
        # In a group, a bare command that is not ours is some other bot's.
        if known or (message.place.is_group and not address.names_me):
            return known
        return Command(address.command, "", partial(_unknown_command, address.command))
    if not request.is_addressed:
        return _TEXT if _is_for_me(request, message) else None
    if message.attachment or address.text:
        return _TEXT
    if message.quoted and not message.quoted.is_mine and address.names_me:
        return request.registry.commands["calc"]
    if address.names_me:
        return request.registry.commands["help"]
    return None if message.place.is_group else _PICTURE


def _route_edit(request: Request, message: Message, address: Address) -> Command | None:
    if address.command is not None and address.command not in commands.QUESTIONS:
        return None
    before = request.memory.asked_in(message.place.chat_id, message.message_id)
    if before is not None:
        if before.kind != ANSWER or before.data.get("typed") == fingerprint(message):
            return None
        request.edited, request.is_addressed = before, True
    if address.command is not None:
        return request.registry.commands[address.command]
    if before is not None:
        return _TEXT if address.text or message.attachment else None
    # It may have been edited into a question.
    is_wanted = request.is_addressed or request.settings.answers_unaddressed is not False
    return _TEXT if is_wanted and _is_whole_question(request, message) else None


def _is_for_me(request: Request, message: Message) -> bool:
    """Whether a message that was only overheard asks a question, or supplies a missing fact."""
    if _is_whole_question(request, message):
        return request.settings.answers_unaddressed is not False
    is_short = 0 < len(request.text.split(maxsplit=_WORDS_OF_A_FACT)) <= _WORDS_OF_A_FACT
    if not is_short or message.quoted or message.attachment:
        return False
    if (waiting := waiting_for(request)) is None:
        return False
    if file_meant(request, request.text):
        return bool(_FIGURE.search(request.text)) or is_question(request.text, _SOME_FLOWS)
    return supplies_fact(request, waiting, request.text)


def _is_whole_question(request: Request, message: Message) -> bool:
    if message.attachment:
        return bool(_SHEET.search(message.attachment.name)) and is_question(
            request.text, _SOME_FLOWS
        )
    return _reads_as_question(request.text)


# A question is routed three times over: when it arrives, for its needs, and to be handled.
@lru_cache(maxsize=64)
def _reads_as_question(text: str) -> bool:
    """Nothing is read from the database for chatter, so any `ans` will do."""
    if may_be_study(text) and (claim := claim_in(text, None)):
        text = claim.question
    elif _OF_ONESELF.search(text) and not _ASKING.search(text):
        return False  # "my mortgage is 200000 over 30 years at 6%" tells, and does not ask
    if not uses_ans(text):
        return is_question(text, Context())
    return any(is_question(text, context) for context in _SOME_ANS)


def _answer_text(request: Request) -> list[Action]:
    message, text = request.event, request.text
    assert isinstance(message, Message)
    if not message.is_edit and not message.attachment:
        if (actions := _offer_to_features(request)) is not None:
            return actions
        if _COURTESY.fullmatch(text):
            return (
                [] if message.place.is_group else request.say("Ask me another whenever you like.")
            )
        if _GREETING.fullmatch(text):
            return help.introduce(request)
        for name, words in _COMMANDS_IN_WORDS.items():
            if words.fullmatch(text) and (not request.may_be_talk or waiting_for(request)):
                return request.registry.commands[name].handler(request)
        if text.lower().rstrip("?") == "ans" and not waiting_for(request):
            return _tell_ans(request)
    if message.quoted and not message.quoted.is_mine and request.is_addressed:
        return commands.ask("calc", request)
    outcome = understand(request, text)
    return [] if _is_remark(request, message, outcome) else answer(request, outcome)


def _is_remark(request: Request, message: Message, outcome: Outcome) -> bool:
    """Members also talk to each other in replies to an answer."""
    reply = outcome.reply
    if not request.may_be_talk or reply.readings:
        return False
    return not (
        request.edited
        or outcome.file
        or (offers_readings(reply) and not isinstance(reply.error, UnknownName))
        or message.attachment
        or _has_figures(request.text)
        or sounds_like_follow_up(request.text)
        or waiting_for(request)
    )


def _has_figures(text: str) -> bool:
    """More than the stray number of "see you at 6"."""
    count = len(_FIGURE.findall(text))
    return count > 1 or (count == 1 and ("%" in text or len(text.split()) <= _WORDS_OF_A_FIGURE))


def _tell_ans(request: Request) -> list[Action]:
    value = request.context().ans
    known = "There is no “ans” just now." if value is None else f"“ans” is {value:.12g}."
    return request.say(f"{known} It stands for your last result, as in: fv ans for 3y at 5%")


def _offer_to_features(request: Request) -> list[Action] | None:
    for on_text in request.registry.text_hooks:
        if (actions := on_text(request)) is not None:
            return actions
    return None


def _unknown_command(name: str, request: Request) -> list[Action]:
    near = get_close_matches(name, request.registry.commands, n=1)
    hint = f" Did you mean /{near[0]}?" if near else ""
    return request.say(f"I don’t know that command.{hint} /help lists them all.")


def _decline_picture(request: Request) -> list[Action]:
    return request.say("I can’t read pictures or voice. Type the question, or paste its text.")


_PICTURE = Command("", "", _decline_picture)
_TEXT = Command("", "", _answer_text, needs=partial(commands.needs, "calc"))

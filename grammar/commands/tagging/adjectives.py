"""Finds the frequencies and modes that describe the word after them."""

from collections.abc import Iterator

from grammar.commands.clauses import BASES, Manner
from grammar.commands.tags import NOTHING
from grammar.tokens import Token

_RATE_NOUNS = {"rate", "interest", "yield", "growth", "inflation", "fee"}
_PAYMENT_NOUNS = {"payment", "payments", "deposit", "withdrawing", "coupon", "flows"}
_NOUNS = _RATE_NOUNS | _PAYMENT_NOUNS | {"pmt", "emi"}


def with_adjectives(tags: list[Token]) -> list[Token]:
    """In "annual rate" and "monthly payment" the frequency belongs to the word after it."""
    for tag in tags:
        if tag.type == "MODE":
            tags = list(_with_asked_rates(tags))
            break
    for at, noun in enumerate(tags):
        if noun.type != "CUE" or noun.value not in _NOUNS:
            continue
        start = at
        while start and tags[start - 1].type in ("FREQUENCY", "MODE"):
            start -= 1
        before = tags[start - 1].type if start else ""
        if noun.value in _PAYMENT_NOUNS:
            last_is_free = at - start > 1 or before not in ("COMPOUNDED", "PAID")
            start = at - 1 if start < at and last_is_free and tags[at - 1].type != "MODE" else at
        elif before in ("PERCENT", "COMPOUNDED", "PAID"):
            continue
        elif before == "NUMBER" and start < at and tags[start].type == "FREQUENCY":
            start += tags[start].value.manner is not Manner.ANNUAL
        for adjective in tags[start:at]:
            adjective.type = "ADJECTIVE"
    return tags


def _with_asked_rates(tags: list[Token]) -> Iterator[Token]:
    """In "find ear", "ear=?" and "apy 5% daily apr?" the mode is a rate that is asked for."""
    has_basis = False
    padded = [NOTHING, *tags, NOTHING, NOTHING]
    for before, tag, after, then in zip(padded, tags, padded[2:], padded[3:], strict=False):
        is_basis = tag.type == "MODE" and tag.value.name.startswith(BASES)
        is_found = before.value == "find" and after.type not in ("CUE", "MODE", "FREQUENCY")
        is_marked = (after.value, then.value) == ("equals", "ask")
        is_last = has_basis and after.value == "ask" and before.type != "PERCENT"
        if is_basis and (is_found or is_marked or is_last):
            yield Token("LINK", "find", (tag.span[0], tag.span[0]))
            yield from (Token("ADJECTIVE", tag.value, tag.span), Token("CUE", "rate", tag.span))
        else:
            yield tag
        has_basis |= is_basis

"""Fits a document to Telegram's limits. Cuts are made in the markup, so no tag is ever split."""

from collections.abc import Iterator
from dataclasses import replace

from bot.render.markup import Block, Document, Monospace, Paragraph, Styled
from bot.render.plain import block_text, part_text, to_plain

MAX_LENGTH = 4096
MAX_ENTITIES = 100
_GAP = len("\n\n")
_ELLIPSIS = "…"


def fits(document: Document, limit: int = MAX_LENGTH) -> bool:
    return len(to_plain(document)) <= limit and sum(map(_entities, document)) <= MAX_ENTITIES


def pages(document: Document, limit: int = MAX_LENGTH) -> tuple[Document, ...]:
    """The whole document as messages, cut between steps or paragraphs where it can be."""
    if fits(document, limit):
        return (document,)
    done: list[Document] = []
    page: list[Block] = []
    room, entities = limit, MAX_ENTITIES
    for block in document:
        rest: Block | None = block
        while rest is not None:
            head, rest = _split(rest, room, entities, force=not page)
            if head is not None:
                page.append(head)
                room -= len(block_text(head)) + _GAP
                entities -= _entities(head)
            if rest is not None:
                done.append(tuple(page))
                page, room, entities = [], limit, MAX_ENTITIES
    return tuple(page for page in (*done, tuple(page)) if to_plain(page).strip())


def shortened(document: Document, limit: int = MAX_LENGTH) -> Document:
    """One message. Middle steps go first, so that the answer and the reading stay."""
    if fits(document, limit):
        return document
    blocks = list(document)
    for place in sorted(range(len(blocks)), key=lambda place: -len(block_text(blocks[place]))):
        block, excess = blocks[place], len(to_plain(tuple(blocks))) - limit
        if excess > 0 and isinstance(block, Monospace):
            blocks[place] = _without_middle(block, excess)
    if fits(tuple(blocks), limit):
        return tuple(blocks)
    first = pages(tuple(blocks), limit - _GAP - len(_ELLIPSIS))[:1]
    return (*(first[0] if first else ()), Paragraph((_ELLIPSIS,)))


def _without_middle(block: Monospace, excess: int) -> Monospace:
    """Keeps the opening sections that fit, and the last one, which holds the result."""
    if len(block.sections) < 3:
        return block
    *kept, last = block.sections
    excess += len(_ELLIPSIS) + 1
    while len(kept) > 1 and excess > 0:
        excess -= len(kept.pop()) + 1
    return replace(block, sections=(*kept, _ELLIPSIS, last))


def _entities(block: Block) -> int:
    if isinstance(block, Monospace):
        return 1
    return sum(isinstance(part, Styled) for part in block.parts)


def _split(
    block: Block, room: int, entities: int, force: bool
) -> tuple[Block | None, Block | None]:
    """What goes on this page, and what is left. `force` says that the page is still empty."""
    if len(block_text(block)) <= room and _entities(block) <= entities:
        return block, None
    if isinstance(block, Paragraph):
        return _split_paragraph(block, room, entities) if force else (None, block)
    count, used = 0, -1
    for section in block.sections if entities else ():
        used += len(section) + 1
        if used > room:
            break
        count += 1
    head, tail = block.sections[:count], block.sections[count:]
    if not head and not force:
        return None, block
    if not head:
        start, end = _cut(tail[0], room)
        head, tail = (start,), (end, *tail[1:])
    return replace(block, sections=head), replace(block, sections=tail)


def _split_paragraph(block: Paragraph, room: int, entities: int) -> tuple[Block, Block]:
    head: list[str | Styled] = []
    parts: Iterator[str | Styled] = iter(block.parts)
    for part in parts:
        text = part_text(part)
        entities -= isinstance(part, Styled)
        if entities >= 0 and len(text) <= room:
            head.append(part)
            room -= len(text)
        elif head and isinstance(part, Styled):
            return Paragraph(tuple(head)), Paragraph((part, *parts))
        else:
            start, end = (
                piece if isinstance(part, str) else replace(part, text=piece)
                for piece in _cut(text, room)
            )
            return Paragraph((*head, start)), Paragraph((end, *parts))
    return block, Paragraph(())


def _cut(text: str, room: int) -> tuple[str, str]:
    """At the last line break that fits, else at the last space, else anywhere."""
    for separator in "\n ":
        if (place := text.rfind(separator, 0, room + 1)) > 0:
            return text[:place], text[place + 1 :]
    return text[:room], text[room:]

"""A document as plain text."""

from bot.render.markup import Block, Document, Monospace, Styled


def to_plain(document: Document) -> str:
    return "\n\n".join(text for block in document if (text := block_text(block)))


def block_text(block: Block) -> str:
    if isinstance(block, Monospace):
        return "\n".join(block.sections)
    return "".join(map(part_text, block.parts))


def part_text(part: str | Styled) -> str:
    return part if isinstance(part, str) else part.text

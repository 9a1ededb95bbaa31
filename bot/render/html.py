"""A document as Telegram's HTML."""

from bot.render.markup import Block, Document, Monospace, Styled
from bot.render.paging import MAX_ENTITIES, MAX_LENGTH, shortened
from bot.render.plain import block_text

_TAGS = {"bold": "b", "italic": "i", "code": "code", "spoiler": "tg-spoiler"}


def to_html(document: Document, limit: int = MAX_LENGTH) -> str:
    """One message, or with a lower limit a caption. To lose nothing, print each of `pages`."""
    html = _blocks(document)
    is_small = len(html) <= limit and html.count("</") <= MAX_ENTITIES
    return html if is_small else _blocks(shortened(document, limit))


def _blocks(document: Document) -> str:
    return "\n\n".join(filter(None, map(_block, document)))


def _block(block: Block) -> str:
    if not isinstance(block, Monospace):
        return "".join(map(_part, block.parts))
    if not (text := _escape(block_text(block))):
        return ""
    # The Bot API allows no code inside a quote, so folded lines give up their fixed width.
    return f"<blockquote expandable>{text}</blockquote>" if block.folded else f"<pre>{text}</pre>"


def _part(part: str | Styled) -> str:
    if isinstance(part, str):
        return _escape(part)
    tag = _TAGS[part.style]
    return f"<{tag}>{_escape(part.text)}</{tag}>" if part.text else ""


def _escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")

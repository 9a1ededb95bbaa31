"""A document as Telegram's HTML."""

from bot.render.markup import Block, Document, Monospace, Styled
from bot.render.paging import MAX_LENGTH, shortened
from bot.render.plain import block_text

_TAGS = {"bold": "b", "italic": "i", "code": "code", "spoiler": "tg-spoiler"}


def to_html(document: Document, limit: int = MAX_LENGTH) -> str:
    """One message, or with a lower limit a caption. To lose nothing, print each of `pages`."""
    return "\n\n".join(_block(block) for block in shortened(document, limit) if block_text(block))


def _block(block: Block) -> str:
    if not isinstance(block, Monospace):
        return "".join(map(_part, block.parts))
    text = _escape(block_text(block))
    # The Bot API allows no code inside a quote, so folded lines give up their fixed width.
    return f"<blockquote expandable>{text}</blockquote>" if block.folded else f"<pre>{text}</pre>"


def _part(part: str | Styled) -> str:
    if isinstance(part, str):
        return _escape(part)
    tag = _TAGS[part.style]
    return f"<{tag}>{_escape(part.text)}</{tag}>" if part.text else ""


def _escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")

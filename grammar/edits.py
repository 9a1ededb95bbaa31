"""Pieces of a question to quote, and corrected copies of it to offer as choices."""

from grammar.errors import Span


def replaced(text: str, span: Span, *replacements: str) -> tuple[str, ...]:
    return tuple(f"{text[: span[0]]}{new}{text[span[1] :]}" for new in replacements)


def without(text: str, *spans: Span) -> tuple[str, ...]:
    """One copy for each span, with that span left out."""
    return tuple(replaced(text, span, " ")[0] for span in spans)


def said(text: str, span: Span) -> str:
    return text[span[0] : span[1]].lower()


def said_before(text: str, span: Span) -> str:
    """The last few words that lead up to a span, filler included."""
    return said(text, (max(span[0] - 20, 0), span[0]))


def quoted(text: str, span: Span) -> str:
    words = " ".join(text[span[0] : span[1]].split())
    return f"“{words if len(words) <= 40 else words[:39] + '…'}”"

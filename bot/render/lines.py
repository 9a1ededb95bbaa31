"""Lays out one step of working for the width of a phone."""

from collections.abc import Iterable

WIDTH = 36
INDENT = "   "
_OPERATORS = frozenset("+−×÷^")
# A longer left side gets a line to itself, as the rest would have no room beside it.
_WIDEST_SYMBOL = 6


def step_text(number: int, title: str, sides: list[str], notes: Iterable[str]) -> str:
    """A numbered title, the sides of an equation joined by "=", and notes below them."""
    lines = wrap_words(f"{number}. {title}", "", INDENT)
    lines += _equation_lines(sides) if sides else []
    for note in notes:
        lines += wrap_words(note, INDENT, INDENT)
    return "\n".join(lines)


def _equation_lines(sides: list[str]) -> list[str]:
    whole = INDENT + " = ".join(sides)
    if len(whole) <= WIDTH:
        return [whole]
    first, *rest = sides
    if len(first) <= _WIDEST_SYMBOL and rest:
        margin = INDENT + " " * len(first)
        lines = _wrap_arithmetic(rest.pop(0), f"{INDENT}{first} = ")
    else:
        margin = INDENT + " "
        lines = _wrap_arithmetic(first, INDENT)
    for side in rest:
        lines += _wrap_arithmetic(side, margin + " = ")
    return lines


def wrap_words(text: str, opening: str, margin: str) -> list[str]:
    lines = []
    for row in text.split("\n"):
        first, *words = row.split(" ")
        line = opening + first
        for word in words:
            if len(line) + 1 + len(word) > WIDTH:
                lines.append(line)
                line = margin + word
            else:
                line += " " + word
        lines.append(line)
    return lines


def _wrap_arithmetic(text: str, opening: str) -> list[str]:
    lines = []
    margin = " " * len(opening)
    while len(opening) + len(text) > WIDTH and (cut := _best_cut(text, WIDTH - len(opening))):
        lines.append(opening + text[:cut])
        text, opening = text[cut:].lstrip(), margin
    return [*lines, opening + text]


def _best_cut(text: str, room: int) -> int:
    """Where to break: before an operator, outside brackets, and as late as fits."""
    best, best_rank, depth = 0, None, 0
    for place, character in enumerate(text):
        if place > room and best:
            break
        depth += (character == "(") - (character == ")")
        if character in " ^" and place > 1:
            after = "^" if character == "^" else text[place + 1 : place + 2]
            rank = (after in _OPERATORS, -depth, after in ("+", "−"), after != "^")
            if best_rank is None or rank >= best_rank:
                best, best_rank = place, rank
    return best

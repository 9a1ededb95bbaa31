"""Lays out one step of working for the width of a phone."""

import re
from collections.abc import Iterable

WIDTH = 36
_INDENT = "   "
_OPERATORS = frozenset("+−×÷^")
# An arrow or an equals sign stays with what it leads to.
_BREAK = re.compile("(?<![→=]) ")
_BEFORE_SIGN = re.compile(" (?=[+−] )")
# A longer left side gets a line to itself, as the rest would have no room beside it.
_WIDEST_SYMBOL = 6


def step_text(number: int, title: str, sides: list[str], notes: Iterable[str]) -> str:
    """A numbered title, the sides of an equation joined by "=", and notes below them."""
    lines = wrap_words(f"{number}. {title}", "", _INDENT)
    lines += _equation_lines(sides) if sides else []
    for note in notes:
        lines += wrap_words(note, _INDENT, _INDENT)
    return "\n".join(lines)


def _equation_lines(sides: list[str]) -> list[str]:
    whole = _INDENT + " = ".join(sides)
    if len(whole) <= WIDTH:
        return [whole]
    first, *rest = sides
    if len(first) <= _WIDEST_SYMBOL and rest:
        margin = _INDENT + " " * len(first)
        lines = _wrap_arithmetic(rest.pop(0), f"{_INDENT}{first} = ")
    else:
        margin = _INDENT + " "
        lines = _wrap_arithmetic(first, _INDENT)
    for side in rest:
        lines += _wrap_arithmetic(side, margin + " = ")
    return lines


def wrap_words(text: str, opening: str, margin: str) -> list[str]:
    if len(opening) + len(text) <= WIDTH and "\n" not in text:
        return [opening + text]
    lines = []
    for row in text.split("\n"):
        first, *words = _BREAK.split(row)
        line = opening + first
        for word in words:
            if len(line) + 1 + len(word) > WIDTH:
                lines.append(line)
                line = margin + _INDENT * word.startswith("→") + word
            else:
                line += " " + word
        lines.append(line)
    return lines


def _wrap_arithmetic(text: str, opening: str) -> list[str]:
    """Whole terms share a line. The rest of a broken one is set in, and has its line to itself."""
    if len(opening) + len(text) <= WIDTH:
        return [opening + text]
    margin, terms = " " * len(opening), _terms(text)
    inset = margin + "  " * (len(terms) > 1)
    lines, is_open = list[str](), False
    for term in terms:
        if is_open and len(lines[-1]) + 1 + len(term) <= WIDTH:
            lines[-1] += " " + term
        else:
            pieces = _wrap_term(term, margin if lines else opening, inset)
            lines, is_open = lines + pieces, len(pieces) == 1
    return lines


def _terms(text: str) -> list[str]:
    """Cut before each plus or minus that is outside all brackets."""
    terms: list[str] = []
    for piece in _BEFORE_SIGN.split(text):
        if terms and terms[-1].count("(") > terms[-1].count(")"):
            terms[-1] += " " + piece
        else:
            terms.append(piece)
    return terms


def _wrap_term(text: str, opening: str, margin: str) -> list[str]:
    lines = []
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

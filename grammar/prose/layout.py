"""What is story, what is boilerplate, and which questions and parts there are."""

import re
from dataclasses import dataclass, replace
from itertools import product

from grammar.prose.marks import Mark, boundary, split
from grammar.prose.passage import Passage

_PART_SIGN = "§"
_MARKER = re.compile(
    r"(?<![^\s,;:?.])(?<!\b[a-z]\.)(?:\(([a-h]|i{1,3}|iv|v)\)|([a-h]|i{1,3}|iv)[.)](?=[\s$£€]))",
    re.I,
)
_BARE_MARKER = re.compile(r"(?<!\S)([A-H])():?(?= +[$£€₹]?\d[\d,.]*%?\s*(?:$|[B-H]:? ))")
_SERIES = (list("abcdefgh"), ["i", "ii", "iii", "iv", "v"])
_CLOSERS = {"(": ")", "[": "]"}
_NOT_A_GLOSS = ("QUANTITY", "FREQUENCY", "BOILERPLATE", "STOP", ")")
_TELLING = (
    *("PERCENT", "TIME", "PERIOD", "FREQUENCY", "FRACTION", "ASKING", "ORDER", "PART"),
    *("TELLING", "REAL", "BEGIN", "NOW", "FIRST", "EFFECTIVE", "YEAR_OF_360", "OTHER_METHOD"),
)
_MOMENTS = ("ORDINAL", "PERIOD", "TIME")
_FACTS = ("QUANTITY", "FREQUENCY", "CONTINUOUS", "SIMPLE", "IN_ADVANCE", "IN_ARREARS")


Marks = list[Mark]


@dataclass(frozen=True, slots=True)
class Question:
    """One thing asked. `tellings` are the stories that it may belong to, likeliest first."""

    part: str | None
    tellings: list[Marks]


def sign_parts(text: str) -> tuple[str, list[str]]:
    """The text with a sign in place of each of (a), (b), …, at the same length; and the letters."""
    for markers, series in product((_MARKER, _BARE_MARKER), _SERIES):
        found: list[re.Match[str]] = []
        for marker in markers.finditer(text):
            if [(marker[1] or marker[2]).lower()] == series[len(found) : len(found) + 1]:
                found.append(marker)
        if len(found) > 1:
            for marker in found:
                text = (
                    text[: marker.start()] + _PART_SIGN.ljust(len(marker[0])) + text[marker.end() :]
                )
            return text, series[: len(found)]
    return text, []


def without_boilerplate(marks: Marks) -> Marks:
    """Without a leading exercise number, rounding instructions and quoted table values."""
    if len(marks) > 2 and "NUMBER" in marks[0] and marks[1].any_of("STOP", ")"):
        marks = marks[2:]
    marks = [
        mark
        for sentence in split(_without_insertions(marks), "STOP")
        if not (_quotes_a_table(sentence) or _asks_yes_or_no(sentence) or _says_how(sentence))
        for mark in sentence
    ]
    kept: Marks = [boundary(0)]
    closers: tuple[str, ...] = ()
    for at, mark in enumerate(marks):
        if closers:
            if mark.any_of(*closers) or "STOP" in mark:
                kept += [mark] if "STOP" in mark else []
                closers = ()
        elif _opens_boilerplate(kept[-1], marks[at : at + 12]):
            opener = next((sign for sign in _CLOSERS if sign in kept[-1]), None)
            has_power = any("^" in other for other in marks[at : at + 12])
            closers = (_CLOSERS[opener],) if opener and not has_power else ("STOP", "]")
            kept = kept[: -1 if opener else None]
        else:
            kept.append(mark)
    return [*kept, boundary(kept[-1].end)]


def _without_insertions(marks: Marks) -> Marks:
    """Without "to the nearest 0.1%", or the brackets and commas around a word or two, or none."""
    kept: Marks = []
    for mark in marks:
        opened = next((n for n in (1, 2, 3) if len(kept) >= n and "(" in kept[-n]), 0)
        rounds = kept and "NEAREST" in kept[-1] and mark.any_of("QUANTITY", "UNIT")
        if rounds or (kept and "," in mark and "," in kept[-1]):
            kept.pop()
        elif ")" in mark and opened and not any(m.any_of(*_NOT_A_GLOSS) for m in kept[-opened:]):
            del kept[-opened]
        else:
            kept.append(mark)
    return kept


def _asks_yes_or_no(sentence: Marks) -> bool:
    """As "Is this a simple or a general annuity?" does, with no fact of its own."""
    tells = any(mark.any_of("QUANTITY", "FREQUENCY", "ASKING", "ORDER", "IF") for mark in sentence)
    return "AUXILIARY" in sentence[0] and "?" in sentence[-1] and not tells


def _says_how(sentence: Marks) -> bool:
    """As "Use a TI-84" and "See Example 3" do, with no fact of their own."""
    words = [mark for mark in sentence if not mark.any_of("(", ")", "[", "]")]
    sums = [mark for mark in words if "MONEY" in mark]
    if not words or any(mark.value != 1 for mark in sums):
        return False
    names_tables = bool(sums) and words[0].any_of("pv", "fv")  # "(FV of $1, PV of $1)"
    tells = any(mark.any_of(*_TELLING) for mark in words)
    return ("INSTRUCTION" in words[0] or names_tables) and not tells


def _quotes_a_table(sentence: Marks) -> bool:
    """As in "The present value of 1 for 5 periods at 9% is 0.64993"."""
    labels = Passage(sentence).labels
    of_one = any(mark.kind in ("NUMBER", "MONEY") and mark.value == 1 for mark in sentence)
    named = not labels.isdisjoint(("factor", "factors")) or (of_one and "MONEY_NOUN" in labels)
    return named and "FACTOR" in labels and labels.isdisjoint(("ASKING", "ORDER"))


def _opens_boilerplate(before: Mark, ahead: Marks) -> bool:
    if not before.any_of("BREAK", "["):
        return False
    if "BOILERPLATE" in ahead[0]:
        return True
    clause = split(ahead, "STOP")[0]
    quotes_a_factor = any(
        mark.any_of("^", "log", "antilog", "pvif", "pvifa", "fvif", "fvifa") for mark in clause
    )
    asks = any(mark.any_of("ASKING", "ORDER") for mark in clause)
    return quotes_a_factor and not asks and (ahead[0].any_of("HINT") or "[" in before)


def questions(marks: Marks, letters: list[str]) -> list[Question]:
    stem, *parts = _parts(marks)
    if not parts:
        return _asked_in(marks)
    tail = _cut_tail(parts, asked="ASK" in Passage(stem).labels)
    found = []
    for at, (letter, part) in enumerate(zip(letters, parts, strict=False)):
        own = [*stem, *part, *tail, boundary(marks[-1].end)]
        asks = [mark for mark in part if "ASK" in mark]
        if not asks and "ASK" not in Passage(stem).labels:
            continue
        earlier, timeless = (
            [mark for other in parts[:at] for mark in (*retold(other), boundary(0))]
            for retold in (_unasked, _without_its_moment)
        )
        for question in _asked_in(own) if not asks else [_only(own, ask) for ask in asks]:
            whole = question.tellings[0]
            alone = _stands_alone(part)
            retellings = [earlier, timeless] if alone else [earlier]
            tellings = [
                [*whole[: len(stem)], *told, *whole[len(stem) :]]
                for told in (retellings if asks and at else ())
            ]
            # Payments that an earlier part names go on, unless this part has sums of its own.
            bound = any("PAYMENT" in m for m in earlier) and not any("MONEY" in m for m in part)
            bound = bound or not alone
            found.append(Question(letter, tellings if tellings and bound else [*tellings, whole]))
    return found


def without_choices(marks: Marks) -> Marks | None:
    """The stem alone, where the parts may be the answers of a multiple-choice question."""
    stem, *parts = _parts(marks)
    counts = [sum("QUANTITY" in mark for mark in part) for part in parts]
    asks = any("ASK" in mark for part in parts for mark in part)
    short = all(len(part) <= 5 for part in parts)
    return [*stem, boundary(0)] if parts and max(counts) == 1 and short and not asks else None


def _parts(marks: Marks) -> list[Marks]:
    return [[mark for mark in run if "PART" not in mark] for run in split(marks, "PART")]


def _cut_tail(parts: list[Marks], *, asked: bool) -> Marks:
    """Take from the last part what is said of all: "(a) 5% (b) 6% compounded monthly"."""
    last = parts[-1]
    end = next((at + 1 for at, mark in enumerate(last) if "STOP" in mark), len(last))
    if any("ASK" in mark for mark in last[end:]):
        return []
    if asked and not any("ASK" in mark for mark in last):
        facts = [at for at, mark in enumerate(last[:end]) if mark.any_of(*_FACTS)]
        count = sum(mark.any_of(*_FACTS) for mark in parts[0])
        end = facts[count - 1] + 1 if 0 < count < len(facts) else end
    parts[-1] = last[:end]
    return last[end:]


def _asked_in(marks: Marks) -> list[Question]:
    return [_only(marks, mark) for mark in marks if "ASK" in mark]


def _only(marks: Marks, ask: Mark) -> Question:
    """The story as it stands for one question: later questions are no part of it."""
    sentences = split(marks, "STOP")
    at = next(at for at, sentence in enumerate(sentences) if ask in sentence)
    rest = _one_ask(sentences[at], ask)
    rest += [m for s in sentences[at + 1 :] if not any("ASK" in mark for mark in s) for m in s]
    whole, timeless = (
        [*(mark for sentence in sentences[:at] for mark in retold(sentence)), *rest]
        for retold in (_unasked, _without_its_moment)
    )
    alone = timeless != whole and _stands_alone(sentences[at])
    return Question(None, [whole, timeless] if alone else [whole])


def _stands_alone(question: Marks) -> bool:
    """Not so "how much five years later?", or "how much interest has he paid?"."""
    labels = Passage(question).labels
    of_a_stretch = not labels.isdisjoint(("INTEREST", "PRINCIPAL"))
    placed = not labels.isdisjoint(("IN_ALL", "MONEY", "PERCENT", *_MOMENTS))
    return labels.isdisjoint(("THEN", "later", "MORE", "STAGE")) and (placed or not of_a_stretch)


def _one_ask(sentence: Marks, ask: Mark) -> Marks:
    """ "Find the amount and the interest on $500" without the noun of the other question."""
    kept: Marks = []
    dropping = False
    for mark in sentence:
        if "ASK" in mark:
            dropping = mark is not ask
        elif mark.any_of("PREPOSITION", "BREAK", "QUANTITY"):
            dropping = False
        if not dropping or mark.any_of("FREQUENCY", "SIMPLE", "COMPOUND_INTEREST"):
            kept.append(_hushed(mark) if dropping else mark)
    return kept


def _hushed(mark: Mark) -> Mark:
    labels = mark.labels & {"SIMPLE", "COMPOUND_INTEREST"}
    return replace(mark, labels=labels) if labels else mark


def _unasked(marks: Marks) -> Marks:
    return [mark for mark in marks if "ASK" not in mark]


def _without_its_moment(marks: Marks) -> Marks:
    """An earlier question's "after the 12th payment" need not hold for the next question."""
    kept: Marks = []
    for sentence in split(marks, "STOP"):
        own = any("ASK" in mark for mark in sentence) and not any(
            mark.any_of("MONEY", "PERCENT") for mark in sentence
        )
        kept += [m for m in _unasked(sentence) if not (own and m.any_of(*_MOMENTS))]
    return kept

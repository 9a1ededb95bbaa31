"""Whether an annuity's payments build a fund up or pay a sum down."""

from grammar.prose.cues import Strength
from grammar.prose.draft import Draft, require
from grammar.query import Find

FUTURES = (Find.FUTURE, Find.REAL_FUTURE)


def is_saving(draft: Draft, find: Find, *, has_present: bool, has_future: bool) -> bool:
    """Where the sums leave no choice, the verbs must agree with them."""
    story = draft.story
    way, strength = _way(draft)
    starts, ends = has_present or find is Find.PRESENT, has_future or find in FUTURES
    if draft.has("final") and "SINKING" not in story.labels:
        require(way != "in" and starts and draft.is_plain("final"))
        return False
    if starts == ends:
        _check_verbs_decide(draft, find, way, has_sums=starts)
        return way == "in"

    agrees = way == ("in" if ends else "out")
    lone_payment = not (has_present or has_future)
    if lone_payment:
        strongest = story.asks()[0].strength
        by_verbs = agrees and (strength > Strength.HINT or story.shows("forever"))
        require(draft.asked.strength == strongest if strongest > Strength.HINT else by_verbs)
        require(not (ends and way != "in" and story.shows("loan")))
    elif way is None:
        require(all(map(draft.is_plain, ("present", "price", "future"))))
    held = ends and story.shows("asks_what_is_held")
    plainly_asked = lone_payment and (draft.asked.strength is Strength.SURE or held)
    if way and not agrees and not plainly_asked:
        require(strength < Strength.LIKELY)
        draft.doubt += 2
    return ends


def _way(draft: Draft) -> tuple[str | None, Strength]:
    story = draft.story
    if "SINKING" in story.labels:
        return "in", Strength.SURE
    payer = draft.mark("payment") or story.ask
    way = story.clear_best("direction", payer)
    return way, story.options("direction", payer)[0].strength if way else Strength.POSSIBLE


def _check_verbs_decide(draft: Draft, find: Find, way: str | None, *, has_sums: bool) -> None:
    """With a sum at both ends, or at neither, only the wording tells which way the payments go."""
    story = draft.story
    require(draft.asked.strength == story.asks()[0].strength)
    require(draft.is_plain("future") or (way == "in" and draft.is_plain("present")))
    if way is None:
        require(find is not Find.INTEREST and (find is Find.PRESENT or not has_sums))
    if way != "in" and (future := draft.mark("future")):
        require(story.best("closing", future))
    if find is Find.PRESENT:
        require(draft.value("future") != draft.value("payment"))  # the payment, named again
    require(not (way == "out" and find in FUTURES and story.shows("loan")))

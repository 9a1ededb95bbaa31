"""Questions of a project's worth, asked of payments that never end."""

from dataclasses import replace

from grammar.prose.draft import Draft, require
from grammar.prose.frames.annuity import annuity
from grammar.query import Annuity


def endless_return(draft: Draft) -> Annuity:
    """The IRR of a perpetuity is its rate."""
    require(draft.story.shows("forever"))
    draft.ask_instead("rate")
    return annuity(draft)


def endless_project(draft: Draft) -> Annuity:
    """No list of flows holds a perpetuity, but its present value can be set against a cost."""
    cost = draft.agreed(draft.value("present"), draft.value("price"))
    require(cost is not None and draft.story.shows("forever"))
    facts = draft.facts
    draft.facts = tuple(fact for fact in facts if fact.role not in ("present", "price"))
    draft.ask_instead("present")
    query = replace(annuity(draft), cost=cost)
    draft.facts = facts
    draft.ask_back("I can give the present value, with the NPV beside it. Will that do?")
    return query

"""Of all the ways to give each quantity a role, keep those that make a whole problem.

A way's regret is how far its roles fall short of each quantity's strongest cue. Ways are tried
in order of regret, and the search is bounded, so its time does not grow with the story.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from grammar.errors import Fact
from grammar.prose.cues import Strength
from grammar.prose.draft import Draft, Gap, Misfit
from grammar.prose.frames import Frame, frames_for
from grammar.prose.passage import Option
from grammar.prose.story import Story
from grammar.query import Query

_MOST_REGRET_EACH = 2
_MOST_REGRET = 2
_MOST_QUANTITIES = 14  # more can only be a list of cash flows
_MOST_DRAFTS = 60  # at one level of regret
_MOST_STEPS = 3000
_SHARED_ROLES = {"aside", "point", "nth"}


@dataclass(slots=True)
class Findings:
    """The best whole problems, one for each query; and else the best that lacks one fact."""

    problems: dict[Query, Draft] = field(default_factory=dict)
    doubtful: dict[Query, int] = field(default_factory=dict)  # too weak to answer, by regret
    regret: int = _MOST_REGRET
    gap: tuple[Draft, Fact] | None = None

    def queries(self) -> list[Query]:
        """The best, with any that is as well cued but too weak to stand alone."""
        close = [query for query, regret in self.doubtful.items() if regret <= self.regret]
        return list(dict.fromkeys([*self.problems, *close]))

    def attempt(self, frame: Frame, draft: Draft, regret: int) -> None:
        try:
            query = frame(draft)
        except Gap as gap:
            if self.gap is None and regret <= 1 and not draft.leftovers():
                self.gap = (draft, gap.fact)
            return
        except Misfit:
            return
        regret += draft.doubt + _guesses(draft)
        if draft.leftovers() or regret > self.regret:
            return
        if _is_a_toss_up(draft):
            self.doubtful.setdefault(query, regret)
            return
        if regret < self.regret:
            self.problems.clear()
        self.regret = regret
        self.problems.setdefault(query, draft)


def search(story: Story) -> Findings:
    findings = Findings()
    asks = story.asks()
    choices = [asks, *map(story.roles, story.quantities)]
    if not all(choices):
        return findings
    if len(story.quantities) <= _MOST_QUANTITIES:
        for regret in range(_MOST_REGRET + 1):
            if regret > findings.regret:
                break
            for asked, *facts in islice(_ways(choices, regret), _MOST_DRAFTS):
                for frame in frames_for(story, asked.role):
                    findings.attempt(frame, Draft(story, asked, tuple(facts)), regret)
    if not findings.problems or findings.regret > 1:
        strongest = tuple(options[0] for options in choices[1:])
        for asked in asks:
            cued = asked.strength == asks[0].strength > Strength.HINT
            for frame in frames_for(story, asked.role, listed=True) if cued else ():
                findings.attempt(frame, Draft(story, asked, strongest), 1)
    return findings


def _guesses(draft: Draft) -> int:
    """One sum, or the ask, may get its role by elimination. Each further one counts against."""
    options = [draft.asked, *draft.sums()]
    weak = sum(option.strength < Strength.LIKELY for option in options)
    return 2 * max(0, weak - 1)


def _is_a_toss_up(draft: Draft) -> bool:
    """A question that says little is settled only by sums whose roles are beyond doubt."""
    story, asked = draft.story, draft.asked
    if asked.strength < Strength.SURE and _may_be_given(draft):
        return True
    if asked.strength >= Strength.LIKELY:
        return False
    if story.shows("asks_of_something_else") or story.shows("asks_in_strange_words"):
        return True
    unsure = asked.strength is Strength.POSSIBLE or asked.strength < story.asks()[0].strength
    if asked.role == "payment" and unsure and _hides_a_total(draft):
        return True
    sums = [fact for fact in draft.sums() if fact.role not in ("aside", "flow")]
    for fact in sums:
        rivals = [o.role for o in story.roles(fact.mark) if o.strength >= fact.strength]
        if fact.strength < Strength.LIKELY or (asked.role in rivals and fact.role != "payment"):
            return True
    return len({fact.mark.value for fact in sums}) > 1 and asked.strength < Strength.HINT


def _may_be_given(draft: Draft) -> bool:
    """Whether the sum taken for a perpetuity's payment could as well be the fund asked for."""
    return bool(draft.story.shows("forever")) and any(
        option.role == draft.asked.role and option.strength >= fact.strength
        for fact in draft.sums()
        if fact.role == "payment"
        for option in draft.story.roles(fact.mark)
    )


def _hides_a_total(draft: Draft) -> bool:
    """Whether a question with no word for the payment may be after what the payments come to."""
    story = draft.story
    given = any(o.role == "payment" for fact in draft.sums() for o in story.roles(fact.mark))
    outranked = story.asks()[0].strength > Strength.HINT and not story.shows("unsized_income")
    return given or outranked or bool(story.shows("asks_of_a_loan_at_large"))


def _ways(choices: list[list[Option]], regret: int) -> Iterator[tuple[Option, ...]]:
    """Those with just this regret in which no role has two different values."""
    stack: list[tuple[tuple[Option, ...], int]] = [((), regret)]
    for _ in range(_MOST_STEPS):
        if not stack:
            return
        chosen, left = stack.pop()
        if len(chosen) == len(choices):
            if not left:
                yield chosen
            continue
        options = choices[len(chosen)]
        for option in reversed(options):
            cost = options[0].strength - option.strength
            if cost <= min(left, _most_regret(options[0])) and not _clashes(option, chosen[1:]):
                stack.append(((*chosen, option), left - cost))


def _most_regret(strongest: Option) -> int:
    return 0 if strongest.strength is Strength.SURE else _MOST_REGRET_EACH


def _clashes(option: Option, chosen: tuple[Option, ...]) -> bool:
    mark = option.mark
    return option.role not in _SHARED_ROLES and any(
        other.role == option.role
        and (other.mark.value, other.mark.years) != (mark.value, mark.years)
        for other in chosen
    )

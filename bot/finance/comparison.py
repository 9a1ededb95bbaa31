"""Two offers, weighed by their present values."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal, DecimalException

from bot.finance.expression import Figure, Unit
from bot.finance.roots import refine
from bot.finance.roots.budget import Budget
from bot.finance.solution import Phrase, Refusal, Solution, Working, percent
from bot.finance.wording import rate_words
from grammar.query import Annuity, CashFlows, Comparison, Query, SingleSum

Offer = SingleSum | Annuity | CashFlows
Solver = Callable[[Query], Solution]

# In percent. None is zero, where a perpetuity has no value; 0.0001 stands in for it.
_TRIAL_RATES = (
    "-90 -50 -25 -10 -5 -2 -1 0.0001 0.01 0.1 0.5 1 2 3 4 5 6 7 8 9 10 12 14 16 18 20 "
    "25 30 35 40 50 60 80 100 150 200 300 500 1000 10000"
)
_HALF_A_CENT = Decimal("0.005")
_MOST_TRIALS = 45
_FLIP_PLACES = 18


def solve_comparison(query: Comparison, solve: Solver) -> Solution:
    work = Working()
    first, second = _value(work, "A", query.first, solve), _value(work, "B", query.second, solve)
    better, worse = (first, second) if first.value >= second.value else (second, first)
    name, other = ("A", "B") if better is first else ("B", "A")
    lead = work.step("compare", f"{name} less {other}", "Lead", better - worse, Unit.MONEY)
    rated = query.first if query.first.rate is not None else query.second
    at_rate = (
        Phrase("") if rated.rate is None else " at " + rate_words(rated.rate, rated.compounding)
    )
    if lead.value < _HALF_A_CENT:
        meaning = Phrase("The two are worth the same today") + at_rate + "."
    else:
        which = "first" if better is first else "second"
        meaning = Phrase(f"{name}, the {which}, is worth {{}} more today than {other}", lead)
        meaning += at_rate + f". Take {name} if you receive it, and {other} if you pay it."
        if rated.rate is not None:
            _note_flips(work, query, solve, rated.rate, name, other)
    currency = query.first.currency or query.second.currency
    return replace(work.solution(query, meaning, better), currency=currency)


def _value(work: Working, name: str, offer: Offer, solve: Solver) -> Figure:
    """Copy one offer's working under its name, and return its present value."""
    symbol = f"PV({name})"
    if (amount := _sum_now(offer)) is not None:
        now = work.given(name, amount, Unit.MONEY, f"{name}: sum now")
        return work.step(
            "discount", f"{name}: a sum now needs no discount", symbol, now, Unit.MONEY
        )
    solution = solve(offer)
    for figure in (*solution.givens, *(step.result for step in solution.steps)):
        figure.label = f"{name}: {figure.label}"
    work.givens += solution.givens
    work.steps += (replace(step, title=f"{name}: {step.title}") for step in solution.steps)
    solution.answers[0].symbol = symbol
    return solution.answers[0]


def _sum_now(offer: Offer) -> Decimal | None:
    if isinstance(offer, SingleSum) and offer.term is not None and not offer.term.count:
        return offer.future
    return None


def _note_flips(
    work: Working, query: Comparison, solve: Solver, rate: Decimal, winner: str, loser: str
) -> None:
    """Name the nearest rate on each side at which the other offer takes the lead."""
    budget = Budget()

    def worth(offer: Offer, trial: Decimal) -> Decimal:
        now = _sum_now(offer)
        return solve(replace(offer, rate=trial)).answers[0].value if now is None else now

    def gap(trial: Decimal) -> Decimal:
        budget.check()
        return worth(query.first, trial) - worth(query.second, trial)

    trials = [Decimal(text) / 100 for text in _TRIAL_RATES.split()]
    sides = {
        "above": [trial for trial in trials if trial > rate],
        "below": [trial for trial in reversed(trials) if trial < rate],
    }
    try:
        flips = {side: _first_flip(gap, rate, iter(rates)) for side, rates in sides.items()}
        budget.check()
    except (Refusal, DecimalException):
        work.note("The search for a rate that flips the verdict passed the time limit.")
        return
    for side, flip in flips.items():
        if flip is not None:
            work.note(
                f"It flips at {{}}: just {side} that rate, {loser} is worth more.", percent(flip)
            )
    if all(flip is None for flip in flips.values()):
        work.note(
            f"{winner} stays ahead at each rate tried, from {{}} to {{}}, where both have a value.",
            percent(trials[0]),
            percent(trials[-1]),
        )


def _first_flip(
    gap: Callable[[Decimal], Decimal], start: Decimal, trials: Iterator[Decimal]
) -> Decimal | None:
    """Walks away from `start`. Where an offer loses its value, it closes in on that edge."""
    leads, last = gap(start) > 0, start
    edge: Decimal | None = None
    for _ in range(_MOST_TRIALS):
        trial = next(trials, None) if edge is None else (last + edge) / 2
        if trial is None:
            break
        try:
            value = gap(trial)
        except (Refusal, DecimalException):
            edge = trial
            continue
        if value and (value > 0) != leads:
            return round(refine(gap, last, trial), _FLIP_PLACES)
        last = trial
    return None

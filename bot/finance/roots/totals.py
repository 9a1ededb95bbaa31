"""Brackets a polynomial's roots between 0 and 1, from running totals of its running totals.

Each round of totals is one round of Horner's shift from 0 < v < 1 to all positive numbers. No round
adds a change of sign, and the last leaves Descartes' bound, so after any round the changes bound
the roots. Where the polynomial itself is seen to change sign that often, every root is found.
"""

from itertools import accumulate, compress, count, cycle, pairwise
from math import sqrt
from operator import ne
from typing import NamedTuple

from bot.finance.roots.polynomial import Polynomial

# A trial costs several rounds, and rounds past these seldom tighten the bound.
_ROUNDS_TO_TRY = (4, 16, 48)


class Bracket(NamedTuple):
    """Holds one simple root. The ends are named for the polynomial's sign."""

    negative: float
    positive: float
    guess: float


def brackets(polynomial: Polynomial) -> list[Bracket] | None:
    """One for each root, in rising order; None where the totals prove nothing.

    The polynomial must not be zero at 0.
    """
    # A root just past 1 could be taken for the last bracket's own.
    if not polynomial.sure_sign(1.0):
        return None
    totals, settled = list(polynomial.coefficients), []
    degree = len(totals) - 1
    for rounds in range(1, min(degree, _ROUNDS_TO_TRY[-1]) + 1):
        totals = list(accumulate(totals))
        settled.append(totals.pop())
        if rounds in _ROUNDS_TO_TRY or rounds == degree:
            # The total at place t has about the polynomial's sign at t ÷ (t + rounds).
            places = _sign_changes(totals + settled[::-1])
            found = _proved(polynomial, [place / min(place + rounds, degree) for place in places])
            if found is not None:
                return found
    return None


def _sign_changes(totals: list[int]) -> list[float]:
    """Where they fall. A zero counts as negative, which can only loosen the bound."""
    signs = [total > 0 for total in totals]
    return list(compress(count(0.5), map(ne, signs, signs[1:])))


def _proved(polynomial: Polynomial, guesses: list[float]) -> list[Bracket] | None:
    """A bracket round each guess, if the sign does alternate from one to the next."""
    opening = 1 if polynomial.coefficients[0] > 0 else -1
    fences = [0.0]
    for (low, high), sign in zip(pairwise(guesses), cycle((-opening, opening))):
        # Roots spread evenly over the logarithm of the rate.
        fences.append(1 / (1 + sqrt((1 / low - 1) * (1 / high - 1))))
        if polynomial.sure_sign(fences[-1]) != sign:
            return None
    return [
        Bracket(low, high, guess) if sign < 0 else Bracket(high, low, guess)
        for guess, (low, high), sign in zip(
            guesses, pairwise([*fences, 1.0]), cycle((opening, -opening))
        )
    ]

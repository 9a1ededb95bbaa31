"""An oracle in exact arithmetic. Coefficients are whole, from the highest power down."""

from fractions import Fraction
from itertools import pairwise


def value_at(coefficients, x):
    return Fraction(_scaled_value(coefficients, x), x.denominator ** (len(coefficients) - 1))


def changes_sign(coefficients, low, high):
    return _scaled_value(coefficients, low) * _scaled_value(coefficients, high) < 0


def count_positive_roots(coefficients):
    """No root may be repeated."""
    at_one = not sum(coefficients)
    return _count_below_one(coefficients) + at_one + _count_below_one(coefficients[::-1])


def times(left, right):
    product = [0] * (len(left) + len(right) - 1)
    for j, a in enumerate(left):
        for k, b in enumerate(right):
            product[j + k] += a * b
    return product


def _scaled_value(coefficients, x):
    total, scale = 0, 1
    for coefficient in coefficients:
        total = total * x.numerator + coefficient * scale
        scale *= x.denominator
    return total


def _count_below_one(coefficients):
    """By Descartes' rule, halving the range until the rule is exact."""
    changes = sum(a != b for a, b in pairwise(c > 0 for c in _shifted(coefficients[::-1]) if c))
    if changes < 2:
        return changes
    lower = [coefficient << k for k, coefficient in enumerate(coefficients)]
    at_half = not sum(lower)
    return _count_below_one(lower) + at_half + _count_below_one(_shifted(lower))


def _shifted(coefficients):
    """p(x + 1)."""
    shifted = []
    for coefficient in coefficients:
        shifted = [a + b for a, b in zip([*shifted, coefficient], [0, *shifted], strict=True)]
    return shifted

"""A polynomial with whole coefficients, valued between 0 and 1: roughly, or to every digit.

Every digit comes from Horner's rule over blocks, in binary fixed point. Most products then have one
short factor, which takes half the time of the same rule in decimals.
"""

from collections.abc import Sequence
from decimal import Decimal, getcontext
from functools import cached_property
from math import ceil, isqrt, log2
from operator import mul
from sys import float_info

# Covers the truncations, a few for each coefficient.
_GUARD_BITS = 20


class Polynomial:
    """Σ coefficient·v^k, from k = 0 up."""

    def __init__(self, coefficients: Sequence[int]) -> None:
        self.coefficients = coefficients
        self._width = isqrt(2 * len(coefficients))

    def rough(self, v: float) -> tuple[float, float]:
        """The value and its slope, in floats."""
        value = slope = 0.0
        for coefficient in self._falling_floats:
            slope = slope * v + value
            value = value * v + coefficient
        return value, slope

    def sure_sign(self, v: float) -> int:
        """−1 or 1; 0 where the floats' error could hide it."""
        value = sum(self.coefficients) if v == 1 else self.rough(v)[0]
        noise = 2 * len(self.coefficients) * float_info.epsilon * self._size
        return (value > noise) - (value < -noise)

    def value(self, v: Decimal) -> Decimal:
        """Before it is rounded, its error is below the last digit that this context gives to 1."""
        bits, powers = self._powers(v)
        value = 0
        for block in self._falling_blocks:
            value = (value * powers[-1] >> bits) + sum(map(mul, block, powers))
        return Decimal(value) / powers[0]

    def precise(self, v: Decimal) -> tuple[Decimal, Decimal]:
        """The value and its slope."""
        bits, powers = self._powers(v)
        slopes = [0, *(k * power for k, power in enumerate(powers[:-1], 1))]
        # Each power carries its slope in its high bits, so that one product serves both sums.
        shift = bits + self._size.bit_length() + 1
        pairs = [(slope << shift) + power for slope, power in zip(slopes, powers, strict=True)]
        half = 1 << shift - 1
        value = slope = 0
        for block in self._falling_blocks:
            both = sum(map(mul, block, pairs))
            high = (both + half) >> shift
            slope = ((slope * powers[-1] + value * slopes[-1]) >> bits) + high
            value = (value * powers[-1] >> bits) + both - (high << shift)
        return Decimal(value) / powers[0], Decimal(slope) / powers[0]

    def _powers(self, v: Decimal) -> tuple[int, list[int]]:
        """The bits after the point, and the powers of v from 0 to a block's width."""
        bits = ceil(getcontext().prec * log2(10)) + self._size.bit_length() + _GUARD_BITS
        numerator, denominator = v.as_integer_ratio()
        factor = (numerator << bits) // denominator
        powers = [1 << bits]
        for _ in range(self._width):
            powers.append(powers[-1] * factor >> bits)
        return bits, powers

    @cached_property
    def _size(self) -> int:
        return sum(map(abs, self.coefficients))

    @cached_property
    def _falling_floats(self) -> list[float]:
        return list(map(float, reversed(self.coefficients)))

    @cached_property
    def _falling_blocks(self) -> list[Sequence[int]]:
        starts = reversed(range(0, len(self.coefficients), self._width))
        return [self.coefficients[start : start + self._width] for start in starts]

"""The precision that weights were given in, and which differences between their sums count."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from rmwis.model.arrays import Floats

_WIDEST_TIE, _NARROWEST_TIE = 1e-12, 4e-15
"""Shares of the largest sum. The first forgives any rounding; below the second, floats cannot tell sums apart."""
_DIGITS = 14
_ROUNDING = 6e-16
"""How far reading a decimal and scaling it can move it, as a share."""
_SAMPLE = 64
_LARGEST_DENOMINATOR = 10**7


def are_whole(numbers: Floats) -> bool:
    return bool((numbers == np.rint(numbers)).all())


def units_of(rows: Floats) -> Floats:
    """For each row, the largest decimal of which all its numbers are multiples, or 0 if that takes over 14 digits."""
    if rows.shape[1] > _SAMPLE:
        first = units_of(rows[:, :_SAMPLE])
        if not first.any() or ((first == 1).all() and are_whole(rows)):
            return first
    largest = np.abs(rows).max(axis=1, initial=0)
    digits = np.ceil(np.log10(np.where(largest > 0, largest, 1)))
    is_whole = (rows == np.rint(rows)).all(axis=1) & (largest < 2**53)
    shifts = 10.0 ** np.where(is_whole, 0, np.minimum(_DIGITS - digits, 300))
    shifted = np.abs(rows) * shifts[:, None]
    counts = np.rint(shifted)
    is_decimal = (np.abs(shifted - counts) <= _ROUNDING * shifted).all(axis=1)
    units = np.gcd.reduce(counts.astype(np.int64), axis=1) / shifts * is_decimal
    # Zeros are multiples of anything.
    return np.where(largest > 0, units, units.max(initial=0) or 1.0)


def tie_tolerance(largest: Floats | float, unit: Floats | float) -> Floats:
    """Sums up to `largest` that are closer than this are a tie. One `unit` (0 if none) counts up to 10^14 of them."""
    finest = np.maximum(0.4 * unit, _NARROWEST_TIE * largest)
    return np.minimum(_WIDEST_TIE * largest, np.where(np.greater(unit, 0), finest, np.inf))


@dataclass(frozen=True, eq=False)
class Precision:
    """How finely a loss form's values can be told apart.

    A form derived from another keeps it, because subtracting decimals blurs their last digits.
    """

    strides: Floats
    """A scenario's loss is its offset less a multiple of its stride; 0 where the weights have no unit."""
    step: float
    """Every loss is a multiple of this; 0 where no such number is known."""
    tolerance: float
    """Losses closer than this are a tie."""

    @classmethod
    def of(cls, weights: Floats, offset: Floats, scale: Floats, owa: Floats) -> "Precision":
        strides = units_of(weights) * scale
        largest = float(np.maximum(np.abs(offset), weights.sum(axis=1) * scale).max())
        step = 0.0
        if strides.all():
            unit = float(strides[0] if (strides == strides[0]).all() else units_of(strides[None])[0])
            if unit and np.abs(offset - unit * np.rint(offset / unit)).max() <= tie_tolerance(largest, unit) / 2:
                step = unit * _common_fraction(owa)
        # Without a step, losses can lie as close as they like.
        tolerance = float(tie_tolerance(largest, step) if step or not strides.all() else _NARROWEST_TIE * largest)
        return cls(strides, step if step > tolerance else 0.0, tolerance)


def _common_fraction(numbers: Floats) -> float:
    """The largest simple fraction of which all are multiples, or 0."""
    numerator, denominator = 0, 1
    for number in set(numbers.tolist()):
        fraction = Fraction(number).limit_denominator(_LARGEST_DENOMINATOR)
        numerator, denominator = math.gcd(numerator, fraction.numerator), math.lcm(denominator, fraction.denominator)
        if abs(fraction - number) > _ROUNDING * number or denominator > _LARGEST_DENOMINATOR:
            return 0.0
    return numerator / denominator

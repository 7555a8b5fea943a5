"""Scaling that takes the units out of a matrix's columns, or out of both its rows and columns."""

from typing import NamedTuple

import numpy as np

from .._arrays.checks import Array
from .._arrays.scaling import peak_exponent, times_power_of_two, unit_columns
from .._tables.thresholds import EVEN_WITHIN

_MOST_STEPS = 64  # Each step of balancing about halves the logarithms of the scales that remain.


class Scaled(NamedTuple):
    """`matrix` is the original times ``fraction * 2**exponent``, entry by entry."""

    matrix: Array
    fraction: Array
    exponent: Array

    def inverse_in_units(self, inverse: Array) -> Array:
        """C X R, where `matrix` is R A C and X is an inverse of it."""
        return times_power_of_two(inverse * self.fraction.mT, self.exponent.mT)


def is_uneven(a: Array, axis: int) -> Array:
    """For each matrix, whether its columns (axis -2) or rows (-1) differ in scale, zeros apart."""
    powers = peak_exponent(a, axis).squeeze(axis)
    present, limits = a.any(axis), np.iinfo(np.int16)
    highest = powers.max(-1, where=present, initial=limits.min)
    lowest = powers.min(-1, where=present, initial=limits.max)
    return np.asarray(highest - lowest >= EVEN_WITHIN.bit_length())


def by_columns(a: Array) -> Scaled:
    """Each column at norm 1."""
    matrix, fraction, exponent = unit_columns(a)
    return Scaled(matrix, 1 / fraction, -exponent)


@np.errstate(divide="ignore", under="ignore")
def by_both_sides(a: Array, within: float = 0.25) -> Scaled:
    """The largest entry of each row and column at 1, to `within` a power of two.

    This is Ruiz's iteration, on logarithms so that nothing leaves the range. It treats both sides
    alike, so a Hermitian matrix stays so, and a positive definite one gets a diagonal of ones.
    """
    parts = np.maximum(abs(a.real), abs(a.imag)) if np.iscomplexobj(a) else abs(a)
    sizes = np.log2(parts, dtype=np.float64)
    rows, columns = np.zeros_like(sizes[..., :1]), np.zeros_like(sizes[..., :1, :])
    for _ in range(_MOST_STEPS):
        current = sizes + (rows + columns)
        peaks = (current.max(axis, keepdims=True) for axis in (-1, -2))
        of_rows, of_columns = (np.where(np.isinf(peak), 0, peak) for peak in peaks)
        if max(abs(of_rows).max(), abs(of_columns).max()) <= within:
            break
        rows, columns = rows - of_rows / 2, columns - of_columns / 2
    # Splitting each side by itself keeps the rounding errors of the logarithms out of the product.
    (row_parts, row_powers), (column_parts, column_powers) = np.modf(rows), np.modf(columns)
    fraction = (np.exp2(row_parts) * np.exp2(column_parts)).astype(a.real.dtype)
    exponent = (row_powers + column_powers).astype(np.intc)
    return Scaled(times_power_of_two(a, exponent) * fraction, fraction, exponent)

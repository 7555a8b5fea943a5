"""Exact scaling by powers of two, which keeps results right at both ends of the range."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .checks import Array, require_finite

# Bits by which a norm, or a sum of products, can exceed its largest term.
_HEADROOM = 32
# Magnitudes that are clear of both ends in every precision.
_ORDINARY = (1e-20, 1e20)


def peak_exponent(a: Array, axis: int | tuple[int, int]) -> Array:
    """The binary exponents of the largest entries along the axes, which are kept."""
    parts = np.maximum(abs(a.real), abs(a.imag)) if np.iscomplexobj(a) else abs(a)
    exponent: Array = np.frexp(parts.max(axis, keepdims=True, initial=0))[1]
    return exponent


def times_power_of_two(a: Array, k: Array | int) -> Array:
    with np.errstate(under="ignore"):
        result: Array = np.ldexp(a.real, k).astype(a.dtype, copy=False)
        if np.iscomplexobj(a):
            result.imag = np.ldexp(a.imag, k)
    return result


def unit_columns(a: Array) -> tuple[Array, Array, Array]:
    """The columns divided by their norms, and those as ``fraction * 2**exponent``.

    A column of zeros stays as it is.
    """
    require_finite(a)
    exponent = peak_exponent(a, -2)
    scaled = times_power_of_two(a, -exponent)
    with np.errstate(under="ignore"):
        fraction = np.linalg.norm(scaled, axis=-2, keepdims=True)
        fraction[fraction == 0] = 1
        return scaled / fraction, fraction, exponent


def range_shift(exponent: Array, dtype: np.dtype[Any]) -> Array:
    """The powers of two that bring magnitudes with these exponents clear of both ends."""
    info = np.finfo(dtype)
    lift = np.where(exponent < info.minexp + 2 * info.nmant, 3 * info.nmant, 0)
    return np.where(exponent > info.maxexp - _HEADROOM, -_HEADROOM, lift)


def svd_in_range(svd: Callable[..., Any], a: Array, **options: Any) -> tuple[Any, Any]:
    """The result of `svd` on ``a * 2**shift``, and that shift: 0, or an array (..., 1, 1).

    A matrix is shifted only if its largest value overflows, or is so small that others lose digits.
    """
    result = svd(a, **options)
    s = result if isinstance(result, np.ndarray) else result[1]
    if s.ndim == 1 and s.size and _ORDINARY[0] < s.item(0) < _ORDINARY[1]:
        return result, 0
    largest = s[..., :1, np.newaxis]
    shift = np.maximum(range_shift(np.frexp(largest)[1], largest.dtype), 0)
    shift[np.isinf(largest)] = -_HEADROOM
    return (svd(times_power_of_two(a, shift), **options), shift) if shift.any() else (result, 0)


def quotient_shift(exponent: Array, dtype: np.dtype[Any]) -> Array:
    """The powers of two that keep sums of quotients with these exponents finite.

    Undone afterwards, they turn a result that is too large into Inf, where it would be NaN.
    """
    shift: Array = np.minimum(np.finfo(dtype).maxexp - _HEADROOM - exponent, 0)
    return shift


def shifted(a: Array, k: Any) -> Array:
    """`times_power_of_two`, for a shift that is usually zero, and then costs no copy."""
    return times_power_of_two(a, k) if np.count_nonzero(k) else a

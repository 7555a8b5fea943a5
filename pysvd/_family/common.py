"""What the functions of the family share: types, tolerances and exact scaling."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import working_type
from .._svd import svd

Array = NDArray[Any]

_SMALL = 32
_SINGLE = {"d": "f", "D": "F"}


def steady_svd(a: Array, **options: Any) -> Any:
    """`svd`, where a matrix in single precision has the same result alone and in a batch.

    SciPy promises that. Batches of small matrices have a method of their own, with other rounding
    errors, so these are computed in double precision and then rounded.
    """
    if a.dtype.char not in "fF" or min(a.shape[-2:]) > _SMALL or max(a.shape[-2:]) > _SMALL**2:
        return svd(a, **options)
    result = svd(a.astype(np.result_type(a, np.float64)), **options)
    with np.errstate(over="ignore", under="ignore"):
        if isinstance(result, np.ndarray):
            return result.astype(np.float32)
        return [None if x is None else x.astype(_SINGLE[x.dtype.char]) for x in result]


def adjoint(a: Array) -> Array:
    return a.mT.conj()


def in_common_type(*arrays: Array) -> list[Array]:
    """The arrays in the precision in which SciPy would compute with them together."""
    char = np.result_type(*(working_type(a.dtype) for a in arrays))
    with np.errstate(over="ignore", under="ignore"):
        return [a.astype(char, copy=False) for a in arrays]


def require_finite(a: Array) -> None:
    if not np.isfinite(a).all():
        raise ValueError("array must not contain infs or NaNs")


def tolerance(name: str, given: ArrayLike | None, default: float) -> Array:
    """A tolerance, or one for each matrix, ready to be compared with singular values."""
    value = np.asarray(default if given is None else given)
    if value.dtype.kind not in "fiub" or np.isnan(value).any():
        raise ValueError(f"{name} must be a real number, not {given!r}")
    return value.astype(np.float64)[..., np.newaxis]


def rounding_level(shape: tuple[int, ...], s: Array) -> float:
    """The usual relative cutoff for the singular values `s` of matrices of this shape."""
    return max(shape[-2:]) * float(np.finfo(s.dtype).eps)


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

"""What the functions of the family share: types, tolerances and products."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import working_type
from .._svd import svd

Array = NDArray[Any]

_SMALL = 32
_LONGEST_PRODUCT = 4e9  # Real multiply-adds.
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


def product(a: Array, b: Array) -> Array:
    """``a @ b``, in pieces between which Python can handle a signal."""
    if max(a.size * b.shape[-1], b.size * a.shape[-2]) <= _LONGEST_PRODUCT / 4:
        return a @ b
    batch = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
    result = np.zeros((*batch, a.shape[-2], b.shape[-1]), np.result_type(a, b))
    a, b = (np.broadcast_to(x, batch + x.shape[-2:]) for x in (a, b))
    _add_product(a, b, result)
    return result


def _add_product(a: Array, b: Array, total: Array) -> None:
    """Halves the batch, and then the longest dimension, until the pieces are short."""
    sizes = (*total.shape, a.shape[-1])
    if math.prod(sizes) * (4 if np.iscomplexobj(total) else 1) <= _LONGEST_PRODUCT:
        total += a @ b
        return
    axis = int(np.argmax(sizes[:-3] if math.prod(sizes[:-3]) > 1 else sizes))
    for half in (slice(sizes[axis] // 2), slice(sizes[axis] // 2, None)):
        *batch, rows, columns, inner = (
            half if i == axis else slice(None) for i in range(len(sizes))
        )
        _add_product(
            a[(*batch, rows, inner)], b[(*batch, inner, columns)], total[(*batch, rows, columns)]
        )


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

"""The true errors of approximate triplets of a Dask matrix, from one pass over it."""

import math
from typing import Any, NamedTuple

import dask
import dask.array as da
import numpy as np
import scipy.linalg

from .._arrays.checks import Array, as_numbers, require_finite
from .._arrays.products import adjoint
from .panels import adjoint_times, times

_ALLOWED = 128  # In eps. The rounding errors of the longest sums add the root of their length.


class Measured(NamedTuple):
    """Triplets whose vectors are panels, and their errors."""

    u: Any
    s: Array
    v: Any
    error: float  # The Frobenius norm of a - U S Vᴴ.
    residuals: Array  # For each triplet, the larger of its two.
    is_accurate: bool  # Whether they and the loss of orthogonality are rounding errors.


def measured(a: Any, u: Any, s: Array, v: Any) -> Measured:
    """With R = a - U S Vᴴ and orthonormal vectors, the residuals are R V and Rᴴ U."""
    rest, scale = remainder(a, u, s, v), float(s[0]) or 1.0
    double = np.result_type(a.dtype, np.float64)
    squares = [
        (abs(panel.astype(double) / scale) ** 2).sum(axis=0)
        for panel in (times(rest, v), adjoint_times(rest, u))
    ]
    grams = [adjoint_times(x, x) for x in (u.astype(double), v.astype(double))]
    norms, squares, grams = dask.compute(chunk_norms(rest), squares, grams)
    residuals = np.sqrt(np.maximum(*squares))
    worst = max(residuals.max(), abs(np.array(grams) - np.eye(len(s))).max())
    allowed = (_ALLOWED + math.sqrt(max(a.shape))) * np.finfo(a.dtype).eps
    return Measured(u, s, v, math.hypot(*norms.flat), residuals * scale, bool(worst <= allowed))


def remainder(a: Any, u: Any, s: Array, v: Any) -> Any:
    """The lazy matrix a - U S Vᴴ, entry by entry, so that nothing cancels in squares."""
    operands = (a, "ij", u * s, "ik", v, "jk")
    return da.blockwise(_chunk_remainder, "ij", *operands, concatenate=True, meta=a._meta)


def _chunk_remainder(chunk: Array, us: Array, v: Array) -> Array:
    difference = us @ adjoint(v)
    np.subtract(chunk, difference, out=difference)
    return difference


def chunk_norms(a: Any) -> Any:
    """The Frobenius norm of each chunk."""
    return a.map_blocks(_norm, chunks=(1, 1), meta=np.empty((0, 0)))


def _norm(chunk: Array) -> Array:
    """By BLAS, which neither overflows nor underflows in squares."""
    entries = as_numbers(chunk).ravel("K").astype(np.result_type(chunk, float), copy=False)
    require_finite(entries)
    return np.full((1, 1), scipy.linalg.norm(entries, check_finite=False))

"""Rank and condition number, with NumPy's conventions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Array, as_numbers, as_numbers_or_objects, check_shape
from .._arrays.scaling import peak_exponent, range_shift, shifted, svd_in_range, unit_columns
from .._svd.conventions import (
    NUMPY_REFUSES_INF,
    from_lower_triangle,
    has_nan,
    numpy_values,
    set_aside,
)
from .cutoffs import rounding_level, tolerance, warn_of_dropped_signal

_cond_by_inverse = np.linalg.cond  # Bound now, in case a caller puts ours in its place.


def matrix_rank(
    A: ArrayLike,
    tol: ArrayLike | None = None,
    hermitian: bool = False,
    *,
    rtol: ArrayLike | None = None,
    equilibrate: bool = False,
) -> Any:
    """The number of singular values above a cutoff.

    Parameters
    ----------
    A : (..., m, n) array_like
        A matrix or a batch. A vector or a scalar has rank 0 or 1.
    tol : (...) array_like, optional
        The cutoff.
    hermitian : bool
        Only the lower triangle is read.
    rtol : (...) array_like, optional
        The cutoff relative to the largest value, in place of `tol`. By default
        ``eps * max(m, n)``.
    equilibrate : bool
        Scales each column to norm 1 first, so that the rank does not depend on their units.

    Returns
    -------
    int or (...) ndarray

    Warns
    -----
    RuntimeWarning
        If the default cutoff drops a value that is far above the rounding errors.

    Examples
    --------
    >>> import pysvd
    >>> a = [[1.0, 2e16], [1.0, 3e16]]
    >>> print(pysvd.matrix_rank(a), pysvd.matrix_rank(a, equilibrate=True))
    1 2
    """
    if tol is not None and rtol is not None:
        raise ValueError("`tol` and `rtol` can't be both set.")
    a = A if type(A) is np.ndarray and A.ndim >= 2 else as_numbers_or_objects(A, "A")
    if a.ndim < 2:
        return int(a.any())
    a = as_numbers(a, "A")
    check_shape(a.shape)
    if hermitian:
        a = from_lower_triangle(a)
    if equilibrate:
        a = unit_columns(a if a.dtype.kind in "fc" else a.astype(np.float64))[0]
    if tol is None:
        s = _relative_values(a)
        cutoff = tolerance("rtol", rtol, rounding_level(a.shape, s)) * s[..., :1]
        if rtol is None:
            warn_of_dropped_signal("matrix_rank", "rtol", a, s)
    else:
        s, cutoff = numpy_values(a), tolerance("tol", tol, 0)
    return np.count_nonzero(s > cutoff, axis=-1)


def cond(x: ArrayLike, p: Any = None) -> Any:
    """The condition number, which is right even far above 1 / eps if scaling is the cause.

    Parameters
    ----------
    x : (..., m, n) array_like
    p : {None, 2, -2, "fro", "nuc", 1, -1, inf, -inf}
        The norm. All but the first three need square matrices. The last four do not depend on
        singular values, and are left to NumPy.

    Returns
    -------
    float or (...) ndarray
        Inf for a matrix that is singular or has an infinite entry, and NaN for one with NaN.

    Raises
    ------
    numpy.linalg.LinAlgError
        For NaN, where the installed NumPy does: in 2.4, for None, 2, -2 and "nuc".

    Examples
    --------
    >>> import pysvd
    >>> print(pysvd.cond([[8.0, 0.0], [0.0, 2.0]]))
    4.0
    """
    a = as_numbers(x, "x")
    if a.ndim >= 2 and 0 in a.shape[-2:]:
        raise np.linalg.LinAlgError("cond is not defined on empty arrays")
    if p not in (None, 2, -2, "fro", "nuc"):
        if a.ndim >= 2 and a.dtype.char in "fdFD":
            a = shifted(a, range_shift(peak_exponent(a, (-2, -1)), a.dtype))
        with np.errstate(over="ignore"):
            return _cond_by_inverse(a, p)
    try:
        s = _relative_values(a)
    except np.linalg.LinAlgError:
        if a.ndim < 2 or np.isfinite(a).all():
            raise
        if p != "fro" and not NUMPY_REFUSES_INF and has_nan(a):
            raise
        finite, bad = set_aside(a)
        result = np.array(cond(finite, p))
        result[bad] = np.inf
        result[np.isnan(a).any(axis=(-2, -1))] = np.nan
        return result[()]
    largest, smallest = s[..., 0], s[..., -1]
    with np.errstate(all="ignore"):
        ratio = smallest / largest if p == -2 else largest / smallest
        if isinstance(p, str):
            if a.shape[-2] != a.shape[-1]:
                raise np.linalg.LinAlgError(f"the norm {p!r} needs square matrices, not {a.shape}")
            for relative in (s / s[..., :1], s[..., -1:] / s):
                ratio = ratio * np.linalg.norm(relative, 2 if p == "fro" else 1, axis=-1)
    return np.where(np.isnan(ratio), np.inf, ratio)[()]


def _relative_values(a: Array) -> Array:
    """The singular values, each matrix's times a factor of its own."""
    s: Array = svd_in_range(numpy_values, a)[0]
    return s

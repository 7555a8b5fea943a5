"""Linear least squares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import (
    Array,
    as_matrices,
    as_numbers,
    check_size,
    in_common_type,
    require_finite,
    warn,
)
from .._bridge.least_squares import solve_each
from .cutoffs import tolerance, warn_of_kept_noise
from .units import is_uneven


def lstsq(
    a: ArrayLike,
    b: ArrayLike,
    cond: float | None = None,
    overwrite_a: bool = False,
    overwrite_b: bool = False,
    check_finite: bool = True,
    lapack_driver: str | None = None,
    *,
    equilibrate: bool = False,
    refine: bool = True,
) -> tuple[Array, Any, Any, Any]:
    """The shortest x that minimises the norm of ``b - a @ x``.

    At full rank, x and its residual are refined with sums in twice the working precision. The
    result is then the exact solution, rounded, unless `a` is nearly singular even with its
    columns scaled to norm 1.

    Parameters
    ----------
    a : (..., m, n) array_like
    b : (m,) or (..., m, k) array_like
    cond : float, optional
        Singular values up to ``cond * S[0]`` count as zero. By default, or if negative, eps.
        Values that rounding errors could carry across it are found again in extra precision, so
        the default finds columns that depend exactly on others.
    overwrite_a, overwrite_b, check_finite : bool
        Have no effect. The input is never changed, and NaN and Inf are always refused.
    lapack_driver : {"gelsd", "gelss", "gelsy"}, optional
        All run the same method. As in SciPy, ``"gelsy"`` returns no `residues` and no `s`.
    equilibrate : bool
        Judges the rank with each column scaled to norm 1, so that it does not depend on their
        units. If many x then fit equally well, the shortest in those scaled units is returned.
    refine : bool
        If false, skips the refinement, which takes up to half the time for many right-hand sides.

    Returns
    -------
    x : (..., n) or (..., n, k) ndarray
    residues : (...) or (..., k) ndarray
        The squared norms of the residuals if m > n and the rank is n, and otherwise empty. If
        only some matrices of a batch have that rank, the others get NaN.
    rank : int or (...) ndarray
    s : (..., min(m, n)) ndarray or None
        The singular values of `a` as it was given.

    Warns
    -----
    RuntimeWarning
        If `cond` was not given, and either the rank would be higher with `equilibrate`, or a value
        was kept that may be only rounding error.

    Examples
    --------
    >>> import pysvd
    >>> x, residues, rank, s = pysvd.lstsq([[1, 0], [1, 1], [1, 2]], [0, 3, 3])
    >>> x, float(residues), rank
    (array([0.5, 1.5]), 1.5, 2)
    """
    if lapack_driver not in (None, "gelsd", "gelss", "gelsy"):
        raise ValueError(
            f"lapack_driver must be one of 'gelsd', 'gelss', 'gelsy', not {lapack_driver!r}"
        )
    a, b = as_matrices(a), as_numbers(b, "b")
    is_vector, (m, n) = b.ndim == 1, a.shape[-2:]
    if b.ndim == 0 or b.shape[0 if is_vector else -2] != m:
        raise ValueError(f"a and b must have the same number of rows, not {a.shape} and {b.shape}")
    check_size("b or x", max(m, n), 1 if is_vector else b.shape[-1])
    a, b = in_common_type(a, b)
    require_finite(a)
    require_finite(b)
    cutoff = tolerance("cond", cond, -1).item()
    if cutoff < 0:
        cutoff = float(np.finfo(a.dtype).eps)

    columns = b[:, np.newaxis] if is_vector else b
    x, residues, rank, s = solve_each(a, columns, cutoff, bool(equilibrate), bool(refine))
    least = rank.min(initial=n) if rank.ndim else int(rank)
    if least < min(m, n) and cond is None and not equilibrate:
        _warn_of_units(a, rank, cutoff)
    if cond is None:
        warn_of_kept_noise(a, s, rank, bool(equilibrate))
    if is_vector:
        x, residues = x[..., 0], residues[..., 0]
    if m <= n or lapack_driver == "gelsy" or (least < n and (rank < n).all()):
        residues = np.empty((*rank.shape, 0), s.dtype)
    values = None if lapack_driver == "gelsy" else s
    return x, residues[()], rank if rank.ndim else int(rank), values


def _warn_of_units(a: Array, rank: Array, cutoff: float) -> None:
    """Warn if a rank was cut only because the columns of its matrix differ in scale."""
    uneven = is_uneven(a, -2)
    if not (uneven & (rank < min(a.shape[-2:]))).any():
        return
    even_rank = np.zeros(a.shape[:-2], int)
    no_sides = np.empty((a.shape[-2], 0), a.dtype)
    even_rank[uneven] = solve_each(a[uneven], no_sides, cutoff, True, False)[2]
    if (even_rank > rank).any():
        warn(
            "lstsq cut the rank only because the columns differ in scale. Pass equilibrate=True "
            "to judge it without their units, or give cond to keep this result"
        )

"""Linear least squares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import (
    Array,
    as_buffer,
    as_matrices,
    as_numbers,
    check_size,
    in_common_type,
    require_finite,
)
from .._arrays.products import adjoint, product
from .._arrays.scaling import (
    peak_exponent,
    quotient_shift,
    range_shift,
    shifted,
    svd_in_range,
    unit_columns,
)
from .._bridge.calls import NOTHING, routines, run
from .._svd.general import svd, svdvals
from .._tables.records import Request
from .cutoffs import tolerance

_SOLVE_AUGMENTED = routines("least_squares", "dD")
# Up to this condition number, R has the singular values of a matrix however its rows are scaled.
_WELL_CONDITIONED = 1000
_LEAST_NORM = 1e-280  # Below it, R may have lost digits to underflow.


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
    overwrite_a, overwrite_b, check_finite : bool
        Have no effect. The input is never changed, and NaN and Inf are always refused.
    lapack_driver : {"gelsd", "gelss", "gelsy"}, optional
        All run the same method. As in SciPy, ``"gelsy"`` returns no `residues` and no `s`.
    equilibrate : bool
        Judges the rank with each column scaled to norm 1, so that it does not depend on their
        units. If many x then fit equally well, the shortest in those scaled units is returned.
    refine : bool
        If false, skips the refinement, which takes most of the time for many right-hand sides.

    Returns
    -------
    x : (..., n) or (..., n, k) ndarray
    residues : (...) or (..., k) ndarray
        The squared norms of the residuals if m > n and the rank is n, and otherwise empty. If
        only some matrices of a batch have that rank, the others get NaN.
    rank : int or (...) ndarray
    s : (..., min(m, n)) ndarray or None
        The singular values of `a` as it was given.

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
    x, residues, rank, s = _solve_each(a, columns, cutoff, bool(equilibrate), bool(refine))
    if is_vector:
        x, residues = x[..., 0], residues[..., 0]
    if m <= n or lapack_driver == "gelsy" or (rank.size and (rank < n).all()):
        residues = np.empty((*rank.shape, 0), s.dtype)
    values = None if lapack_driver == "gelsy" else s
    return x, residues[()], rank if rank.ndim else int(rank), values


def _solve_each(
    a: Array, b: Array, cutoff: float, equilibrate: bool, refine: bool
) -> tuple[Array, Array, Array, Array]:
    """Solutions, squared residuals, ranks and singular values, over the broadcast batch."""
    batch = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
    (m, n), k = a.shape[-2:], b.shape[-1]
    x, residues = np.empty((*batch, n, k), a.dtype), np.empty((*batch, k), a.real.dtype)
    rank, s = np.empty(batch, int), np.empty((*batch, min(m, n)), a.real.dtype)
    double = np.result_type(a, np.float64)
    a, b = (np.broadcast_to(y.astype(double, copy=False), batch + y.shape[-2:]) for y in (a, b))
    solve = _solve_equilibrated if equilibrate else _solve
    with np.errstate(over="ignore", under="ignore"):
        for i in np.ndindex(batch):
            x[i], residual, rank[i], s[i] = solve(a[i], b[i], cutoff, refine)
            residues[i] = (abs(residual) ** 2).sum(axis=0) if rank[i] == n else np.nan
    return x, residues, rank, s


def _solve(a: Array, b: Array, cutoff: float, refine: bool) -> tuple[Array, Array, int, Array]:
    """The solution, its residual, the rank and the singular values. Full rank is tried first."""
    x, residual, triangle = _solve_at_full_rank(a, b, refine)
    s = judged = svdvals(triangle if np.isfinite(triangle).all() else a)
    if s.size and not (_LEAST_NORM < s[0] < np.inf and s[-1] >= s[0] / _WELL_CONDITIONED):
        judged, shift = svd_in_range(svdvals, a)
        s = shifted(judged, -np.squeeze(shift))
    rank = int(np.count_nonzero(judged > cutoff * judged[:1]))
    if rank < len(s) or not np.isfinite(x).all():
        x, residual = _solve_truncated(a, b, rank)
    return x, residual, rank, s


def _solve_equilibrated(
    a: Array, b: Array, cutoff: float, refine: bool
) -> tuple[Array, Array, int, Array]:
    scaled, fraction, exponent = unit_columns(a)
    lift = range_shift(peak_exponent(b, 0), b.dtype)
    x, residual, rank, _ = _solve(scaled, shifted(b, lift), cutoff, refine)
    x, residual = shifted(x / fraction.T, -exponent.T - lift), shifted(residual, -lift)
    if rank == a.shape[1]:
        # The solution is unique, and the scaled matrix has rounding errors that a has not.
        exact, its_residual, _ = _solve_at_full_rank(a, b, refine)
        if np.isfinite(exact).all():
            x, residual = exact, its_residual
    return x, residual, rank, svdvals(a)


def _solve_truncated(a: Array, b: Array, rank: int) -> tuple[Array, Array]:
    (u, s, vh), shift = svd_in_range(svd, a, full_matrices=False)
    u, s, vh = u[:, :rank], np.where(s > 0, s, np.inf)[:rank, np.newaxis], vh[:rank]
    lift = range_shift(peak_exponent(b, 0), b.dtype)
    b = shifted(b, lift)
    coordinates = product(adjoint(u), b)
    exponents = np.frexp(abs(coordinates))[1] - np.frexp(s)[1]
    room = quotient_shift(exponents.max(0, where=coordinates != 0, initial=0), s.dtype)
    x = product(adjoint(vh), shifted(coordinates, room) / s)
    return shifted(x, shift - lift - room), shifted(b - product(u, coordinates), -lift)


def _solve_at_full_rank(a: Array, b: Array, refine: bool) -> tuple[Array, Array, Array]:
    """The solution, its residual and the factor R, by fortran/drivers/least_squares.fypp."""
    wide, char = a.shape[0] < a.shape[1], a.dtype.char
    tall = adjoint(a) if wide else a
    (m, n), k = tall.shape, b.shape[1]
    r, x, triangle = (np.zeros(shape, char) for shape in ((k, m), (k, n), (n, n)))
    (x if wide else r)[...] = b.T
    if n:
        buffer, transposed, _ = as_buffer(tall, char)
        sides = (r, x) if k else (NOTHING[char], NOTHING[char])
        arguments = (m, n, k, transposed, wide, refine, buffer, *sides, triangle)
        run(_SOLVE_AUGMENTED[char], arguments, Request(), m * n * (n + 16 * k))
    return (r.T, np.zeros_like(b), triangle.T) if wide else (x.T, r.T, triangle.T)

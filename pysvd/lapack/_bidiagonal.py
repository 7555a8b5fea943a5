"""The routines that work on a bidiagonal, given or reduced to."""

import operator

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import REAL_PART
from ._calls import (
    AMPLE,
    Array,
    as_input,
    as_length,
    call,
    is_real,
    new_matrix,
    with_stride,
    workspace,
)

_QUERY = -1


def bdsqr(
    char: str,
    d: ArrayLike,
    e: ArrayLike,
    u: ArrayLike | None = None,
    vt: ArrayLike | None = None,
    c: ArrayLike | None = None,
    lower: int = 0,
    overwrite: int = 0,
) -> tuple[Array, Array, Array | None, Array | None, Array | None, int]:
    """The SVD ``Q @ diag(s) @ P.T`` of a real bidiagonal, applied to given matrices.

    Parameters
    ----------
    d, e : (n,) and (n - 1,) array_like
        The diagonal, and the superdiagonal or, if `lower` is true, the subdiagonal.
    u, vt, c : array_like, optional
        Matrices with n columns, n rows and n rows. Pass identities to get ``Q`` and ``P.T``.
    overwrite : bool
        Allows the arguments to hold the results.

    Returns
    -------
    s, e, u, vt, c, info
        With ``u @ Q``, ``P.T @ vt`` and ``Q.T @ c``, or ``None`` for a matrix that was not given.
        If `info` is positive, `s` and `e` are the bidiagonal that was reached.
    """
    s, rest = (as_input(x, name, REAL_PART[char], 1, overwrite) for name, x in (("d", d), ("e", e)))
    n = len(s)
    if len(rest) != max(n - 1, 0):
        raise ValueError(f"d has {n} entries, so e must have {max(n - 1, 0)}, not {len(rest)}")

    def operand(x: ArrayLike | None, name: str, axis: int) -> Array:
        if x is None:
            return np.zeros((0, n) if axis else (n, 0), char)
        array = as_input(x, name, char, 2, overwrite)
        if array.shape[axis] != n:
            raise ValueError(f"{name} must have {n} {('rows', 'columns')[axis]}: {array.shape}")
        return array

    left, right, extra = operand(u, "u", 1), operand(vt, "vt", 0), operand(c, "c", 0)
    sizes = n, right.shape[1], len(left), extra.shape[1]
    matrices = *with_stride(right), *with_stride(left), *with_stride(extra)
    info = call(
        char, "bdsqr", "L" if lower else "U", *sizes, s, rest, *matrices, workspace(char)[1]
    )
    return (
        s,
        rest,
        None if u is None else left,
        None if vt is None else right,
        None if c is None else extra,
        info,
    )


def gesvd(
    char: str,
    a: ArrayLike,
    compute_uv: int = 1,
    full_matrices: int = 1,
    lwork: int | None = None,
    overwrite_a: int = 0,
) -> tuple[Array, Array, Array, int]:
    """``u, s, vt, info`` by bidiagonal QR. Without `compute_uv`, `u` and `vt` are 1 by 1."""
    return _run_driver(char, "gesvd", a, _job(compute_uv, full_matrices), lwork, overwrite_a)


def gesdd(
    char: str,
    a: ArrayLike,
    compute_uv: int = 1,
    full_matrices: int = 1,
    lwork: int | None = None,
    overwrite_a: int = 0,
) -> tuple[Array, Array, Array, int]:
    """``u, s, vt, info`` by divide and conquer. Without `compute_uv`, `u` and `vt` are 1 by 1."""
    return _run_driver(char, "gesdd", a, _job(compute_uv, full_matrices), lwork, overwrite_a)


def gesvd_lwork(
    char: str, m: int, n: int, compute_uv: int = 1, full_matrices: int = 1
) -> tuple[float | complex, int]:
    """``work, info``, where `work` is the least `lwork` for an m by n matrix, and the best."""
    return _query(char, "gesvd", m, n, _job(compute_uv, full_matrices))


def gesdd_lwork(
    char: str, m: int, n: int, compute_uv: int = 1, full_matrices: int = 1
) -> tuple[float | complex, int]:
    """``work, info``, where `work` is the least `lwork` for an m by n matrix, and the best."""
    return _query(char, "gesdd", m, n, _job(compute_uv, full_matrices))


def _job(compute_uv: int, full_matrices: int) -> str:
    for name, flag in (("compute_uv", compute_uv), ("full_matrices", full_matrices)):
        if flag not in (0, 1):
            raise ValueError(f"{name} must be 0 or 1, not {flag!r}")
    return "N" if not compute_uv else "A" if full_matrices else "S"


def _run_driver(
    char: str, name: str, given: ArrayLike, job: str, lwork: int | None, overwrite: int
) -> tuple[Array, Array, Array, int]:
    a = as_input(given, "a", char, 2, overwrite)
    m, n = a.shape
    k = min(m, n)
    u_shape, vt_shape = {"N": [(1, 1)] * 2, "S": [(m, k), (k, n)], "A": [(m, m), (n, n)]}[job]
    u, vt = new_matrix("u", u_shape, char), new_matrix("vt", vt_shape, char)
    s = np.zeros(k, REAL_PART[char])
    arguments = m, n, *with_stride(a), s, *with_stride(u), *with_stride(vt)
    return u, s, vt, _run(char, name, job, arguments, as_length(lwork))[1]


def _query(char: str, name: str, m: int, n: int, job: str) -> tuple[float | complex, int]:
    if max(abs(operator.index(m)), abs(operator.index(n))) > AMPLE:
        raise ValueError(f"the shape {m} x {n} is beyond LAPACK's 32-bit integers")
    unused, values, _ = workspace(char)
    arguments = m, n, unused, max(1, m), values, unused, max(1, m), unused, max(1, n)
    return _run(char, name, job, arguments, _QUERY)


def _run(
    char: str, name: str, job: str, arguments: tuple[int | Array, ...], lwork: int
) -> tuple[float | complex, int]:
    """WORK(1) and INFO, given the arguments between the jobs and the workspace."""
    work, rwork, iwork = workspace(char)
    jobs = [job] if name == "gesdd" else [job, job]
    rest = ([] if is_real(char) else [rwork]) + ([iwork] if name == "gesdd" else [])
    info = call(char, name, *jobs, *arguments, work, lwork, *rest)
    return work[0].item(), info

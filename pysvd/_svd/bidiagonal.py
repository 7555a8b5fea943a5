"""The two halves of the classical SVD: reduction to a bidiagonal, and its decomposition."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import (
    REAL_PART,
    as_buffer,
    as_matrices,
    as_numbers,
    check_size,
    converted,
    working_type,
)
from .._bridge.calls import NOTHING, routines, run
from .._bridge.dense import decompose, present
from .._bridge.request import choice, iteration_request, room, sides, with_subset
from .._bridge.result import SVDResult
from .._tables.methods import BIDIAGONAL_METHODS
from .._tables.records import Direction, Request

_BIDIAGONAL_SVD = routines("bidiagonal_svd")
_BIDIAGONALIZE = routines("bidiagonalize")
_DIRECTIONS = {"auto": Direction.EITHER_WAY, "down": Direction.DOWNWARD, "up": Direction.UPWARD}


def bidiagonal_svd(
    d: ArrayLike,
    e: ArrayLike,
    *,
    lower: bool = False,
    method: str = "auto",
    absolute: bool = False,
    shift: str = "auto",
    direction: str = "auto",
    subset_by_index: tuple[int, int] | None = None,
    subset_by_value: tuple[float, float] | None = None,
    compute_uv: bool = True,
    tol: float | None = None,
    max_sweeps: int | None = None,
    trace: bool = False,
) -> SVDResult:
    """The SVD of a bidiagonal matrix, with every singular value to high relative accuracy.

    Parameters
    ----------
    d : (n,) array_like
        The diagonal, real or complex.
    e : (n - 1,) array_like
        The superdiagonal, or the subdiagonal if `lower` is true.
    method : {"auto", "qr", "dqds", "divide_conquer", "bisection"}
        ``"auto"`` is Demmel and Kahan's QR iteration, or dqds for values alone if no other
        keyword speaks of sweeps. dqds and bisection find values only, so with vectors QR iteration
        runs too, and without them dqds stands in for divide and conquer. The vectors of divide and
        conquer are accurate only beside the norm. QR iteration takes over where dqds or divide and
        conquer cannot go on; ``info.driver`` tells what ran.

        The keywords `absolute`, `shift`, `direction`, `tol`, `max_sweeps` and `trace` govern QR
        iteration, and the last three dqds too. They have no effect on bisection. Nor do they on
        divide and conquer, except that `absolute` spares the check by Sturm counts, and that at
        small orders, where QR iteration or dqds stands in, they govern that.
    absolute : bool
        Makes `tol` relative to the norm of the matrix, and not to each singular value.
    shift : {"auto", "zero"}
        Whether sweeps are shifted where that is safe, or never.
    direction : {"auto", "down", "up"}
        The direction of the sweeps. By default, from the larger end of each block.
    subset_by_index, subset_by_value : optional
        As in `svd`. The values are found by bisection. For the vectors of at most an eighth of
        them, QR iteration stops as soon as it has those.
    compute_uv : bool
        If false, `U` and `Vh` are ``None``.
    tol : float, optional
        The accuracy wanted of QR iteration or dqds. If it is not given, or is below ``50 * eps``,
        or another method ran, each value is also checked by Sturm counts, and refined if it is off
        by more than 8 units in the last place.
    max_sweeps : int, optional
        The limit on the total number of sweeps; by default ``30 * n + 300``.
    trace : bool
        Keeps a `BidiagonalSweep` for each sweep in ``info.history``.

    Returns
    -------
    SVDResult

    Examples
    --------
    >>> import pysvd
    >>> print(f"{pysvd.bidiagonal_svd([1.0] * 30, [10.0] * 29).S[-1]:.10g}")
    9.9e-30
    """
    request = iteration_request(
        choice("method", method, BIDIAGONAL_METHODS), tol, max_sweeps, trace
    )
    request = request._replace(
        absolute=bool(absolute),
        zero_shift=choice("shift", shift, {"auto": False, "zero": True}),
        direction=choice("direction", direction, _DIRECTIONS),
    )
    left, right = sides(compute_uv)
    diagonal, off_diagonal = _diagonals(d, e)
    n, char = diagonal.size, diagonal.dtype.char
    request = with_subset(request, subset_by_index, subset_by_value, n)
    if n == 0:
        return decompose(np.empty((0, 0), char), request, left, right, full=False)

    k = room(request, n)
    check_size("the vectors", n, n if left or right else 0)
    s = np.empty(k, REAL_PART[char])
    u = np.empty((k, n), char) if left else None
    vh = np.empty((k, n), char) if right else None
    arrays = (diagonal, off_diagonal if n > 1 else None, s, u, vh)
    buffers = (NOTHING[char] if x is None else x for x in arrays)
    arguments = (n, bool(lower), k, k * left, k * right, *buffers)
    work = n * n * (n if left or right else 16)
    return present(u, s, vh, request, run(_BIDIAGONAL_SVD[char], arguments, request, work))


def _diagonals(d: ArrayLike, e: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    d, e = as_numbers(d, "d"), as_numbers(e, "e")
    if d.ndim != 1 or e.shape != (max(d.size - 1, 0),):
        raise ValueError(
            f"d and e must have the shapes (n,) and (n - 1,), not {d.shape} and {e.shape}"
        )
    check_size("d and e", 2, d.size)
    char = working_type(np.result_type(d, e) if e.size else d.dtype)
    return converted(d, char), converted(e if e.size else e.real, char)


def bidiagonalize(a: ArrayLike) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Householder reduction to a real bidiagonal, ``a = U @ B @ Vh``.

    Parameters
    ----------
    a : (..., m, n) array_like
        A matrix, or a batch of them.

    Returns
    -------
    U : (..., m, k) ndarray
        Orthonormal columns, with k = min(m, n).
    d : (..., k) ndarray
        The diagonal of B.
    e : (..., k - 1) ndarray
        Its superdiagonal if m >= n, and otherwise its subdiagonal.
    Vh : (..., k, n) ndarray
        Orthonormal rows.

    Examples
    --------
    >>> import pysvd
    >>> U, d, e, Vh = pysvd.bidiagonalize([[1, 5, 3], [1, 0, -7], [3, 8, 9]])
    >>> abs(d).round(4), abs(e).round(4)
    (array([3.3166, 8.275 , 2.5506]), array([11.16  ,  5.3361]))
    """
    matrices = as_matrices(a)
    batch, (m, n) = matrices.shape[:-2], matrices.shape[-2:]
    check_size("the matrix", m, n)
    k, char = min(m, n), working_type(matrices.dtype)
    u, vh = np.empty((*batch, k, m), char), np.empty((*batch, k, n), char)
    d, e = (np.empty((*batch, length), REAL_PART[char]) for length in (k, max(k - 1, 0)))
    for i in np.ndindex(batch) if k else ():
        buffer, transposed, _ = as_buffer(matrices[i], char)
        off_diagonal = e[i] if k > 1 else NOTHING[REAL_PART[char]]
        arguments = (m, n, transposed, buffer, d[i], off_diagonal, u[i], vh[i])
        run(_BIDIAGONALIZE[char], arguments, Request(), m * n * k)
    return u.mT, d, e, vh

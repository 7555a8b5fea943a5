"""The dense methods, each with its own options."""

import numbers

from numpy.typing import ArrayLike

from .._arrays.checks import as_matrices
from .._bridge.dense import decompose
from .._bridge.request import choice, iteration_request, sides
from .._bridge.result import SVDResult
from .._tables.methods import CODES


def jacobi_svd(
    a: ArrayLike,
    *,
    precondition: bool = True,
    compute_uv: bool = True,
    tol: float | None = None,
    max_sweeps: int | None = None,
    trace: bool = False,
) -> SVDResult:
    """The thin SVD by one-sided Jacobi, whose accuracy does not depend on how `a` is scaled.

    Parameters
    ----------
    a : (..., m, n) array_like
    precondition : bool
        Whether to start with pivoted QR and a fast SVD (``"gejsv"``), or to rotate the columns of
        `a` as they are (``"gesvj"``), which is slower, and less accurate if rows are badly scaled.
    compute_uv : bool
        If false, `U` and `Vh` are ``None``.
    tol : float, optional
        Two columns count as orthogonal when their cosine is at most this. The default, and the
        least that is used, is ``sqrt(max(length, 16)) * eps / 2``. A larger one leaves one of the
        factors only that near to orthonormal.
    max_sweeps : int, optional
        By default ``60 + min(m, n)``.
    trace : bool
        Keeps a `JacobiSweep` for each sweep in ``info.history``.

    Returns
    -------
    SVDResult

    Raises
    ------
    numpy.linalg.LinAlgError
        If the sweeps run out.

    Examples
    --------
    >>> import pysvd
    >>> S = pysvd.jacobi_svd([[1e-30, 1.0], [2e-30, 1.0]]).S
    >>> print(f"{S[0] * S[1]:.12g}")
    1e-30
    """
    request = iteration_request(CODES["gejsv" if precondition else "gesvj"], tol, max_sweeps, trace)
    return decompose(as_matrices(a), request, *sides(compute_uv), full=False)


def kogbetliantz_svd(
    a: ArrayLike,
    *,
    triangular: bool = True,
    group_clusters: bool = True,
    ordering: str = "cyclic",
    threshold: float = 0.0,
    compute_uv: bool = True,
    tol: float | None = None,
    max_sweeps: int | None = None,
    trace: bool = False,
) -> SVDResult:
    """The thin SVD by Kogbetliantz's two-sided rotations.

    Parameters
    ----------
    a : (..., m, n) array_like
    triangular : bool
        Whether to work on a triangular factor. A matrix that is not square is reduced by QR in
        any case.
    group_clusters : bool
        Whether to keep the diagonal sorted. In triangular form, that keeps convergence quadratic
        when singular values are close together.
    ordering : {"cyclic", "largest"}
        ``"cyclic"`` takes the pairs by rows. ``"largest"`` always takes the pair with the largest
        entry, and converges quadratically wherever clusters lie. It fills the triangle in, and is
        slower. A sweep is ``n * (n - 1) / 2`` such steps.
    threshold : float
        From 0 to below 1, for the cyclic ordering. A pair waits for a later sweep if its entry is
        below this times the typical one, and its two diagonal entries are so close that it would
        turn far. In triangular form, 0.1 keeps convergence quadratic without `group_clusters`.
    compute_uv : bool
        If false, `U` and `Vh` are ``None``.
    tol : float, optional
        An entry is negligible when it is at most this times the geometric mean of the diagonal
        entries in its row and column. The default, and the least that is used, is ``eps``.
    max_sweeps : int, optional
        By default ``60 + min(m, n)``.
    trace : bool
        Keeps a `KogbetliantzSweep` for each sweep in ``info.history``, with a bound on the error
        of the diagonal.

    Returns
    -------
    SVDResult

    Raises
    ------
    numpy.linalg.LinAlgError
        If the sweeps run out.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.kogbetliantz_svd([[3.0, 0.0], [4.0, 5.0]]).S ** 2
    array([45.,  5.])
    """
    largest_first = choice("ordering", ordering, {"cyclic": False, "largest": True})
    if not (isinstance(threshold, numbers.Real) and 0 <= float(threshold) < 1):
        raise ValueError(f"threshold must be a number from 0 to below 1, not {threshold!r}")
    if largest_first and threshold:
        raise ValueError('threshold needs ordering="cyclic": the largest entry is never below it')
    request = iteration_request(CODES["kogbetliantz"], tol, max_sweeps, trace)._replace(
        triangular=bool(triangular),
        group_clusters=bool(group_clusters),
        largest_first=largest_first,
        threshold=float(threshold),
    )
    return decompose(as_matrices(a), request, *sides(compute_uv), full=False)


def triangular_qr_svd(
    a: ArrayLike,
    *,
    shift: str = "auto",
    pivot: bool = True,
    absolute: bool = False,
    compute_uv: bool = True,
    tol: float | None = None,
    max_sweeps: int | None = None,
    trace: bool = False,
) -> SVDResult:
    """The thin SVD by Chandrasekaran and Ipsen's iteration ``R.conj().T = Q @ R_next``.

    The triangle splits where the singular values have gaps, and its blocks go on alone, on
    separate threads.

    Parameters
    ----------
    a : (..., m, n) array_like
    shift : {"auto", "zero"}
        ``"zero"`` is the paper's method throughout, which is slow where singular values are close.
        ``"auto"`` gives shifts to a small block, and hands a large one that has no gap to
        preconditioned Jacobi; ``info.driver`` is then ``"gejsv+triangular_qr"``.
    pivot : bool
        Whether to start from pivoted QR, which removes zero singular values, and each block from a
        rank-revealing QR. If not, an upper triangular `a` with a real diagonal is itself the first
        iterate.
    absolute : bool
        Whether `tol` is relative to the norm of `a`, and not to each singular value.
    compute_uv : bool
        If false, `U` and `Vh` are ``None``.
    tol : float, optional
        The change that a split may make in a singular value. The default, and the least that is
        used, is ``2 * sqrt(min(m, n)) * eps``.
    max_sweeps : int, optional
        A limit on the steps of all blocks together, which then take turns. In any case a block that
        has not split after 100,000 steps fails, which can happen only with ``shift="zero"``.
    trace : bool
        Keeps a `TriangularSweep` for each step in ``info.history``, and a `HandOver` for each
        block that another method finished.

    Returns
    -------
    SVDResult

    Raises
    ------
    numpy.linalg.LinAlgError
        If the sweeps run out.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.triangular_qr_svd([[3.0, 0.0], [4.0, 5.0]], shift="zero").S ** 2
    array([45.,  5.])
    """
    request = iteration_request(CODES["triangular_qr"], tol, max_sweeps, trace)._replace(
        zero_shift=choice("shift", shift, {"auto": False, "zero": True}),
        pivot=bool(pivot),
        absolute=bool(absolute),
    )
    return decompose(as_matrices(a), request, *sides(compute_uv), full=False)

"""`rrqr`, `ulv` and `urv`."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._bridge.calls import routines, run
from .._bridge.exchange import packed, unpacked
from .._tables.records import RankState, Request
from .rule import buffer, check_range, make_rule, working_matrix
from .utv import UTVDecomposition, decompose

_RRQR = routines("rrqr")


class RRQRResult(NamedTuple):
    """``a[:, permutation] = Q @ R``, and the numerical rank that `R` reveals."""

    Q: NDArray[Any]
    R: NDArray[Any]
    permutation: NDArray[np.intp]
    rank: int


RRQRResult.__module__ = "pysvd"


def rrqr(a: ArrayLike, rank: int | None = None, *, tol: float | None = None) -> RRQRResult:
    """A QR factorisation whose first `rank` columns are a well-conditioned choice from `a`.

    Column pivoting is followed by exchanges, after which, for k = `rank`,
    ``σ_min(R[:k, :k]) ≥ σₖ / sqrt(k (n - k + 1))`` and ``‖R[k:, k:]‖ ≤ sqrt((k + 1)(n - k)) σₖ₊₁``.

    Parameters
    ----------
    a : (m, n) array_like
    rank : int, optional
        The rank to reveal. By default it is the number of singular values above `tol`.
    tol : float, optional
        Absolute. The default is ``max(m, n) * eps * σ₁``. Give `rank` or `tol`, not both.

    Returns
    -------
    Q : (m, min(m, n)) ndarray
    R : (min(m, n), n) ndarray
    permutation : (n,) ndarray
        ``a[:, permutation] = Q @ R``.
    rank : int

    Examples
    --------
    >>> import pysvd
    >>> Q, R, permutation, rank = pysvd.rrqr([[1, 2, 0], [2, 4, 0], [0, 0, 1]])
    >>> rank, permutation.tolist()
    (2, [1, 2, 0])
    """
    work = working_matrix(a)
    rule = packed(make_rule(work, rank, tol))
    (m, n), k = work.shape, min(work.shape)
    q, adjoint = np.empty((m, k), work.dtype, "F"), np.empty((n, k), work.dtype, "F")
    order = np.arange(1, n + 1, dtype=np.int32)
    if k:
        arguments = (m, n, *map(buffer, (work, q, adjoint)), order, rule)
        run(_RRQR[work.dtype.char], arguments, Request(), m * n * k)
        check_range(adjoint)
    return RRQRResult(
        q, adjoint.conj().T, order.astype(np.intp) - 1, unpacked(RankState, rule).rank
    )


def ulv(
    a: ArrayLike,
    rank: int | None = None,
    *,
    tol: float | None = None,
    compute_u: bool = True,
    estimator: str = "lanczos",
) -> UTVDecomposition:
    """The decomposition ``a = U @ T @ V.conj().T``, with `T` lower triangular and small after
    its first `rank` rows. It can follow rows that come and go, and favours the null space.

    Parameters
    ----------
    a : (m, n) array_like
        With m >= n.
    rank : int, optional
        A rank that stays fixed through updates. By default the rank is the number of singular
        values above `tol`, and follows the data.
    tol : float, optional
        Absolute. The default is ``m * eps * σ₁``; it follows the data, and never falls below the
        rounding errors that updates have left. Give `rank` or `tol`, not both.
    compute_u : bool
        Without `U`, memory and updates do not depend on m, but `remove_row` and `solve` are lost.
    estimator : {"lanczos", "power"}
        How extreme singular values are found. The power method needs a wider gap.

    Returns
    -------
    UTVDecomposition

    Examples
    --------
    >>> import pysvd
    >>> f = pysvd.ulv([[1.0, 2.0], [2.0, 4.0]], tol=1e-8)
    >>> f.rank
    1
    >>> f.append_row([1.0, 0.0])
    >>> f.rank
    2
    >>> f.remove_row(-1)
    >>> f.rank
    1
    """
    work = working_matrix(a)
    return decompose(work, False, make_rule(work, rank, tol, estimator), bool(compute_u))


def urv(
    a: ArrayLike,
    rank: int | None = None,
    *,
    tol: float | None = None,
    compute_u: bool = True,
    estimator: str = "lanczos",
) -> UTVDecomposition:
    """As `ulv`, with `T` upper triangular and small after its first `rank` columns. It favours
    the range of `a`.

    Examples
    --------
    >>> import pysvd
    >>> f = pysvd.urv([[1.0, 1.0], [1.0, 1.0], [0.0, 0.0]])
    >>> f.rank, f.solve([2.0, 2.0, 5.0])
    (1, array([1., 1.]))
    """
    work = working_matrix(a)
    return decompose(work, True, make_rule(work, rank, tol, estimator), bool(compute_u))

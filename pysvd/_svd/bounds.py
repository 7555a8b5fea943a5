"""Singular values that say how right they are."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Array, as_matrices, warn
from .._bridge.bounded import decompose_with_bounds
from .._bridge.result import SVDResult
from .._tables.records import Request


def svdvals_with_bounds(a: ArrayLike, *, refine: bool = True) -> tuple[Array, Array]:
    """The singular values, and a bound on the error of each.

    Parameters
    ----------
    a : (..., m, n) array_like
    refine : bool
        If true, the values are those of ``svdvals(a, refine=True)``, and the bounds are proved,
        with every rounding error accounted for. If false, the values are those of the default
        method, and the bounds are cheaper estimates, proved only for a bidiagonal matrix.

    Returns
    -------
    S, error : (..., min(m, n)) ndarray
        With ``abs(S - exact) <= error``, where `exact` belongs to `a` as it is stored.

    Examples
    --------
    >>> import pysvd, scipy.linalg
    >>> S, error = pysvd.svdvals_with_bounds(scipy.linalg.pascal(25))
    >>> print(f"{S[0] * S[-1]:.14f}", bool((error < 1e-13 * S).all()))
    1.00000000000000 True
    """
    request = Request(refine=bool(refine))
    result, errors = decompose_with_bounds(as_matrices(a), request, False, False, False)
    return result.S, errors


def refined_svd(a: Array, request: Request, left: bool, right: bool, full: bool) -> SVDResult:
    """`decompose` with refinement. It warns of a value that is neither settled nor perhaps zero."""
    result, errors = decompose_with_bounds(
        a, request._replace(refine=True), left, right, full, False
    )
    s, limits = result.S, np.finfo(result.S.dtype)
    with np.errstate(all="ignore"):
        allowed = (
            max(2.0**-30, 4 * limits.eps) * s + 4 * max(a.shape[-2:]) * limits.smallest_subnormal
        )
    if unsettled := np.count_nonzero((s > 0) & (errors > allowed)):
        warn(
            f"refinement did not settle {unsettled} of the singular values: "
            "svdvals_with_bounds says how far they may be off"
        )
    return result

"""Singular values that say how right they are."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import REAL_PART, as_buffer, as_matrices, working_type
from .._bridge.calls import routines, run
from .._tables.records import Request

_BOUNDS = routines("bounds")


def svdvals_with_bounds(a: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """The singular values by the default method, and a bound on the error of each.

    For a bidiagonal matrix the bounds are proved, by Sturm counts. For any other they are the
    smaller of a bound relative to the norm and one from the condition number of the matrix with
    its rows or its columns equilibrated; both rest on a generous estimate of the backward error.
    A bound as large as its value says that the entries of `a` do not determine that value in
    this precision.

    Parameters
    ----------
    a : (..., m, n) array_like

    Returns
    -------
    S, error : (..., min(m, n)) ndarray
        With ``abs(S - exact) <= error``, where `exact` belongs to `a` as it is stored.

    Examples
    --------
    >>> import pysvd, scipy.linalg
    >>> S, error = pysvd.svdvals_with_bounds(scipy.linalg.hilbert(14))
    >>> bool(error[0] < 1e-13 * S[0]), bool(error[-1] > S[-1])
    (True, True)
    """
    matrices = as_matrices(a)
    batch, (m, n) = matrices.shape[:-2], matrices.shape[-2:]
    k, char = min(m, n), working_type(matrices.dtype)
    s, error = (np.empty((*batch, k), REAL_PART[char]) for _ in range(2))
    for i in np.ndindex(batch) if k else ():
        buffer, transposed, _ = as_buffer(matrices[i], char)
        run(_BOUNDS[char], (m, n, transposed, buffer, s[i], error[i]), Request(), m * n * k)
    return s, error

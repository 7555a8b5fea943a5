"""What LAPACK makes of NaN and Inf, for the stand-ins to give where the core refuses a matrix."""

import inspect
from typing import Any

import numpy as np

from .._arrays.checks import Array
from .._bridge.dense import Plan
from .._svd.conventions import NUMPY_LINALG, set_aside

# Earlier versions multiply each eigenvector by the `sign` of its value, which is NaN for NaN.
_CODE = getattr(inspect.unwrap(NUMPY_LINALG.svd), "__code__", None)
_COPIES_SIGNS = _CODE is None or "copysign" in _CODE.co_names


def rows_with_nan_values(plan: Plan, a: Array) -> tuple[Any, Array, Any]:
    """As `Plan.rows_of`, with NaN for the values of each matrix that is not finite.

    LAPACK divides such a matrix by its largest entry, which leaves NaN among zeros. If those are
    real and on the diagonal, no reflector meets them and the vectors are an identity's. Otherwise
    NaN spreads to some or all of the vectors' entries, and here to all.
    """
    finite, bad = set_aside(a)
    u, s, vh, _ = plan.rows_of(finite)
    s[bad] = np.nan
    if u is not None:
        if a.dtype.kind != "c":
            bad = ~(np.isfinite(a) | (np.eye(*a.shape[-2:]) == 1)).all(axis=(-2, -1))
        u[bad] = vh[bad] = np.nan
    return u, s, vh


def hermitian_rows(plan: Plan, a: Array) -> tuple[Any, Array, Any]:
    """The same for NumPy's ``hermitian=True``, which leaves such a matrix to its eigensolver."""
    finite, bad = set_aside(a)
    u, s, vh, _ = plan.rows_of(finite)
    if u is None:
        s[bad] = np.sort(abs(np.linalg.eigvalsh(a[bad])))[:, ::-1]
        return u, s, vh
    values, vectors = np.linalg.eigh(a[bad])
    order = np.arange(len(values))[:, np.newaxis], np.argsort(abs(values))[:, ::-1]
    values, rows = values[order], vectors.mT[order]
    u[bad], s[bad] = rows, abs(values)
    signs = np.copysign(1, values) if _COPIES_SIGNS else np.sign(values)
    vh[bad] = (rows * signs[..., np.newaxis]).conj()
    return u, s, vh

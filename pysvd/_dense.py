"""The one way from Python to the dense drivers: allocate the results, call, present."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import REAL_PART, as_buffer, check_size, working_type
from ._report import Report
from ._request import VALUE_RANGE, Request
from ._result import SVDResult, make_result
from ._runtime import NOTHING, routines, run

_SVD = routines("svd")
_THIN = "; pass full_matrices=False"


def factor(a: NDArray[Any], request: Request, left: bool, right: bool, full: bool) -> SVDResult:
    """The SVD of each matrix in `a`, with the vectors of the sides that are wanted."""
    batch, (m, n) = a.shape[:-2], a.shape[-2:]
    count = math.prod(batch)
    k = request.room(min(m, n))
    full = full and not request.subset
    u_columns = (m if full else k) if left else 0
    w_columns = (n if full else k) if right else 0
    check_size("the matrix", m, n)
    check_size("U", m, u_columns, _THIN)
    check_size("Vh", w_columns, n, _THIN)
    check_size("the batch", count, 1)
    if request.trace and batch:
        raise ValueError("trace=True takes a single matrix, not a batch")

    char = working_type(a.dtype)
    s = np.empty((*batch, k), REAL_PART[char])
    u = np.empty((*batch, u_columns, m), char) if left else None
    vh = np.empty((*batch, w_columns, n), char) if right else None
    if a.size == 0:
        return _factor_empty(u, s, vh)

    buffer, transposed, is_copy = as_buffer(a, char)
    if is_copy or request.overwrite:
        writable = buffer.flags.writeable and not request.trace
        request = request._replace(overwrite=writable)
    outputs = (s, NOTHING[char] if u is None else u, NOTHING[char] if vh is None else vh)
    arguments = (count, m, n, transposed, k, u_columns, w_columns, buffer, *outputs)
    work = count * (m * n * min(m, n) + 200) + m * u_columns + n * w_columns
    return present(u, s, vh, request, run(_SVD[char], arguments, request, work, batch))


def present(u: Any, s: NDArray[Any], vh: Any, request: Request, report: Report) -> SVDResult:
    """The result from the core's arrays, in which each vector is a row."""
    if request.subset == VALUE_RANGE:
        found = report.found
        if found < 0:
            raise ValueError(
                "the matrices of the batch have different numbers of singular values in "
                "subset_by_value: factor them one at a time, or use subset_by_index"
            )
        s = s[..., :found].copy()
        u, vh = (None if x is None else x[..., :found, :].copy() for x in (u, vh))
    return make_result(None if u is None else u.mT, s, vh, report)


def _factor_empty(u: Any, s: NDArray[Any], vh: Any) -> SVDResult:
    for vectors in (u, vh):
        if vectors is not None and vectors.size:
            vectors[...] = np.eye(*vectors.shape[-2:], dtype=vectors.dtype)
    return make_result(None if u is None else u.mT, s, vh, None)

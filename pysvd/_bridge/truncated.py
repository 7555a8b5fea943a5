"""From Python to the truncated SVD, whose results are allocated once their size is known."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import REAL_PART, as_buffer, working_type
from .._tables.records import Request
from .calls import NOTHING, routines, run
from .dense import decompose
from .exchange import Packed
from .report import report_of
from .result import SVDResult, make_result

_TRUNCATE, _COLLECT = routines("truncate"), routines("collect")


class Rule(NamedTuple):
    """The rules of truncation. A negative number is a rule that was not given."""

    rank: int
    tol: float
    rtol: float
    max_error: float


def truncate(a: NDArray[Any], rule: Rule, left: bool, right: bool, request: Request) -> SVDResult:
    """The leading triplets of each matrix in `a`, with the vectors of the sides that are wanted."""
    batch, (m, n) = a.shape[:-2], a.shape[-2:]
    count = math.prod(batch)
    k = min(m, n) if rule.rank < 0 else min(rule.rank, m, n)
    if max(rule[1:]) < 0 < min(m, n) <= 3 * k:
        return _views_of_whole(a, k, left, right, request)
    handle = np.zeros(2, np.intc)  # Room for an address.
    char = working_type(a.dtype)
    outcome: Packed | None = None

    def collect(count: int, columns: tuple[int, ...], *arrays: Any) -> None:
        buffers = (x if x.size else NOTHING[x.dtype.char] for x in arrays)
        arguments = (count, m, n, *columns, handle, *buffers)
        run(_COLLECT[char], arguments, Request(), count * (m + n) * columns[0] // 8)

    try:
        if a.size:
            buffer, transposed, _ = as_buffer(a, char)
            arguments = (
                count,
                m,
                n,
                transposed,
                left,
                right,
                k,
                buffer,
                np.array(rule[1:]),
                handle,
            )
            work = count * (m * n * min(m, n) + 200)
            outcome = run(_TRUNCATE[char], arguments, request, work, batch)
            k = report_of(outcome).found
        elif max(rule[1:]) >= 0:
            k = 0
        s, errors = np.empty((*batch, k), REAL_PART[char]), np.zeros(batch)
        u, vh = np.empty((*batch, k * left, m), char), np.empty((*batch, k * right, n), char)
        collect(count, (k, k * left, k * right), s, u, vh, errors.reshape(-1))
    finally:
        if handle.any():
            collect(0, (0, 0, 0), *(NOTHING[x] for x in (REAL_PART[char], char, char, "d")))
    result = make_result(u.mT if left else None, s, vh if right else None, outcome)
    result._error = errors if batch else float(errors)
    return result


@np.errstate(over="ignore", under="ignore")
def _views_of_whole(
    a: NDArray[Any], k: int, left: bool, right: bool, request: Request
) -> SVDResult:
    """If much of a tall matrix's SVD is kept, a copy takes a good part of the time."""
    u, s, vh = whole = decompose(a, request, left, right, False)
    result = make_result(
        u[..., :k] if left else None, s[..., :k], vh[..., :k, :] if right else None, whole._outcome
    )
    errors = np.hypot.reduce(s[..., k:], axis=-1, dtype=float)
    result._error = errors if a.ndim > 2 else float(errors)
    return result

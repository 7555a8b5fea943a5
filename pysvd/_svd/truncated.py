"""The truncated SVD of a matrix in memory, or of a stack of them."""

import math
import numbers

from numpy.typing import ArrayLike

from .._arrays.checks import as_matrices
from .._bridge.progress import Progress, watching
from .._bridge.request import sides
from .._bridge.result import SVDResult
from .._bridge.truncated import Rule, truncate
from .._tables.records import Request


def checked_rule(rank: object, tol: object, rtol: object, max_error: object) -> Rule:
    if rank is None and tol is None and rtol is None and max_error is None:
        raise ValueError("give at least one of rank, tol, rtol and max_error")
    count = -1
    if rank is not None:
        if isinstance(rank, bool) or not isinstance(rank, numbers.Integral) or int(rank) < 0:
            raise ValueError(f"rank must be an integer, 0 or more, not {rank!r}")
        count = int(rank)
    return Rule(count, _limit("tol", tol), _limit("rtol", rtol), _limit("max_error", max_error))


def _limit(name: str, given: object) -> float:
    if given is None:
        return -1.0
    if not isinstance(given, numbers.Real) or given < 0 or given != given:
        raise ValueError(f"{name} must be a number, 0 or more, not {given!r}")
    try:
        return float(given)
    except OverflowError:
        return math.inf


def truncated_svd(
    a: ArrayLike, rule: Rule, compute_uv: object, progress: Progress, method: int
) -> SVDResult:
    """`pysvd.truncated_svd`, which describes the arguments."""
    left, right = sides(compute_uv)
    matrices = as_matrices(a)
    with watching(progress) as callback:
        return truncate(matrices, rule, left, right, Request(method, callback=callback))

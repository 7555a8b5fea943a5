"""The SVD of a general matrix in memory, or of a stack of them, by any driver."""

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Array, as_matrices, working_type
from .._bridge.dense import Plan, decompose
from .._bridge.progress import Progress, watching
from .._bridge.request import choice, sides, wants_lapack_signs, with_subset
from .._tables.methods import DRIVERS
from .._tables.records import Request
from .._tables.thresholds import LANE_COLUMNS, LANE_ENTRIES
from .bounds import refined_svd

_SINGLE = {"d": "f", "D": "F"}


def svd(
    a: ArrayLike,
    full_matrices: bool = True,
    compute_uv: bool | str = True,
    overwrite_a: bool = False,
    lapack_driver: str = "auto",
    subset_by_index: tuple[int, int] | None = None,
    subset_by_value: tuple[float, float] | None = None,
    progress: Progress = False,
    hermitian: bool = False,
    signs: str = "largest",
    refine: bool = False,
) -> Any:
    """`pysvd.svd`, which describes the arguments."""
    whole = subset_by_index is None and subset_by_value is None
    if type(a) is np.ndarray and whole and not (overwrite_a or progress or refine):
        try:
            plan = _usual_plan(
                a.shape, a.dtype, full_matrices, compute_uv, lapack_driver, hermitian, signs
            )
        except TypeError:  # An option that cannot be hashed is judged below.
            plan = None
        if plan is not None:
            return plan.execute(a) if compute_uv else plan.execute(a).S

    request = _request(lapack_driver, hermitian, signs)._replace(overwrite=bool(overwrite_a))
    left, right = sides(compute_uv)
    matrices = as_matrices(a)
    request = with_subset(request, subset_by_index, subset_by_value, min(matrices.shape[-2:]))
    with watching(progress) as callback:
        request = request._replace(callback=callback)
        solve = refined_svd if refine else decompose
        result = solve(matrices, request, left, right, bool(full_matrices))
    return result if left or right else result.S


@functools.lru_cache(maxsize=256)
def _usual_plan(
    shape: tuple[int, ...],
    dtype: np.dtype[Any],
    full: bool,
    compute_uv: object,
    driver: str,
    hermitian: object,
    signs: str,
) -> Plan | None:
    """The short way for calls that repeat, if there is nothing to refuse or to warn of."""
    if len(shape) < 2 or dtype.char not in "fdFDlq":
        return None
    request = _request(driver, hermitian, signs)
    return Plan(shape, working_type(dtype), request, *sides(compute_uv), bool(full))


def _request(driver: str, hermitian: object, signs: str) -> Request:
    method = choice("lapack_driver", driver, DRIVERS)
    return Request(method, hermitian=bool(hermitian), lapack_signs=wants_lapack_signs(signs))


def svdvals(a: ArrayLike) -> Array:
    values: Array = svd(a, compute_uv=False)
    return values


def invariant_type(shape: tuple[int, ...], char: str) -> str:
    """The precision in which a matrix has the same result alone and in a batch, once rounded.

    SciPy promises that. Batches of small matrices have a method of their own, with other rounding
    errors, so in single precision these are computed in double.
    """
    if char not in "fF" or min(shape[-2:]) > LANE_COLUMNS or max(shape[-2:]) > LANE_ENTRIES:
        return char
    return "d" if char == "f" else "D"


def batch_invariant_svd(a: Array, **options: Any) -> Any:
    """`svd`, computed in the `invariant_type`."""
    char = invariant_type(a.shape, a.dtype.char)
    if char == a.dtype.char:
        return svd(a, **options)
    result = svd(a.astype(char), **options)
    return in_single(result)[0] if isinstance(result, np.ndarray) else in_single(*result)


@np.errstate(over="ignore", under="ignore")
def in_single(*arrays: Any, order: Any = "K") -> list[Any]:
    return [None if x is None else x.astype(_SINGLE[x.dtype.char], order) for x in arrays]

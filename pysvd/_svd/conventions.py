"""pysvd's SVD under the signatures, types, layouts and errors of SciPy's and NumPy's own."""

import functools
import inspect
import math
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import as_matrices, working_type
from .._bridge.dense import NOT_WORTH_SAVING, Plan
from .._bridge.request import choice
from .._bridge.result import SVDResult
from .._tables.methods import DRIVERS
from .._tables.records import Request
from .general import in_single, invariant_type

# SciPy's default cannot be told from a choice, and gets ours.
_SCIPY_DRIVERS = {"gesdd": "auto", "gesvd": "gesvd"}
# The class that NumPy returns has no public name. If it cannot be found, ours has the same fields.
_NUMPY_RESULT = getattr(inspect.unwrap(np.linalg.svd), "__globals__", {}).get(
    "SVDResult", SVDResult
)


def scipy_svd(
    a: ArrayLike,
    full_matrices: bool = True,
    compute_uv: bool = True,
    overwrite_a: bool = False,
    check_finite: bool = True,
    lapack_driver: str = "gesdd",
) -> Any:
    """A plain tuple in Fortran order. Masks and extra precision are dropped without a word."""
    if type(a) is not np.ndarray:
        a = as_matrices(np.asarray(a) if isinstance(a, np.ndarray) else a, limited=False)
    if type(lapack_driver) is not str:
        choice("lapack_driver", lapack_driver, _SCIPY_DRIVERS)
    plan, rounded = _scipy_plan(
        a.shape, a.dtype, not full_matrices, not compute_uv, not overwrite_a, lapack_driver
    )
    u, s, vh, _ = plan.rows_of(a)
    if rounded:
        u, s, vh = in_single(u, s, vh)
    if u is None:
        return s
    return u.mT, s, vh if plan.batch else np.asfortranarray(vh)


@functools.lru_cache(maxsize=256)
def _scipy_plan(
    shape: tuple[int, ...], dtype: np.dtype[Any], thin: bool, values: bool, keep: bool, driver: str
) -> tuple[Plan, bool]:
    """A plan, and whether its results are to be rounded to single precision."""
    method = DRIVERS[choice("lapack_driver", driver, _SCIPY_DRIVERS)]
    as_matrices(np.broadcast_to(np.zeros((), dtype), shape))
    given = {"g": "d", "G": "D"}.get(dtype.char) or working_type(dtype)
    char = invariant_type(shape, dtype.char) if dtype.char == given else given
    request = Request(method, overwrite=not keep and math.prod(shape) > NOT_WORTH_SAVING)
    return Plan(shape, char, request, not values, not values, not thin), char != given


def scipy_svdvals(a: ArrayLike, overwrite_a: bool = False, check_finite: bool = True) -> Any:
    return scipy_svd(a, compute_uv=False, overwrite_a=overwrite_a)


def numpy_svd(
    a: ArrayLike, full_matrices: bool = True, compute_uv: bool = True, hermitian: bool = False
) -> Any:
    """NumPy's named tuple in C order, computed in double precision, keeping array subclasses."""
    matrices = np.asarray(a)
    plan, rounded = _numpy_plan(
        matrices.shape, matrices.dtype, not full_matrices, not compute_uv, not hermitian
    )
    if hermitian:
        matrices = from_lower_triangle(matrices)
    try:
        u, s, vh, _ = plan.rows_of(matrices)
    except ValueError as error:
        raise LinAlgError(f"SVD did not converge: {error}") from None
    if u is None:
        return in_single(s)[0] if rounded else s
    u, s, vh = in_single(u.mT, s, vh, order="C") if rounded else (u.mT.copy(), s, vh)
    if type(a) is not np.ndarray:
        wrap = getattr(a, "__array_wrap__", np.asarray)
        u, vh = wrap(u), wrap(vh)
    return tuple.__new__(_NUMPY_RESULT, (u, s, vh))


@functools.lru_cache(maxsize=256)
def _numpy_plan(
    shape: tuple[int, ...], dtype: np.dtype[Any], thin: bool, values: bool, general: bool
) -> tuple[Plan, bool]:
    """As `_scipy_plan`."""
    if len(shape) < 2:
        raise LinAlgError(
            f"{len(shape)}-dimensional array given. Array must be at least two-dimensional"
        )
    if dtype.kind not in "iub" and dtype.char not in "fdFD":
        raise TypeError(f"array type {dtype.name} is unsupported in linalg")
    char, request = "D" if dtype.kind == "c" else "d", Request(hermitian=not general)
    return Plan(shape, char, request, not values, not values, not thin), dtype.char in "fF"


def numpy_svdvals(x: ArrayLike, /) -> Any:
    return numpy_svd(x, compute_uv=False)


def from_lower_triangle(a: NDArray[Any]) -> NDArray[Any]:
    """The Hermitian matrices that NumPy means by ``hermitian=True``."""
    n = a.shape[-1]
    if a.shape[-2] != n:
        raise LinAlgError("Last 2 dimensions of the array must be square")
    full = np.where(np.tri(n, dtype=bool), a, a.mT.conj())
    full[..., range(n), range(n)] = a.real[..., range(n), range(n)]
    return full

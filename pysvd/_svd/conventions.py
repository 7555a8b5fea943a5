"""NumPy's rules for an SVD, which both `patch` and the family follow."""

import functools
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from .._arrays.checks import Array
from .._bridge.dense import Plan
from .._tables.methods import DRIVERS
from .._tables.records import Request
from .general import in_single

NUMPY_LINALG: Any = getattr(np.linalg, "_linalg", np.linalg)  # Where its functions are defined.
# Later versions refuse Inf in `svd` like NaN, and give `cond` a routine that refuses neither.
NUMPY_REFUSES_INF = hasattr(NUMPY_LINALG, "_cond_svdvals")


@functools.lru_cache(maxsize=256)
def numpy_plan(
    shape: tuple[int, ...],
    dtype: np.dtype[Any],
    thin: bool,
    values: bool,
    general: bool,
    lapack_signs: bool,
    driver: str = "auto",
) -> tuple[Plan, bool]:
    """A plan in double precision, and whether its results are to be rounded to single."""
    if len(shape) < 2:
        raise LinAlgError(
            f"{len(shape)}-dimensional array given. Array must be at least two-dimensional"
        )
    if dtype.kind not in "iub" and dtype.char not in "fdFD":
        raise TypeError(f"array type {dtype.name} is unsupported in linalg")
    char = "D" if dtype.kind == "c" else "d"
    request = Request(DRIVERS[driver], hermitian=not general, lapack_signs=lapack_signs)
    return Plan(shape, char, request, not values, not values, not thin), dtype.char in "fF"


def numpy_values(a: Array) -> Array:
    """The singular values in NumPy's precision. NaN and Inf raise its `LinAlgError`."""
    plan, rounded = numpy_plan(a.shape, a.dtype, False, True, True, False)
    try:
        s = plan.rows_of(a)[1]
    except ValueError as error:
        raise numpy_error(error) from None
    values: Array = in_single(s)[0] if rounded else s
    return values


def numpy_error(error: ValueError) -> LinAlgError:
    if isinstance(error, LinAlgError):
        return error
    return LinAlgError(f"SVD did not converge: {error}")


def has_nan(a: Array) -> bool:
    """LAPACK looks at magnitudes, so a complex number with an infinite part counts as Inf."""
    return bool((np.isnan(a) & ~np.isinf(a)).any())


def set_aside(a: Array) -> tuple[Array, Array]:
    """A copy with an identity for each matrix that has NaN or Inf, and which those are."""
    bad = np.asarray(~np.isfinite(a).all(axis=(-2, -1)))
    finite = a.copy()
    finite[bad] = np.eye(*a.shape[-2:])
    return finite, bad


def from_lower_triangle(a: Array) -> Array:
    """The Hermitian matrices that NumPy means by ``hermitian=True``."""
    n = a.shape[-1]
    if a.shape[-2] != n:
        raise LinAlgError("Last 2 dimensions of the array must be square")
    full = np.where(np.tri(n, dtype=bool), a, a.mT.conj())
    full[..., range(n), range(n)] = a.real[..., range(n), range(n)]
    return full

"""pysvd's SVD under the signatures, types, layouts and errors of SciPy's and NumPy's own."""

import inspect
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import as_matrices, check_shape
from .._bridge.request import choice
from .._bridge.result import SVDResult
from .general import batch_invariant_svd, svd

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
    driver = choice("lapack_driver", lapack_driver, _SCIPY_DRIVERS)
    matrices = as_matrices(np.asarray(a) if isinstance(a, np.ndarray) else a)
    if matrices.dtype.char in "gG":
        check_shape(matrices.shape, *(matrices.shape[-2:] if full_matrices and compute_uv else ()))
        matrices = matrices.astype(np.complex128 if np.iscomplexobj(matrices) else np.float64)
    options = {"full_matrices": full_matrices, "overwrite_a": overwrite_a, "lapack_driver": driver}
    result = batch_invariant_svd(matrices, compute_uv=bool(compute_uv), **options)
    if not compute_uv:
        return result
    u, s, vh = result
    return u, s, np.asfortranarray(vh) if vh.ndim == 2 else vh


def scipy_svdvals(a: ArrayLike, overwrite_a: bool = False, check_finite: bool = True) -> Any:
    return scipy_svd(a, compute_uv=False, overwrite_a=overwrite_a)


def numpy_svd(
    a: ArrayLike, full_matrices: bool = True, compute_uv: bool = True, hermitian: bool = False
) -> Any:
    """NumPy's named tuple in C order, computed in double precision, keeping array subclasses."""
    matrices = np.asarray(a)
    if matrices.ndim < 2:
        raise LinAlgError(
            f"{matrices.ndim}-dimensional array given. Array must be at least two-dimensional"
        )
    given = matrices.dtype
    if given.kind not in "iub" and given.char not in "fdFD":
        raise TypeError(f"array type {given.name} is unsupported in linalg")
    check_shape(matrices.shape, *(matrices.shape[-2:] if full_matrices and compute_uv else ()))
    matrices = matrices.astype(np.result_type(given, np.float64), copy=False)
    if hermitian:
        matrices = from_lower_triangle(matrices)
    try:
        result = svd(matrices, full_matrices, bool(compute_uv), hermitian=hermitian)
    except ValueError as error:
        if np.isfinite(matrices).all():
            raise
        raise LinAlgError(f"SVD did not converge: {error}") from None

    def presented(x: NDArray[Any]) -> NDArray[Any]:
        if given.char not in "fF":
            return np.ascontiguousarray(x)
        with np.errstate(over="ignore", under="ignore"):
            return x.astype(np.complex64 if np.iscomplexobj(x) else np.float32, order="C")

    if not compute_uv:
        return presented(result)
    u, s, vh = map(presented, result)
    wrap = getattr(a, "__array_wrap__", np.asarray)
    return _NUMPY_RESULT(wrap(u), s, wrap(vh))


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

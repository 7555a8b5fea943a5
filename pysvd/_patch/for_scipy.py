"""pysvd's SVD under the signatures, types, layouts and errors of SciPy's."""

import functools
import math
from typing import Any

import numpy as np
import scipy.linalg
from numpy.linalg import LinAlgError
from numpy.typing import ArrayLike

from .._arrays.checks import Array, as_matrices, working_type
from .._arrays.foreign import NUMBER_TYPES
from .._arrays.frames import is_pandas
from .._bridge.dense import NOT_WORTH_SAVING, Plan
from .._bridge.request import choice
from .._svd.conventions import has_nan, numpy_error
from .._svd.general import in_single, invariant_type
from .._tables.methods import DRIVERS
from .._tables.records import Request
from .not_finite import rows_with_nan_values

_VERSION = np.lib.NumpyVersion(scipy.__version__)
_IN_C_ORDER = (_VERSION.major, _VERSION.minor) >= (1, 18)
# These versions take batches through a decorator, which drops masks and returns a list.
_DECORATED = (_VERSION.major, _VERSION.minor) in ((1, 16), (1, 17))


class ForSciPy:
    """Each method stands in for the function of its name in `module`."""

    module = getattr(scipy.linalg, "_decomp_svd", scipy.linalg)
    names = ("svd", "svdvals")

    def __init__(self, lapack_signs: bool, driver: str) -> None:
        self.lapack_signs = lapack_signs
        # SciPy's default cannot be told from a choice, and gets the driver of the patch.
        self.methods = {"gesdd": DRIVERS[driver], "gesvd": DRIVERS["gesvd"]}

    def svd(
        self,
        a: ArrayLike,
        full_matrices: bool = True,
        compute_uv: bool = True,
        overwrite_a: bool = False,
        check_finite: bool = True,
        lapack_driver: str = "gesdd",
    ) -> Any:
        """A plain tuple. Extra precision is dropped without a word."""
        if type(a) is not np.ndarray or a.dtype.type not in NUMBER_TYPES:
            a = _plain(a)
        method = choice("lapack_driver", lapack_driver, self.methods)
        # SciPy copies any other input whatever it is allowed, and programs come to rely on that.
        keep = not (overwrite_a and a.ndim == 2 and a.flags.f_contiguous)
        thin, values = not full_matrices, not compute_uv
        plan, rounded = _plan(a.shape, a.dtype, thin, values, keep, method, self.lapack_signs)
        try:
            u, s, vh, _ = plan.rows_of(a)
        except ValueError as error:
            if check_finite or isinstance(error, LinAlgError):
                raise
            u, s, vh = _unchecked(plan, a, lapack_driver, error)
        if rounded:
            u, s, vh = in_single(u, s, vh)
        if u is None:
            return s
        if _IN_C_ORDER:
            return u.mT.copy(), s, vh
        if plan.batch:
            return [u.mT, s, vh] if _DECORATED else (u.mT, s, vh)
        return u.mT, s, np.asfortranarray(vh)

    def svdvals(self, a: ArrayLike, overwrite_a: bool = False, check_finite: bool = True) -> Any:
        return self.svd(a, False, False, overwrite_a, check_finite)


def _plain(a: ArrayLike) -> Array:
    if isinstance(a, np.ma.MaskedArray) and not _DECORATED:
        raise ValueError("masked arrays are not supported")
    array = np.asarray(a)
    if array.dtype.kind == "O":
        # What was given tells a sparse matrix or an operator from other objects.
        return as_matrices(array if isinstance(a, np.ndarray) or is_pandas(a) else a)
    if array.dtype.type not in NUMBER_TYPES:
        # SciPy casts whatever it is given to the type that it picks from the dtype's letter.
        return array.astype(scipy.linalg.blas.find_best_blas_type([array])[1])
    return array


@functools.lru_cache(maxsize=256)
def _plan(
    shape: tuple[int, ...],
    dtype: np.dtype[Any],
    thin: bool,
    values: bool,
    keep: bool,
    method: int,
    lapack_signs: bool,
) -> tuple[Plan, bool]:
    """A plan, and whether its results are to be rounded to single precision."""
    as_matrices(np.broadcast_to(np.zeros((), dtype), shape))
    given = {"g": "d", "G": "D"}.get(dtype.char) or working_type(dtype)
    # In double precision the sweeps, and so the signs, would not be those of LAPACK's single.
    as_given = dtype.char != given or (lapack_signs and not values)
    char = given if as_given else invariant_type(shape, dtype.char)
    overwrite = not keep and math.prod(shape) > NOT_WORTH_SAVING
    request = Request(method, overwrite=overwrite, lapack_signs=lapack_signs)
    return Plan(shape, char, request, not values, not values, not thin), char != given


def _unchecked(plan: Plan, a: Array, driver: str, error: ValueError) -> tuple[Any, Array, Any]:
    """``?gesdd`` refuses NaN. ``?gesvd`` fails on it only in the QR sweeps, which order 2 skips."""
    if has_nan(a):
        if driver == "gesdd":
            raise error
        if plan.u_shape and min(a.shape[-2:]) > 2:
            raise numpy_error(error) from None
    return rows_with_nan_values(plan, a)

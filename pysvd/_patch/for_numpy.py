"""pysvd's SVD under the signatures, types, layouts and errors of NumPy's."""

from typing import Any

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import ArrayLike

from .._arrays.checks import Array
from .._arrays.foreign import NUMBER_TYPES
from .._bridge.dense import Plan
from .._bridge.result import SVDResult
from .._svd.conventions import (
    NUMPY_LINALG,
    NUMPY_REFUSES_INF,
    from_lower_triangle,
    has_nan,
    numpy_error,
    numpy_plan,
)
from .._svd.general import in_single
from .not_finite import hermitian_rows, rows_with_nan_values

# The class that NumPy returns has no public name. If it cannot be found, ours has the same fields.
_RESULT = getattr(NUMPY_LINALG, "SVDResult", SVDResult)


class ForNumPy:
    """Each method stands in for the function of its name in `module`."""

    module = NUMPY_LINALG
    names = ("svd", "svdvals", "_cond_svdvals") if NUMPY_REFUSES_INF else ("svd", "svdvals")

    def __init__(self, lapack_signs: bool, driver: str) -> None:
        self.lapack_signs, self.driver = lapack_signs, driver

    def svd(
        self,
        a: ArrayLike,
        full_matrices: bool = True,
        compute_uv: bool = True,
        hermitian: bool = False,
    ) -> Any:
        """A named tuple in C order, computed in double precision, keeping array subclasses."""
        x = a if type(a) is np.ndarray else np.asarray(a)
        if x.dtype.type not in NUMBER_TYPES:
            x = _in_double(x)
        thin, values = not full_matrices, not compute_uv
        plan, rounded = numpy_plan(
            x.shape, x.dtype, thin, values, not hermitian, self.lapack_signs, self.driver
        )
        if hermitian:
            x = from_lower_triangle(x)
        try:
            u, s, vh, _ = plan.rows_of(x)
        except ValueError as error:
            u, s, vh = _after_refusal(plan, x, error)
        if u is None:
            return in_single(s)[0] if rounded else s
        u, s, vh = in_single(u.mT, s, vh, order="C") if rounded else (u.mT.copy(), s, vh)
        if type(a) is not np.ndarray:
            wrap = getattr(a, "__array_wrap__", np.asarray)
            u, vh = wrap(u), wrap(vh)
        return tuple.__new__(_RESULT, (u, s, vh))

    def svdvals(self, x: ArrayLike, /) -> Any:
        return self.svd(x, False, False)

    def _cond_svdvals(self, x: Array) -> Any:
        if x.dtype.type not in NUMBER_TYPES:
            x = _in_double(x)
        plan, rounded = numpy_plan(x.shape, x.dtype, False, True, True, False, self.driver)
        try:
            s = plan.rows_of(x)[1]
        except ValueError:
            s = rows_with_nan_values(plan, x)[1]
        return in_single(s)[0] if rounded else s


def _in_double(a: Array) -> Array:
    """NumPy takes another package's type if it converts safely. The plan refuses the rest."""
    return a.astype(np.float64) if np.can_cast(a.dtype, np.float64) else a


def _after_refusal(plan: Plan, a: Array, error: ValueError) -> tuple[Any, Array, Any]:
    if not isinstance(error, LinAlgError):
        if plan.request.hermitian:
            return hermitian_rows(plan, a)
        if not (NUMPY_REFUSES_INF or has_nan(a)):
            return rows_with_nan_values(plan, a)
    raise numpy_error(error) from None

"""`svd` and `svdvals`, the replacements for SciPy's."""

import functools
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import as_matrices, working_type
from ._dense import Plan, factor
from ._methods import DRIVERS
from ._progress import Progress, watching
from ._request import METHODS, Request, choice, sides, with_subset

_DRIVERS = {name: Request(method=METHODS.index(name)) for name in DRIVERS}


def svd(
    a: ArrayLike,
    full_matrices: bool = True,
    compute_uv: bool | Literal["left", "right"] = True,
    overwrite_a: bool = False,
    check_finite: bool = True,
    lapack_driver: str = "auto",
    *,
    hermitian: bool = False,
    subset_by_index: tuple[int, int] | None = None,
    subset_by_value: tuple[float, float] | None = None,
    progress: Progress = False,
) -> Any:
    """Singular value decomposition, ``a = U @ diag(S) @ Vh``.

    Parameters
    ----------
    a : (..., m, n) array_like
        A matrix, or a batch of them. It is factored in the precision that SciPy would use.
        A Dask array gives lazy Dask arrays.
    full_matrices : bool
        Whether `U` and `Vh` are square, or have only k = min(m, n) vectors each.
    compute_uv : bool, "left" or "right"
        Which vectors to compute.
    overwrite_a : bool
        Allows `a` to be used as workspace.
    check_finite : bool
        Has no effect: the check is part of a scan that is needed anyway.
    lapack_driver : str
        ``"auto"`` is as fast as it can be without losing small singular values to bad scaling.
        The others name a method: ``"gesdd"`` (divide and conquer), ``"gesvd"`` (bidiagonal QR),
        ``"gesvdq"`` (pivoted QR, then bidiagonal QR), ``"gesvj"`` (one-sided Jacobi), ``"gejsv"``
        (preconditioned Jacobi), ``"kogbetliantz"`` and ``"triangular_qr"``.
    hermitian : bool
        Accepted for callers of NumPy. The whole matrix is read all the same.
    subset_by_index : (int, int), optional
        Only the values ``lo`` to ``hi`` inclusive, counted from the largest, or from the smallest
        if negative. The factors are thin.
    subset_by_value : (float, float), optional
        Only the values with ``lo < S <= hi``. The factors are thin.
    progress : bool or callable
        ``True`` shows a bar on standard error. A callable receives an estimate of the fraction
        done about ten times a second, and 1.0 at the end; if it raises, the call is abandoned.

    Returns
    -------
    SVDResult or ndarray
        ``(U, S, Vh)``, or `S` alone if `compute_uv` is false. `S` descends. In each of the first k
        rows of `Vh`, the first entry of largest magnitude is real and positive; with ``"left"``
        that holds for the columns of `U`.

    Raises
    ------
    ValueError
        For NaN, Inf, masked entries, sparse input, a bad shape or option, or a matrix or factor of
        2**31 entries or more.
    numpy.linalg.LinAlgError
        If the method does not converge.

    Examples
    --------
    >>> import pysvd
    >>> U, S, Vh = pysvd.svd([[3.0, 0.0], [4.0, 5.0]])
    >>> S**2
    array([45.,  5.])
    >>> (U * S @ Vh).round(12) + 0.0
    array([[3., 0.],
           [4., 5.]])
    """
    whole = subset_by_index is None and subset_by_value is None
    if type(a) is np.ndarray and whole and not (overwrite_a or progress):
        try:
            plan = _usual_plan(a.shape, a.dtype, full_matrices, compute_uv, lapack_driver)
        except TypeError:  # An option that cannot be hashed is judged below.
            plan = None
        if plan is not None:
            return plan.factor(a) if compute_uv else plan.factor(a).S

    request = choice("lapack_driver", lapack_driver, _DRIVERS)
    if type(a).__module__.startswith("dask."):
        from ._dask import lazy_svd

        return lazy_svd(
            a,
            full_matrices=full_matrices,
            compute_uv=compute_uv,
            lapack_driver=lapack_driver,
            subset_by_index=subset_by_index,
            subset_by_value=subset_by_value,
        )
    left, right = sides(compute_uv)
    matrices = as_matrices(a)
    request = request._replace(overwrite=bool(overwrite_a))
    request = with_subset(request, subset_by_index, subset_by_value, min(matrices.shape[-2:]))
    with watching(progress) as callback:
        request = request._replace(callback=callback)
        result = factor(matrices, request, left, right, bool(full_matrices))
    return result if left or right else result.S


@functools.lru_cache(maxsize=256)
def _usual_plan(
    shape: tuple[int, ...], dtype: np.dtype[Any], full: bool, compute_uv: object, driver: str
) -> Plan | None:
    """The short way for calls that repeat, if there is nothing to refuse or to warn of."""
    if len(shape) < 2 or dtype.char not in "fdFDlq":
        return None
    request = choice("lapack_driver", driver, _DRIVERS)
    return Plan(shape, working_type(dtype), request, *sides(compute_uv), bool(full))


def svdvals(
    a: ArrayLike,
    overwrite_a: bool = False,
    check_finite: bool = True,
    *,
    lapack_driver: str = "auto",
    subset_by_index: tuple[int, int] | None = None,
    subset_by_value: tuple[float, float] | None = None,
) -> NDArray[Any]:
    """The singular values of a matrix, or of each in a batch, largest first.

    The parameters and errors are those of `svd`.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.svdvals([[0.0, 2.0], [-3.0, 0.0]])
    array([3., 2.])
    """
    values: NDArray[Any] = svd(
        a,
        compute_uv=False,
        overwrite_a=overwrite_a,
        lapack_driver=lapack_driver,
        subset_by_index=subset_by_index,
        subset_by_value=subset_by_value,
    )
    return values

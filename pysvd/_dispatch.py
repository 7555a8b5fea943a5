"""`svd` and `svdvals`, the replacements for SciPy's, for an array in memory or a Dask array."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays.checks import is_dask
from ._bridge.progress import Progress
from ._svd import general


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
    refine: bool = False,
    signs: Literal["largest", "lapack"] = "largest",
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
        ``"auto"`` is as fast as it can be without losing the small singular values that scaling,
        or a pattern of small entries, determines.
        The others name a method: ``"gesdd"`` (divide and conquer), ``"gesvd"`` (bidiagonal QR),
        ``"gesvdq"`` (pivoted QR, then bidiagonal QR), ``"gesvj"`` (one-sided Jacobi), ``"gejsv"``
        (preconditioned Jacobi), ``"kogbetliantz"`` and ``"triangular_qr"``.
    hermitian : bool
        Lets ``"auto"`` reduce to tridiagonal form, which is faster, if the matrix is indeed
        Hermitian and evenly scaled. The whole matrix is read, so a wrong hint does no harm.
    subset_by_index : (int, int), optional
        Only the values ``lo`` to ``hi`` inclusive, counted from the largest, or from the smallest
        if negative. The factors are thin.
    subset_by_value : (float, float), optional
        Only the values with ``lo < S <= hi``. The factors are thin.
    progress : bool or callable
        ``True`` shows a bar on standard error. A callable receives an estimate of the fraction
        done about ten times a second, and 1.0 at the end; if it raises, the call is abandoned.
    refine : bool
        Finds every singular value of `a`, as it is stored, to a few units in the last place,
        however ill conditioned it is. Long double and 64-bit integer entries are taken exactly.
    signs : {"largest", "lapack"}
        With ``"largest"``, the first entry of largest magnitude is real and positive in each of the
        first k rows of `Vh`, or with ``"left"`` in each column of `U`. With ``"lapack"``, the
        vectors have the signs or phases that SciPy's would.

    Returns
    -------
    SVDResult or ndarray
        ``(U, S, Vh)``, or `S` alone if `compute_uv` is false. `S` descends.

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
    if type(a) is np.ndarray or not is_dask(a):
        return general.svd(
            a,
            full_matrices,
            compute_uv,
            overwrite_a,
            lapack_driver,
            subset_by_index,
            subset_by_value,
            progress,
            hermitian,
            signs,
            refine,
        )
    from ._dask.graphs import lazy_svd

    return lazy_svd(
        a,
        full_matrices=full_matrices,
        compute_uv=compute_uv,
        lapack_driver=lapack_driver,
        subset_by_index=subset_by_index,
        subset_by_value=subset_by_value,
        signs=signs,
        refine=refine,
    )


def svdvals(
    a: ArrayLike,
    overwrite_a: bool = False,
    check_finite: bool = True,
    *,
    lapack_driver: str = "auto",
    subset_by_index: tuple[int, int] | None = None,
    subset_by_value: tuple[float, float] | None = None,
    refine: bool = False,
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
        refine=refine,
    )
    return values

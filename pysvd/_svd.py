"""`svd` and `svdvals`, the replacements for SciPy's."""

from typing import Any, Literal

from numpy.typing import ArrayLike, NDArray

from ._arrays import as_matrices
from ._dense import factor
from ._methods import DRIVERS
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
) -> Any:
    """Singular value decomposition, ``a = U @ diag(S) @ Vh``.

    Parameters
    ----------
    a : (..., m, n) array_like
        A matrix, or a batch of them. It is factored in the precision that SciPy would use.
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
    request = choice("lapack_driver", lapack_driver, _DRIVERS)
    left, right = sides(compute_uv)
    matrices = as_matrices(a)
    if overwrite_a:
        request = request._replace(overwrite=True)
    if subset_by_index is not None or subset_by_value is not None:
        request = with_subset(request, subset_by_index, subset_by_value, min(matrices.shape[-2:]))
    result = factor(matrices, request, left, right, bool(full_matrices))
    return result if left or right else result.S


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

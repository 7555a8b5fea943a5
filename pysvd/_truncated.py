"""`truncated_svd`, for an array in memory or a Dask array."""

from typing import Literal

from numpy.typing import ArrayLike

from ._arrays.checks import is_dask
from ._bridge.progress import Progress
from ._bridge.request import choice
from ._bridge.result import SVDResult
from ._svd import truncated
from ._tables.methods import DRIVERS


def truncated_svd(
    a: ArrayLike,
    rank: int | None = None,
    *,
    tol: float | None = None,
    rtol: float | None = None,
    max_error: float | None = None,
    compute_uv: bool | Literal["left", "right"] = True,
    progress: Progress = False,
    lapack_driver: str = "auto",
) -> SVDResult:
    """The leading singular triplets, as accurate as those of `svd`, and often much sooner.

    Give at least one rule. Of several, the one that keeps the fewest triplets wins.

    Parameters
    ----------
    a : (..., m, n) array_like
        A matrix, or a batch of them, which keeps the largest count of any of its matrices.
        A Dask array, of any chunks, needs `rank`. It is factored at once, and gives Dask arrays.
    rank : int, optional
        Keep at most so many triplets.
    tol, rtol : float, optional
        Keep only values above `tol`, and above `rtol` times the largest.
    max_error : float, optional
        Keep the fewest for which the Frobenius norm of ``a - U * S @ Vh`` is at most `max_error`
        times that of `a`.
    compute_uv : bool, "left" or "right"
        Which vectors to return. A factor that is not wanted is ``None``.
    progress : bool or callable
        As in `svd`.
    lapack_driver : str
        As in `svd`. ``"gesdd"`` gives LAPACK's accuracy at the best speed: errors of eps times the
        largest value, however the matrix is scaled. Any driver but that and ``"auto"`` computes
        the whole SVD first. A Dask array takes only those two, and one matrix in several
        chunks gets the same method from both.

    Returns
    -------
    SVDResult
        ``(U, S, Vh)``, with the types and signs of `svd`. ``info.error`` is the Frobenius norm of
        what was discarded; for a batch, an array with that of each matrix.

    Raises
    ------
    ValueError
        If no rule is given, or one is negative, and for the input that `svd` refuses.

    Examples
    --------
    >>> import numpy as np, pysvd
    >>> result = pysvd.truncated_svd(np.diag([3.0, 12.0, 4.0, 20.0]), rtol=0.5)
    >>> result.S, result.U.shape, result.info.error
    (array([20., 12.]), (4, 2), 5.0)
    """
    rule = truncated.checked_rule(rank, tol, rtol, max_error)
    method = choice("lapack_driver", lapack_driver, DRIVERS)
    if not is_dask(a):
        return truncated.truncated_svd(a, rule, compute_uv, progress, method)
    if lapack_driver not in ("auto", "gesdd"):
        raise ValueError(
            f"a Dask array takes only the drivers 'auto' and 'gesdd', not {lapack_driver!r}"
        )
    from ._dask.truncated import lazy_truncated_svd

    return lazy_truncated_svd(a, rule, compute_uv, method)

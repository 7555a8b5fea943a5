"""Ranges, null spaces and the angles between subspaces."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Array, as_matrices, in_common_type
from .._arrays.products import adjoint, product
from .._arrays.scaling import svd_in_range
from .._svd.general import batch_invariant_svd, svdvals
from .cutoffs import rounding_level, signal_level, tolerance, warn_of_dropped_signal

# Two drivers' values differ by less than this many eps of the largest, plus max(m, n) / 2.
_LEAST_DOUBT = 32


def orth(A: ArrayLike, rcond: float | None = None) -> Array:
    """An orthonormal basis of the range of a matrix.

    Parameters
    ----------
    A : (..., m, n) array_like
        A matrix, or a batch of matrices of one rank.
    rcond : float, optional
        Singular values up to ``rcond * S[0]`` count as zero. By default ``eps * max(m, n)``.

    Returns
    -------
    (..., m, rank) ndarray

    Warns
    -----
    RuntimeWarning
        If the default cutoff drops a value that is far above the rounding errors.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.orth([[3.0, 6.0], [4.0, 8.0]])
    array([[0.6],
           [0.8]])
    """
    a = as_matrices(A, "A")
    (u, s, _), _ = svd_in_range(batch_invariant_svd, a, full_matrices=False, compute_uv="left")
    basis: Array = u[..., : _common_rank("orth", a, s, rcond)]
    return basis


def null_space(
    A: ArrayLike,
    rcond: float | None = None,
    *,
    overwrite_a: bool = False,
    check_finite: bool = True,
    lapack_driver: str = "gesdd",
) -> Array:
    """An orthonormal basis of the null space of a matrix.

    Parameters
    ----------
    A : (..., m, n) array_like
        A matrix, or a batch of matrices of one rank.
    rcond : float, optional
        Singular values up to ``rcond * S[0]`` count as zero. By default ``eps * max(m, n)``.
    overwrite_a, check_finite : bool
        Have no effect.
    lapack_driver : str
        As in `svd`, but ``"gesdd"``, which is SciPy's default, runs ``"auto"``. The rank is that
        of `orth` under every driver.

    Returns
    -------
    (..., n, n - rank) ndarray

    Warns
    -----
    RuntimeWarning
        If the default cutoff drops a value that is far above the rounding errors.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.null_space([[3.0, 4.0]]) ** 2
    array([[0.64],
           [0.36]])
    """
    a = as_matrices(A, "A")
    driver = "auto" if lapack_driver == "gesdd" else lapack_driver
    (_, s, vh), _ = svd_in_range(batch_invariant_svd, a, compute_uv="right", lapack_driver=driver)
    return adjoint(vh[..., _common_rank("null_space", a, s, rcond) :, :])


def _common_rank(function: str, a: Array, s: Array, rcond: float | None) -> int:
    """The rank of every matrix in `a`, whichever driver and vectors came with its values `s`.

    Those change the rounding errors. So if a value is within them of the cutoff, the rank is taken
    from the values as they are computed alone.
    """
    level = rounding_level(a.shape, s)
    relative = tolerance("rcond", rcond, level)
    cutoff = relative * s[..., :1]
    doubt = level * (0.5 + _LEAST_DOUBT / max(*a.shape[-2:], 1))
    if np.count_nonzero(abs(s - cutoff) < doubt * s[..., :1]):
        s = svd_in_range(batch_invariant_svd, a, compute_uv=False)[0]
        cutoff = relative * s[..., :1]
    if rcond is None:
        warn_of_dropped_signal(function, "rcond", a, s)
    if s.ndim == cutoff.ndim == 1:
        return int(np.count_nonzero(s > cutoff))
    ranks = np.unique(np.count_nonzero(s > cutoff, axis=-1))
    if ranks.size > 1:
        raise ValueError(
            f"the matrices of the batch have ranks from {ranks[0]} to {ranks[-1]}, so their "
            "results differ in shape: pass them one at a time"
        )
    return int(ranks[0]) if ranks.size else s.shape[-1]


def subspace_angles(A: ArrayLike, B: ArrayLike) -> Array:
    """The principal angles between the ranges of two matrices.

    Each angle is found from both its sine and its cosine, so those near 0 and those near a right
    angle are accurate together.

    Parameters
    ----------
    A : (..., m, n) array_like
    B : (..., m, k) array_like

    Returns
    -------
    (..., r) ndarray
        Radians, descending, as many as the smaller of the two ranks. Those are the ranks of `orth`,
        except that a value far above the rounding errors always counts.

    Examples
    --------
    >>> import numpy as np, pysvd
    >>> angles = np.array([1.2, 1e-10])
    >>> turned = np.vstack([np.diag(np.cos(angles)), np.diag(np.sin(angles))])
    >>> pysvd.subspace_angles(np.eye(4, 2), turned)
    array([1.2e+00, 1.0e-10])
    """
    a, b = in_common_type(as_matrices(A, "A"), as_matrices(B, "B"))
    if a.shape[-2] != b.shape[-2]:
        raise ValueError(
            f"A and B must have the same number of rows, not {a.shape[-2]} and {b.shape[-2]}"
        )
    double, eps = np.result_type(a, np.float64), float(np.finfo(a.dtype).eps)
    # The caller cannot choose the cutoff, so it must not grow past the rounding errors.
    bases = [
        orth(x.astype(double, copy=False), min(eps * max(x.shape[-2:]), signal_level(x.shape, eps)))
        for x in (b, a)
    ]
    smaller, larger = sorted(bases, key=lambda basis: basis.shape[-1])
    projection = product(adjoint(larger), smaller)
    cosines = svdvals(projection)[..., ::-1]
    sines = svdvals(smaller - product(larger, projection))
    angles: Array = np.arctan2(sines, cosines).astype(a.real.dtype)
    return angles

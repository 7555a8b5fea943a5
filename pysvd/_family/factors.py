"""Matrices that are put together from the factors of an SVD."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import (
    Array,
    as_matrices,
    as_numbers,
    check_size,
    in_common_type,
    require_finite,
)
from .._arrays.products import adjoint, product
from .._arrays.scaling import (
    peak_exponent,
    quotient_shift,
    shifted,
    svd_in_range,
    times_power_of_two,
)
from .._svd.general import batch_invariant_svd
from .cutoffs import rounding_level, tolerance
from .rotations import proper_phases


def diagsvd(s: ArrayLike, M: int, N: int) -> Array:
    """The M by N matrix with the singular values on its diagonal.

    Parameters
    ----------
    s : (..., min(M, N)) array_like
    M, N : int

    Returns
    -------
    (..., M, N) ndarray
        Of the dtype of `s`.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.diagsvd([3, 2], 2, 3)
    array([[3, 0, 0],
           [0, 2, 0]])
    """
    values, k = as_numbers(s, "s"), min(operator.index(M), operator.index(N))
    if values.shape[-1:] != (k,):
        raise ValueError(f"s must have length min(M, N) = {k}, but its shape is {values.shape}")
    sigma = np.zeros((*values.shape[:-1], M, N), values.dtype)
    sigma[..., range(k), range(k)] = values
    return sigma


def pinv(
    a: ArrayLike,
    *,
    atol: float | None = None,
    rtol: float | None = None,
    return_rank: bool = False,
    check_finite: bool = True,
) -> Any:
    """The Moore-Penrose pseudo-inverse.

    Parameters
    ----------
    a : (..., m, n) array_like
    atol, rtol : float, optional
        Singular values up to ``atol + rtol * S[0]`` count as zero. The defaults are 0 and
        ``eps * max(m, n)``.
    return_rank : bool
        Whether to return the number of singular values that were kept as well.
    check_finite : bool
        Has no effect: NaN and Inf are always refused.

    Returns
    -------
    B : (..., n, m) ndarray
    rank : int or ndarray
        Only with `return_rank`.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.pinv([[3.0, 4.0]], return_rank=True)
    (array([[0.12],
           [0.16]]), 1)
    """
    matrices = as_matrices(a)
    (u, s, vh), shift = svd_in_range(batch_invariant_svd, matrices, full_matrices=False)
    absolute = tolerance("atol", atol, 0)
    relative = tolerance("rtol", rtol, rounding_level(matrices.shape, s))
    if np.count_nonzero(np.minimum(absolute, relative) < 0):
        raise ValueError("atol and rtol must not be negative")
    if np.count_nonzero(shift):
        with np.errstate(over="ignore", under="ignore"):
            absolute = np.ldexp(absolute, shift[..., 0])
    kept = s > absolute + relative * s[..., :1]
    divisors = np.where(kept, s, np.inf)[..., np.newaxis, :]
    room = quotient_shift(-np.frexp(divisors.min(-1, keepdims=True, initial=1))[1], s.dtype)
    quotients = _divided(shifted(adjoint(vh), room), divisors)
    inverse = shifted(product(quotients, adjoint(u)), shift - room)
    if not return_rank:
        return inverse
    rank = kept.sum(axis=-1)
    return inverse, rank if rank.ndim else int(rank)


def _divided(a: Array, real: Array) -> Array:
    """NumPy would multiply a complex number by the reciprocal, which can overflow."""
    quotient: Array = (a.real / real).astype(a.dtype, copy=False)
    if a.dtype.kind == "c":
        quotient.imag = a.imag / real
    return quotient


def polar(a: ArrayLike, side: str = "right") -> tuple[Array, Array]:
    """The polar decomposition, ``a = u @ p`` or ``a = p @ u``.

    Parameters
    ----------
    a : (..., m, n) array_like
    side : {"right", "left"}
        The side on which `p` stands.

    Returns
    -------
    u : (..., m, n) ndarray
        Orthonormal columns, or rows if m < n.
    p : (..., n, n) or (..., m, m) ndarray
        Positive semidefinite, and exactly Hermitian.

    Examples
    --------
    >>> import pysvd
    >>> u, p = pysvd.polar([[0.0, -2.0], [3.0, 0.0]])
    >>> p.round(12) + 0.0
    array([[3., 0.],
           [0., 2.]])
    """
    if side not in ("right", "left"):
        raise ValueError(f"`side` must be either 'right' or 'left', not {side!r}")
    (u, s, vh), shift = svd_in_range(batch_invariant_svd, as_matrices(a), full_matrices=False)
    vectors = adjoint(vh) if side == "right" else u
    half = product(vectors * (s[..., np.newaxis, :] / 2), adjoint(vectors))
    return product(u, vh), shifted(half + adjoint(half), -shift)


def orthogonal_procrustes(
    A: ArrayLike, B: ArrayLike, check_finite: bool = True, *, reflection: bool = True
) -> tuple[Array, Any]:
    """The unitary R that minimises the Frobenius norm of ``A @ R - B``.

    Parameters
    ----------
    A, B : (..., m, n) array_like
    check_finite : bool
        Has no effect: NaN and Inf are always refused.
    reflection : bool
        If false, R is the best with determinant 1: a rotation, or a special unitary matrix.

    Returns
    -------
    R : (..., n, n) ndarray
    scale : float or ndarray
        The real part of the trace of ``(A @ R).conj().T @ B``. With `reflection`, that is the sum
        of the singular values of ``A.conj().T @ B``.

    Examples
    --------
    >>> import pysvd
    >>> R, scale = pysvd.orthogonal_procrustes([[1, 0], [0, 2]], [[0, 1], [-2, 0]])
    >>> R.round(12) + 0.0, float(scale)
    (array([[ 0.,  1.],
           [-1.,  0.]]), 5.0)
    """
    a, b = as_matrices(A, "A", limited=False), as_matrices(B, "B", limited=False)
    if a.shape[-2:] != b.shape[-2:]:
        raise ValueError(f"the shapes of A and B differ ({a.shape} vs {b.shape})")
    check_size("R", a.shape[-1], a.shape[-1])
    a, b = in_common_type(a, b)
    require_finite(a)
    require_finite(b)
    # R does not depend on the scale of either, but their product can leave the range.
    j, k = peak_exponent(a, (-2, -1)), peak_exponent(b, (-2, -1))
    u, s, vh = batch_invariant_svd(
        product(adjoint(times_power_of_two(a, -j)), times_power_of_two(b, -k))
    )
    with np.errstate(over="ignore", under="ignore"):
        if not reflection and s.size:
            phases = proper_phases(u, s, vh)
            u, s = u * phases[..., np.newaxis, :], s * phases.real
        return product(u, vh), np.ldexp(s.sum(axis=-1), (j + k)[..., 0, 0])

"""Matrices that are put together from the factors of an SVD."""

import operator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import (
    Array,
    as_matrices,
    as_numbers_or_objects,
    check_size,
    in_common_type,
    require_finite,
    warn,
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
from .cutoffs import is_cut_by_units, rounding_level, tolerance, warn_of_dropped_signal
from .rotations import proper_phases
from .units import Scaled, by_both_sides, by_columns

_BALANCED_WITHIN = 2.0**-40  # Below full rank, the result of `pinv` depends on the scales.


def diagsvd(s: ArrayLike, M: int, N: int) -> Array:
    """The M by N matrix with the singular values on its diagonal.

    Parameters
    ----------
    s : (..., min(M, N)) array_like
    M, N : int

    Returns
    -------
    (..., M, N) ndarray
        Of the dtype of `s`, if that is one of NumPy's own numbers, or object.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.diagsvd([3, 2], 2, 3)
    array([[3, 0, 0],
           [0, 2, 0]])
    """
    values, k = as_numbers_or_objects(s, "s"), min(operator.index(M), operator.index(N))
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
    equilibrate: bool = False,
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
    equilibrate : bool
        Judges the rank without units. The result is ``C @ pinv(R @ a @ C) @ R`` for diagonal R and
        C, and `atol` and `rtol` apply to the scaled matrix. As in `lstsq`, C gives each column norm
        1 and R is the identity. If m <= n, both sides are balanced instead where that finds a
        higher rank, or if `a` is Hermitian. With independent columns the result is still the
        Moore-Penrose inverse. Otherwise it gives the shortest solution in the scaled units.

    Returns
    -------
    B : (..., n, m) ndarray
    rank : int or ndarray
        Only with `return_rank`.

    Warns
    -----
    RuntimeWarning
        If neither `atol` nor `rtol` was given, and the rank is cut only by the units of the columns
        or rows, or a value is dropped that is far above the rounding errors.

    Examples
    --------
    >>> import pysvd
    >>> pysvd.pinv([[3.0, 4.0]], return_rank=True)
    (array([[0.12],
           [0.16]]), 1)
    """
    matrices = as_matrices(a)
    if equilibrate and matrices.size:
        inverse, rank, s, judged = _equilibrated_inverse(in_common_type(matrices)[0], atol, rtol)
    else:
        inverse, rank, s, judged = _inverse(matrices, atol, rtol)
    if atol is None and rtol is None and np.count_nonzero(rank < s.shape[-1]):
        _warn_of_cutoff(judged, s, rank, bool(equilibrate))
    if not return_rank:
        return inverse
    return inverse, rank if rank.ndim else int(rank)


class _Inverse(NamedTuple):
    inverse: Array
    rank: Array
    s: Array  # The values of `judged`, each matrix's times a factor of its own.
    judged: Array  # The matrices to which the cutoff was applied.


def _inverse(a: Array, atol: float | None, rtol: float | None) -> _Inverse:
    (u, s, vh), shift = svd_in_range(batch_invariant_svd, a, full_matrices=False)
    absolute = tolerance("atol", atol, 0)
    relative = tolerance("rtol", rtol, rounding_level(a.shape, s))
    if np.count_nonzero(np.minimum(absolute, relative) < 0):
        raise ValueError("atol and rtol must not be negative")
    if np.count_nonzero(shift):
        with np.errstate(over="ignore", under="ignore"):
            absolute = np.ldexp(absolute, shift[..., 0])
    kept = s > absolute + relative * s[..., :1]
    divisors = np.where(kept, s, np.inf)[..., np.newaxis, :]
    room = quotient_shift(-np.frexp(divisors.min(-1, keepdims=True, initial=1))[1], s.dtype)
    quotients = _divided(shifted(adjoint(vh), room), divisors)
    return _Inverse(shifted(product(quotients, adjoint(u)), shift - room), kept.sum(axis=-1), s, a)


def _equilibrated_inverse(a: Array, atol: float | None, rtol: float | None) -> _Inverse:
    """Weights on the rows change a least squares problem, so they are used only for a reason."""

    def invert(scaled: Scaled) -> _Inverse:
        found = _inverse(scaled.matrix, atol, rtol)
        return found._replace(inverse=scaled.inverse_in_units(found.inverse))

    (m, n), columns = a.shape[-2:], by_columns(a)
    if m > n:
        return invert(columns)
    balanced = by_both_sides(a, _BALANCED_WITHIN)
    two_sided = invert(balanced)
    wanted = np.zeros(two_sided.rank.shape, bool)
    if m == n:
        wanted |= (two_sided.rank == n) | _is_hermitian(a, balanced)
        if wanted.all():
            return two_sided
    one_sided = invert(columns)
    wanted |= two_sided.rank > one_sided.rank
    return _Inverse._make(
        np.where(wanted.reshape(wanted.shape + (1,) * (x.ndim - wanted.ndim)), x, y)
        for x, y in zip(two_sided, one_sided, strict=True)
    )


@np.errstate(over="ignore", under="ignore")
def _is_hermitian(a: Array, scaled: Scaled) -> Array:
    """For each matrix, whether it is Hermitian to half of the digits, in the scaled units."""
    skew = abs(times_power_of_two(a - adjoint(a), scaled.exponent))
    return np.asarray(skew.max((-2, -1)) <= np.sqrt(np.finfo(a.dtype).eps))


def _warn_of_cutoff(a: Array, s: Array, rank: Array, equilibrated: bool) -> None:
    if a.dtype.char not in "fdFD":
        a = a.astype(np.complex128 if a.dtype.kind == "c" else s.dtype)
    if not equilibrated and is_cut_by_units(a, rank, rounding_level(a.shape, s)):
        warn(
            "pinv cut the rank only because the columns or rows differ in scale. Pass "
            "equilibrate=True to judge it without their units, or give rtol to keep this result"
        )
    else:
        warn_of_dropped_signal("pinv", "rtol", a, s)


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

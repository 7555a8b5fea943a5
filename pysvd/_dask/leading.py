"""The leading triplets of one tall Dask matrix: by its triangle if that is small, or by Lanczos."""

import contextlib
import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import dask
import dask.array as da
import numpy as np
from numpy.linalg import LinAlgError

from .._arrays.checks import Array, as_numbers, require_finite
from .._arrays.products import adjoint
from .._arrays.scaling import range_shift, times_power_of_two
from .krylov import DEPTH, Goal, Ritz, block_lanczos
from .measures import Measured, chunk_norms, measured, remainder
from .panels import combined, gaussian, orthogonalise, tall_svd, times

_SPARE = 32  # A block has twice as many columns as are wanted, and these.
_TOLERANCE = 32  # For a residual, in units of eps times the largest value.
_OWN_TOLERANCE = 0.01  # For a residual, as a fraction of its own value.
_WIDENINGS = 3  # Times that the block may double, when the iteration is slow.
_PATIENCE, _LAST_PATIENCE = 20, 100  # Passes that are allowed for each digit.
_QR_BLOCKS = 32  # A QR of so many blocks' width is about as much arithmetic as an iteration.
_PIECE = 2**22  # Entries that a piece of a basis may have, however small the chunks are.

_Factors = tuple[Any, Array, Array]


class Triplets(NamedTuple):
    """Leading triplets of a matrix times ``2**shift``. The vectors are panels, or None."""

    u: Any
    s: Array
    v: Any
    error: float
    driver: str
    shift: int = 0


def leading_triplets(a: Any, rank: int, vectors: bool) -> Triplets:
    """`rank` triplets, with rank <= n <= m. Without `vectors`, those may be left out."""
    width = 2 * rank + _SPARE
    a = _evened(a, min(DEPTH * width, a.shape[1]))
    if rank == 0:
        return _no_triplets(a)
    if _triangle_is_cheap(a, width):
        a, shift, factors = _first_pass(a, _triangle_svd)
        found = _from_triangle(a, factors, rank, vectors)
    else:
        a, shift, factors = _first_pass(a, functools.partial(_sketch, width=width))
        found = _by_lanczos(a, factors[0], rank, vectors)
    return found._replace(shift=shift)


def _evened(a: Any, width: int) -> Any:
    """The matrix without empty chunks, or any so long that `width` vectors would outweigh it."""
    longest = max(max(math.prod(a.chunksize), _PIECE) // width, width)
    chunks = tuple(
        tuple(min(longest, length - i) for length in side for i in range(0, length, longest))
        for side in a.chunks
    )
    return a.rechunk(chunks)


def _triangle_is_cheap(a: Any, width: int) -> bool:
    """Whether n x n is no larger than what Lanczos would gather, or than a chunk."""
    n = a.shape[1]
    within_chunk = n * n <= math.prod(a.chunksize)
    return bool(n <= (_QR_BLOCKS if within_chunk else DEPTH + 2) * width)


def _first_pass(a: Any, work: Callable[[Any], _Factors]) -> tuple[Any, int, _Factors]:
    """The matrix brought clear of both ends of the range, the shift, and `work` done on it.

    Only a matrix near one of the ends pays for a pass that finds its scale.
    """
    with contextlib.suppress(OverflowError):
        factors = work(a.map_blocks(_screened, meta=a._meta))
        largest = factors[1][:1]
        if largest[0] and _shift_for(largest) <= 0:
            return a, 0, factors
    shift = _shift_for(a.map_blocks(_peak, chunks=(1, 1), meta=a._meta.real).compute())
    a = a.map_blocks(times_power_of_two, shift, meta=a._meta)
    return a, shift, work(a)


def _peak(chunk: Array) -> Array:
    chunk = as_numbers(chunk)
    parts = (chunk.real, chunk.imag) if np.iscomplexobj(chunk) else (chunk,)
    extremes = np.array([[part.min(), part.max()] for part in parts])
    require_finite(extremes)
    return np.asarray(abs(extremes).max(keepdims=True))


def _shift_for(magnitudes: Array) -> int:
    return int(range_shift(np.frexp(magnitudes.max())[1], magnitudes.dtype))


def _screened(chunk: Array) -> Array:
    if _shift_for(_peak(chunk)) < 0:
        raise OverflowError("entries are near overflow, so pysvd starts again and scales them")
    return as_numbers(chunk)


def _no_triplets(a: Any) -> Triplets:
    u, v = (da.zeros((sum(side), 0), chunks=(side, (0,)), dtype=a.dtype) for side in a.chunks)
    norms = chunk_norms(a).compute()
    return Triplets(u, np.empty(0, a._meta.real.dtype), v, math.hypot(*norms.flat), "none")


def _triangle_svd(a: Any) -> _Factors:
    return tall_svd(a.rechunk({1: -1}), "right", "auto")


def _from_triangle(a: Any, factors: _Factors, rank: int, vectors: bool) -> Triplets:
    """U is the polar factor of a V, which spares keeping the reflectors of the whole matrix."""
    _, s, vh = factors
    u = v = None
    if vectors:
        v = da.from_array(adjoint(vh[:rank]), (a.chunks[1], rank))
        q, _, rotation = tall_svd(times(a, v))
        u = combined([q], rotation)
    return Triplets(u, s[:rank], v, math.hypot(*s[rank:]), "qr_tree")


def _sketch(a: Any, width: int, known: Any = None) -> _Factors:
    """The SVD of the matrix times random vectors, beside any left vectors that are known."""
    panel = _sample(a, width, 0 if known is None else width)
    if known is not None:
        panel = da.hstack([known, panel]).rechunk({1: -1})
    return tall_svd(panel)


def _sample(a: Any, width: int, stream: int) -> Any:
    return times(a, gaussian(a.chunks[1], width, a.dtype, stream).persist())


def _by_lanczos(a: Any, start: Any, rank: int, vectors: bool) -> Triplets:
    """Doubles the block, or hands over to the triangle, until a result passes its check.

    The iteration is slow within a cluster of values, and a wider block cures that.
    """
    eps = float(np.finfo(a.dtype).eps)
    goal = Goal(rank, lambda s: _TOLERANCE * eps * s[:1])
    for left in range(_WIDENINGS, -1, -1):
        ritz = block_lanczos(a, start, goal, _PATIENCE if left else _LAST_PATIENCE)
        width = start.shape[1]
        cause = (
            f"residuals stay at {ritz.residual * _TOLERANCE * eps:.1e} of the largest value, since "
            f"more than {width} values lie close to the last one wanted. A rank that includes them "
            "all, or none, will converge"
        )
        if ritz.residual <= 1:
            found = _with_faint_values(a, measured(a, *_leading(ritz, rank)), width)
            if found is not None and found.is_accurate:
                return Triplets(found.u, found.s, found.v, found.error, "lanczos")
            cause = (
                "its triplets fail their check. Does each pass over the array give the same data?"
            )
        if left:
            if _triangle_is_cheap(a, 2 * width):
                return _from_triangle(a, _triangle_svd(a), rank, vectors)
            start = _sketch(a, width, ritz.u * ritz.s)[0]
    raise LinAlgError(f"the truncated SVD did not converge: {cause}")


def _leading(ritz: Ritz, rank: int) -> tuple[Any, Array, Any]:
    return ritz.u[:, :rank].persist(), ritz.s[:rank], ritz.v[:, :rank].persist()


def _with_faint_values(a: Any, found: Measured, width: int) -> Measured | None:
    """The triplets, with those found again whose residuals are not small beside their own values.

    Products with `a` have errors of eps times its largest value, which can hide a floor of noise
    that the entries hold to several digits. What remains of each entry, once the clear triplets
    are subtracted, has an error of eps times that entry only. None, if the iteration stalls.
    """
    rank, eps = len(found.s), float(np.finfo(a.dtype).eps)
    # About twice the 2-norm of the entries' own rounding errors. Below it there is nothing to find.
    rounding = eps * math.hypot(*found.s, found.error) * sum(side**-0.5 for side in a.shape) / 2
    is_clear = found.residuals <= _OWN_TOLERANCE * found.s
    count = int(is_clear.argmin())
    if not found.is_accurate or count == 0 or found.error <= rounding >= found.s[count]:
        return found

    u, s, v = found.u[:, :count].persist(), found.s[:count], found.v[:, :count].persist()
    limit = _TOLERANCE * eps * float(s[0])

    def allowed(values: Array) -> Array:
        return np.minimum(np.maximum(_OWN_TOLERANCE * values, 2 * rounding - values), limit)

    rest = remainder(a, u, s, v)
    start = orthogonalise(_sample(rest, width, width + 1), [u])[0]
    ritz = block_lanczos(rest, start, Goal(rank - count, allowed, (u,), (v,)), _LAST_PATIENCE)
    if ritz.residual > 1:
        return None
    more_u, more_s, more_v = _leading(ritz, rank - count)
    s = np.concatenate([s, more_s])
    order = np.argsort(-s, kind="stable")
    permutation = np.eye(rank, dtype=a.dtype)[:, order]
    u, v = dask.persist(combined([u, more_u], permutation), combined([v, more_v], permutation))
    return measured(a, u, s[order], v)

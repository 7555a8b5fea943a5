"""The work that the tasks of a Dask SVD do on chunks in memory."""

from typing import NamedTuple

import numpy as np
import scipy.linalg

from .._arrays.checks import Array, as_numbers, require_finite
from .._tables.thresholds import SIGN_TIES

# Up to this ratio between the scales of rows, QR without pivoting costs a digit at most.
_EVEN_ROWS = 16
_HEADROOM = 2.0**32
_PANEL = 32


class Reflectors(NamedTuple):
    """The Q of one step, as LAPACK leaves it."""

    vectors: Array
    tau: Array
    order: Array | slice  # Of the rows, when they were factored.
    heights: list[int]  # Of the blocks that were stacked.


def qr_step(blocks: list[Array], keep_q: bool) -> tuple[Reflectors | None, Array]:
    """Q and R of the stacked blocks. R is a triangle whose columns may be out of order.

    Householder QR keeps its errors small beside each column. With sorted rows and pivoted columns
    they are also small beside each row (Cox and Higham, "Stability of Householder QR
    factorization for weighted least squares problems"), which is paid for only where needed.
    """
    heights = [len(block) for block in blocks]
    a = np.empty((sum(heights), blocks[0].shape[1]), blocks[0].dtype, order="F")
    np.concatenate([as_numbers(block) for block in blocks], out=a)
    if not len(a):
        return Reflectors(a, a[:, 0], slice(None), heights), a
    scales = np.zeros(len(a), a.real.dtype)
    for column in a.T:
        np.maximum(scales, abs(column), out=scales)
    require_finite(scales)
    largest = scales.max()
    shrink = _HEADROOM if largest > np.finfo(a.dtype).max / _HEADROOM else 1.0
    if shrink != 1:
        a /= shrink

    order: Array | slice = slice(None)
    if scales.min(where=scales > 0, initial=largest) < largest / _EVEN_ROWS or not scales.all():
        order = np.argsort(-scales, kind="stable")
        for column in a.T:
            column[:] = column[order]
        (a, tau), r, pivots = scipy.linalg.qr(
            a, True, mode="raw", pivoting=True, check_finite=False
        )
        r = r[:, np.argsort(pivots)]
    else:
        a, tau, r = _unpivoted_qr(a)
    return Reflectors(a, tau, order, heights) if keep_q else None, r * shrink


def _unpivoted_qr(a: Array) -> tuple[Array, Array, Array]:
    """By geqrt, whose recursive panels are much faster than geqrf's on tall chunks."""
    k = min(a.shape)
    geqrt = scipy.linalg.get_lapack_funcs("geqrt", (a,))
    a, t, _ = geqrt(min(_PANEL, k), a, overwrite_a=True)
    return a, t[np.arange(k) % len(t), np.arange(k)], np.triu(a[:k])


def require_long(a: Array, axis: int) -> Array:
    """The matrix, if it has as many singular values as were promised before its size was known."""
    if a.shape[axis] < a.shape[1 - axis]:
        raise ValueError(
            f"the side of unknown length was taken to be the longer, but it is {a.shape[axis]} "
            f"and the other is {a.shape[1 - axis]}: call a.compute_chunk_sizes() first"
        )
    return a


def expand(step: tuple[Reflectors, Array], vectors: Array) -> list[Array]:
    """Q times the left vectors of R, cut into a piece for each block of the step.

    Q is formed first. Where rows repeat, the reflectors past the rank are nearly parallel, and
    applying them to a full matrix would cost the vectors a hundred eps of their orthogonality.
    """
    q, k = step[0], len(vectors)
    product = np.zeros((len(q.vectors), vectors.shape[1]), vectors.dtype)
    if product.size:
        orgqr = scipy.linalg.get_lapack_funcs("orgqr", (product,))
        product[q.order] = orgqr(q.vectors[:, :k], q.tau, 64 * k)[0] @ vectors
    return np.split(product, np.cumsum(q.heights[:-1], dtype=int))


def leading_entries(blocks: list[Array], s: Array) -> Array:
    """As a row, the first entry of largest magnitude in each left vector, given in blocks."""
    stacked = np.concatenate(blocks)
    if not stacked.size:
        return stacked[:1]
    sizes = abs(stacked)
    tied = sizes >= (1 - _tie_widths(s)) * sizes.max(axis=0)
    return np.take_along_axis(stacked, tied.argmax(axis=0, keepdims=True), axis=0)


@np.errstate(all="ignore")
def _tie_widths(s: Array) -> Array:
    """For each vector, how close to its largest entry another is tied with it."""
    least, greatest = np.exp2(SIGN_TIES[s.dtype.char])
    gaps = np.concatenate([s[:1], -np.diff(s), s[:1]])
    errors = 8 * np.finfo(s.dtype).eps * (s[0] / np.minimum(gaps[:-1], gaps[1:]))
    return np.asarray(np.maximum(np.fmin(errors, greatest), least))


def turn(vectors: Array, peaks: Array | None, is_vh: bool) -> Array:
    """A block of U, or Vh, under the signs that make the peaks of U real and positive."""
    if peaks is None:
        return vectors
    phases = peaks / abs(peaks)
    if is_vh:
        return np.asarray(vectors * phases.T)
    return np.where(vectors == peaks, abs(peaks), vectors * phases.conj())

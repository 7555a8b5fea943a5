"""The way from Python to the least squares driver, which works in double precision."""

import math

import numpy as np

from .._arrays.checks import REAL_PART, Array, as_buffer, check_size, converted
from .._tables.records import Request
from .calls import NOTHING, routines, run

_LEAST_SQUARES = routines("least_squares", "dD")
_ONE_PAIR = np.zeros(2, np.intc)


def solve_each(
    a: Array, b: Array, cutoff: float, equilibrate: bool, refine: bool
) -> tuple[Array, Array, Array, Array]:
    """Solutions, squared residuals, ranks and singular values, over the broadcast batch."""
    given, char = a.dtype.char, "D" if a.dtype.kind == "c" else "d"
    (m, n), k = a.shape[-2:], b.shape[-1]
    batch, pairs = ((), _ONE_PAIR) if a.ndim == b.ndim == 2 else _pairs(a.shape[:-2], b.shape[:-2])
    x, residues = np.empty((*batch, n, k), char), np.empty((*batch, k))
    ranks, s = np.empty(batch, np.intc), np.empty((*batch, min(m, n)))
    if ranks.size:
        counts = math.prod(a.shape[:-2]), math.prod(b.shape[:-2])
        buffer, transposed, _ = as_buffer(a, char)
        sides = np.ascontiguousarray(b, char)
        arrays = buffer, sides, pairs, x, residues, ranks.reshape(-1), s
        arguments = (
            *(ranks.size, m, n, k, *counts, transposed, equilibrate, refine, given != char),
            *(y if y.size else NOTHING[y.dtype.char] for y in arrays),
        )
        work = ranks.size * (m * n * (min(m, n) + 16 * k) + 1000)
        run(_LEAST_SQUARES[char], arguments, Request(tolerance=cutoff), work)
    if given != char:
        x = converted(x, given)
        residues, s = converted(residues, REAL_PART[given]), converted(s, REAL_PART[given])
    return x, residues, ranks.astype(int), s


def _pairs(*shapes: tuple[int, ...]) -> tuple[tuple[int, ...], Array]:
    """The broadcast batch, and for each of its problems the indices of its a and its b."""
    batch = np.broadcast_shapes(*shapes)
    check_size("the batch", math.prod(batch), 1)
    pairs = np.empty((*batch, 2), np.intc)
    for i, shape in enumerate(shapes):
        pairs[..., i] = np.arange(math.prod(shape)).reshape(shape)
    return batch, pairs

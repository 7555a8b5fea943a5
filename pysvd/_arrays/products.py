"""Products of matrices and of stacks of them."""

import math

import numpy as np

from .checks import Array

_LONGEST_PRODUCT = 4e9  # Real multiply-adds.


def adjoint(a: Array) -> Array:
    return a.mT.conj()


def product(a: Array, b: Array) -> Array:
    """``a @ b``, in pieces between which Python can handle a signal."""
    if max(a.size * b.shape[-1], b.size * a.shape[-2]) <= _LONGEST_PRODUCT / 4:
        return a @ b
    batch = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
    result = np.zeros((*batch, a.shape[-2], b.shape[-1]), np.result_type(a, b))
    a, b = (np.broadcast_to(x, batch + x.shape[-2:]) for x in (a, b))
    _add_product(a, b, result)
    return result


def _add_product(a: Array, b: Array, total: Array) -> None:
    """Halves the batch, and then the longest dimension, until the pieces are short."""
    sizes = (*total.shape, a.shape[-1])
    if math.prod(sizes) * (4 if np.iscomplexobj(total) else 1) <= _LONGEST_PRODUCT:
        total += a @ b
        return
    axis = int(np.argmax(sizes[:-3] if math.prod(sizes[:-3]) > 1 else sizes))
    for half in (slice(sizes[axis] // 2), slice(sizes[axis] // 2, None)):
        *batch, rows, columns, inner = (
            half if i == axis else slice(None) for i in range(len(sizes))
        )
        _add_product(
            a[(*batch, rows, inner)], b[(*batch, inner, columns)], total[(*batch, rows, columns)]
        )

"""The tolerances below which singular values count as zero."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Array


def tolerance(name: str, given: ArrayLike | None, default: float) -> Array:
    """A tolerance, or one for each matrix, ready to be compared with singular values."""
    if given is None:
        return np.array([default], np.float64)
    value = np.asarray(given)
    if value.dtype.kind not in "fiub" or np.isnan(value).any():
        raise ValueError(f"{name} must be a real number, not {given!r}")
    return value.astype(np.float64)[..., np.newaxis]


def rounding_level(shape: tuple[int, ...], s: Array) -> float:
    """The usual relative cutoff for the singular values `s` of matrices of this shape."""
    return max(shape[-2:]) * float(np.finfo(s.dtype).eps)

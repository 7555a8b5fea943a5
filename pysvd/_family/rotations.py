"""The best unitary matrix with determinant 1, from the SVD that gives the best of all."""

import numpy as np

from .._arrays.checks import Array
from .._arrays.products import product

_HALVINGS = 60  # Of the interval from 0 to pi, to below a rounding error.


def proper_phases(u: Array, s: Array, vh: Array) -> Array:
    """The d of modulus 1 that maximises ``(s * d.real).sum()`` with ``det(u * d @ vh) == 1``."""
    determinant = np.linalg.slogdet(product(u, vh)).sign[..., np.newaxis]
    if not np.iscomplexobj(u):
        signs = np.ones_like(s)
        signs[..., -1:] = determinant
        return signs
    excess = np.angle(determinant).astype(np.float64)
    angles = _shares(abs(excess), s.astype(np.float64))
    phases: Array = np.exp(-1j * np.copysign(angles, excess)).astype(u.dtype)
    return phases


@np.errstate(under="ignore")
def _shares(total: Array, s: Array) -> Array:
    """The angles that add up to `total`, at most pi, and maximise ``(s * cos(angles)).sum()``.

    At the maximum all of ``s * sin(angles)`` are equal, and only the last angle can be obtuse. The
    sum is then a concave function of that angle, from 0 at 0 to pi at pi, and bisection finds where
    it first reaches the total.
    """
    leading = s[..., :-1]
    ratio = np.divide(s[..., -1:], leading, out=np.zeros_like(leading), where=leading > 0)
    gap = np.sqrt((1 - ratio) * (1 + ratio))

    def others(last: Array) -> Array:
        angles: Array = np.arctan2(ratio * np.sin(last), np.hypot(gap, ratio * np.cos(last)))
        return angles

    last = np.zeros_like(total)
    for step in np.ldexp(np.pi, -np.arange(1, _HALVINGS)):
        trial = last + step
        last = np.where(trial + others(trial).sum(-1, keepdims=True) < total, trial, last)
    angles = others(last)
    return np.concatenate([angles, total - angles.sum(-1, keepdims=True)], axis=-1)

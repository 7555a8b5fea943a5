"""Block Golub-Kahan-Lanczos bidiagonalisation of a Dask matrix, with thick restarts."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import dask
import numpy as np

from .._arrays.checks import Array
from .._arrays.products import adjoint
from .._svd.general import svd
from .panels import adjoint_times, combined, orthogonalise, times

DEPTH = 6  # Blocks in a basis when it is restarted.
_KEPT = 3  # Blocks of Ritz vectors that a restart keeps.


class Ritz(NamedTuple):
    """A block of approximate triplets, whose vectors are lazy panels."""

    u: Any
    s: Array
    v: Any
    residual: float  # The largest among the wanted triplets, as a multiple of what is allowed.


class Goal(NamedTuple):
    """What an iteration is to find."""

    rank: int
    allowed: Callable[[Array], Array]  # The residuals that may remain, given the leading values.
    known_u: tuple[Any, ...] = ()  # Panels to which the new vectors must be orthogonal.
    known_v: tuple[Any, ...] = ()


def block_lanczos(a: Any, start: Any, goal: Goal, patience: int) -> Ritz:
    """Iterates from orthonormal left vectors until the estimated residuals meet the goal.

    It gives up once `patience` passes over `a` have gained less than a digit. A random start of
    `goal.rank` columns or more has a part along every wanted copy of a repeated value.

    The steps apply M = aᴴ and M = a in turn, so the two bases exchange roles after each. With P
    for `source` and Q for `target`, a step begins with Mᴴ Q = P Bᴴ, and with M P = Q B in all but
    the newest block of P. What M makes of that block beyond Q is thus the residual of every
    triplet of B, as well as the next block of Q.
    """
    width, rank = start.shape[1], goal.rank
    forward, backward = (functools.partial(f, a) for f in (adjoint_times, times))
    first, b = orthogonalise(forward(start), [*goal.known_v])
    source, target, b = [first], [start], adjoint(b)
    residuals: list[float] = []
    while True:
        forward, backward = backward, forward
        known = goal.known_u if forward.func is times else goal.known_v
        block, c = orthogonalise(forward(source[-1]), [*known, *target])
        x, s, yh = svd(b, full_matrices=False, lapack_driver="gesdd")
        y = adjoint(yh)
        coupling = c @ y[-width:]
        estimates = np.hypot.reduce(abs(coupling[:, :rank]), dtype=float)
        allowed = goal.allowed(s[:rank].astype(float))
        residuals.append(float((estimates / np.where(allowed > 0, allowed, np.inf)).max()))

        u, v = combined(target, x[:, :width]), combined(source, y[:, :width])
        u, v = (u, v) if forward.func is times else (v, u)
        ritz = Ritz(u, s[:width], v, residuals[-1])
        earlier = residuals[:-patience]
        if ritz.residual <= 1 or (earlier and min(residuals) > min(earlier) / 10):
            return ritz

        if len(target) == DEPTH:
            source, target = _kept(source, y), _kept(target, x)
            kept = _KEPT * width
            b = np.vstack([np.diag(s[:kept]), coupling[:, :kept]])
        else:
            b = np.vstack([b, np.pad(c, ((0, 0), (b.shape[1] - width, 0)))])
        source, target, b = [*target, block], source, adjoint(b)


def _kept(basis: list[Any], weights: Array) -> list[Any]:
    """The leading Ritz vectors, in blocks like those of the basis."""
    blocks = np.hsplit(weights[:, : _KEPT * basis[0].shape[1]], _KEPT)
    return list(dask.persist(*(combined(basis, block) for block in blocks)))

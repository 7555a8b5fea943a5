"""The records of a trace, one for each kind of sweep."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from ._request import METHODS


class BidiagonalSweep(NamedTuple):
    """One sweep of bidiagonal QR iteration."""

    first: int
    """The first row of the block that was swept, counted from 0."""
    last: int
    """Its last row."""
    direction: str
    """``"down"`` or ``"up"``."""
    shift: float
    """0.0 for a zero-shift sweep."""
    trailing: float
    """Afterwards, the magnitude of the off-diagonal entry at the end of the chase."""
    off_norm: float
    """Afterwards, the Frobenius norm of the whole off-diagonal."""


class JacobiSweep(NamedTuple):
    """One sweep of one-sided Jacobi."""

    rotations: int
    """The pairs of columns that were rotated."""
    largest_cosine: float
    """The largest cosine between the columns of such a pair, before its rotation."""
    off_norm: float
    """The Frobenius norm of the symmetric matrix of all those cosines."""


class KogbetliantzSweep(NamedTuple):
    """One sweep of Kogbetliantz's method."""

    rotations: int
    """The submatrices of order 2 that were diagonalised."""
    off_norm: float
    """Afterwards, the Frobenius norm of all that is off the diagonal."""


class TriangularSweep(NamedTuple):
    """One step of triangular QR iteration, and afterwards the 2-norms in [R11 R12; 0 R22]."""

    first: int
    """The first row of the block that took the step, counted from 0."""
    last: int
    """Its last row."""
    k: int
    """The order of R11: where the block's diagonal first had its widest gap, or with shifts the
    place before the last row."""
    shift: float
    """0.0 for a plain step."""
    r11_inverse_norm: float
    r12_norm: float
    r22_norm: float


class HandOver(NamedTuple):
    """A block that triangular QR iteration left to another method."""

    first: int
    """Its first row, counted from 0."""
    last: int
    """Its last row."""
    driver: str
    """The ``lapack_driver`` name of the method."""


def _triangular_record(x: list[float]) -> TriangularSweep | HandOver:
    first, last, k = map(int, x[:3])
    if k < 0:
        return HandOver(first, last, METHODS[-k])
    return TriangularSweep(first, last, k, x[3], 1 / x[4] if x[4] else math.inf, x[5], x[6])


# By method: how to read the figures that Fortran passed to note_sweep.
RECORDS: dict[str, Callable[[list[float]], tuple[Any, ...]]] = {
    "gesvd": lambda x: BidiagonalSweep(int(x[0]), int(x[1]), "down" if x[2] > 0 else "up", *x[3:6]),
    "gesvj": lambda x: JacobiSweep(int(x[0]), *x[1:3]),
    "kogbetliantz": lambda x: KogbetliantzSweep(int(x[0]), x[1]),
    "triangular_qr": _triangular_record,
}

# By method: what `remaining` measures when it runs out of sweeps.
_COSINE = "columns still have cosines of up to {:.3g}"
WHAT_REMAINS = {
    "gesvd": "{:.0f} off-diagonal entries of the bidiagonal are still not negligible",
    "dqds": "{:.0f} off-diagonal entries of the bidiagonal are still not negligible",
    "gesvj": _COSINE,
    "gejsv": _COSINE,
    "kogbetliantz": "the off-diagonal part still has the norm {:.3g}",
    "triangular_qr": "a block has not split, and its smallest R12 has the norm {:.3g}",
}

for _record in (BidiagonalSweep, HandOver, JacobiSweep, KogbetliantzSweep, TriangularSweep):
    _record.__module__ = "pysvd"

"""The records of a trace, one for each kind of sweep."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from .._tables.methods import NAMES
from .._tables.records import Direction, Sweep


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


class _KogbetliantzFields(NamedTuple):
    rotations: int
    off_norm: float


class KogbetliantzSweep(_KogbetliantzFields):
    """One sweep of Kogbetliantz's method: the pair ``(rotations, off_norm)``, and a bound.

    Attributes
    ----------
    rotations : int
        The submatrices of order 2 that were diagonalised.
    off_norm : float
        Afterwards, the Frobenius norm of all that is off the diagonal.
    error_bound : float or None
        Afterwards, the most by which the magnitudes on the diagonal, in order, can differ from
        the singular values. It is ``None`` in a record that version 0.1 stored.
    """

    error_bound: float | None = None

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, error_bound={self.error_bound})"


class TriangularSweep(NamedTuple):
    """One step of triangular QR iteration, and afterwards the 2-norms in [R11 R12; 0 R22]."""

    first: int
    """The first row of the block that took the step, counted from 0."""
    last: int
    """Its last row."""
    k: int
    """The order of R11: where the block's diagonal had its widest gap, at the start or after
    pivoting, or with shifts the place before the last row."""
    shift: float
    """0.0 for a step without one."""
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


def _bidiagonal_record(x: Sweep) -> BidiagonalSweep:
    direction = "down" if x.direction == Direction.DOWNWARD else "up"
    return BidiagonalSweep(x.first, x.last, direction, x.shift, x.trailing, x.off_norm)


def _kogbetliantz_record(x: Sweep) -> KogbetliantzSweep:
    record = KogbetliantzSweep(x.rotations, x.off_norm)
    record.error_bound = x.error_bound
    return record


def _triangular_record(x: Sweep) -> TriangularSweep | HandOver:
    if x.handed_to:
        return HandOver(x.first, x.last, NAMES[x.handed_to])
    inverse_norm = 1 / x.least_of_r11 if x.least_of_r11 else math.inf
    return TriangularSweep(
        x.first, x.last, x.r11_order, x.shift, inverse_norm, x.r12_norm, x.r22_norm
    )


_RECORDS: dict[str, Callable[[Sweep], tuple[Any, ...]]] = {
    "gesvd": _bidiagonal_record,
    "gesvj": lambda x: JacobiSweep(x.rotations, x.largest_cosine, x.off_norm),
    "kogbetliantz": _kogbetliantz_record,
    "triangular_qr": _triangular_record,
}


def public_record(sweep: Sweep) -> tuple[Any, ...]:
    return _RECORDS[NAMES[sweep.method]](sweep)


for _record in (BidiagonalSweep, HandOver, JacobiSweep, KogbetliantzSweep, TriangularSweep):
    _record.__module__ = "pysvd"

"""The records of a trace, one for each kind of sweep."""

from collections.abc import Callable
from typing import Any, NamedTuple

__all__ = ["BidiagonalSweep", "JacobiSweep", "KogbetliantzSweep"]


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


# By method: how to read the figures that Fortran passed to note_sweep.
RECORDS: dict[str, Callable[[list[float]], tuple[Any, ...]]] = {
    "gesvd": lambda x: BidiagonalSweep(int(x[0]), int(x[1]), "down" if x[2] > 0 else "up", *x[3:6]),
    "gesvj": lambda x: JacobiSweep(int(x[0]), *x[1:3]),
    "kogbetliantz": lambda x: KogbetliantzSweep(int(x[0]), x[1]),
}

# By method: what `remaining` measures when it runs out of sweeps.
_COSINE = "columns still have cosines of up to {:.3g}"
WHAT_REMAINS = {
    "gesvd": "{:.0f} off-diagonal entries of the bidiagonal are still not negligible",
    "gesvj": _COSINE,
    "gejsv": _COSINE,
    "kogbetliantz": "the off-diagonal part still has the norm {:.3g}",
}

for _name in __all__:
    globals()[_name].__module__ = "pysvd"

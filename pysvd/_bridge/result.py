"""The objects that the SVD functions return."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from numpy.typing import NDArray

from .report import driver_of, history_of, report_of
from .sweeps import public_record


@dataclass(frozen=True)
class SVDInfo:
    """How a decomposition was computed. For a batch, the counts are totals.

    Attributes
    ----------
    driver : str
        The method that ran, by its ``lapack_driver`` name where it has one. If the matrices of
        a batch took different methods, their names are joined by ``+``.
    sweeps : int
        Sweeps of that method.
    rotations : int
        Plane rotations; for bidiagonal QR, passes of a sweep's inner loop, of two rotations each.
    history : tuple
        With ``trace=True``, a record for each sweep.
    error : float, ndarray or None
        From `truncated_svd`, the Frobenius norm of what was discarded; for a batch, of each matrix.
    """

    driver: str
    sweeps: int = 0
    rotations: int = 0
    history: tuple[Any, ...] = field(default=(), repr=False)
    error: Any = field(default=None, compare=False)


class _Factors(NamedTuple):
    U: Any
    S: NDArray[Any]
    Vh: Any


class SVDResult(_Factors):
    """The tuple ``(U, S, Vh)``, whose attribute ``info`` is an `SVDInfo`.

    A factor that was not asked for is ``None``.
    """

    _outcome: NDArray[Any] | None = None
    _error: Any = None

    @cached_property
    def info(self) -> SVDInfo:
        # Built on demand, since it would take as long as a small SVD.
        if self._outcome is None:
            return SVDInfo("none", error=self._error)
        report = report_of(self._outcome)
        history = tuple(map(public_record, history_of(self._outcome)))
        return SVDInfo(driver_of(report), report.sweeps, report.rotations, history, self._error)

    def __reduce__(self) -> tuple[Any, ...]:
        return SVDResult, tuple(self), {"info": self.info}


def make_result(u: Any, s: NDArray[Any], vh: Any, outcome: NDArray[Any] | None) -> SVDResult:
    result = tuple.__new__(SVDResult, (u, s, vh))
    result._outcome = outcome
    return result


# Pickles name only what is public, so that they outlive any rearrangement of the package.
for _class in (SVDInfo, SVDResult):
    _class.__module__ = "pysvd"

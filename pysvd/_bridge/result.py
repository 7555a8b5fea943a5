"""The objects that the SVD functions return."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .report import driver_of, history_of, report_of, route_of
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
    route : tuple of str
        The steps that ran, in order, with those that were abandoned. A step that ran several times,
        or for several matrices of a batch, is named once.
    computed : int or None
        How many of the values were computed; for a batch, the fewest. The others only stand for
        the size of the noise. It is ``None`` for a lazy result, and one that 0.2 or 0.1 stored.
    """

    driver: str
    sweeps: int = 0
    rotations: int = 0
    history: tuple[Any, ...] = field(default=(), repr=False)
    error: Any = field(default=None, compare=False)
    route: tuple[str, ...] = field(default=(), compare=False)
    computed: int | None = field(default=None, compare=False)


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
            computed = self.S.shape[-1] if isinstance(self.S, np.ndarray) else None
            return SVDInfo("none", error=self._error, computed=computed)
        report = report_of(self._outcome)
        history = tuple(map(public_record, history_of(self._outcome)))
        return SVDInfo(
            driver_of(report),
            report.sweeps,
            report.rotations,
            history,
            self._error,
            route_of(report),
            min(report.computed, self.S.shape[-1]),
        )

    def __repr__(self) -> str:
        fields = [f"{name}={factor!r}" for name, factor in zip(self._fields, self, strict=True)]
        info = self.info
        if info.route:
            fields.append(f"route={info.route!r}")
        if info.computed is not None and info.computed < self.S.shape[-1]:
            fields.append(f"computed={info.computed} of {self.S.shape[-1]}")
        if info.error is not None:
            fields.append(f"error={info.error!r}")
        return f"SVDResult({', '.join(fields)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return SVDResult, tuple(self), {"info": self.info}


def make_result(u: Any, s: NDArray[Any], vh: Any, outcome: NDArray[Any] | None) -> SVDResult:
    result = tuple.__new__(SVDResult, (u, s, vh))
    result._outcome = outcome
    return result


# Pickles name only what is public, so that they outlive any rearrangement of the package.
for _class in (SVDInfo, SVDResult):
    _class.__module__ = "pysvd"

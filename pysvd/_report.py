"""What the core says about a call, and the exceptions for its status codes."""

from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from ._request import METHODS
from ._sweeps import WHAT_REMAINS

REPORT_LENGTH = 8
_NOT_FINITE, _NO_CONVERGENCE, _OUT_OF_MEMORY = 1, 2, 3


class Report:
    """A view of what end_call in fortran/python/exchange.f90 wrote."""

    __slots__ = ("raw",)

    def __init__(self, raw: NDArray[np.float64]) -> None:
        self.raw = raw

    @property
    def driver(self) -> str:
        mask = int(self.raw[1])
        return "+".join(name for code, name in enumerate(METHODS) if mask >> code & 1) or "none"

    @property
    def found(self) -> int:
        return int(self.raw[2])

    @property
    def sweeps(self) -> int:
        return int(self.raw[3])

    @property
    def rotations(self) -> int:
        return int(self.raw[4])

    @property
    def traced(self) -> int:
        return int(self.raw[7])

    @property
    def history(self) -> list[tuple[str, list[float]]]:
        """For each sweep, its method and its figures."""
        rows = self.raw.reshape(-1, REPORT_LENGTH)[1 : self.traced + 1].tolist()
        return [(METHODS[int(row[0])], row[1:]) for row in rows]


def raise_failure(report: Report, batch: tuple[int, ...]) -> NoReturn:
    status, remaining, culprit = report.raw[[0, 5, 6]]
    where = ""
    if batch:
        index = ", ".join(str(i) for i in np.unravel_index(int(culprit), batch))
        where = f" (matrix [{index}] of the batch)"
    if status == _NOT_FINITE:
        raise ValueError(f"array must not contain infs or NaNs{where}")
    if status == _NO_CONVERGENCE:
        left = WHAT_REMAINS.get(report.driver, "the remaining error measure is {:.3g}")
        raise np.linalg.LinAlgError(
            f"SVD did not converge{where}: after {report.sweeps} sweeps of {report.driver}, "
            + left.format(remaining)
        )
    if status == _OUT_OF_MEMORY:
        raise MemoryError(f"not enough memory for the workspace of the SVD{where}")
    raise RuntimeError(f"pysvd's core returned the unknown status {status:.0f}")

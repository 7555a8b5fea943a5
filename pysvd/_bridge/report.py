"""What the core says about a call, and the exceptions for its status codes."""

from typing import NoReturn

import numpy as np

from .._tables.methods import METHODS, NAMES, STEP_BITS, STEPS
from .._tables.records import Report, Status, Sweep
from .exchange import Packed, unpacked

# An outcome is a report, and after it the history.
REPORT_LENGTH, SWEEP_LENGTH = len(Report._fields), len(Sweep._fields)

_REMAINING = {method.name: method.remaining for method in METHODS}


def report_of(outcome: Packed) -> Report:
    return unpacked(Report, outcome[:REPORT_LENGTH])


def history_of(outcome: Packed) -> list[Sweep]:
    rows = outcome[REPORT_LENGTH:].reshape(-1, SWEEP_LENGTH)
    return [unpacked(Sweep, row) for row in rows[: report_of(outcome).traced]]


def driver_of(report: Report) -> str:
    return "+".join(NAMES[code] for code in sorted(NAMES) if report.methods >> code & 1) or "none"


def route_of(report: Report) -> tuple[str, ...]:
    steps = []
    for codes in (report.route, report.route_continued):
        while codes:
            codes, code = divmod(codes, 2**STEP_BITS)
            steps.append(STEPS[code - 1])
    return tuple(steps)


def raise_failure(report: Report, batch: tuple[int, ...]) -> NoReturn:
    where = ""
    if batch:
        index = ", ".join(str(i) for i in np.unravel_index(report.culprit - 1, batch))
        where = f" (matrix [{index}] of the batch)"
    if report.status == Status.NOT_FINITE:
        raise ValueError(f"array must not contain infs or NaNs{where}")
    if report.status == Status.NO_CONVERGENCE:
        driver = driver_of(report)
        left = _REMAINING.get(driver, _REMAINING["auto"]).format(report.remaining)
        raise np.linalg.LinAlgError(
            f"SVD did not converge{where}: after {report.sweeps} sweeps of {driver}, {left}"
        )
    if report.status == Status.OUT_OF_MEMORY:
        raise MemoryError(f"not enough memory for the workspace of the SVD{where}")
    if report.status == Status.BAD_ARGUMENT:
        raise ValueError("pysvd's core has no such method for this kind of matrix")
    raise RuntimeError(f"pysvd's core returned the unknown status {report.status}")

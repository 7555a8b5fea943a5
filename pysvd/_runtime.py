"""Calling the compiled core: tuning, threads, and the report that comes back."""

import contextlib
import os
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _blas, _core
from ._report import REPORT_LENGTH, Report, raise_failure
from ._request import Request, packed

INSTRUCTION_SETS = ("baseline", "x86-64-v3", "x86-64-v4")
_ISA_ALIASES = ("", "x86-64", "avx2", "avx512")
_PREFIXES = {"f": "s", "d": "d", "F": "c", "D": "z"}
_FIRST_HISTORY = 1024

# Stands in for an array with no entries, which f2py does not accept.
NOTHING = {char: np.zeros(1, char) for char in _PREFIXES}


class Settings:
    """The tuning record of fortran/support/tuning.f90, and the rule for going parallel."""

    def __init__(self, threads: int = 0, **changes: int) -> None:
        text = " ".join(f"tune%{name}={value}" for name, value in changes.items())
        self.tuning: NDArray[np.int32] = _core.make_tuning(text)
        if self.tuning[0] < 0:
            raise ValueError(f"unknown tuning: {text}")
        self.instruction_set = INSTRUCTION_SETS[self.tuning[0]]
        self.threads = threads  # Zero follows the BLAS.
        # Multiply-adds below which holding the BLAS costs more than threads can gain.
        self.parallel_from = 0 if threads else 50_000


_blas.connect()
settings = Settings()
if (_asked := os.environ.get("PYSVD_ISA", "")) not in INSTRUCTION_SETS + _ISA_ALIASES:
    warnings.warn(
        f"PYSVD_ISA={_asked!r} is ignored: use one of {', '.join(INSTRUCTION_SETS)}", stacklevel=2
    )


@contextlib.contextmanager
def tuned(threads: int = 0, **changes: int) -> Iterator[None]:
    """Change the tuning for a while, for the whole process. For tests and benchmarks."""
    global settings
    before, settings = settings, Settings(threads, **changes)
    try:
        yield
    finally:
        settings = before


def routines(name: str) -> dict[str, Callable[..., None]]:
    """The four precisions of a wrapped routine, by the character code of their dtype."""
    return {char: getattr(_core, f"{name}_{prefix}") for char, prefix in _PREFIXES.items()}


def run(
    routine: Callable[..., None],
    arguments: tuple[Any, ...],
    request: Request,
    work: int,
    batch: tuple[int, ...] = (),
) -> Report:
    """Call a routine that does about `work` multiply-adds, and raise if it fails.

    A traced routine must leave its input alone: it runs again if its history did not fit.
    """
    numbers = packed(request)
    if request.callback or request.zero_shift or request.max_sweeps > 1000:
        work = max(
            work, settings.parallel_from
        )  # It may be long, and only large calls are watched.
    capacity = _FIRST_HISTORY if request.trace else 0
    while True:
        report = Report(call(routine, arguments, numbers, work, batch, capacity))
        if not capacity or report.traced <= capacity:
            return report
        capacity = report.traced


def call(
    routine: Callable[..., None],
    arguments: tuple[Any, ...],
    request: NDArray[np.float64],
    work: int,
    batch: tuple[int, ...],
    capacity: int = 0,
) -> NDArray[np.float64]:
    """One call of the core, with room for `capacity` sweeps in its raw report."""
    raw = np.empty(REPORT_LENGTH * (capacity + 1))
    threads = 1 if work < settings.parallel_from else settings.threads
    routine(*arguments, request, settings.tuning, threads, capacity, raw)
    if raw.item(0):
        raise_failure(Report(raw), batch)
    return raw

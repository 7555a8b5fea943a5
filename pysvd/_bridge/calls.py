"""Calling the compiled core: tuning, threads, and the outcome that comes back."""

import contextlib
import os
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .. import _core
from .._tables.records import Report, Request
from .._tables.thresholds import INSTRUCTION_SETS, Tuning
from .blas import connect
from .exchange import Packed, packed, packed_request
from .report import REPORT_LENGTH, SWEEP_LENGTH, raise_failure, report_of
from .thread_counts import hide_the_hold

_ISA_ALIASES = ("", "x86-64", "avx2", "avx512")
_PREFIXES = {"f": "s", "d": "d", "F": "c", "D": "z"}
_FIRST_HISTORY = 1024
_STATUS = Report._fields.index("status")

# Stands in for an array with no entries, which f2py does not accept.
NOTHING = {char: np.zeros(1, char) for char in "fdFDi"}


class Settings:
    """The tuning of every call. Zero threads follows the BLAS; any other number is always used."""

    def __init__(self, threads: int = 0, **changes: int) -> None:
        best = _core.instruction_set()
        self.tuning = Tuning(**changes)._replace(isa=min(changes.get("isa", best), best))
        self.packed = packed(self.tuning)
        self.threads = threads
        self.parallel_from = 0 if threads else self.tuning.parallel_from


connect()
hide_the_hold()
if hasattr(os, "register_at_fork"):  # Not on Windows.
    os.register_at_fork(before=_core.end_idle_workers)  # Python warns of a fork among threads.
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


def routines(name: str, chars: str = "fdFD") -> dict[str, Callable[..., None]]:
    """The precisions of a wrapped routine, by the character code of their dtype."""
    return {char: getattr(_core, f"{name}_{_PREFIXES[char]}") for char in chars}


def run(
    routine: Callable[..., None],
    arguments: tuple[Any, ...],
    request: Request,
    work: int,
    batch: tuple[int, ...] = (),
) -> Packed:
    """Call a routine that does about `work` multiply-adds. Return its outcome, or raise.

    A traced routine must leave its input alone: it runs again if its history did not fit.
    """
    numbers = packed_request(request)
    if request.callback or request.zero_shift or request.max_sweeps > 1000:
        # It may be long, and only large calls are watched.
        work = max(work, settings.parallel_from)
    capacity = _FIRST_HISTORY if request.trace else 0
    while True:
        outcome = call(routine, arguments, numbers, work, batch, capacity)
        if not capacity or report_of(outcome).traced <= capacity:
            return outcome
        capacity = report_of(outcome).traced


def call(
    routine: Callable[..., None],
    arguments: tuple[Any, ...],
    request: Packed,
    work: int,
    batch: tuple[int, ...],
    capacity: int = 0,
) -> Packed:
    """One call of the core, with room for `capacity` sweeps in its outcome."""
    outcome = np.empty(REPORT_LENGTH + SWEEP_LENGTH * capacity)
    threads = 1 if work < settings.parallel_from else settings.threads
    routine(*arguments, request, settings.packed, threads, capacity, outcome)
    if outcome.item(_STATUS):
        raise_failure(report_of(outcome), batch)
    return outcome

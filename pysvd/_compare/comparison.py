"""`compare`: running each driver, and measuring what it returns."""

import os
import time
from collections.abc import Iterable

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._arrays.checks import as_matrices, converted, require_finite, working_type
from .._arrays.products import adjoint, product
from .._arrays.scaling import peak_exponent, times_power_of_two
from .._svd.general import svd
from .._tables.methods import DRIVERS
from .lapack_process import Array, Factors, Failure, best_of
from .peers import run_lapack
from .report import Comparison, ComparisonRow
from .truth import bidiagonal_side, find_truth

TRUTH_LIMIT = 500
TIMEOUT = 300.0
_LAPACK_DRIVERS = ("gesdd", "gesvd", "gesvj", "gejsv", "bdsqr")
ALL_DRIVERS = tuple(dict.fromkeys((*DRIVERS, *_LAPACK_DRIVERS)))


def compare(
    a: ArrayLike,
    *,
    lapack: str | os.PathLike[str] | None = None,
    drivers: Iterable[str] | None = None,
    truth_limit: int = TRUTH_LIMIT,
    timeout: float = TIMEOUT,
) -> Comparison:
    """Run pysvd's drivers and LAPACK's on a matrix, and report their accuracy and time.

    Parameters
    ----------
    a : (m, n) array_like
    lapack : path, optional
        A shared library with LAPACK's routines. By default, the one that SciPy uses. Each of its
        drivers runs in a process of its own, so a crash or a hang is only a row of the report.
    drivers : iterable of str, optional
        The drivers to run, in whichever library has them. By default all of pysvd's, and LAPACK's
        ``gesdd``, ``gesvd``, ``gesvj``, ``gejsv`` and, for a real square bidiagonal, ``bdsqr``.
    truth_limit : int
        The exact values are computed in quadruple precision if that is no more work than for a
        real square matrix of this order, or if `a` is a bidiagonal of up to twice this order.
        Otherwise they come from refinement.
    timeout : float
        The seconds that each of LAPACK's drivers may take.

    Returns
    -------
    Comparison
        It prints as a table, and has the method ``to_json``.

    Raises
    ------
    OSError
        If the library cannot be loaded.

    Examples
    --------
    >>> import numpy as np, pysvd
    >>> report = pysvd.compare(np.eye(30) + 10 * np.eye(30, k=-1), drivers=["auto", "gesdd"])
    >>> report.row("pysvd", "auto").fewest_digits > 14
    True
    """
    given = as_matrices(a)
    if given.ndim != 2 or given.size == 0:
        raise ValueError(f"compare takes one matrix with entries, not the shape {given.shape}")
    matrix = converted(given, working_type(given.dtype))
    require_finite(matrix)
    ours, theirs = _chosen(drivers, matrix)
    library = _library_path(lapack)

    # All are timed before any is judged: NumPy's threads spin after a product, and slow the next.
    peers = [_lapack_outcome(matrix, driver, library, timeout) for driver in theirs]
    outcomes = [_own_outcome(matrix, driver) for driver in ours] + peers
    truth = find_truth(matrix, truth_limit)
    names = [("pysvd", driver) for driver in ours] + [("LAPACK", driver) for driver in theirs]
    return Comparison(
        shape=matrix.shape,
        dtype=matrix.dtype.name,
        lapack=library or f"that of SciPy {scipy.__version__}",
        truth=_with_gaps(truth.values),
        truth_source=truth.source,
        rows=tuple(
            _judged(*name, outcome, matrix, truth.values)
            for name, outcome in zip(names, outcomes, strict=True)
        ),
    )


def _chosen(drivers: Iterable[str] | None, a: Array) -> tuple[list[str], list[str]]:
    wanted = (
        {drivers} if isinstance(drivers, str) else set(ALL_DRIVERS if drivers is None else drivers)
    )
    if unknown := wanted - set(ALL_DRIVERS):
        raise ValueError(f"drivers must be among {', '.join(ALL_DRIVERS)}, not {unknown.pop()!r}")
    if not (a.shape[0] == a.shape[1] and bidiagonal_side(a) and not a.imag.any()):
        if drivers is not None and "bdsqr" in wanted:
            raise ValueError("bdsqr takes only a real square bidiagonal")
        wanted.discard("bdsqr")
    return [x for x in DRIVERS if x in wanted], [x for x in _LAPACK_DRIVERS if x in wanted]


def _library_path(lapack: str | os.PathLike[str] | None) -> str:
    """A name that is no file is left for the system's loader to find."""
    path = "" if lapack is None else os.fspath(lapack)
    return os.path.abspath(path) if os.path.exists(path) else path


# The factors, the time and the method that ran, or else the cause of failure.
_Outcome = tuple[Factors, float, str | None] | str


def _own_outcome(a: Array, driver: str) -> _Outcome:
    def trial() -> tuple[Factors, float]:
        start = time.perf_counter()
        return svd(a, full_matrices=False, lapack_driver=driver), time.perf_counter() - start

    try:
        result, seconds = best_of(trial)
    except (np.linalg.LinAlgError, MemoryError) as error:
        return str(error)
    return result, seconds, result.info.driver


def _lapack_outcome(a: Array, driver: str, library: str, timeout: float) -> _Outcome:
    try:
        return *run_lapack(a, driver, library, timeout), None
    except Failure as error:
        return str(error)


def _judged(library: str, driver: str, outcome: _Outcome, a: Array, truth: Array) -> ComparisonRow:
    if isinstance(outcome, str):
        return ComparisonRow(library, driver, failure=outcome)
    factors, seconds, method = outcome
    with np.errstate(all="ignore"):
        residual, orthogonality = _backward_errors(a, factors)
    if not np.isfinite([residual, orthogonality]).all():
        return ComparisonRow(library, driver, method, failure="the result holds NaN or Inf")
    s = factors[1]
    digits = _with_gaps(correct_digits(s, truth))
    fewest = min((x for x in digits if x is not None), default=None)
    figures = (fewest, residual, orthogonality, seconds)
    return ComparisonRow(library, driver, method, tuple(s.tolist()), digits, *figures)


def correct_digits(s: Array, truth: Array) -> Array:
    with np.errstate(all="ignore"):
        error = np.where(s == truth, 0, abs(s - truth) / truth)
    digits: Array = abs(np.log10(np.clip(error, float(np.finfo(s.dtype).eps) / 2, 1)))
    return digits


def _backward_errors(a: Array, factors: Factors) -> tuple[float, float]:
    a, u, s, vh = (x.astype(np.result_type(x, np.float64)) for x in (a, *factors))
    shift = -peak_exponent(a, (0, 1)).item()
    a, s = times_power_of_two(a, shift), times_power_of_two(s, shift)
    residual = np.linalg.norm(a - product(u * s, vh)) / (np.linalg.norm(a) or 1)
    grams = np.array([product(adjoint(u), u), product(vh, adjoint(vh))])
    return float(residual), float(abs(grams - np.eye(len(s))).max())


def _with_gaps(x: Array) -> tuple[float | None, ...]:
    return tuple(None if np.isnan(entry) else entry for entry in x.tolist())

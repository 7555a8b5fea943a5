"""The singular values by which all drivers are judged."""

import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._bridge.calls import routines, run
from .._bridge.progress import Progress, watching
from .._svd.bounds import svdvals_with_bounds
from .._tables.methods import CODES
from .._tables.records import Request

Array = NDArray[Any]

_QUAD_VALUES = routines("quad_values", "dD")
# Quadruple precision's eps over double's: the share of the largest value that rounding can move.
_NOISE = 2.0**-60
_EVEN_SCALES = 100
_SETTLED = 1e-9  # The widest relative bound of a value that refinement has settled.


class Truth(NamedTuple):
    values: Array
    """NaN for each that is in doubt."""
    source: str


def bidiagonal_side(a: Array) -> str | None:
    """ "U" or "L" if the matrix is an upper or a lower bidiagonal."""
    rest = np.count_nonzero(a) - np.count_nonzero(a.diagonal())
    for side, offset in (("U", 1), ("L", -1)):
        if rest == np.count_nonzero(a.diagonal(offset)):
            return side
    return None


def find_truth(a: Array, limit: int) -> Truth:
    """In quadruple precision, which shares nothing with the drivers, if that is no more work than
    for a square matrix of order `limit`. Otherwise, and where that leaves doubt, by refinement."""
    tall = (a if a.shape[0] >= a.shape[1] else a.T).astype(np.result_type(a, np.float64))
    (m, n), side = tall.shape, bidiagonal_side(tall)
    order = n / 2 if side else (m * n * n * (4 if np.iscomplexobj(a) else 1)) ** (1 / 3)
    if order - 1e-6 > limit:
        return Truth(_refined_values(tall), "refinement, with proved bounds")

    if side:
        # With a column of zeros, a lower bidiagonal is the transpose of a square upper one.
        upper = tall[:n] if side == "U" else np.pad(tall[: n + 1], ((0, 0), (0, int(m > n)))).T
        values, source = _quad_values(upper, "bisection")[:n], "bisection"
    else:
        values, source = _of_full_matrix(tall, affordable=order <= limit / 2)
    values[np.isinf(values)] = np.nan
    source, doubts = f"{source} in quadruple precision", np.isnan(values)
    if doubts.any():
        values[doubts] = _refined_values(tall)[doubts]
        if filled := np.count_nonzero(~np.isnan(values[doubts])):
            source += f", and refinement for {filled} of the values"
    return Truth(values, source)


@np.errstate(under="ignore")
def _refined_values(a: Array) -> Array:
    s, error = svdvals_with_bounds(a)
    return np.where(np.isfinite(s) & (error <= _SETTLED * s), s, np.nan)


def _of_full_matrix(a: Array, affordable: bool) -> tuple[Array, str]:
    """Bisection settles the values that are not too far below the largest. The others stand if
    Jacobi gives the same twice, with different rounding errors."""
    values = _quad_values(a, "bisection")
    settled = values >= _NOISE * np.sqrt(a.size) * values[0]
    # Jacobi takes many times longer, and seldom settles more unless scales are uneven.
    if settled.all() or not (affordable or _is_unevenly_scaled(a)):
        return np.where(settled, values, np.nan), "bidiagonalisation and bisection"
    first, second = _by_jacobi_twice(a)
    with np.errstate(invalid="ignore", under="ignore"):
        agreed = abs(first - second) <= np.finfo(float).eps * first
    values = np.where(settled, values, np.where(agreed, first, np.nan))
    return values, "bisection and one-sided Jacobi"


def _by_jacobi_twice(a: Array) -> list[Array]:
    """Side by side, on this thread and on one that stops if this one is interrupted."""
    abandoned = threading.Event()

    def check(_: float) -> None:
        if abandoned.is_set():
            raise CancelledError

    with ThreadPoolExecutor(1) as pool:
        try:
            perturbed = pool.submit(_quad_values, a, "gesvj", True, check)
            return [_quad_values(a, "gesvj"), perturbed.result()]
        finally:
            abandoned.set()


def _is_unevenly_scaled(a: Array) -> bool:
    scales = (abs(a).max(axis) for axis in (0, 1))
    return any(x[x > 0].min() < x.max() / _EVEN_SCALES for x in scales)


def _quad_values(
    a: Array, method: str, perturbed: bool = False, progress: Progress = None
) -> Array:
    (m, n), s = a.shape, np.empty(a.shape[1])
    arguments = (m, n, perturbed, np.ascontiguousarray(a.T), s)
    try:
        with watching(progress) as callback:
            request = Request(CODES[method], callback=callback)
            run(_QUAD_VALUES[a.dtype.char], arguments, request, 100 * m * n * n)
    except np.linalg.LinAlgError:
        return np.full(n, np.nan)
    return np.sort(s)[::-1].copy()

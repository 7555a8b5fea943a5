"""How a numerical rank is chosen, and the arguments that the rank-revealing functions share."""

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import as_numbers, check_size, working_type
from .._bridge.calls import NOTHING
from .._bridge.request import choice
from .._tables.records import RankState


def make_rule(
    a: NDArray[Any], rank: object, tol: object, estimator: object = "lanczos"
) -> RankState:
    lanczos = choice("estimator", estimator, {"lanczos": True, "power": False})
    if rank is not None and tol is not None:
        raise ValueError("give rank or tol, not both")
    if rank is not None:
        if not (isinstance(rank, numbers.Integral) and 0 <= int(rank) <= min(a.shape)):
            raise ValueError(f"rank must be an integer from 0 to {min(a.shape)}, not {rank!r}")
        return RankState(int(rank), fixed=True, lanczos=lanczos)
    if tol is None:
        return RankState(relative=default_tolerance(max(a.shape), a.dtype), lanczos=lanczos)
    if not (isinstance(tol, numbers.Real) and 0 <= float(tol) < math.inf):
        raise ValueError(f"tol must be a finite number, 0 or more, not {tol!r}")
    return RankState(tolerance=float(tol), lanczos=lanczos)


def default_tolerance(length: float, dtype: np.dtype[Any]) -> float:
    """Relative to the 2-norm, as in `numpy.linalg.matrix_rank`."""
    return length * float(np.finfo(dtype).eps)


def finite_copy(x: NDArray[Any], char: str, name: str) -> NDArray[Any]:
    """A copy in Fortran's order and the given precision."""
    with np.errstate(over="ignore", under="ignore"):
        copy = np.array(x, dtype=char, order="F")
    if not np.isfinite(copy).all():
        raise ValueError(f"{name} must not contain infs or NaNs in {copy.dtype.name}")
    return copy


def working_matrix(a: ArrayLike) -> NDArray[Any]:
    """A checked copy of a single matrix, for the core to destroy."""
    array = as_numbers(a)
    if array.ndim != 2:
        raise ValueError(f"expected a matrix, but a has shape {array.shape}")
    check_size("the matrix", *array.shape)
    return finite_copy(array, working_type(array.dtype), "a")


def buffer(x: NDArray[Any]) -> NDArray[Any]:
    """A matrix in Fortran's order, as f2py takes it."""
    return x.T if x.size else NOTHING[x.dtype.char]


def check_range(triangle: NDArray[Any]) -> None:
    if not np.isfinite(triangle).all():
        raise ValueError(
            f"the triangular factor overflows {triangle.dtype.name}: scale the matrix down"
        )

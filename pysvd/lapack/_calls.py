"""Calling the entry points of fortran/lapack with NumPy's arrays."""

import inspect
import math
import operator
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import REAL_PART, as_numbers_or_objects, check_size
from .._bridge.calls import routines

Array = NDArray[Any]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

# The routines check the length of their workspace, but write no more than its first seven entries.
AMPLE = 2**31 - 1
_WRITTEN = 7

_ROUTINES = {
    name: routines(f"lapack_{name}") for name in ("bdsqr", "gesvd", "gesdd", "gesvj", "gejsv")
}


def in_each_precision(
    routine: Callable[Concatenate[str, _Arguments], _Result],
) -> list[Callable[_Arguments, _Result]]:
    """The s, d, c and z forms of a routine whose first argument is the code of its dtype."""

    def bound(prefix: str, char: str) -> Callable[_Arguments, _Result]:
        def function(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
            return routine(char, *arguments, **options)

        signature = inspect.signature(routine)
        public = signature.replace(parameters=list(signature.parameters.values())[1:])
        vars(function)["__signature__"] = public
        function.__name__ = function.__qualname__ = prefix + routine.__name__
        function.__module__ = __name__.rpartition(".")[0]
        function.__doc__ = routine.__doc__
        return function

    return [bound(*pair) for pair in zip("sdcz", "fdFD", strict=True)]


def call(char: str, name: str, *arguments: str | int | Array) -> int:
    """Run a routine on all its arguments but INFO, which is returned. Arrays are in F order."""
    info = np.zeros(1, np.int32)
    flat = (
        (x.ravel("F") if x.size else np.zeros(1, x.dtype)) if isinstance(x, np.ndarray) else x
        for x in arguments
    )
    _ROUTINES[name][char](*flat, info)
    return int(info[0])


def as_input(x: ArrayLike, name: str, char: str, ndim: int, overwrite: int) -> Array:
    """An array that a routine may destroy. As in SciPy, missing axes are added at the end."""
    array = as_numbers_or_objects(x, name)
    if array.ndim > ndim:
        raise ValueError(f"{name} has shape {array.shape}, but at most {ndim} axes are allowed")
    array = array.reshape(array.shape + (1,) * (ndim - array.ndim))
    check_size(name, len(array), math.prod(array.shape[1:]))
    if overwrite and array.dtype == char and array.flags.f_contiguous and array.flags.behaved:
        return array
    with np.errstate(over="ignore", under="ignore"):
        return np.array(array, char, order="F")


def new_matrix(name: str, shape: tuple[int, int], char: str) -> Array:
    check_size(name, *shape)
    return np.zeros(shape, char, order="F")


def with_stride(a: Array) -> tuple[Array, int]:
    """A matrix and its leading dimension."""
    return a, max(1, len(a))


def workspace(char: str) -> tuple[Array, Array, Array]:
    """WORK, RWORK and IWORK. In a real precision the first two are one array."""
    work = np.zeros(_WRITTEN, char)
    rwork = work if is_real(char) else np.zeros(_WRITTEN, REAL_PART[char])
    return work, rwork, np.zeros(_WRITTEN, np.int32)


def as_length(lwork: int | None) -> int:
    return AMPLE if lwork is None else max(-AMPLE, min(operator.index(lwork), AMPLE))


def is_real(char: str) -> bool:
    return REAL_PART[char] == char


def job(name: str, choice: int | str, letters: str) -> str:
    """A job letter, given as itself or, as SciPy does, by its place among the letters."""
    for place, letter in enumerate(letters):
        if choice in (place, letter, letter.lower()):
            return letter
    raise ValueError(
        f"{name} must be one of {', '.join(letters)} or 0 to {len(letters) - 1}, not {choice!r}"
    )

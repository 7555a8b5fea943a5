"""Checking array arguments, and bringing them to the types and layouts that the core takes."""

import math
import numbers
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .foreign import NUMBER_TYPES, foreign_numbers
from .frames import frame_numbers, is_pandas

Array = NDArray[Any]

SIZE_LIMIT = 2**31
REAL_PART = {"f": "f", "d": "d", "F": "f", "D": "d"}

_EXACT = {"fd", "FD", "dD", "ld", "id"}  # Common conversions that stay within range.
# On Windows and Apple silicon long double is double, and a conversion would leave it its code.
_ALIASES = {"g": "d", "G": "D"} if np.dtype("g").itemsize == 8 else {}
_PACKAGE = __name__.partition(".")[0]
_THIN = "; pass full_matrices=False"


def is_dask(a: object) -> bool:
    """Whether `a` is one of Dask's collections. It does not import Dask."""
    return type(a).__module__.startswith("dask.")


def as_numbers(a: ArrayLike, name: str = "a") -> NDArray[Any]:
    """A plain array of numbers, with its layout unchanged, and its dtype if that is NumPy's own."""
    given = a
    if type(a) is not np.ndarray:
        if is_pandas(a):
            return frame_numbers(a, name)
        sparse = sys.modules.get("scipy.sparse")
        if sparse is not None and sparse.issparse(a):
            raise ValueError(
                f"sparse matrices are not supported: pass {name}.toarray(), "
                "or use scipy.sparse.linalg.svds"
            )
        if np.ma.is_masked(a):
            raise ValueError(f"{name} has masked entries: fill them or drop them first")
        a = np.asarray(a)
    if a.dtype.type not in NUMBER_TYPES:
        if a.dtype.kind == "O":
            raise ValueError(f"{name} has dtype {a.dtype}: {_advice(given, a, name)}")
        return foreign_numbers(a, name)
    if _ALIASES and a.dtype.char in _ALIASES:
        return a.view(a.dtype.byteorder + _ALIASES[a.dtype.char])
    return a


def as_numbers_or_objects(a: ArrayLike, name: str) -> NDArray[Any]:
    """As `as_numbers`, but objects that are numbers, such as fractions, pass as they are."""
    if not (is_pandas(a) or np.ma.is_masked(a)):
        array = np.asarray(a)
        if array.dtype.kind == "O" and all(isinstance(x, numbers.Number) for x in array.flat):
            return array
    return as_numbers(a, name)


def _advice(given: object, objects: Array, name: str) -> str:
    """What to pass in place of something that NumPy makes an array of objects."""
    if hasattr(given, "matvec") and hasattr(given, "shape"):
        return (
            f"linear operators are not supported, so pass {name} @ np.eye({name}.shape[1]), "
            "or use scipy.sparse.linalg.svds"
        )
    refusal, kind = "object arrays are not supported", "float"
    for entry in objects.flat:
        for x in np.ravel(entry) if isinstance(entry, list | tuple | np.ndarray) else [entry]:
            if not isinstance(x, numbers.Number | np.bool_):
                return f"{refusal}, and an object of type {type(x).__name__} is not a number"
            if isinstance(x, complex | np.complexfloating):
                kind = "complex"
    if len({np.shape(entry) for entry in objects.flat}) > 1:
        return f"{refusal}, and its rows differ in length"
    entries = f"{name}.tolist()" if isinstance(given, np.ndarray) else name
    return f"{refusal}, so pass np.array({entries}, dtype={kind})"


def as_matrices(a: ArrayLike, name: str = "a", limited: bool = True) -> NDArray[Any]:
    """As `as_numbers`, for a matrix or a stack of them, by default within the limits of size."""
    array = as_numbers(a, name)
    if array.ndim < 2:
        raise ValueError(
            f"expected a matrix or a stack of them, but {name} has shape {array.shape}"
        )
    if limited:
        check_shape(array.shape)
    return array


def working_type(dtype: DTypeLike) -> str:
    """The character code of the precision in which SciPy would compute."""
    dtype = np.dtype(dtype)
    if dtype.char in REAL_PART:
        return dtype.char
    if dtype.char in "gG":
        if dtype.char not in _ALIASES:
            warn(f"{dtype.name} input is rounded to double precision, and so is the result")
        return "d" if dtype.char == "g" else "D"
    return "f" if dtype.itemsize <= 2 else "d"


def in_common_type(*arrays: Array) -> list[Array]:
    """The arrays in the precision in which SciPy would compute with them together."""
    first = arrays[0].dtype
    if first.char in REAL_PART and first.isnative and all(a.dtype is first for a in arrays):
        return list(arrays)
    char = np.result_type(*(working_type(a.dtype) for a in arrays))
    with np.errstate(over="ignore", under="ignore"):
        return [a.astype(char, copy=False) for a in arrays]


def require_finite(a: Array) -> None:
    if np.count_nonzero(np.isfinite(a)) < a.size:
        raise ValueError("array must not contain infs or NaNs")


def warn(message: str) -> None:
    """Warn at the first caller outside the package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def check_size(what: str, rows: int, columns: int, advice: str = "") -> None:
    if rows * columns >= SIZE_LIMIT:
        raise ValueError(
            f"{what} would have {rows} x {columns} entries, and the limit is 2**31 - 1{advice}"
        )


def check_shape(shape: tuple[int, ...], u_columns: int = 0, vh_rows: int = 0) -> None:
    """Refuse a stack of matrices if it, or factors of the given widths, would pass a limit."""
    m, n = shape[-2:]
    if len(shape) == 2 and max(m, n) ** 2 < SIZE_LIMIT:
        return
    check_size("the matrix", m, n)
    check_size("U", m, u_columns, _THIN)
    check_size("Vh", vh_rows, n, _THIN)
    check_size("the batch", math.prod(shape[:-2]), 1)


def converted(a: NDArray[Any], char: str) -> NDArray[Any]:
    """A C-contiguous copy in the given precision. What overflows is refused later, as Inf."""
    if a.dtype == char or a.dtype.char + char in _EXACT:
        return a.astype(char, order="C")
    return _rounded(a, char)


@np.errstate(over="ignore", under="ignore")
def _rounded(a: NDArray[Any], char: str) -> NDArray[Any]:
    return a.astype(char, order="C")


def as_buffer(a: NDArray[Any], char: str) -> tuple[NDArray[Any], bool, bool]:
    """Matrices in a C-contiguous array, copied only if need be.

    Returns the array, whether Fortran sees the transposes in it, and whether it is a copy.
    """
    flags = a.flags
    if a.dtype == char and flags.aligned:
        if flags.c_contiguous:
            return a, True, False
        if (swapped := a.mT).flags.c_contiguous:
            return swapped, False, False
    if abs(a.strides[-2]) < abs(a.strides[-1]):
        return converted(a.mT, char), False, True
    return converted(a, char), True, True

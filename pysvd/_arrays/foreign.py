"""Entries that are not NumPy's own numbers, but that NumPy or SciPy convert to them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# A dtype's kind and letter do not tell: other packages' types, such as bfloat16, reuse them.
NUMBER_TYPES = frozenset(np.dtype(char).type for char in "?bBhHiIlLqQefdgFDG")


def is_extension_number(dtype: np.dtype[Any]) -> bool:
    """Whether this is a type of number from another package, as those of ml_dtypes are."""
    return dtype.type not in NUMBER_TYPES and np.can_cast(dtype, np.complex128)


def foreign_numbers(a: NDArray[Any], name: str) -> NDArray[Any]:
    """In double precision: other packages' numbers, numerals, times, or records of one field."""
    if a.dtype.names and len(a.dtype.names) == 1 and not a.dtype[0].shape:
        a = a[a.dtype.names[0]]
    if a.dtype.kind in "mM" and np.isnat(a).any():
        raise ValueError(f"{name} has missing times (NaT): fill them or drop them first")
    is_complex = np.can_cast(a.dtype, np.complex128) and not np.can_cast(a.dtype, np.float64)
    try:
        return a.astype(np.complex128 if is_complex or a.dtype.kind == "c" else np.float64)
    except (TypeError, ValueError):
        raise ValueError(f"{name} has dtype {a.dtype}: it is not numeric") from None

"""The frames and series of pandas, which is never imported here."""

import numbers
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .foreign import NUMBER_TYPES, foreign_numbers, is_extension_number


def is_pandas(a: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(a, pandas.DataFrame | pandas.Series)


def frame_numbers(a: Any, name: str) -> NDArray[Any]:
    """The entries of a frame or series, in the one type that holds those of all its columns."""
    if a.ndim == 1:
        return _column_numbers(a, name if a.name is None else f"{name} ({a.name!r})")
    if all(isinstance(dtype, np.dtype) and dtype.type in NUMBER_TYPES for dtype in a.dtypes):
        array: NDArray[Any] = a.to_numpy(np.result_type(*set(a.dtypes) or [float]))
        if not np.isnan(array).any():
            return array
    columns = [_column_numbers(x, f"column {label!r} of {name}") for label, x in a.items()]
    return np.array(columns, np.result_type(*{x.dtype for x in columns})).T


def _column_numbers(column: Any, what: str) -> NDArray[Any]:
    missing = np.asarray(column.isna())
    values = np.asarray(column[~missing] if missing.any() else column)
    if values.dtype.kind == "O" and all(isinstance(x, numbers.Number | np.bool_) for x in values):
        values = np.array(values.tolist())
        if values.dtype.kind == "O":  # Decimals, fractions or very long integers.
            values = values.astype(complex if any(x.imag for x in values) else float)
    if is_extension_number(values.dtype):
        values = foreign_numbers(values, what)
    if values.dtype.type not in NUMBER_TYPES:
        raise ValueError(
            f"{what} is not numeric, but has dtype {column.dtype}: drop it, convert it, or make "
            "it the index"
        )
    if not missing.any():
        missing = np.isnan(values)  # Arrow tells NaN from a missing value.
    if missing.any():
        raise ValueError(
            f"{what} has a missing value or NaN, at index {column.index[missing].tolist()[0]!r}: "
            "use dropna() or fillna()"
        )
    return values

"""Parquet, through pyarrow. The columns' types say which of them hold numbers."""

from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from .counters import note_index
from .libraries import from_extra
from .numerals import UNNAMED
from .options import BadFile, ReadOptions, listed, quoted

_SAMPLE = 1000  # Rows that show whether a column counts.


def read_parquet(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    table = from_extra("pyarrow.parquet", "Parquet").ParquetFile(file, pre_buffer=False)
    schema, length = table.schema_arrow, table.metadata.num_rows
    if not (kept := _number_columns(schema, options)):
        raise BadFile(f"no columns of numbers were found, only {listed(schema.names)}")
    options.check_size((length, len(kept)))
    names = [schema.names[j] for j in kept]
    if len(set(schema.names)) < len(schema.names):
        raise BadFile(f"some of the columns {listed(schema.names)} have the same name")
    data = table.read(names, use_threads=False)
    rows = range(options.skip_rows or 0, length - (options.skip_footer or 0))
    columns = [_numbers(name, data[name], rows, options) for name in names]
    if options.skip_columns is None and len(kept) > 1 and len(rows) > 1:
        note_index(kept[0], names[0], list(map(str, columns[0][:_SAMPLE])), options)
    matrix = np.column_stack(columns)
    return matrix.astype(float) if matrix.dtype.kind != "f" and matrix.itemsize < 8 else matrix


def _number_columns(schema: Any, options: ReadOptions) -> list[int]:
    types = from_extra("pyarrow.types", "Parquet")
    numeric = (types.is_floating, types.is_integer, types.is_boolean, types.is_decimal)
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    kept: list[int] = []
    for j, field in list(enumerate(schema))[options.skip_columns :]:
        unnamed = not kept and options.skip_columns is None and UNNAMED.fullmatch(field.name)
        if field.name in index or unnamed:
            options.note(f"skipped column {quoted(field.name)}: an index")
        elif any(test(field.type) for test in numeric):
            kept.append(j)
        else:
            options.note(f"skipped column {quoted(field.name)}: of type {quoted(str(field.type))}")
    return kept


def _numbers(name: str, column: Any, rows: range, options: ReadOptions) -> NDArray[Any]:
    values = np.asarray(column.slice(rows.start, len(rows)))
    if values.dtype.kind == "O":  # Decimals, or booleans with gaps.
        values = values.astype(float)
    if not (missing := np.isnan(values)).any():
        return values
    if options.fill is None:
        raise BadFile(
            f"row {rows.start + missing.argmax() + 1}, column {quoted(name)} is a missing value: "
            "give it a value with --fill, such as --fill 0"
        )
    return np.where(missing, options.fill, values)

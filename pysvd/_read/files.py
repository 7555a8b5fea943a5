"""Recognising a file's format, and checking that what comes of it is a matrix."""

import dataclasses
import io
import re
from pathlib import PurePath
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from . import packing
from .brackets import is_in_brackets, read_brackets
from .cells import kept_lines
from .decoding import read_lines
from .harwell_boeing import is_harwell_boeing, read_harwell_boeing
from .hdf5 import read_hdf5
from .matlab import read_mat
from .matrix_market import is_matrix_market, read_matrix_market
from .numpy_files import read_npy, read_npz
from .options import BadFile, ReadOptions
from .parquet import read_parquet
from .records import is_json_object, read_records
from .signatures import binary_format
from .table import read_table
from .workbook import read_workbook

_BINARY_READERS = {
    "npy": read_npy,
    "npz": read_npz,
    "mat": read_mat,
    "hdf5": read_hdf5,
    "parquet": read_parquet,
    "xlsx": read_workbook,
}
FORMATS = (*_BINARY_READERS, "mtx", "hb", "text")

_MOST_LAYERS = 4  # Of archives and compression, since an archive can hold itself.


def read_matrix(file: IO[bytes], name: str, options: ReadOptions) -> NDArray[Any]:
    """The finite matrix in a file, whose contents decide the format where they can."""
    try:
        matrix = _read(file if file.seekable() else io.BytesIO(file.read()), name, options)
    except (BadFile, MemoryError):
        raise
    except Exception as error:  # The libraries raise many kinds on a damaged file.
        cause = " ".join(str(error).split()) or type(error).__name__
        raise BadFile(f"the file is damaged or cut short: {cause}") from error
    if matrix.ndim == 1:
        options.note("the vector is read as one column")
        matrix = matrix[:, np.newaxis]
    if matrix.ndim != 2:
        raise BadFile(f"the array has the shape {matrix.shape}, and is not a matrix")
    if not (finite := np.isfinite(matrix)).all():
        i, j = np.unravel_index(finite.argmin(), matrix.shape)
        raise BadFile(f"row {i + 1}, column {j + 1}: {matrix[i, j]} is not a finite number")
    return matrix


def _read(file: IO[bytes], name: str, options: ReadOptions, layers: int = 0) -> NDArray[Any]:
    if layers > _MOST_LAYERS:
        raise BadFile(f"it is packed more than {_MOST_LAYERS} times over")
    path = PurePath(name.lower())
    form = binary_format(file, path.suffix, options)
    if form in packing.COMPRESSIONS:
        inner = path.stem if path.suffix in (".gz", ".bz2", ".xz") else name
        with packing.COMPRESSIONS[form](file) as stream:
            return _read(stream, inner, options, layers + 1)
    if layers and form not in (None, "npy", "tar"):  # These are read from front to back.
        file = packing.in_memory(file, options)
    if form == "zip":
        form = packing.kind_of_zip(file)
    if form in packing.ARCHIVES:
        with packing.ARCHIVES[form](file, options) as (inner, stream):
            if packing.is_named(inner, options.variable):
                options = dataclasses.replace(options, variable=None)
            return _read(stream, inner, options, layers + 1)
    if (form := options.format or form) in _BINARY_READERS:
        return _BINARY_READERS[form](file, options)
    return _read_text(read_lines(file, options), path.suffix, options)


def _read_text(lines: list[str], suffix: str, options: ReadOptions) -> NDArray[Any]:
    form = options.format
    if form == "mtx" or (form is None and (is_matrix_market(lines) or suffix == ".mtx")):
        return read_matrix_market(lines, options)
    if form == "hb" or (form is None and is_harwell_boeing(lines)):
        return read_harwell_boeing(lines, options)
    if form is None and any(line.startswith("# type: ") for line in lines[:10]):
        _check_octave(lines, options)
    if is_json_object(lines):
        return read_records(lines, options)
    return (read_brackets if is_in_brackets(lines, options) else read_table)(lines, options)


def _check_octave(lines: list[str], options: ReadOptions) -> None:
    """Octave's text is a table under comments only if it holds one dense matrix."""
    remarks = [line for _, line in kept_lines(lines, options) if line.startswith("# ")]
    several = sum(line.startswith("# name: ") for line in remarks) > 1
    if several or any(re.match("# type: (sparse|.*range|.*diagonal|perm)", x) for x in remarks):
        raise BadFile("Octave's text is read only if it holds one full matrix: save it with -v7")

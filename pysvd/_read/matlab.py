"""MATLAB's files. Sizes are checked from the headers, before any data."""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import scipy.io
from numpy.typing import NDArray

from .hdf5 import read_hdf5
from .libraries import dense, from_scipy
from .options import ReadOptions
from .variables import Shape, choose_numbers, is_matrix

_NOT_NUMERIC = ("char", "cell", "struct", "object", "function", "opaque", "unknown")
_COMPRESSED = 15  # The type of a compressed element.


def read_mat(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    if scipy.io.matlab.matfile_version(file)[0] == 2:
        return read_hdf5(file, options)
    listing = scipy.io.whosmat(file)
    kinds = {name: kind for name, _, kind in listing}
    shapes: dict[str, Shape | None] = {
        name: None if kind in _NOT_NUMERIC else shape for name, shape, kind in listing
    }
    # A structure must be loaded to be seen, so it is opened only for want of a matrix.
    if options.variable is not None:
        wanted = [options.variable.partition(".")[0]]
    else:
        wanted = [] if any(map(is_matrix, shapes.values())) else list(shapes)
    fields: dict[str, Any] = {}
    for position, (name, shape, kind) in enumerate(listing):
        if name in wanted and kind == "struct" and shape == (1, 1):
            _check_structure(file, position, options)
            fields.update(_fields(name, _load(file, name)))
            del shapes[name]
    shapes |= {name: x.shape if x.dtype.kind in "fciub" else None for name, x in fields.items()}

    name = choose_numbers(shapes, options)
    matrix = dense(fields[name] if name in fields else _load(file, name), options)
    # MATLAB stores doubles that are small whole numbers as integers, which would mean float32.
    narrowed = kinds.get(name, "double") == "double" and matrix.dtype.kind in "iu"
    return matrix.astype(float) if narrowed and matrix.itemsize < 8 else matrix


def _load(file: IO[bytes], name: str) -> Any:
    return from_scipy(scipy.io.loadmat, file, variable_names=[name])[name]


def _fields(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if not hasattr(value, "dtype"):
        yield name, np.array(None)
    elif value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _fields(f"{name}.{field}", value[field].item())
    else:
        yield name, value


def _check_structure(file: IO[bytes], position: int, options: ReadOptions) -> None:
    """SciPy shows no headers of fields, but each variable starts with its type and length."""
    file.seek(126)
    tag = struct.Struct("<II" if file.read(2) == b"IM" else ">II")
    for _ in range(position):
        file.seek(tag.unpack(file.read(8))[1], io.SEEK_CUR)
    kind, length = tag.unpack(file.read(8))
    if kind == _COMPRESSED:
        length = tag.unpack(zlib.decompressobj().decompress(file.read(4096), 8))[1]
    options.check_bytes(4 * length)  # An entry takes a quarter of what text may.

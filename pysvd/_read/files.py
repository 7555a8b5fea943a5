"""Recognising a file's format, and checking that what comes of it is a matrix."""

import gzip
import io
from pathlib import PurePath
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from .binary import read_mat, read_npy, read_npz
from .decoding import decode_lines
from .matrix_market import BANNER, read_matrix_market
from .options import BadFile, ReadOptions
from .table import read_table

FORMATS = ("npy", "npz", "mat", "mtx", "text")

_BINARY_READERS = {"npy": read_npy, "npz": read_npz, "mat": read_mat}
_SIGNATURES = {b"\x93NUMPY": "npy", b"PK\x03\x04": "npz", b"PK\x05\x06": "npz"}
_BYTES_PER_ENTRY = 64  # The most that a compressed file may unpack to.


def read_matrix(file: IO[bytes], name: str, options: ReadOptions) -> NDArray[Any]:
    """The finite matrix in a file, whose contents decide the format where they can."""
    try:
        matrix = _read(file if file.seekable() else io.BytesIO(file.read()), name, options)
    except (BadFile, MemoryError):
        raise
    except Exception as error:  # The readers of NumPy and SciPy raise many kinds on a damaged file.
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


def _read(file: IO[bytes], name: str, options: ReadOptions) -> NDArray[Any]:
    name = name.lower()
    if _start(file).startswith(b"\x1f\x8b"):
        file, name = _unpacked(file, options), name.removesuffix(".gz")
    if not (start := _start(file)):
        raise BadFile("the file is empty")
    extension = PurePath(name).suffix[1:]
    form = options.format or _binary_format(start, extension)
    if form in _BINARY_READERS:
        return _BINARY_READERS[form](file, options)
    lines = decode_lines(file.read(), options)
    has_banner = BANNER.match(next((line for line in lines if line.strip()), ""))
    if form == "mtx" or (form is None and (has_banner or extension == "mtx")):
        return read_matrix_market(lines, options)
    if form is None and "# type: sparse matrix" in lines[:10]:
        raise BadFile("Octave's sparse text format is not read: save the matrix with -v7")
    return read_table(lines, options)


def _start(file: IO[bytes]) -> bytes:
    start = file.read(128)
    file.seek(0)
    return start


def _unpacked(file: IO[bytes], options: ReadOptions) -> IO[bytes]:
    unpacked, limit = io.BytesIO(), _BYTES_PER_ENTRY * options.max_entries + 2**20
    with gzip.open(file) as stream:
        while piece := stream.read(2**20):
            if unpacked.tell() + len(piece) > limit:
                raise BadFile(f"it unpacks to more than {limit} bytes: raise --max-entries")
            unpacked.write(piece)
    unpacked.seek(0)
    return unpacked


def _binary_format(start: bytes, extension: str) -> str | None:
    for signature, form in _SIGNATURES.items():
        if start.startswith(signature):
            return form
    # MATLAB's format 4 has no signature, and a .mat file may also be text.
    if start[126:] in (b"IM", b"MI") and 0 in start[124:126]:
        return "mat"
    if extension == "mat" and b"\0\0" in start[:20]:
        return "mat"
    if extension in ("npy", "npz"):
        raise BadFile(f"not a .{extension} file: name its format with --format")
    return None

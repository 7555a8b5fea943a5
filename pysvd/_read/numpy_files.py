"""NumPy's files. Sizes and types are checked from the headers, before any data."""

import zipfile
from typing import IO, Any

import numpy as np
import scipy.sparse
from numpy.lib import format as npy
from numpy.typing import NDArray

from .libraries import dense
from .options import BadFile, ReadOptions
from .variables import Shape, choose


def read_npy(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    shape, dtype = _npy_header(file)
    if dtype.kind not in "fciub":
        what = "Python objects, which are never unpickled" if dtype.hasobject else f"dtype {dtype}"
        raise BadFile(f"the array holds no numbers, but {what}")
    options.check_size(shape)
    file.seek(0)
    array = npy.read_array(file, allow_pickle=False)
    file.read(1)  # A compressed stream has its checksum at the end.
    return np.asarray(array)


def _npy_header(file: IO[bytes]) -> tuple[Shape, np.dtype[Any]]:
    old = npy.read_magic(file) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    return shape, dtype


def read_npz(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    with zipfile.ZipFile(file) as archive:
        headers = {}
        for member in archive.namelist():
            if member.endswith(".npy"):
                with archive.open(member) as stream:
                    headers[member.removesuffix(".npy")] = _npy_header(stream)
        if not headers:
            raise BadFile("a zip file with no NumPy arrays")

        def read(name: str) -> NDArray[Any]:
            with archive.open(name + ".npy") as stream:
                return read_npy(stream, options)

        if options.variable or not {"format", "shape", "data"} <= headers.keys():
            shapes = {k: v[0] if v[1].kind in "fciub" else None for k, v in headers.items()}
            return read(choose(shapes, options))

        # What scipy.sparse.save_npz writes.
        for shape, dtype in headers.values():
            options.check_size((*shape, max(1, dtype.itemsize // 16)))
        options.check_size(read("shape").tolist())
    file.seek(0)
    return dense(scipy.sparse.load_npz(file), options)

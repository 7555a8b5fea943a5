"""The files of NumPy and MATLAB. Sizes and types are checked from the headers, before any data."""

import zipfile
from typing import IO, Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.lib import format as npy
from numpy.typing import NDArray

from .options import BadFile, ReadOptions, quoted

_Shape = tuple[int, ...]
_NOT_NUMERIC = ("char", "cell", "struct", "object", "function", "opaque", "unknown")


def read_npy(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    shape, dtype = _npy_header(file)
    if dtype.kind not in "fciub":
        what = "Python objects, which are never unpickled" if dtype.hasobject else f"dtype {dtype}"
        raise BadFile(f"the array holds no numbers, but {what}")
    options.check_size(shape)
    file.seek(0)
    return np.asarray(npy.read_array(file, allow_pickle=False))


def _npy_header(file: IO[bytes]) -> tuple[_Shape, np.dtype[Any]]:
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
            raise BadFile("a zip file with no NumPy arrays: if it is a spreadsheet, save it as CSV")

        def read(name: str) -> NDArray[Any]:
            with archive.open(name + ".npy") as stream:
                return read_npy(stream, options)

        if options.variable or not {"format", "shape", "data"} <= headers.keys():
            shapes = {k: v[0] if v[1].kind in "fciub" else None for k, v in headers.items()}
            return read(_choose(shapes, options))

        # What scipy.sparse.save_npz writes.
        for shape, dtype in headers.values():
            options.check_size((*shape, max(1, dtype.itemsize // 16)))
        options.check_size(read("shape").tolist())
    file.seek(0)
    return _dense(scipy.sparse.load_npz(file))


def read_mat(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    if scipy.io.matlab.matfile_version(file)[0] == 2:
        raise BadFile("MATLAB's format 7.3 is not read: save the matrix with -v7")
    shapes = {
        name: None if kind in _NOT_NUMERIC else shape
        for name, shape, kind in scipy.io.whosmat(file)
    }
    name = _choose(shapes, options)
    if (shape := shapes[name]) is None:
        raise BadFile(f"the variable {quoted(name)} holds no numbers")
    options.check_size(shape)
    return _dense(scipy.io.loadmat(file, variable_names=[name])[name])


def _dense(matrix: Any) -> NDArray[Any]:
    if not scipy.sparse.issparse(matrix):
        return np.asarray(matrix)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # toarray trusts the indices.
    return np.asarray(matrix.toarray())


def _choose(shapes: dict[str, _Shape | None], options: ReadOptions) -> str:
    """The variable that was asked for, or else the only matrix. Only numbers have a shape."""
    names = ", ".join(map(quoted, shapes)) or "nothing"
    if options.variable is not None:
        if options.variable not in shapes:
            raise BadFile(f"there is no variable {quoted(options.variable)}, only {names}")
        return options.variable
    numeric = {name: shape for name, shape in shapes.items() if shape is not None}
    matrices = [name for name, shape in numeric.items() if len(shape) == 2 and min(shape) > 1]
    candidates = matrices or list(numeric)
    if len(shapes) == 1:
        return next(iter(shapes))
    if not candidates:
        raise BadFile(f"there is no numeric array, only {names}")
    if len(candidates) > 1:
        raise BadFile(f"there are several arrays ({names}): choose one with --variable")
    options.note(f"read {quoted(candidates[0])} of {names}; --variable chooses another")
    return candidates[0]

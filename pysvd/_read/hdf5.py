"""HDF5, through h5py, with the conventions of MATLAB 7.3, Octave and pandas."""

import dataclasses
from typing import IO, Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from .libraries import dense, from_extra
from .options import BadFile, ReadOptions, quoted
from .variables import Shape, choose_numbers

_MATLAB_NUMBERS = ("double", "single", "logical", "int", "uint")
_UNREAD = (2, 2)  # The shape of a matrix that can be chosen, but is then refused.
_PARTS = ("real", "imag")


def read_hdf5(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    h5py = from_extra("h5py", "HDF5 or MATLAB 7.3")
    if options.variable:
        options = dataclasses.replace(options, variable=options.variable.lstrip("/"))
    with h5py.File(file, "r") as root:
        nodes: dict[str, Any] = {}

        def visit(path: str, node: Any) -> None:
            """Links are not followed, so no other file is opened."""
            inner = path.startswith("#") or _is_whole(node.parent)  # MATLAB has #refs#.
            if not inner and (isinstance(node, h5py.Dataset) or _is_whole(node)):
                nodes[path.replace("/", ".") if "MATLAB_class" in node.attrs else path] = node

        root.visititems(visit)
        name = choose_numbers({name: _shape(node) for name, node in nodes.items()}, options)
        return _matrix(name, nodes[name], options)


def _is_whole(group: Any) -> bool:
    """Whether the group is one matrix, of which its members are parts."""
    marks = {"MATLAB_sparse", "pandas_type"} & set(group.attrs)
    return bool(marks) or _is_foreign_sparse(group)


def _is_foreign_sparse(node: Any) -> bool:
    """As Octave and AnnData store one."""
    names = set(node) if hasattr(node, "keys") and node.name != "/" and len(node) < 9 else set()
    return "data" in names and bool(names & {"cidx", "indptr"})


def _shape(node: Any) -> Shape | None:
    attrs = node.attrs
    if "MATLAB_sparse" in attrs:
        return int(attrs["MATLAB_sparse"]), len(node["jc"]) - 1
    if "pandas_type" in attrs:
        return _shape(node["block0_values"]) if attrs.get("nblocks") == 1 else _UNREAD
    if _is_foreign_sparse(node):
        return _UNREAD
    kind = attrs.get("MATLAB_class", "double")
    kind = kind.decode() if isinstance(kind, bytes) else kind
    numeric = node.dtype.kind in "fciub" or node.dtype.names == _PARTS
    if not numeric or not kind.startswith(_MATLAB_NUMBERS) or attrs.get("MATLAB_empty"):
        return None
    shape: Shape | None = node.shape
    return shape


def _matrix(name: str, node: Any, options: ReadOptions) -> NDArray[Any]:
    if "MATLAB_sparse" in node.attrs:
        starts = _values(node["jc"], options).astype(np.int64)
        rows = _values(node["ir"], options) if "ir" in node else np.zeros(0)
        data = _values(node["data"], options) if "data" in node else np.zeros(0)
        parts = data, rows.astype(np.int64), starts
        return dense(scipy.sparse.csc_array(parts, shape=_shape(node)), options)
    if "pandas_type" in node.attrs:
        if node.attrs.get("nblocks") != 1:
            raise BadFile(
                f"{quoted(name)} is in a layout that only pandas can put together: "
                "write it with to_parquet or to_csv"
            )
        node = node["block0_values"]
    if _is_foreign_sparse(node):
        raise BadFile(f"{quoted(name)} is sparse, but not as MATLAB stores it: use Matrix Market")
    by_columns = "MATLAB_class" in node.attrs or "OCTAVE_NEW_FORMAT" in node.parent.attrs
    values = _values(node, options)
    return values.T if by_columns else values


def _values(dataset: Any, options: ReadOptions) -> NDArray[Any]:
    if dataset.external or dataset.is_virtual:
        raise BadFile(f"{quoted(dataset.name)} keeps its values in other files, which are not read")
    options.check_size((max(dataset.size - 1, 0),))  # A sparse matrix has one start too many.
    options.check_bytes(int(np.prod(dataset.chunks or (), dtype=float)) * dataset.dtype.itemsize)
    values = np.asarray(dataset[()])
    return np.asarray(values["real"] + 1j * values["imag"]) if values.dtype.names else values

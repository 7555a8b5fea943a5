"""Calling the libraries that own the formats."""

import importlib
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from .options import BadFile, ReadOptions


def from_extra(module: str, what: str) -> Any:
    """A module of the extra `formats`."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise BadFile(
            f"reading {what} needs {package}, of the extra 'formats', which cannot be imported "
            f"({' '.join(str(error).split())}): pip install {package}"
        ) from None


def from_scipy(read: Callable[..., Any], file: Any, **keywords: Any) -> Any:
    """Newer SciPy warns unless it is told which kind of sparse array to return."""
    if "spmatrix" in inspect.signature(read).parameters:
        keywords["spmatrix"] = False
    return read(file, **keywords)


def dense(matrix: Any, options: ReadOptions) -> NDArray[Any]:
    options.check_size(matrix.shape)
    if not scipy.sparse.issparse(matrix):
        return np.asarray(matrix)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # toarray trusts the indices.
    return np.asarray(matrix.toarray())

"""LAPACK routines that NumPy and SciPy do not wrap: MKL's drivers, and SciPy's dbdsqr."""

import ctypes
import functools
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cython_lapack

Array = NDArray[Any]
_COLUMN_MAJOR = 102
_PREFIXES = {"f": "s", "d": "d", "F": "c", "D": "z"}


@functools.cache
def mkl() -> ctypes.CDLL | None:
    """The library from the `mkl` wheel, if that is installed."""
    paths = sorted(Path(sys.prefix, "lib").glob("libmkl_rt.so*"))
    if not paths:
        return None
    library = ctypes.CDLL(str(paths[0]))
    library.LAPACKE_set_nancheck(0)
    return library


def _pointer(a: Array) -> ctypes.c_void_p:
    return ctypes.c_void_p(a.ctypes.data)


def mkl_svd(a: Array, driver: str, vectors: bool) -> Array:
    """MKL's gesdd or gesvd with thin factors, on a copy of `a` as SciPy would make."""
    a = np.array(a, order="F")
    (m, n), k = a.shape, min(a.shape)
    s, spare = np.empty((2, k), a.real.dtype)
    u, vt = (np.empty(shape if vectors else 1, a.dtype, order="F") for shape in ((m, k), (k, n)))
    job = ctypes.c_char(b"S" if vectors else b"N")
    operands = (m, n, _pointer(a), m, _pointer(s), _pointer(u), m, _pointer(vt), k)
    routine = getattr(mkl(), f"LAPACKE_{_PREFIXES[a.dtype.char]}{driver}")
    if driver == "gesdd":
        info = routine(_COLUMN_MAJOR, job, *operands)
    else:
        info = routine(_COLUMN_MAJOR, job, job, *operands, _pointer(spare))
    if info:
        raise np.linalg.LinAlgError(f"MKL's {driver} returned {info}")
    return s


@functools.cache
def _scipy_routine(name: str) -> Any:
    capsule, api = cython_lapack.__pyx_capi__[name], ctypes.pythonapi
    label = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", api)
    )
    return ctypes.CFUNCTYPE(None)(pointer(capsule, label(capsule)))


def dbdsqr(d: Array, e: Array) -> Array:
    """The dbdsqr of SciPy's LAPACK, with both sets of vectors."""
    d, e, work = d.copy(), e.copy(), np.empty(4 * d.size)
    u, vt = np.eye(d.size), np.eye(d.size)
    info = ctypes.c_int()
    n, zero, one = (ctypes.byref(ctypes.c_int(k)) for k in (d.size, 0, 1))
    matrices = (_pointer(vt), n, _pointer(u), n, _pointer(work), one)
    _scipy_routine("dbdsqr")(
        b"U", n, n, n, zero, _pointer(d), _pointer(e), *matrices, _pointer(work), ctypes.byref(info)
    )
    if info.value:
        raise np.linalg.LinAlgError(f"dbdsqr returned {info.value}")
    return d

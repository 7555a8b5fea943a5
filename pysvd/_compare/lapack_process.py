"""Runs one LAPACK driver on one matrix, as a script in a process of its own.

A library may stop the process, crash or hang, and must not take the caller with it. The arguments
are a folder, the driver, and the library's path or nothing for SciPy's. The folder holds a.npy,
and gets result.npz or failure.txt. This file imports nothing of pysvd.
"""

import ctypes
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Factors = tuple[Array, Array, Array]

CANNOT_LOAD = 66  # An exit code.

# In little-endian order, a wide integer serves libraries of either width.
_INTEGER = np.int64 if sys.byteorder == "little" else np.int32
_PREFIXES = {"f": "s", "d": "d", "F": "c", "D": "z"}
_SPELLINGS = ("{}_", "{}", "{}_64_", "scipy_{}_", "scipy_{}_64_")


class Failure(Exception):
    pass


def best_of(trial: Callable[[], tuple[Any, float]]) -> tuple[Any, float]:
    """The result of a trial that times itself, and its best time in a tenth of a second."""
    deadline = time.perf_counter() + 0.1
    result, best = trial()
    for _ in range(50):
        if time.perf_counter() < deadline:
            best = min(best, trial()[1])
    return result, best


def _address(name: str, library: ctypes.CDLL | None) -> int | None:
    if library is not None:
        found = (getattr(library, spelling.format(name), None) for spelling in _SPELLINGS)
        return ctypes.cast(next((f for f in found if f is not None), 0), ctypes.c_void_p).value
    from scipy.linalg import cython_lapack

    if (capsule := cython_lapack.__pyx_capi__.get(name)) is None:
        # Not every routine is exported to Cython, but the library behind it may have them all.
        return _address(name, ctypes.CDLL(cython_lapack.__file__))
    api, anything = ctypes.pythonapi, ctypes.py_object
    label = ctypes.PYFUNCTYPE(ctypes.c_char_p, anything)(("PyCapsule_GetName", api))
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, anything, ctypes.c_char_p)
    return int(pointer(("PyCapsule_GetPointer", api))(capsule, label(capsule)))


class Routine:
    """A routine that takes Python's strings, integers and arrays, and raises in place of INFO."""

    def __init__(self, name: str, library: ctypes.CDLL | None) -> None:
        if (address := _address(name, library)) is None:
            raise Failure(f"the library has no {name}")
        self.name, self.function = name, ctypes.CFUNCTYPE(None)(address)
        self.seconds = 0.0  # Of the last call, without the conversions around it.

    def __call__(self, *arguments: str | int | Array) -> None:
        info = np.zeros(2, np.int32)
        arrays = [
            x if isinstance(x, np.ndarray) else np.array(x, "S" if isinstance(x, str) else _INTEGER)
            for x in (*arguments, info)
        ]
        pointers = [ctypes.c_void_p(x.ctypes.data) for x in arrays]
        lengths = [ctypes.c_size_t(1) for x in arguments if isinstance(x, str)]
        start = time.perf_counter()
        self.function(*pointers, *lengths)
        self.seconds = time.perf_counter() - start
        if info[0]:
            cause = "did not converge" if info[0] > 0 else "refused an argument"
            raise Failure(f"{self.name} {cause} (INFO = {info[0]})")


def _outputs(a: Array) -> Factors:
    m, n = a.shape
    k = min(m, n)
    return np.zeros((m, k), a.dtype, "F"), np.zeros(k, a.real.dtype), np.zeros((k, n), a.dtype, "F")


def _with_workspace(call: Routine, before: tuple[Any, ...], after: list[Array]) -> None:
    query = np.zeros(1, before[-2].dtype)
    call(*before, query, -1, *after)
    length = int(query[0].real * 1.001) + 1  # Single precision may have rounded it down.
    call(*before, np.empty(length, query.dtype), length, *after)


def _gesdd(call: Routine, a: Array) -> Factors:
    (m, n), (u, s, vh), k = a.shape, _outputs(a), min(a.shape)
    real = [np.empty(k * (5 * k + 2 * max(m, n) + 7), s.dtype)] if np.iscomplexobj(a) else []
    _with_workspace(call, ("S", m, n, a, m, s, u, m, vh, k), [*real, np.empty(8 * k, _INTEGER)])
    return u, s, vh


def _gesvd(call: Routine, a: Array) -> Factors:
    (m, n), (u, s, vh), k = a.shape, _outputs(a), min(a.shape)
    real = [np.empty(5 * k, s.dtype)] if np.iscomplexobj(a) else []
    _with_workspace(call, ("S", "S", m, n, a, m, s, u, m, vh, k), real)
    return u, s, vh


def _jacobi_workspace(a: Array, length: int) -> tuple[list[Any], Array]:
    """The arguments, and the array among them that returns the scale of the singular values."""
    work = np.zeros(length, a.dtype)
    if not np.iscomplexobj(a):
        return [work, length], work
    real = np.zeros(2 * sum(a.shape) + 7, a.real.dtype)
    return [work, length, real, len(real)], real


def _gesvj(call: Routine, a: Array) -> Factors:
    (m, n), (_, s, v) = a.shape, _outputs(a)
    workspace, scales = _jacobi_workspace(a, m + n + 6)
    call("G", "U", "V", m, n, a, m, s, 0, v, n, *workspace)
    return a, s * scales[0], v.conj().T


def _gejsv(call: Routine, a: Array) -> Factors:
    (m, n), (u, s, v) = a.shape, _outputs(a)
    workspace, scales = _jacobi_workspace(a, 2 * n * n + 70 * (m + n) + 5000)
    integers = np.empty(m + 3 * n + 4, _INTEGER)
    call(*"FUVRNN", m, n, a, m, s, u, m, v, n, *workspace, integers)
    return u, s * (scales[0] / scales[1]), v.conj().T


def _bdsqr(call: Routine, a: Array) -> Factors:
    n, lower = len(a), bool(a.diagonal(-1).any())
    d, e = a.diagonal().real.copy(), np.append(a.diagonal(-1 if lower else 1).real, a.real[0, :1])
    u, vh = np.eye(n, dtype=a.dtype, order="F"), np.eye(n, dtype=a.dtype, order="F")
    work = np.empty(4 * n, d.dtype)
    call("L" if lower else "U", n, n, n, 0, d, e, vh, n, u, n, np.empty(1, a.dtype), 1, work)
    return u, d, vh


_DRIVERS = {"gesdd": _gesdd, "gesvd": _gesvd, "gesvj": _gesvj, "gejsv": _gejsv, "bdsqr": _bdsqr}


def _main(folder: Path, driver: str, path: str) -> None:
    try:
        library = ctypes.CDLL(path) if path else None
    except OSError as error:
        (folder / "failure.txt").write_text(str(error), "utf-8")
        sys.exit(CANNOT_LOAD)
    a = np.load(folder / "a.npy")
    turned = driver in ("gesvj", "gejsv") and a.shape[0] < a.shape[1]  # These take only tall ones.
    a = a.T if turned else a
    try:
        call = Routine(_PREFIXES[a.dtype.char] + driver, library)
        (u, s, vh), seconds = best_of(lambda: (_DRIVERS[driver](call, a.copy("F")), call.seconds))
    except (Failure, MemoryError) as error:
        (folder / "failure.txt").write_text(str(error) or "out of memory", "utf-8")
        return
    u, vh = (vh.T, u.T) if turned else (u, vh)
    np.savez(folder / "result.npz", u=u, s=s, vh=vh, seconds=seconds)


if __name__ == "__main__":
    _main(Path(sys.argv[1]), *sys.argv[2:4])

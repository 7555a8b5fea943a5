"""Points the extension's BLAS and LAPACK symbols at the routines that SciPy exports."""

import ctypes
import os
import re
from typing import Any

from scipy.linalg import cython_blas, cython_lapack

from .. import _core
from .._tables.borrowed import ROUTINES

_SCALARS = {
    "s": r"(float|\w+_s)",
    "d": r"(double|\w+_d)",
    "c": r"\w*float[_ ]_?[cC]omplex",
    "z": r"\w*double[_ ]_?[cC]omplex",
}

_capsule_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(
    ("PyCapsule_GetName", ctypes.pythonapi)
)
_capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def check_signature(name: str, arguments: str, signature: str) -> None:
    """Refuse a routine whose C signature is not the one that the Fortran was written for."""
    types = {
        "c": "char",
        "i": "int",
        "x": _SCALARS[name[0]],
        "r": _SCALARS["s" if name[0] in "sc" else "d"],
    }
    expected = r"void \(" + ", ".join(types[code] + r" \*" for code in arguments) + r"\)"
    if not re.fullmatch(expected, signature):
        raise ImportError(
            f"SciPy's {name} has the signature {signature!r}, which pysvd cannot call. "
            "pysvd needs a SciPy whose Cython BLAS has 32-bit integers, as its wheels do."
        )


def connect() -> None:
    capsules: dict[str, Any] = cython_blas.__pyx_capi__ | cython_lapack.__pyx_capi__
    missing = 0
    for name, arguments in ROUTINES.items():
        signature = _capsule_name(capsules[name])
        check_signature(name, arguments, signature.decode())
        missing = _core.forward(name, _capsule_pointer(capsules[name], signature))
    if missing:
        raise ImportError("pysvd's compiled core does not match its Python files: rebuild it.")
    _core.find_blas(os.fsencode(cython_blas.__file__))

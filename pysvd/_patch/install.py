"""Putting pysvd beneath SciPy's and NumPy's SVD, and taking it out again."""

import contextlib
import functools
import inspect
import os
import threading
from types import CodeType, FunctionType
from typing import Any, Literal

from .._bridge.request import choice, wants_lapack_signs
from .._tables.methods import DRIVERS
from .for_numpy import ForNumPy
from .for_scipy import ForSciPy
from .forwarding import forwarding_code

_lock = threading.RLock()  # The garbage collector can end a generator's `with` block at any time.
_in_force: list["_Patch"] = []  # The last decides the signs and the driver.
_originals: dict[FunctionType, CodeType] = {}

if hasattr(os, "register_at_fork"):  # Or a child could find the lock held by a thread that is gone.
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


class _Patch(contextlib.AbstractContextManager[None]):
    def __init__(self, lapack_signs: bool, driver: str) -> None:
        self.targets = [
            (_function(library.module, name), getattr(library, name))
            for library in _stand_ins(lapack_signs, driver)
            for name in library.names
        ]

    def __enter__(self) -> None:
        with _lock:
            if self not in _in_force:
                _in_force.append(self)
            _update()

    def __exit__(self, *exception: object) -> None:
        with _lock:
            if self in _in_force:
                _in_force.remove(self)
            _update()


def patch(
    *, signs: Literal["lapack", "largest"] = "lapack", driver: str = "auto"
) -> contextlib.AbstractContextManager[None]:
    """Make ``svd`` and ``svdvals`` of `scipy.linalg` and `numpy.linalg` run pysvd.

    They remain the same objects, with their own signatures, types and errors. The change holds for
    the whole process, under whatever names the functions are imported, until `unpatch`. Code
    compiled by Numba calls LAPACK directly, and does not change.

    Parameters
    ----------
    signs : {"lapack", "largest"}
        The signs or phases of the vectors, as in `svd`.
    driver : str
        The method, as `lapack_driver` of `svd`. ``"gesdd"`` gives LAPACK's accuracy at the best
        speed. A call that asks SciPy for ``"gesvd"`` still gets that.

    Returns
    -------
    context manager
        In a ``with`` statement, it ends this call's patch at the end of the block.

    Notes
    -----
    Of several patches in force, the latest decides both the signs and the driver.

    Examples
    --------
    >>> import numpy as np, pysvd
    >>> a = np.eye(30) + 10 * np.eye(30, k=-1)
    >>> with pysvd.patch():
    ...     print(f"{np.linalg.svd(a).S[-1]:.3g}")
    9.9e-30
    """
    choice("driver", driver, DRIVERS)
    holder = _Patch(wants_lapack_signs(signs), driver)
    holder.__enter__()
    return holder


def unpatch() -> None:
    """Undo every call of `patch`. Without one, it does nothing.

    Examples
    --------
    >>> import pysvd
    >>> _ = pysvd.patch()
    >>> pysvd.unpatch()
    """
    with _lock:
        _in_force.clear()
        _update()


@functools.cache
def _stand_ins(lapack_signs: bool, driver: str) -> tuple[ForSciPy, ForNumPy]:
    return ForSciPy(lapack_signs, driver), ForNumPy(lapack_signs, driver)


def _function(module: Any, name: str) -> FunctionType:
    """The outermost Python function behind a name.

    NumPy's is inside a dispatcher, which goes on handing other libraries their own arrays.
    """
    found = inspect.unwrap(getattr(module, name), stop=inspect.isfunction)
    if not isinstance(found, FunctionType):
        raise RuntimeError(f"cannot patch {module.__name__}.{name}: it is not a Python function")
    return found


def _update() -> None:
    """Give the functions the code of the latest patch in force, or else their own."""
    if _in_force:
        for function, ours in _in_force[-1].targets:
            original = _originals.setdefault(function, function.__code__)
            function.__code__ = forwarding_code(original, ours)
    else:
        for function, original in list(_originals.items()):
            function.__code__ = original
        _originals.clear()

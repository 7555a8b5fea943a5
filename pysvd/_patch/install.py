"""Putting pysvd in the place of SciPy's and NumPy's SVD, and taking it out again."""

import contextlib
import functools
import sys
import threading
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np
import scipy.linalg

from .._svd.conventions import numpy_svd, numpy_svdvals, scipy_svd, scipy_svdvals

_Function = Callable[..., Any]

_TARGETS: list[tuple[ModuleType, str, _Function]] = [
    (scipy.linalg, "svd", scipy_svd),
    (scipy.linalg, "svdvals", scipy_svdvals),
    (np.linalg, "svd", numpy_svd),
    (np.linalg, "svdvals", numpy_svdvals),
]

_lock = threading.Lock()
_holders: set[object] = set()  # The calls of `patch` that are in force.
_swaps: list[tuple[str, _Function, _Function]] = []  # Name, original and stand-in.


class _Patch(contextlib.AbstractContextManager[None]):
    def __enter__(self) -> None:
        with _lock:
            _hold(self)

    def __exit__(self, *exception: object) -> None:
        with _lock:
            _holders.discard(self)
            if not _holders:
                _restore()


def patch() -> contextlib.AbstractContextManager[None]:
    """Make ``svd`` and ``svdvals`` of `scipy.linalg` and `numpy.linalg` run pysvd.

    Each keeps its own signature, types and errors. The change holds for the whole process,
    including modules that have already imported the functions under those names, until `unpatch`.

    Returns
    -------
    context manager
        In a ``with`` statement, it ends this call's patch at the end of the block.

    Examples
    --------
    >>> import numpy as np, pysvd
    >>> a = np.eye(30) + 10 * np.eye(30, k=-1)
    >>> with pysvd.patch():
    ...     print(f"{np.linalg.svd(a).S[-1]:.3g}")
    9.9e-30
    """
    holder = _Patch()
    holder.__enter__()
    return holder


def unpatch() -> None:
    """Undo every call of `patch`. Without one, it does nothing.

    Examples
    --------
    >>> import scipy.linalg, pysvd
    >>> original = scipy.linalg.svd
    >>> _ = pysvd.patch()
    >>> pysvd.unpatch()
    >>> scipy.linalg.svd is original
    True
    """
    with _lock:
        _holders.clear()
        _restore()


def _hold(holder: object) -> None:
    if not _holders:
        for module, name, ours in _TARGETS:
            original = getattr(module, name)
            stand_in = _stand_in(original, ours, dispatches=module is np.linalg)
            _swaps.append((name, original, stand_in))
            _rebind(name, original, stand_in)
    _holders.add(holder)


def _restore() -> None:
    while _swaps:
        name, original, stand_in = _swaps.pop()
        _rebind(name, stand_in, original)


def _stand_in(original: _Function, ours: _Function, dispatches: bool) -> _Function:
    @functools.wraps(original)
    def stand_in(*arguments: Any, **options: Any) -> Any:
        # NumPy hands the arrays of other libraries, such as Dask's or CuPy's, to their own SVD.
        if dispatches:
            a = arguments[0] if arguments else options.get("a")
            if type(a) is not np.ndarray and _has_own_functions(a):
                return original(*arguments, **options)
        return ours(*arguments, **options)

    return stand_in


def _has_own_functions(a: object) -> bool:
    plain = np.ndarray.__array_function__
    return getattr(type(a), "__array_function__", plain) is not plain


def _rebind(name: str, old: _Function, new: _Function) -> None:
    """Replace a function in every module that holds it under this name."""
    for module in list(sys.modules.values()):
        if issubclass(type(module), ModuleType):
            # Ordinary attribute access would wake modules that load lazily.
            namespace = object.__getattribute__(module, "__dict__")
            if namespace.get(name) is old:
                namespace[name] = new

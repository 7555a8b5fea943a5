"""Shows threadpoolctl the thread count that the program asked for, and not our hold on it.

Otherwise a limit that begins during a call would record the hold's count of 1, and restore that for
good. A controller of our own, through `threadpoolctl.register`, would not do: it is not added to
the lists of controllers that exist already, such as scikit-learn's.
"""

import copy
import ctypes
import functools
from collections.abc import Callable
from typing import Any

from threadpoolctl import LibController

from .. import _core


class _HeldLibrary:
    """A loaded library in which, if it is our BLAS, the thread count goes through the hold."""

    def __init__(self, library: ctypes.CDLL) -> None:
        self._library = library

    def __getattr__(self, name: str) -> Any:
        function = getattr(self._library, name)
        if not name.endswith("et_num_threads"):
            return function
        if not _core.is_held_by_us(ctypes.cast(function, ctypes.c_void_p).value):
            return function
        return _core.get_blas_threads if "_get_" in name else _core.set_blas_threads


def _through_the_hold(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def wrapper(controller: Any, *arguments: Any, **options: Any) -> Any:
        if not isinstance(controller.dynlib, _HeldLibrary):
            controller = copy.copy(controller)
            controller.dynlib = _HeldLibrary(controller.dynlib)
        return method(controller, *arguments, **options)

    return wrapper


def hide_the_hold() -> None:
    for kind in LibController.__subclasses__():
        if getattr(kind, "internal_api", None) in ("openblas", "blis", "flexiblas"):
            kind.get_num_threads = _through_the_hold(kind.get_num_threads)
            kind.set_num_threads = _through_the_hold(kind.set_num_threads)

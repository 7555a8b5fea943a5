"""Lets threads share an object that changes, by having its methods take turns."""

import functools
import threading
from collections.abc import Callable
from typing import Concatenate, ParamSpec, Protocol, TypeVar


class _HasLock(Protocol):
    _lock: threading.RLock  # A signal handler may use the object in the middle of a long call.


_Owner = TypeVar("_Owner", bound=_HasLock)
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def locked(
    method: Callable[Concatenate[_Owner, _Arguments], _Result],
) -> Callable[Concatenate[_Owner, _Arguments], _Result]:
    """For a method that replaces the state, or that looks at it more than once."""

    @functools.wraps(method)
    def wrapper(self: _Owner, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with self._lock:
            return method(self, *args, **kwargs)

    return wrapper

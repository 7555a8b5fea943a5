"""Records as the arrays of doubles in which they cross f2py."""

import functools
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._tables.records import Request

Packed = NDArray[np.float64]
_Record = TypeVar("_Record", bound=tuple[Any, ...])


def packed(record: tuple[float, ...]) -> Packed:
    return np.array(record, np.float64)


@functools.lru_cache(maxsize=64)
def packed_request(request: Request) -> Packed:
    """Shared between calls, so it must not be written to."""
    return packed(request)


def unpacked(kind: type[_Record], numbers: Packed) -> _Record:
    pairs = zip(_conversions(kind), numbers.tolist(), strict=True)
    return tuple.__new__(kind, [convert(x) for convert, x in pairs])


@functools.cache
def _conversions(kind: Any) -> list[type]:
    return [int if isinstance(x, int) and type(x) is not bool else type(x) for x in kind()]

"""Checking options, and making a `Request` of them."""

import math
import numbers
import operator
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from .._tables.records import Request, Subset

_Value = TypeVar("_Value")


def room(request: Request, k: int) -> int:
    """How many of k singular values can be returned."""
    return request.last - request.first + 1 if request.subset == Subset.INDEX_RANGE else k


def choice(name: str, given: object, meanings: Mapping[str, _Value]) -> _Value:
    """The meaning of an option that is one of a few words."""
    if not isinstance(given, str):
        raise TypeError(f"{name} must be a string, not {type(given).__name__}")
    if given not in meanings:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, meanings))}, not {given!r}")
    return meanings[given]


def sides(compute_uv: object) -> tuple[bool, bool]:
    """Whether the left and the right vectors are wanted."""
    if isinstance(compute_uv, str):
        return choice("compute_uv", compute_uv, {"left": (True, False), "right": (False, True)})
    return bool(compute_uv), bool(compute_uv)


def wants_lapack_signs(signs: object) -> bool:
    return choice("signs", signs, {"largest": False, "lapack": True})


def iteration_request(method: int, tol: object, max_sweeps: object, trace: object) -> Request:
    """The request for a method, with the keywords that all methods share."""
    request = Request(method, trace=bool(trace))
    if tol is not None:
        if not (isinstance(tol, numbers.Real) and 0 < float(tol) < 1):
            raise ValueError(f"tol must be a number between 0 and 1, not {tol!r}")
        request = request._replace(tolerance=float(tol))
    if max_sweeps is not None:
        if not (isinstance(max_sweeps, numbers.Integral) and int(max_sweeps) >= 0):
            raise ValueError(f"max_sweeps must be an integer, 0 or more, not {max_sweeps!r}")
        request = request._replace(max_sweeps=min(int(max_sweeps), 2**53))
    return request


def with_subset(request: Request, by_index: Any, by_value: Any, k: int) -> Request:
    """The request restricted to a subset of k singular values, if one is given."""
    if by_index is not None and by_value is not None:
        raise ValueError("give subset_by_index or subset_by_value, not both")
    if by_index is not None:
        first, last = (i + k if i < 0 else i for i in _pair("index", by_index, operator.index))
        if not 0 <= first <= last < k:
            raise ValueError(
                f"subset_by_index={by_index!r} is not a range lo <= hi "
                f"within the {k} singular values"
            )
        return request._replace(subset=Subset.INDEX_RANGE, first=first + 1, last=last + 1)
    if by_value is not None:
        lower, upper = _pair("value", by_value, _real)
        if not lower < upper:
            raise ValueError(f"subset_by_value={by_value!r} is not a range lo < hi")
        return request._replace(subset=Subset.VALUE_RANGE, lower=lower, upper=upper)
    return request


def _real(x: Any) -> float:
    if isinstance(x, str | bytes) or np.iscomplexobj(x):
        raise TypeError
    try:
        return float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def _pair(kind: str, given: Any, convert: Any) -> tuple[Any, Any]:
    try:
        low, high = given
        return convert(low), convert(high)
    except (TypeError, ValueError):
        what = "integers" if kind == "index" else "real numbers"
        raise ValueError(f"subset_by_{kind} must be a pair of {what}, not {given!r}") from None

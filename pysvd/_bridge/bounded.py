"""The way from Python to the drivers that bound their errors, refinement among them."""

import math

import numpy as np

from .._arrays.checks import Array, as_buffer, working_type
from .._tables.records import Request
from .calls import NOTHING, routines, run
from .dense import Plan, present
from .result import SVDResult

_BOUNDED_SVD = routines("bounded_svd")
_DOUBLE = {"f": "d", "d": "d", "F": "D", "D": "D"}
_SUBNORMAL = float(np.finfo(float).smallest_subnormal)


def decompose_with_bounds(
    a: Array, request: Request, left: bool, right: bool, full: bool, proved: bool = True
) -> tuple[SVDResult, Array]:
    """As `decompose`, and a bound on the error of each value.

    Unless `proved`, refinement spares itself the proof for a matrix whose values it has settled.
    """
    is_long = a.dtype.char in "gG" and request.refine
    char = ("D" if a.dtype.kind == "c" else "d") if is_long else working_type(a.dtype)
    plan = Plan(a.shape, char, request, left, right, full)
    if a.size == 0:
        return plan.execute(a), np.empty(plan.s_shape, plan.real)

    terms, whole = _exact_terms(a, char) if request.refine else ([a], True)
    buffer, transposed, _ = as_buffer(terms[0], char)
    rest = NOTHING[_DOUBLE[char]]
    if len(terms) > 1:
        rest = np.ascontiguousarray(np.stack([x if transposed else x.mT for x in terms[1:]], -3))
    s, errors = np.zeros(plan.s_shape, plan.real), np.zeros(plan.s_shape, plan.real)
    u, vh = (np.empty(shape, char) if shape else None for shape in (plan.u_shape, plan.vh_shape))
    factors = (plan.nothing if x is None else x for x in (u, vh))
    arguments = (
        *plan.integers[transposed],
        len(terms) - 1,
        proved,
        buffer,
        rest,
        s,
        errors,
        *factors,
    )
    outcome = run(_BOUNDED_SVD[char], arguments, request, 20 * plan.work, plan.batch)
    if not whole:
        with np.errstate(all="ignore"):
            lost = math.ceil(math.sqrt(math.prod(a.shape[-2:]))) * _SUBNORMAL
            errors = np.nextafter(errors + lost, np.inf)
    result = present(u, s, vh, request, outcome)
    return result, errors[..., : result.S.shape[-1]]


@np.errstate(all="ignore")
def _exact_terms(a: Array, char: str) -> tuple[list[Array], bool]:
    """Arrays of doubles that add up to `a`, and whether no part of it underflowed."""
    if a.dtype.kind in "iu" and a.dtype.itemsize > 4:
        high, low = (a >> 32).astype(float) * 2.0**32, (a & (2**32 - 1)).astype(float)
        rounded = high + low
        lost = (high - rounded) + low
        return [rounded, lost] if lost.any() else [rounded], True
    if a.dtype.char not in "gG":
        return [a], True
    terms = [a.astype(char)]
    if not np.isfinite(terms[0]).all() and np.isfinite(a).all():
        raise ValueError("an entry is beyond the range of double precision: scale the matrix down")
    left = a - terms[0]
    while np.isfinite(term := left.astype(char)).all() and term.any():
        terms.append(term)
        left = left - term
    return terms, not left.any()

"""`truncated_svd` of a Dask array: stacks, the rules of truncation, and the form of the result."""

import math
from typing import Any, NamedTuple

import dask
import dask.array as da
import numpy as np

from .._arrays.checks import Array
from .._arrays.scaling import svd_in_range
from .._bridge.request import sides
from .._bridge.result import SVDInfo, SVDResult
from .._bridge.truncated import Rule
from .._svd.truncated import truncated_svd
from .graphs import as_lazy_matrices
from .leading import leading_triplets
from .panels import with_signs


class _Part(NamedTuple):
    """The leading triplets of some matrices. A factor that is not wanted is None."""

    u: Any
    vh: Any
    s: Array  # Like `error`, it belongs to the matrix times 2**shift.
    error: Array  # With a last axis of length 1, as has `shift`.
    shift: Array
    info: SVDInfo


def lazy_truncated_svd(a: Any, rule: Rule, compute_uv: Any, method: int) -> SVDResult:
    """`pysvd.truncated_svd` of a Dask array. It computes at once, and persists the factors."""
    if rule.rank < 0:
        raise ValueError(
            "a Dask array needs rank, which bounds the memory for its factors; "
            "tol, rtol and max_error can then lower the count"
        )
    left, right = sides(compute_uv)
    a = as_lazy_matrices(a)
    if math.isnan(a.size):
        a = a.copy().compute_chunk_sizes()
    rank = min(rule.rank, *a.shape[-2:])
    if a.size == 0:
        a = da.from_array(np.empty(a.shape, a.dtype), -1)
    if a.numblocks[-2:] == (1, 1):
        grid, parts = a.numblocks[:-2], _chunk_by_chunk(a, rank, compute_uv, method)
    else:
        grid = a.shape[:-2]
        parts = [_cut_matrix(a[i], rank, left, right) for i in np.ndindex(grid)]

    s, error, shift = (
        np.block(_nested([getattr(part, name) for part in parts], (*grid, 1)))
        for name in ("s", "error", "shift")
    )
    with np.errstate(over="ignore", under="ignore"):
        tails = np.hypot.accumulate(np.concatenate([error, s[..., ::-1]], -1), -1)[..., ::-1]
        count = _kept_count(rule, s, tails, shift)
        s, error = np.ldexp(s[..., :count], -shift), np.ldexp(tails[..., count], -shift[..., 0])

    u = vh = None
    if left:
        u = da.block(_nested([part.u[..., :count] for part in parts], (*grid, 1, 1)))
    if right:
        vh = da.block(_nested([part.vh[..., :count, :] for part in parts], (*grid, 1, 1)))
    result = SVDResult(u, da.from_array(s, (*a.chunks[:-2], (count,))), vh)
    drivers = sorted({name for part in parts for name in part.info.driver.split("+")} - {"none"})
    result.info = SVDInfo(
        "+".join(drivers) or "none",
        error=error if grid else float(error),
        route=tuple(dict.fromkeys(step for part in parts for step in part.info.route)),
        computed=min([count, *(part.info.computed or 0 for part in parts)]),
    )
    return result


def _kept_count(rule: Rule, s: Array, tails: Array, shift: Array) -> int:
    """The most that any matrix keeps. ``tails[..., k]`` is the error of keeping k triplets."""
    if max(rule.tol, rule.rtol, rule.max_error) < 0:
        return int(s.shape[-1])
    s, kept = s.astype(float), np.ones(s.shape, bool)
    with np.errstate(invalid="ignore"):  # An infinite rule times a zero matrix keeps nothing.
        if rule.tol >= 0:
            kept &= s > np.ldexp(rule.tol, shift)
        if rule.rtol >= 0:
            kept &= s > rule.rtol * s[..., :1]
        if rule.max_error >= 0:
            kept &= tails[..., :-1] > rule.max_error * tails[..., :1]
    return int(kept.sum(axis=-1).max(initial=0))


def _nested(items: list[Any], grid: tuple[int, ...]) -> list[Any]:
    """The items, which are in C order, as the nested lists that `block` takes."""
    for length in grid[:0:-1]:
        items = [items[i : i + length] for i in range(0, len(items), length)]
    return items


def _cut_matrix(a: Any, rank: int, left: bool, right: bool) -> _Part:
    """The triplets of one matrix that lies in several chunks."""
    wide = a.shape[0] < a.shape[1]
    found = leading_triplets(a.T if wide else a, rank, left or right)
    u = vh = None
    if left or right:
        u, v = (found.v.conj(), found.u.conj()) if wide else (found.u, found.v)
        if rank:
            u, v = with_signs(v, u, found.s)[::-1] if right else with_signs(u, v, found.s)
        u, vh = u.rechunk({0: a.chunks[0]}), v.rechunk({0: a.chunks[1]}).conj().T
    route = ("lanczos",) if found.driver == "lanczos" else ("householder qr",)
    info = SVDInfo(found.driver, route=route, computed=rank)
    return _Part(u, vh, found.s, np.array([found.error]), np.array([found.shift]), info)


def _chunk_by_chunk(a: Any, rank: int, compute_uv: Any, method: int) -> list[_Part]:
    """The triplets of each chunk of whole matrices."""
    solve = dask.delayed(_in_memory, pure=True)
    solved = dask.persist(
        *(solve(chunk, rank, compute_uv, method) for chunk in a.to_delayed().flat)
    )
    gathered = dask.compute(*(part[2:] for part in solved))
    (m, n), parts = a.shape[-2:], []
    for part, (s, *rest) in zip(solved, gathered, strict=True):
        u = da.from_delayed(part[0], (*s.shape[:-1], m, rank), a.dtype)
        vh = da.from_delayed(part[1], (*s.shape[:-1], rank, n), a.dtype)
        parts.append(_Part(u, vh, s, *rest))
    return parts


def _in_memory(chunk: Array, rank: int, compute_uv: Any, method: int) -> _Part:
    rule = Rule(rank, -1.0, -1.0, -1.0)
    options = {"rule": rule, "compute_uv": compute_uv, "progress": False, "method": method}
    result, shift = svd_in_range(truncated_svd, chunk, **options)
    error = np.asarray(result.info.error)[..., np.newaxis]
    shift = np.broadcast_to(shift, (*error.shape, 1))[..., 0]
    return _Part(result.U, result.Vh, result.S, error, shift, result.info)

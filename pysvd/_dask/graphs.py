"""The SVD of Dask arrays, as task graphs."""

import functools
import math
import operator
from typing import Any

import dask.array as da
import numpy as np
from dask.base import tokenize
from dask.highlevelgraph import HighLevelGraph

from .._arrays.checks import REAL_PART, as_numbers, working_type
from .._arrays.foreign import NUMBER_TYPES
from .._bridge.request import choice, room, sides, wants_lapack_signs, with_subset
from .._bridge.result import SVDResult
from .._svd.general import svd
from .._tables.methods import DRIVERS
from .._tables.records import Request
from .qr_tree import expand, leading_entries, qr_step, require_long, turn

_FAN_IN = 4  # Triangles that one step of the tree combines.

_Key = tuple[Any, ...]


class _Graph:
    """The tasks of one decomposition, from which its results are cut."""

    def __init__(self, a: Any, *options: Any) -> None:
        self.source = a
        self.token = tokenize(a, *options)
        self.tasks: dict[_Key, tuple[Any, ...]] = {}

    def add(self, name: str, index: tuple[int, ...], *task: Any) -> _Key:
        key = (f"svd-{name}-{self.token}", *index)
        self.tasks[key] = task
        return key

    def array(self, name: str, blocks: list[tuple[Any, ...]], chunks: Any, char: str) -> Any:
        """The array whose blocks, in C order, come from the given tasks."""
        name, shared = f"svd-{name}-{self.token}", f"svd-{self.token}"
        indices = np.ndindex(*map(len, chunks))
        own = {(name, *index): task for index, task in zip(indices, blocks, strict=True)}
        below = HighLevelGraph.from_collections(shared, dict(self.tasks), [self.source])
        graph = HighLevelGraph({**below.layers, name: own}, {**below.dependencies, name: {shared}})
        return da.Array(graph, name, chunks, meta=np.empty((0,) * len(chunks), char))


def lazy_svd(
    a: Any,
    *,
    full_matrices: bool,
    compute_uv: Any,
    lapack_driver: str,
    subset_by_index: Any,
    subset_by_value: Any,
    signs: str,
    refine: bool,
) -> Any:
    """`svd` of a Dask array. The factors of a single matrix are always thin."""
    choice("lapack_driver", lapack_driver, DRIVERS)  # Refuses a bad name now, not later.
    given, a = a, _checked(a)
    left, right = sides(compute_uv)
    k = min(length for length in a.shape[-2:] if not math.isnan(length))
    request = with_subset(Request(), subset_by_index, subset_by_value, k)
    count = room(request, k) if subset_by_value is None else math.nan
    options = {
        "lapack_driver": lapack_driver,
        "subset_by_index": subset_by_index,
        "subset_by_value": subset_by_value,
        "signs": signs,
        "refine": refine,
    }
    if refine and a.numblocks[-2:] != (1, 1):
        raise ValueError("refine=True needs each matrix in one chunk: call a.rechunk(-1)")
    if refine and given.dtype.type in NUMBER_TYPES and given.dtype.char in "lLqQgG":
        raise ValueError(
            f"refine=True takes {given.dtype} entries exactly only from a NumPy array: call "
            "a.compute(), or a.astype(float) if they may be rounded"
        )
    if wants_lapack_signs(signs) and (left or right) and a.numblocks[-2:] != (1, 1):
        raise ValueError(
            "signs='lapack' needs each matrix in one chunk, since LAPACK's signs come from a "
            "reduction of the whole: use signs='largest', or call a.rechunk(-1)"
        )
    if a.numblocks[-2:] == (1, 1):
        if a.ndim > 2 and subset_by_value is not None:
            raise ValueError("a stack of Dask matrices takes subset_by_index, not subset_by_value")
        full = bool(full_matrices) and a.ndim > 2 and not request.subset
        u, s, vh = _chunk_by_chunk(a, count, full, left, right, options)
    elif a.numblocks[1] == 1:
        u, s, vh = _by_tree(a, count, left, right, left and not right, options)
    else:
        vh, s, u = _by_tree(a.T, count, right, left, right, options)
        u, vh = (None if factor is None else factor.T for factor in (u, vh))
    return SVDResult(u, s, vh) if left or right else s


def as_lazy_matrices(a: Any) -> Any:
    """A Dask array of matrices in its working precision."""
    if not isinstance(a, da.Array):
        raise ValueError(
            f"expected a Dask array, not a {type(a).__name__}: convert it first, for example "
            "with .to_dask_array(lengths=True)"
        )
    numbers = as_numbers(np.empty((0,) * max(a.ndim, 1), a.dtype))
    if a.ndim < 2:
        raise ValueError(f"expected a matrix or a stack of them, but a has shape {a.shape}")
    if a.dtype.type not in NUMBER_TYPES:
        a = a.map_blocks(as_numbers, meta=numbers)
    return a.astype(working_type(a.dtype))


def _checked(a: Any) -> Any:
    """The array in its working precision, if its shape and chunks can be factored."""
    a = as_lazy_matrices(a)
    (m, n), (down, across) = a.shape[-2:], a.numblocks[-2:]
    if math.isnan(m) or math.isnan(n):
        return _with_unknown_side(a)
    if m == 0 or n == 0:
        a = a.rechunk({-2: -1, -1: -1})
    elif a.ndim > 2 and down * across > 1:
        raise ValueError(
            "each matrix of a stack must lie within one chunk: "
            f"call a.rechunk({{0: 'auto', {a.ndim - 2}: -1, {a.ndim - 1}: -1}})"
        )
    elif (across > 1 and (down > 1 or m > n)) or (down > 1 and m < n):
        lines, advice = (
            ("rows", "{0: 'auto', 1: -1}") if m >= n else ("columns", "{0: -1, 1: 'auto'}")
        )
        raise ValueError(
            f"the chunks of a {m} x {n} matrix must hold whole {lines}, but it is cut into "
            f"{down} x {across} chunks: call a.rechunk({advice})"
        )
    return a


def _with_unknown_side(a: Any) -> Any:
    """A matrix with one side of unknown length, which is taken to be the longer."""
    short = 1 if math.isnan(a.shape[0]) else 0
    if a.ndim > 2 or not a.shape[short] > 0:
        raise ValueError("the sizes of the chunks are unknown: call a.compute_chunk_sizes() first")
    if a.numblocks[short] > 1:
        raise ValueError(
            f"chunks of unknown size must hold whole {('columns', 'rows')[short]}: "
            f"call a.rechunk({{{short}: -1}})"
        )
    return a.map_blocks(require_long, 1 - short, meta=a._meta) if a.npartitions == 1 else a


def _solver(full: bool, left: bool, right: bool, options: dict[str, Any]) -> Any:
    return functools.partial(_factors, full_matrices=full, left=left, right=right, **options)


def _factors(a: Any, left: bool, right: bool, **options: Any) -> tuple[Any, ...]:
    if not (left or right):
        return None, svd(a, compute_uv=False, **options), None
    return tuple(svd(a, compute_uv=(left and right) or ("left" if left else "right"), **options))


def _chunk_by_chunk(
    a: Any, count: float, full: bool, left: bool, right: bool, options: dict[str, Any]
) -> list[Any]:
    graph, solve = _Graph(a, full, left, right, options), _solver(full, left, right, options)
    results = [graph.add("chunk", i, solve, (a.name, *i)) for i in np.ndindex(a.numblocks)]
    (m, n), char = a.shape[-2:], a.dtype.char

    def part(name: str, place: int, char: str, *shape: float) -> Any:
        blocks = [(operator.getitem, result, place) for result in results]
        return graph.array(name, blocks, (*a.chunks[:-2], *((length,) for length in shape)), char)

    return [
        part("u", 0, char, m, m if full else count) if left else None,
        part("s", 1, REAL_PART[char], count),
        part("vh", 2, char, n if full else count, n) if right else None,
    ]


def _by_tree(
    a: Any, count: float, left: bool, right: bool, signs_from_u: bool, options: dict[str, Any]
) -> list[Any]:
    """The SVD of a tall matrix in chunks of rows."""
    graph, char = _Graph(a, left, right, signs_from_u, options), a.dtype.char
    levels, triangle = _reduce(graph, left)
    if math.isnan(a.shape[0]):
        triangle = graph.add("square", (0,), require_long, triangle, 0)
    root = graph.add("root", (0,), _solver(False, left, right, options), triangle)
    u, s, vh = (graph.add("factor", (i,), operator.getitem, root, i) for i in range(3))
    blocks = _expand(graph, levels, u) if left else []

    peaks = None
    if signs_from_u:
        found = [graph.add("peaks", (i,), leading_entries, [b], s) for i, b in enumerate(blocks)]
        peaks = graph.add("signs", (0,), leading_entries, found, s)
    u_blocks = [(turn, block, peaks, False) for block in blocks]
    return [
        graph.array("u", u_blocks, (a.chunks[0], (count,)), char) if left else None,
        graph.array("s", [(np.asarray, s)], ((count,),), REAL_PART[char]),
        graph.array("vh", [(turn, vh, peaks, True)], ((count,), a.chunks[1]), char)
        if right
        else None,
    ]


def _reduce(graph: _Graph, keep_q: bool) -> tuple[list[list[_Key]], _Key]:
    """The steps of the tree, level by level from the chunks, and the last triangle."""
    a = graph.source
    levels: list[list[_Key]] = []
    groups = [[(a.name, i, 0)] for i in range(a.numblocks[0])]
    while True:
        depth = len(levels)
        steps = [graph.add("qr", (depth, i), qr_step, g, keep_q) for i, g in enumerate(groups)]
        triangles = [graph.add("r", step[1:], operator.itemgetter(1), step) for step in steps]
        levels.append(steps)
        if len(steps) == 1:
            return levels, triangles[0]
        groups = [triangles[i : i + _FAN_IN] for i in range(0, len(steps), _FAN_IN)]


def _expand(graph: _Graph, levels: list[list[_Key]], vectors: _Key) -> list[_Key]:
    """Carries the left vectors of the last triangle down the tree, to a block for each chunk."""
    shares = [vectors]
    for depth in reversed(range(len(levels))):
        pieces = [
            graph.add("expand", step[1:], expand, step, share)
            for step, share in zip(levels[depth], shares, strict=True)
        ]
        below, width = (len(levels[depth - 1]), _FAN_IN) if depth else (len(pieces), 1)
        shares = [
            graph.add("share", (depth, i), operator.getitem, pieces[i // width], i % width)
            for i in range(below)
        ]
    return shares

"""Arithmetic on panels: Dask matrices of few columns, in chunks of whole rows."""

from typing import Any

import dask
import dask.array as da
import numpy as np
from numpy.linalg import LinAlgError

from .._arrays.checks import Array
from .._arrays.products import adjoint
from .graphs import lazy_svd
from .qr_tree import leading_entries, turn

_SEED = 0x9E3779B97F4A7C15
_MOST_PROJECTIONS = 8


def gaussian(heights: tuple[int, ...], width: int, dtype: np.dtype[Any], stream: int) -> Any:
    """A random panel that depends on the arguments alone."""
    generator = da.random.default_rng([_SEED, stream])
    return generator.standard_normal((sum(heights), width), chunks=(heights, width)).astype(dtype)


def times(a: Any, panel: Any) -> Any:
    """``a @ panel``, for a matrix of any chunks whose widths are the panel's heights."""
    terms = da.blockwise(
        _term,
        "jik",
        *(a, "ij", panel, "jk"),
        adjust_chunks={"j": 1},
        align_arrays=False,
        meta=np.empty((0, 0, 0), a.dtype),
    )
    return terms.sum(axis=0)


def _term(chunk: Array, piece: Array) -> Array:
    return np.asarray(chunk @ piece)[np.newaxis]


def adjoint_times(a: Any, panel: Any) -> Any:
    """``adjoint(a) @ panel``. It conjugates the panels, which are smaller than the matrix."""
    return times(a.T, panel.conj()).conj() if a.dtype.kind == "c" else times(a.T, panel)


def combined(panels: list[Any], weights: Any) -> Any:
    """The panels, side by side, times a small matrix."""
    first = panels[0]
    chunks = (first.chunks[0], weights.shape[1:])
    if isinstance(weights, np.ndarray):
        weights = da.from_array(weights, -1)
    return da.map_blocks(_combination, weights, *panels, chunks=chunks, meta=first._meta)


def _combination(weights: Array, *pieces: Array) -> Array:
    return np.asarray(np.hstack(pieces) @ weights)


def _projected(panel: Any, basis: list[Any]) -> Any:
    """The panel less its part in the span of an orthonormal basis."""
    shape = (sum(part.shape[1] for part in basis), panel.shape[1])
    meta = np.empty((0, 0, 0), panel.dtype)
    terms = da.map_blocks(_overlap, panel, *basis, new_axis=1, chunks=(1, *shape), meta=meta)
    return panel - combined(basis, terms.sum(axis=0))


def _overlap(piece: Array, *basis: Array) -> Array:
    return np.vstack([adjoint(part) @ piece for part in basis])[np.newaxis]


def tall_svd(
    a: Any, compute_uv: bool | str = True, driver: str = "gesdd"
) -> tuple[Any, Array, Array]:
    """The SVD of a panel, computed now. U stays where the panel is, and the rest is gathered.

    A basis needs no relative accuracy in its small values, so the default is the plain method.
    """
    factors = lazy_svd(
        a,
        full_matrices=False,
        compute_uv=compute_uv,
        lapack_driver=driver,
        subset_by_index=None,
        subset_by_value=None,
        signs="largest",
        refine=False,
    )
    u, s, vh = dask.persist(*factors)
    s, vh = dask.compute(s, vh)
    return u, s, vh


def orthogonalise(panel: Any, basis: list[Any]) -> tuple[Any, Array]:
    """Orthonormal Q, orthogonal to the basis, and C with Q C = the rest of the panel.

    Block Gram-Schmidt is repeated until it cancels little, which is usually twice. Q is as wide as
    the panel whatever its rank, so that a Krylov space goes on past an invariant subspace.
    """
    if not basis:
        q, s, vh = tall_svd(panel)
        return q, s[:, np.newaxis] * vh
    q, width = panel.persist(), panel.shape[1]
    c = np.eye(width, dtype=q.dtype)
    for repeat in range(_MOST_PROJECTIONS):
        if repeat > 1:
            # Columns that lie exactly in the span need rounding errors to lead them out of it.
            noise = gaussian(q.chunks[0], width, q.dtype, _MOST_PROJECTIONS * len(basis) + repeat)
            q = q + noise * float(np.finfo(q.dtype).eps / np.sqrt(q.shape[0]))
        q, s, vh = tall_svd(_projected(q, basis))
        c = s[:, np.newaxis] * vh @ c
        if repeat and s[-1] > 0.5:
            return q, c
    raise LinAlgError("the truncated SVD did not converge: its basis could not be extended")


def with_signs(ruling: Any, other: Any, s: Array) -> tuple[Any, Any]:
    """Two panels of singular vectors, turned alike so that the first follows the sign rule."""
    pieces = ruling.to_delayed().ravel()
    found = dask.compute(*(dask.delayed(leading_entries)([piece], s) for piece in pieces))
    peaks = leading_entries(list(found), s)
    ruling, other = (
        x.map_blocks(turn, peaks=peaks, is_vh=False, meta=x._meta) for x in (ruling, other)
    )
    return ruling, other

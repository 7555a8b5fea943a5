"""Pictures of the methods at work."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import as_matrices
from .._arrays.products import adjoint
from .._bridge.dense import decompose
from .._bridge.request import iteration_request
from .._bridge.result import SVDResult
from .._bridge.sweeps import HandOver, TriangularSweep
from .._tables.methods import CODES
from ._figures import decades, mark_zeros, new_figure, prepared_axes, use_decades

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANELS_ACROSS = 4


def _off_norms(result: SVDResult) -> list[float]:
    steps = (sweep for sweep in result.info.history if not isinstance(sweep, HandOver))
    return [x.r12_norm if isinstance(x, TriangularSweep) else x.off_norm for x in steps]


def convergence(*results: SVDResult, ax: Axes | None = None) -> Figure:
    """The norm of what is left off the diagonal after each sweep.

    Parameters
    ----------
    *results : SVDResult
        Computed with ``trace=True``. Each gives one curve of its ``off_norm``, or for triangular
        QR iteration of its ``r12_norm``.
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pysvd
    >>> figure = pysvd.plot.convergence(pysvd.kogbetliantz_svd([[1, 2], [3, 4]], trace=True))
    """
    if not results or any(x.info.sweeps and not x.info.history for x in results):
        raise ValueError("convergence needs results that were computed with trace=True")
    curves = [decades(_off_norms(x)) for x in results]
    axes = prepared_axes(ax, "sweep", "norm of the off-diagonal part")
    floor = use_decades(axes, np.concatenate(curves))
    for result, curve in zip(results, curves, strict=True):
        sweeps = 1 + np.arange(curve.size)
        style = "o-" if curve.size <= 60 else "-"
        (line,) = axes.plot(sweeps, np.maximum(curve, floor), style, label=result.info.driver)
        mark_zeros(axes, sweeps[np.isneginf(curve)], floor, color=line.get_color())
    axes.legend(frameon=False)
    return cast("Figure", axes.figure)


def entries(
    a: ArrayLike, *, sweeps: int = 7, triangular: bool = True, group_clusters: bool = True
) -> Figure:
    """The magnitudes of a matrix's entries, as Kogbetliantz's method drives it to diagonal form.

    The first panel is `a`. Each other is ``U^H a V``, with the factors as they stand after that
    many sweeps, ordered by the diagonal.

    Parameters
    ----------
    a : (m, n) array_like
    sweeps : int
        The most sweeps to show.
    triangular, group_clusters : bool
        As in `pysvd.kogbetliantz_svd`.

    Examples
    --------
    >>> import pysvd
    >>> figure = pysvd.plot.entries([[1, 2, 3], [4, 5, 6], [7, 8, 10]])
    """
    matrix = as_matrices(a)
    if matrix.ndim != 2 or matrix.size == 0:
        raise ValueError(f"entries takes one matrix with entries, not the shape {matrix.shape}")
    stages = _stages(
        matrix, sweeps, triangular=bool(triangular), group_clusters=bool(group_clusters)
    )
    across = min(len(stages), _PANELS_ACROSS)
    down = -(-len(stages) // across)
    figure = new_figure(2 * across + 1, 2.1 * down)
    top = max(decades(abs(stage)).max() for stage in stages)
    top = top if np.isfinite(top) else 0
    bottom = top - np.finfo(stages[-1].dtype).precision
    for i, stage in enumerate(stages):
        axes = figure.add_subplot(down, across, i + 1, xticks=[], yticks=[])
        axes.set_title(f"sweep {i}" if i else "the matrix", fontsize="medium")
        shades = np.maximum(decades(abs(stage)), bottom)
        image = axes.imshow(shades, cmap="magma_r", vmin=bottom, vmax=top, aspect="auto")
    figure.colorbar(image, ax=figure.axes, label="log$_{10}$ of the magnitude")
    return figure


def _stages(a: NDArray[Any], sweeps: int, **options: Any) -> list[NDArray[Any]]:
    request = iteration_request(CODES["kogbetliantz"], None, sweeps, False)
    request = request._replace(partial=True, **options)
    u, _, _ = last = decompose(a, request, True, True, full=False)
    stages = [a.astype(u.dtype)]
    for count in range(1, last.info.sweeps + 1):
        u, _, vh = decompose(a, request._replace(max_sweeps=count), True, True, full=False)
        stages.append(adjoint(u) @ stages[0] @ adjoint(vh))
    return stages

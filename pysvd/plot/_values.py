"""Pictures of singular values and their accuracy."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.frames import frame_numbers, is_pandas
from .._compare.report import Comparison
from ._figures import decades, mark_zeros, prepared_axes, use_decades

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_INDEX = "index of the singular value, from the largest"


def spectrum(
    S: ArrayLike, error: ArrayLike | None = None, *, first: int = 0, ax: Axes | None = None
) -> Figure:
    """Singular values on a logarithmic scale, with their error bounds.

    Parameters
    ----------
    S : (k,) array_like
    error : (k,) array_like, optional
        As from `pysvd.svdvals_with_bounds`. A value whose bound reaches it could be zero, and is
        drawn hollow.
    first : int
        The index of ``S[0]``, if `S` is a subset.
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pysvd
    >>> figure = pysvd.plot.spectrum(*pysvd.svdvals_with_bounds([[1.0, 2.0], [3.0, 4.0]]))
    """
    s = _floats(S, "S")
    bounds = np.zeros(s.shape) if error is None else _floats(error, "error")
    if s.ndim != 1 or bounds.shape != s.shape:
        raise ValueError(
            f"S and error must be vectors of one length, not {s.shape}, {bounds.shape}"
        )
    axes = prepared_axes(ax, _INDEX, "singular value")
    index, heights = first + np.arange(s.size), decades(s)
    floor = use_decades(axes, np.append(heights, decades(bounds)))
    sure, size = s > bounds, 5 if s.size < 60 else 2.5
    axes.plot(index[sure], heights[sure], "o", color="C0", ms=size, label="value")
    if (hollow := ~sure & (s > 0)).any():
        axes.plot(index[hollow], heights[hollow], "oC0", ms=size, mfc="w", label="could be zero")
    mark_zeros(axes, index[s == 0], floor, color="C0", label="zero")
    if error is not None:
        axes.plot(index, decades(bounds), "_-", color="C1", lw=1, zorder=1, label="error bound")
    axes.legend(frameon=False)
    return cast("Figure", axes.figure)


def digits(report: Comparison, *, ax: Axes | None = None) -> Figure:
    """The correct digits of each singular value, from pysvd's default and from LAPACK's drivers.

    Parameters
    ----------
    report : Comparison
        From `pysvd.compare`. If it lacks the driver ``"auto"``, all of pysvd's are drawn.
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pysvd
    >>> figure = pysvd.plot.digits(pysvd.compare([[1.0, 2.0], [3.0, 4.0]], drivers=["auto"]))
    """
    axes = prepared_axes(ax, _INDEX, "correct digits")
    rows = report._headline_rows()
    for row, marker in zip(rows, "osx^+vd" * len(rows), strict=False):
        ours = row.library == "pysvd"
        axes.plot(
            np.array(row.digits, float),
            marker=marker if len(row.digits) <= 60 else "",
            markerfacecolor="none",
            linewidth=2.2 if ours else 1,
            zorder=3 if ours else 2,
            label=f"{row.library} {row.driver}",
        )
    axes.set_ylim(-0.5, np.finfo(report.dtype).precision + 1.7)
    axes.locator_params(axis="y", integer=True)
    if all(value is None for value in report.truth):
        axes.text(0.5, 0.5, "no exact values to judge by", ha="center", transform=axes.transAxes)
    if rows:
        axes.legend(frameon=False, loc="lower left")
    return cast("Figure", axes.figure)


def _floats(x: ArrayLike, name: str) -> NDArray[np.float64]:
    return np.asarray(frame_numbers(x, name) if is_pandas(x) else x, float)

"""Figures from matplotlib, which is optional and imported only here."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def new_figure(width: float = 7.0, height: float = 4.0) -> "Figure":
    """One that pyplot does not know, so that it needs no display and leaves no state behind."""
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError(
            "pictures need matplotlib: pip install matplotlib, or pysvd's extra named plot"
        ) from error
    return Figure((width, height), dpi=120, layout="constrained")


def prepared_axes(ax: "Axes | None", xlabel: str, ylabel: str) -> Any:
    """The given axes or new ones, labelled, with whole numbers along the bottom."""
    if ax is None:
        ax = new_figure().add_subplot()
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.grid(alpha=0.25)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def decades(x: ArrayLike) -> NDArray[Any]:
    """log10 of x, and -inf where that is not positive."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log10(np.maximum(np.asarray(x, float), 0)))


def use_decades(ax: "Axes", exponents: NDArray[Any]) -> float:
    """Fit the y-axis to these, label it in powers of ten, and return the height that stands for 0.

    matplotlib's own logarithmic axis overflows on the range that singular values can span.
    """
    finite = exponents[np.isfinite(exponents)]
    bottom, top = (np.floor(finite.min()), np.ceil(finite.max())) if finite.size else (0.0, 0.0)
    margin = 0.05 * max(top - bottom, 1)
    ax.set_ylim(bottom - margin, top + margin)
    ax.locator_params(axis="y", integer=True, min_n_ticks=1)
    ax.yaxis.set_major_formatter(lambda y, _: f"$10^{{{round(y)}}}$")
    return float(bottom - margin)


def mark_zeros(ax: "Axes", x: NDArray[Any], floor: float, **style: Any) -> None:
    """Arrowheads on the lower edge, for what a logarithmic axis cannot show."""
    if x.size:
        ax.plot(x, np.full(x.size, floor), "v", clip_on=False, **style)

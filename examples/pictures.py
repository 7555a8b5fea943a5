"""Draws the pictures of the manual: python examples/pictures.py docs/images"""

import sys
from pathlib import Path

import mpmath
import numpy as np
import scipy.linalg
from demo import graded_matrix
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import pysvd
from pysvd import plot


def draw_refinement(axes: Axes) -> None:
    a = scipy.linalg.pascal(30).astype(float)
    plot.digits(pysvd.compare(a), ax=axes)
    with mpmath.workdps(80):
        exact = np.array(mpmath.svd_r(mpmath.matrix(a.tolist()), compute_uv=False), float).ravel()
    s, bounds = pysvd.svdvals_with_bounds(a)
    errors = np.maximum(abs(s - exact) / exact, np.finfo(float).eps)
    axes.plot(-np.log10(errors), "D-", color="C9", lw=2.2, ms=4, label="pysvd, refine=True")
    axes.plot(-np.log10(bounds / s), "--", color="C9", label="of which proved")
    axes.legend(frameon=False, loc="center right")
    axes.set_title("The Pascal matrix of order 30")


def main(folder: Path) -> None:
    accuracy = Figure(figsize=(11, 4), layout="constrained")
    left, right = accuracy.subplots(1, 2, sharey=True)
    draw_refinement(left)
    plot.digits(pysvd.compare(graded_matrix(40, decades=1)), ax=right)
    right.set_title("A random matrix with columns scaled from 1 to 1e-39")
    spectrum = plot.spectrum(*pysvd.svdvals_with_bounds(scipy.linalg.hilbert(20), refine=False))
    spectrum.axes[0].set_title("The Hilbert matrix of order 20")

    a = np.random.default_rng(0).standard_normal((24, 24))
    convergence = plot.convergence(
        pysvd.kogbetliantz_svd(a, trace=True), pysvd.jacobi_svd(a, precondition=False, trace=True)
    )
    figures = {
        "accuracy": accuracy,
        "spectrum": spectrum,
        "convergence": convergence,
        "entries": plot.entries(a),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, figure in figures.items():
        figure.savefig(folder / f"{name}.png", dpi=100)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))

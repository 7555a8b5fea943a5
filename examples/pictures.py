"""Draws the pictures of the manual: python examples/pictures.py docs/images"""

import sys
from pathlib import Path

import numpy as np
import scipy.linalg
from demo import graded_matrix

import pysvd
from pysvd import plot


def main(folder: Path) -> None:
    accuracy = plot.digits(pysvd.compare(graded_matrix(40, decades=1)))
    accuracy.axes[0].set_title("A random 40 x 40 matrix, with columns scaled from 1 to 1e-39")
    spectrum = plot.spectrum(*pysvd.svdvals_with_bounds(scipy.linalg.hilbert(20)))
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

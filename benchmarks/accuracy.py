"""Prints the tables of docs/accuracy.md."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from checks import EPS
from matrices import bidiagonal
from public_data import DATA, read_bidiagonal, read_dense, reference_values
from table_2 import TABLE_2, mean_passes

import pysvd

Array = NDArray[Any]


def worst_error(solve: Callable[[Array], Any], matrices: list[Array], exact: Array) -> float:
    known = exact > 0
    return max(np.abs(solve(a)[1][known] / exact[known] - 1).max() for a in matrices)


def dense_table() -> None:
    solvers = {f"`{x}`": partial(pysvd.svd, lapack_driver=x) for x in ("auto", "gesvdq", "gesdd")}
    solvers["SciPy's default"] = scipy.linalg.svd
    print(f"| Matrix | {' | '.join(solvers)} |\n|---|{'---|' * len(solvers)}")
    rng = np.random.default_rng(0)
    for path in sorted(DATA.glob("dense/*.mtx")):
        a = read_dense(path)
        orders = [a, *(rng.permutation(rng.permutation(a).T).T for _ in range(4))]
        orders += [b.T for b in orders]
        errors = (worst_error(solve, orders, reference_values(path)) for solve in solvers.values())
        print(f"| {path.stem} | {' | '.join(f'{x:.0e}' for x in errors)} |")


def bidiagonal_errors() -> None:
    errors = [
        worst_error(solve, [bidiagonal(*read_bidiagonal(path), lower)], reference_values(path))
        for path in DATA.glob("bidiagonal/*.dat")
        for lower in (False, True)
        for solve in (pysvd.svd, lambda b: (None, pysvd.svdvals(b)))
    ]
    print(f"Public bidiagonals: worst relative error {max(errors, default=np.nan) / EPS:.1f} eps")


def table_2() -> None:
    print("| Class | Paper, values | Ours | Paper, vectors | Ours | `tol=1e-4` | `absolute=True` |")
    print("|---" * 7 + "|")
    for number in range(1, 13):
        figures = (
            TABLE_2[False][number - 1],
            mean_passes(number, compute_uv=False),
            TABLE_2[True][number - 1],
            mean_passes(number),
            mean_passes(number, tol=1e-4),
            mean_passes(number, absolute=True),
        )
        print(f"| {number} | {' | '.join(f'{x:.2f}' for x in figures)} |")


if __name__ == "__main__":
    for part in (dense_table, bidiagonal_errors, table_2):
        part()
        print()

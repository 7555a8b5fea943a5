"""Prints the tables of docs/every-digit.md: refinement beside SciPy's plain SVD, and mpmath."""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import mpmath
import numpy as np
import scipy.linalg
from limits import peak_megabytes
from timing import best_times, duration

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from checks import EPS
from matrices import gaussian, with_values

import pysvd


def beside_scipy() -> None:
    rng = np.random.default_rng(0)
    integers = partial(rng.integers, -9, 10)
    workloads = {
        "1000×1000, condition 1e14": with_values(rng, (1000, 1000), np.logspace(0, -14, 1000)),
        "1000×1000, Gaussian": gaussian(rng, (1000, 1000)),
        "1000×1000, Hilbert": scipy.linalg.hilbert(1000),
        "1000×1000, integers, rank 500": 1.0 * integers((1000, 500)) @ integers((500, 1000)),
        "500×500 complex, condition 1e14": with_values(
            rng, (500, 500), np.logspace(0, -14, 500), complex
        ),
        "20,000×50, condition 1e14": with_values(rng, (20_000, 50), np.logspace(0, -14, 50)),
    }
    print("| Matrix | SciPy | `refine=True` | Its memory | With bounds | Widest bound |")
    print("|---" * 6 + "|")
    for name, a in workloads.items():
        calls = {
            "SciPy": partial(scipy.linalg.svd, a, False),
            "refined": partial(pysvd.svd, a, False, refine=True),
            "bounds": partial(pysvd.svdvals_with_bounds, a),
        }
        plain, refined, bounded = best_times(calls, 3).values()
        with tempfile.NamedTemporaryFile(suffix=".npy") as file:
            np.save(file.name, a)
            ours, theirs = (peak_megabytes(x, file.name, True) for x in ("refined", "SciPy"))
        s, errors = pysvd.svdvals_with_bounds(a)
        print(
            f"| {name} | {duration(plain)} | {refined / plain:.1f}× | {ours / theirs:.1f}× "
            f"| {bounded / plain:.1f}× | {max(errors[s > 0] / s[s > 0]):.0e} |",
            flush=True,
        )


def beside_mpmath() -> None:
    a = scipy.linalg.pascal(60).astype(float)
    start = time.perf_counter()
    with mpmath.workdps(80):
        exact = mpmath.svd_r(mpmath.matrix(a.tolist()))[1]
        elapsed = time.perf_counter() - start
        calls = {
            "SciPy": partial(scipy.linalg.svd, a),
            "`refine=True`": partial(pysvd.svd, a, refine=True),
        }
        print(f"| Condition {float(exact[0] / exact[59]):.0e} | Time | Worst relative error |")
        print(f"|---|---|---|\n| mpmath, at 80 digits | {duration(elapsed)} | |")
        for name, seconds in best_times(calls, 3).items():
            error = float(max(abs(x / y - 1) for x, y in zip(calls[name]()[1], exact, strict=True)))
            shown = f"{error / EPS:.1f} eps" if error < 100 * EPS else f"{error:.0e}"
            print(f"| {name} | {duration(seconds)} | {shown} |")


if __name__ == "__main__":
    beside_scipy()
    print()
    beside_mpmath()

"""Prints the table of docs/signs.md: how often the signs are LAPACK's, and at what cost."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits
from timing import best_times, run_parts

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from matrices import gaussian, with_values

import pysvd

RNG = np.random.default_rng(0)


def any_shape(low: int, high: int, kind: type) -> np.ndarray:
    order = RNG.integers(low, high + 1)
    a = gaussian(RNG, (int(order * RNG.choice([1, 1.3, 1.7, 2, 5])), order), kind)
    return a.T if RNG.random() < 0.5 else a


def graded(m: int, n: int, decades: float) -> np.ndarray:
    return gaussian(RNG, (m, n)) * RNG.permutation(np.logspace(0, -decades, n))


def low_rank(m: int, n: int) -> np.ndarray:
    return with_values(RNG, (m, n), np.where(np.arange(n) < 5, 2.0 ** -np.arange(n), 0))


def agreement(make: Callable[[], np.ndarray], count: int, driver: str, leading: int | None) -> str:
    def left(a: np.ndarray) -> np.ndarray:
        return scipy.linalg.svd(a, False, lapack_driver=driver.replace("auto", "gesdd"))[0]

    shares = []
    for a in (make() for _ in range(count)):
        moved = (a * (1 + np.finfo(a.dtype).eps * RNG.normal(size=a.shape))).astype(a.dtype)
        ours, theirs = pysvd.svd(a, False, lapack_driver=driver, signs="lapack").U, left(a)
        alike = [np.sum(u.conj() * theirs, -2).real > 0.9 for u in (ours, left(moved))]
        shares.append([x[..., :leading].mean() for x in alike])
    return "{:.1%} ({:.1%})".format(*np.mean(shares, 0))


@threadpool_limits.wrap(limits=1)
def gaussian_table(_: int) -> None:
    print("| Gaussian, of any shape | `gesdd` | `gesvd` |\n|---|---|---|")
    for kind in (np.float64, np.complex128, np.float32, np.complex64):
        for low, high, count in ((1, 25, 600), (26, 100, 60)):
            make = partial(any_shape, low, high, kind)
            cells = (agreement(make, count, driver, None) for driver in ("gesdd", "gesvd"))
            print(f"| `{kind.__name__}`, orders {low} to {high} | {' | '.join(cells)} |")


def auto_table(rounds: int) -> None:
    workloads = {
        "Gaussian, 300×300": partial(gaussian, RNG, (300, 300)),
        "Gaussian, 20,000×50": partial(gaussian, RNG, (20_000, 50)),
        "Rank 5, 2000×300": partial(low_rank, 2000, 300),
        "Columns graded to 1e-12, 20×20": partial(graded, 20, 20, 12),
        "The same, 100×100": partial(graded, 100, 100, 12),
        "The same, 400×400": partial(graded, 400, 400, 12),
        "The same, 2000×50": partial(graded, 2000, 50, 12),
        "A stack of 2000, 3×3": partial(gaussian, RNG, (2000, 3, 3)),
        "A stack of 500, 8×8": partial(gaussian, RNG, (500, 8, 8)),
    }
    print('| `auto` on | Five leading vectors | Time over `"largest"` |\n|---|---|---|')
    for name, make in workloads.items():
        with threadpool_limits(1):
            share = agreement(make, 10, "auto", 5)
        a = make()
        calls = {x: partial(pysvd.svd, a, False, signs=x) for x in ("lapack", "largest")}
        times = best_times(calls, rounds)
        print(f"| {name} | {share} | {times['lapack'] / times['largest']:.2f} |", flush=True)


if __name__ == "__main__":
    run_parts(__doc__, gaussian_table, auto_table, rounds=7)

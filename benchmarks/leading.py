"""Times `truncated_svd` beside other ways to the leading triplets, and beside the full SVD."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import svds
from sklearn.utils.extmath import randomized_svd
from timing import best_times, duration

import pysvd
from pysvd._bridge.calls import tuned

Array = NDArray[Any]

SPECTRA: dict[str, Callable[[Array], Array]] = {
    "1/k": lambda k: 1 / k,
    "k^-0.3": lambda k: k**-0.3,
    "0.7^k": lambda k: 0.7**k,
    "flat": lambda k: 2 - k / len(k),
    "ten over noise": lambda k: np.where(k <= 10, 30 / k, 1 - k / len(k)),
    "each 20 times": lambda k: 1 / (1 + (k - 1) // 20),
    "rank 30": lambda k: (k <= 30) / k,
}

PEAK_MEMORY = """
import sys, numpy as np, pysvd
def megabytes(name):
    return next(int(x.split()[1]) for x in open("/proc/self/status") if name in x) * 1024 / 1e6
m, n, rank = map(int, sys.argv[1:])
a = np.random.default_rng(0).standard_normal((m, n))
a /= np.arange(1, n + 1)
pysvd.svd(a[:300, :300])
before = megabytes("VmRSS")
pysvd.truncated_svd(a, rank)
print(f"Peak memory beyond the input of {a.nbytes / 1e6:.0f} MB:", end=" ")
print(f"{megabytes('VmHWM') - before:.0f} MB")
"""


@cache
def factors(m: int, n: int) -> list[Array]:
    rng = np.random.default_rng(0)
    return [np.linalg.qr(rng.standard_normal((rows, min(m, n)))).Q for rows in (m, n)]


def matrix(m: int, n: int, spectrum: str) -> tuple[Array, Array]:
    """A matrix and its singular values."""
    u, v = factors(m, n)
    values = SPECTRA[spectrum](np.arange(1.0, min(m, n) + 1))
    return u * values @ v.T, values


def errors(a: Array, values: Array, u: Array, s: Array, vh: Array) -> list[float]:
    """Of the values and the residuals, beside the largest value, and of orthogonality."""
    sides = (a @ vh.T - u * s, a.T @ u - vh.T * s)
    return [
        abs(np.sort(s)[::-1] - values[: len(s)]).max() / values[0],
        max(np.linalg.norm(x, axis=0).max() for x in sides) / values[0],
        max(abs(q.T @ q - np.eye(len(s))).max() for q in (u, vh.T)),
    ]


def beside_others(m: int, n: int, rank: int, rounds: int) -> None:
    a, values = matrix(m, n, "1/k")
    calls: dict[str, Callable[[], Any]] = {
        "`truncated_svd`": partial(pysvd.truncated_svd, a, rank),
        "`svd` with a subset": partial(pysvd.svd, a, subset_by_index=(0, rank - 1)),
        "`svds`, ARPACK": partial(svds, a, rank, solver="arpack", random_state=0),
        "`svds`, PROPACK": partial(svds, a, rank, solver="propack", random_state=0),
        "`randomized_svd`": partial(randomized_svd, a, rank, random_state=0),
    }
    times = best_times(calls, rounds)
    fastest = min(time for name, time in times.items() if "svds" in name)
    print(f"The top {rank} of {m}×{n}, with the values 1/k\n")
    print("| Method | Time | Speed-up over `svds` | Values | Residual | Orthogonality |")
    print("|---" * 6 + "|")
    for name, call in calls.items():
        cells = "".join(f" {x:.0e} |" for x in errors(a, values, *call()))
        print(f"| {name} | {duration(times[name])} | {fastest / times[name]:.2f}× |{cells}")


def by_reduction(call: Callable[[], object]) -> None:
    with tuned(lanczos_percent=0):
        call()


def beside_the_full_svd(m: int, n: int, rounds: int) -> None:
    rules = [{"rank": k} for k in (5, 20, n // 12, n // 4, n)] + [
        {"rtol": 0.02},
        {"max_error": 0.1},
    ]
    names = [f"`{name}={value}`" for rule in rules for name, value in rule.items()]
    print(f"\nTime over that of the thin SVD of {m}×{n}. In the last column, the time of `svd` for")
    print("the top 10 over its time without the iteration.\n")
    print("| Values |" + "".join(f" {name} |" for name in names) + " Subset |")
    print("|---" * (len(names) + 2) + "|")
    worst = 0.0
    for spectrum in SPECTRA:
        a, _ = matrix(m, n, spectrum)
        subset = partial(pysvd.svd, a, subset_by_index=(0, 9))
        calls = {x: partial(pysvd.truncated_svd, a, **y) for x, y in zip(names, rules, strict=True)}
        others = {"full": partial(pysvd.svd, a, False), "reduced": partial(by_reduction, subset)}
        times = best_times({**calls, **others, "subset": subset}, rounds)
        ratios = [times[name] / times["full"] for name in names]
        worst = max(worst, *ratios)
        ratios.append(times["subset"] / times["reduced"])
        print(f"| {spectrum} |" + "".join(f" {x:.2f} |" for x in ratios), flush=True)
    print(f"\nThe worst ratio to the thin SVD: {worst:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--shape", nargs=2, type=int, default=(4000, 2000), help="for the other methods")
    add("--rank", type=int, default=20)
    add("--ratio-shape", nargs=2, type=int, default=(1500, 1000), help="for the full SVD")
    add("--rounds", type=int, default=3)
    add("--only", choices=("others", "full"))
    options = parser.parse_args()
    if options.only != "full":
        beside_others(*options.shape, options.rank, options.rounds)
        if sys.platform == "linux":
            print(flush=True)
            sizes = map(str, (*options.shape, options.rank))
            subprocess.run([sys.executable, "-c", PEAK_MEMORY, *sizes], check=True)
    if options.only != "others":
        beside_the_full_svd(*options.ratio_shape, options.rounds)


if __name__ == "__main__":
    main()

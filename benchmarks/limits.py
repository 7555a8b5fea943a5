"""Peak memory beside SciPy's, growth at ten times the usual size, and concurrent calls."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits
from timing import Call, best_times, duration

import pysvd


def random(*shape: int) -> np.ndarray:
    return np.random.default_rng(0).standard_normal(shape)


# For a size: a function that makes the input, and returns the call.
WORK: dict[str, Callable[[int], Call]] = {
    "pysvd square": lambda n: partial(pysvd.svd, random(n, n)),
    "SciPy square": lambda n: partial(scipy.linalg.svd, random(n, n)),
    "pysvd tall": lambda m: partial(pysvd.svd, random(m, 100), False),
    "SciPy tall": lambda m: partial(scipy.linalg.svd, random(m, 100), False),
    "stack": lambda count: partial(pysvd.svd, random(count, 4, 4)),
    "bidiagonal": lambda n: partial(
        pysvd.bidiagonal_svd, random(n), random(n - 1), compute_uv=False
    ),
}


def peak_megabytes(work: str, size: int) -> float:
    """What a call adds to the peak resident size of a fresh process."""
    command = [sys.executable, __file__, "--child", work, str(size)]
    return float(subprocess.run(command, check=True, capture_output=True).stdout)


def child(work: str, size: int) -> None:
    def peak() -> float:  # getrusage would report the parent's peak.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    call = WORK[work](size)
    before = peak()
    call()
    print(peak() - before)


def memory() -> None:
    print("| Work | Peak memory beyond the input | Share of SciPy's |\n|---|---|---|")
    for label, shape, size in (("2000×2000", "square", 2000), ("100000×100", "tall", 100_000)):
        ours, theirs = (peak_megabytes(f"{who} {shape}", size) for who in ("pysvd", "SciPy"))
        print(f"| {label} | {ours:.0f} MB | {ours / theirs:.2f} |")


def growth() -> None:
    print("| Work | Time | Growth in time | Memory | Growth in memory |\n|---|---|---|---|---|")
    for label, work, size in (
        ("A million rows of 100", "pysvd tall", 100_000),
        ("A million matrices of order 4", "stack", 100_000),
        ("The values of a bidiagonal of order 20,000", "bidiagonal", 2000),
    ):
        usual, tenfold = (best_times({"": WORK[work](n)}, 2)[""] for n in (size, 10 * size))
        small, large = (peak_megabytes(work, n) for n in (size, 10 * size))
        ratio = f"{large / small:.1f}×" if small >= 1 else "too little to tell"
        print(
            f"| {label} | {duration(tenfold)} | {tenfold / usual:.1f}× | {large:.0f} MB | {ratio} |"
        )


def concurrency() -> None:
    """With one thread a call, so that any gain comes from the calls running side by side."""
    print("| Work | Time on two Python threads over that on one |\n|---|---|")
    for n, count in ((100, 200), (500, 10)):
        stack = random(count, n, n)
        with threadpool_limits(1), ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
            calls = {
                "one": partial(factor_each, one, stack),
                "two": partial(factor_each, two, stack),
            }
            times = best_times(calls, 3)
        print(f"| {count} calls of order {n} | {times['two'] / times['one']:.2f} |")


def factor_each(pool: ThreadPoolExecutor, stack: np.ndarray) -> None:
    list(pool.map(pysvd.svd, stack))


def main() -> None:
    parts = {part.__name__: part for part in (memory, growth, concurrency)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        child(options.child[0], int(options.child[1]))
        return
    for name in options.parts or parts:
        parts[name]()
        print()


if __name__ == "__main__":
    main()

"""Peak memory beside SciPy's, growth at ten times the usual size, and concurrent calls."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits
from timing import Call, best_times, duration, run_parts
from workloads import FAMILIES, Maker

import pysvd

LIBRARIES = {"pysvd": pysvd.svd, "SciPy": scipy.linalg.svd}
SOLVERS = LIBRARIES | {"refined": partial(pysvd.svd, refine=True)}


def random(*shape: int) -> np.ndarray:
    return np.random.default_rng(0).standard_normal(shape)


# For a size: a function that makes the input, and returns the call.
WORK: dict[str, Callable[[int], Call]] = {
    "tall": lambda m: partial(pysvd.svd, random(m, 100), False),
    "stack": lambda count: partial(pysvd.svd, random(count, 4, 4)),
    "bidiagonal": lambda n: partial(
        pysvd.bidiagonal_svd, random(n), random(n - 1), compute_uv=False
    ),
}


def peak_megabytes(*call: object) -> float:
    """What a call adds to the peak resident size of a fresh process."""
    command = [sys.executable, __file__, "--child", *map(str, call)]
    return float(subprocess.run(command, check=True, capture_output=True).stdout)


def child(*words: str) -> None:
    """Takes a kind of work and a size, or a library, a file and whether vectors are wanted."""

    def peak() -> float:  # getrusage would report the parent's peak.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    if words[0] in WORK:
        call = WORK[words[0]](int(words[1]))
    else:
        call = partial(SOLVERS[words[0]], np.load(words[1]), False, words[2] == "True")
    before = peak()
    call()
    print(peak() - before)


def memory(_rounds: int) -> None:
    """A peak does not vary as a time does, so each is measured once."""
    print("| Workload | With vectors | Share of SciPy's | Values alone | Share of SciPy's |")
    print("|---" * 5 + "|")
    with tempfile.NamedTemporaryFile(suffix=".npy") as file:
        for family in ("full rank", "tall", "low rank", "graded", "stack"):
            for name, make in FAMILIES[family].items():
                np.save(file.name, make(Maker(0, 1.0)))
                cells = []
                for vectors in (True, False):
                    ours, theirs = (peak_megabytes(x, file.name, vectors) for x in LIBRARIES)
                    cells.append(f"{ours:.1f} MB | {ours / theirs:.2f}")
                print(f"| {name} | {' | '.join(cells)} |", flush=True)


def growth(rounds: int) -> None:
    print("| Work | Time | Growth in time | Memory | Growth in memory |\n|---|---|---|---|---|")
    for label, work, size in (
        ("A million rows of 100", "tall", 100_000),
        ("A million matrices of order 4", "stack", 100_000),
        ("The values of a bidiagonal of order 20,000", "bidiagonal", 2000),
    ):
        usual, tenfold = (best_times({"": WORK[work](n)}, rounds)[""] for n in (size, 10 * size))
        small, large = (peak_megabytes(work, n) for n in (size, 10 * size))
        ratio = f"{large / small:.1f}×" if small >= 1 else "too little to tell"
        print(
            f"| {label} | {duration(tenfold)} | {tenfold / usual:.1f}× | {large:.0f} MB | {ratio} |"
        )


def concurrency(rounds: int) -> None:
    """With one thread a call, so that any gain comes from the calls running side by side."""
    print("| Work | Time on two Python threads over that on one |\n|---|---|")
    for n, count in ((100, 200), (500, 10)):
        stack = random(count, n, n)
        with threadpool_limits(1), ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
            calls = {
                "one": partial(factor_each, one, stack),
                "two": partial(factor_each, two, stack),
            }
            times = best_times(calls, rounds)
        print(f"| {count} calls of order {n} | {times['two'] / times['one']:.2f} |")


def factor_each(pool: ThreadPoolExecutor, stack: np.ndarray) -> None:
    list(pool.map(pysvd.svd, stack))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        child(*sys.argv[2:])
    else:
        run_parts(__doc__, memory, growth, concurrency)

"""Times pysvd as programs call it: between products, from a pool, and on small matrices."""

import multiprocessing
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from speed import gaussian
from threadpoolctl import threadpool_limits
from timing import PAUSE, Call, best_times, run_parts, seconds_per_call

import pysvd

ORDERS = (30, 44, 60, 90, 110, 150, 200, 300, 350, 500, 700, 1000)
SHAPES = ((2, 2), (3, 3), (4, 4), (10, 10), (16, 16), (200, 3), (49, 10), (9, 50), (30, 30))


def print_head(title: str, columns: Any) -> None:
    print(f"| {title} | " + " | ".join(map(str, columns)) + " |")
    print("|---" * (len(columns) + 1) + "|")


def print_row(title: str, ratios: Any) -> None:
    print(f"| {title} | " + " | ".join(f"{x:.2f}×" for x in ratios) + " |", flush=True)


def mean_time(call: Call, seconds: float = 0.4) -> float:
    """The mean over a loop. The best would leave out the very waits that are of interest."""
    call()
    calls, start = 0, time.perf_counter()
    while (spent := time.perf_counter() - start) < seconds:
        call()
        calls += 1
    return spent / calls


def median_ratio(above: Callable[[], float], below: Callable[[], float], rounds: int) -> float:
    def after_a_pause(measure: Callable[[], float]) -> float:
        time.sleep(PAUSE)
        return measure()

    return statistics.median(after_a_pause(above) / after_a_pause(below) for _ in range(rounds))


def products(rounds: int) -> None:
    def loop(svd: Any, a: Any) -> float:
        return mean_time(lambda: svd(a @ a))

    print_head("A loop of `svd(a @ a)`: speed-up over NumPy, by order", ORDERS)
    for dtype in ("float64", "complex128"):
        ratios = (
            median_ratio(partial(loop, np.linalg.svd, a), partial(loop, pysvd.svd, a), rounds)
            for a in (gaussian(n, n, dtype=dtype) for n in ORDERS)
        )
        print_row(dtype, ratios)


def task_in_pool(n: int, limit: int | None) -> float:
    with threadpool_limits(limit):
        return mean_time(partial(pysvd.svd, gaussian(n, n)), 0.6)


def pool(rounds: int) -> None:
    orders = [n for n in ORDERS if n <= 500]
    with multiprocessing.Pool(2) as processes:

        def both(n: int, limit: int | None) -> float:
            return statistics.harmonic_mean(processes.starmap(task_in_pool, [(n, limit)] * 2, 1))

        ratios = [median_ratio(partial(both, n, None), partial(both, n, 1), rounds) for n in orders]
    print_head("Two processes, by order", orders)
    print_row("Time over that with one thread each", ratios)


def patched(rounds: int) -> None:
    def speed_up(module: Any, a: Any, options: dict[str, bool]) -> float:
        plain, ours = [], []
        for _ in range(rounds):
            plain.append(seconds_per_call(partial(module.svd, a, **options)))
            with pysvd.patch():
                ours.append(seconds_per_call(partial(module.svd, a, **options)))
        return min(plain) / min(ours)

    print_head("Speed-up under `patch()`", [f"{m}×{n}" for m, n in SHAPES])
    for name, module in (("NumPy", np.linalg), ("SciPy", scipy.linalg)):
        for what, dtype, options in (
            ("full", "float64", {}),
            ("thin", "float64", {"full_matrices": False}),
            ("values", "float64", {"compute_uv": False}),
            ("`float32`", "float32", {}),
            ("complex", "complex128", {}),
        ):
            matrices = (gaussian(*shape, dtype=dtype) for shape in SHAPES)
            print_row(f"{name}, {what}", (speed_up(module, a, options) for a in matrices))


def family(rounds: int) -> None:
    def loop_over_numpy(a: Any, b: Any) -> list[Any]:
        return [np.linalg.lstsq(x, y) for x, y in zip(a, b, strict=True)]

    linalg = scipy.linalg
    cases = [
        ("lstsq", loop_over_numpy, "a loop over NumPy", [(5000, 10, 3), (5000, 10, 1)]),
        *((x, getattr(linalg, x), "SciPy", [(6, 4)]) for x in ("pinv", "orth", "null_space")),
        ("polar", linalg.polar, "SciPy", [(3, 3)]),
        *((x, getattr(np.linalg, x), "NumPy", [(4, 4)]) for x in ("matrix_rank", "cond")),
    ]
    print_head("The family", ["Speed-up"])
    for name, theirs, peer, shapes in cases:
        arrays = [np.random.default_rng(i).standard_normal(x) for i, x in enumerate(shapes)]
        calls = {"ours": partial(getattr(pysvd, name), *arrays), "theirs": partial(theirs, *arrays)}
        times = best_times(calls, rounds)
        shape = "×".join(map(str, shapes[0]))
        print_row(f"`{name}`, {shape}, over {peer}", [times["theirs"] / times["ours"]])


if __name__ == "__main__":
    run_parts(__doc__, products, pool, patched, family)

"""lstsq and pinv beside SciPy's, and the SVD of a Dask array beside Dask's own."""

import functools
import time
from collections.abc import Callable
from typing import Any

import dask
import dask.array as da
import numpy as np
import scipy.linalg
from cluster import WORKER_MEMORY, WORKERS, small_cluster
from timing import best_times, duration, run_parts

import pysvd

CHUNK = (2**15, 32)


def beside_scipy(rounds: int) -> None:
    rng = np.random.default_rng(0)
    print("| Call | pysvd | Speed-up over SciPy |\n|---|---|---|")
    for name, shapes, options in [
        ("lstsq", [(2000, 500), (2000,)], {}),
        ("lstsq", [(500, 2000), (500,)], {}),
        ("lstsq", [(100_000, 20), (100_000,)], {}),
        ("lstsq", [(20, 5), (20,)], {}),
        ("lstsq", [(2000, 500), (2000, 100)], {}),
        ("lstsq", [(2000, 500), (2000, 100)], {"refine": False}),
        ("lstsq", [(2000, 500), (2000, 500)], {}),
        ("lstsq", [(500, 2000), (500, 500)], {}),
        ("lstsq", [(1000, 1000), (1000, 1000)], {}),
        ("lstsq", [(1000, 1000), (1000, 1000)], {"refine": False}),
        ("pinv", [(2000, 500)], {}),
        ("pinv", [(10_000, 4, 4)], {}),
    ]:
        arrays = [rng.standard_normal(shape) for shape in shapes]
        calls = {
            "ours": functools.partial(getattr(pysvd, name), *arrays, **options),
            "theirs": functools.partial(getattr(scipy.linalg, name), *arrays),
        }
        ours, theirs = best_times(calls, rounds).values()
        words = ["×".join(map(str, shape)) for shape in shapes]
        label = ", ".join([f"`{name}`", *words, *(f"`{k}={v}`" for k, v in options.items())])
        print(f"| {label} | {duration(ours)} | {theirs / ours:.2f}× |")


def known_matrix(chunks: int) -> tuple[Any, Any]:
    """Multiples of one graded chunk, so that the singular values are multiples of its own."""
    rng = np.random.default_rng(0)
    scales = 10.0 ** -rng.permutation(CHUNK[1])
    top = rng.standard_normal((CHUNK[1], CHUNK[1])) * scales
    copies = CHUNK[0] // CHUNK[1]
    weights = 2.0 ** rng.integers(0, 3, (chunks * copies, 1, 1))
    matrix = da.from_array(weights, (copies, 1, 1)).map_blocks(
        lambda w: (w * top).reshape(CHUNK), drop_axis=2, chunks=CHUNK, dtype=float
    )
    truth = pysvd.compare(top, drivers=[]).truth
    return matrix, np.array(truth) * np.linalg.norm(weights)


def beside_dask(_: int) -> None:
    matrix, exact = known_matrix(4 * WORKERS * WORKER_MEMORY // (8 * CHUNK[0] * CHUNK[1]))
    print(
        f"Singular values of {matrix.shape[0]} x {matrix.shape[1]}, {matrix.nbytes >> 20} MiB, "
        f"on {WORKERS} workers of {WORKER_MEMORY >> 20} MiB; Dask {dask.__version__}"
    )
    methods: dict[str, Callable[[Any], Any]] = {
        "pysvd.svdvals": pysvd.svdvals,
        "dask.array.linalg.svd": lambda a: da.linalg.svd(a)[1],
    }
    with small_cluster():
        for name, method in methods.items():
            method(matrix[: 4 * CHUNK[0]]).compute()  # The workers import what they need.
            start = time.perf_counter()
            error = abs(method(matrix).compute() / exact - 1).max()
            seconds = time.perf_counter() - start
            print(f"{name:24}{duration(seconds):>10}   worst relative error {error:.1e}")


if __name__ == "__main__":
    run_parts(__doc__, beside_scipy, beside_dask)

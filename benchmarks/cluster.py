"""The leading triplets of a matrix four times the workers' memory, beside Dask's svd_compressed.

python benchmarks/cluster.py [ITERATIONS ...]

Each argument is a count of power iterations for svd_compressed.
"""

import contextlib
import functools
import math
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import dask
import dask.array as da
import numpy as np
from distributed import Client, LocalCluster, get_worker
from timing import duration

import pysvd

WORKERS, WORKER_MEMORY = 2, 500 * 2**20
SIDE = 1450  # Of a chunk.
RANK = 10


@contextlib.contextmanager
def small_cluster() -> Iterator[Client]:
    with (
        LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=1,
            memory_limit=WORKER_MEMORY,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def power_law(order: int) -> np.ndarray:
    """A dense matrix whose k-th singular value is 1/k."""
    rng = np.random.default_rng(order)
    u, v = (np.linalg.qr(rng.standard_normal((order, order)))[0] for _ in range(2))
    return u / np.arange(1, order + 1) @ v.T


def counted_chunk(weight: np.ndarray, tile: np.ndarray) -> np.ndarray:
    get_worker().digest_metric("chunks made", 1)
    return weight * tile


def chunks_made(client: Client) -> float:
    return sum(client.run(lambda dask_worker: dask_worker.digests_total["chunks made"]).values())


def compressed(a: Any, iterations: int) -> tuple[Any, ...]:
    """With a block as wide as ours. `compute` spares the workers from holding the matrix."""
    return da.linalg.svd_compressed(
        a, RANK, n_power_iter=iterations, n_oversamples=RANK + 32, seed=0, compute=True
    )


def main(iterations: list[int]) -> None:
    order = math.ceil(math.sqrt(4 * WORKERS * WORKER_MEMORY / 8) / SIDE)
    weights, tile = power_law(order), power_law(SIDE)
    exact = 1 / np.sort(np.outer(np.arange(1, order + 1), np.arange(1, SIDE + 1)), axis=None)
    methods: dict[str, Callable[[Any], Any]] = {
        "pysvd.truncated_svd": functools.partial(pysvd.truncated_svd, rank=RANK)
    }
    for count in iterations:
        methods[f"svd_compressed, {count} iterations"] = functools.partial(
            compressed, iterations=count
        )

    with small_cluster() as client:
        # The Kronecker product, whose values are the products of those of its factors.
        parts = da.from_array(weights, 1), da.from_delayed(client.scatter(tile), tile.shape, float)
        matrix = da.map_blocks(counted_chunk, *parts, chunks=tile.shape, meta=tile[:0, :0])
        print(
            f"The top {RANK} of {matrix.shape[0]} x {matrix.shape[1]}, {matrix.nbytes >> 20} MiB "
            f"in {order} x {order} chunks, on {WORKERS} workers of {WORKER_MEMORY >> 20} MiB; "
            f"Dask {dask.__version__}"
        )
        print(f"{'':32}{'time':>8}{'passes':>8}{'values':>10}{'residual':>10}")
        pysvd.svdvals(matrix[:, :2]).compute()  # The workers import what they need.
        for name, method in methods.items():
            before, start = chunks_made(client), time.perf_counter()
            u, s, vh = dask.compute(*method(matrix))
            seconds = time.perf_counter() - start
            passes = (chunks_made(client) - before) / matrix.npartitions
            shape = (RANK, order, SIDE)
            residuals = (
                weights @ vh.reshape(shape) @ tile.T - (u * s).T.reshape(shape),
                weights.T @ u.T.reshape(shape) @ tile - (vh.T * s).T.reshape(shape),
            )
            print(
                f"{name:32}{duration(seconds):>8}{passes:8.1f}{abs(s - exact[:RANK]).max():10.0e}"
                f"{np.linalg.norm(residuals, axis=(2, 3)).max():10.0e}",
                flush=True,
            )


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or [0, 4])

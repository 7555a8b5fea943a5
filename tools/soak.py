"""Factors a great many varied matrices, and prints the worst ratio for each driver.

A ratio is a residual or a loss of orthogonality over max(m, n) * eps. The run fails on an
exception or a ratio over 30. A failure prints its seed, with which `--seed S --count 1` repeats it.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from checks import DTYPES, SMALL_BLOCKS
from matrices import awkward, bidiagonal, gaussian, hard_bidiagonals, low_rank_family

import pysvd
from pysvd._bridge.calls import tuned
from pysvd._tables.methods import DRIVERS

Array = NDArray[Any]

# Of the cases, those whose matrices are of low rank and large enough to stop at the noise.
LOW_RANK_SHARE = 0.25
STOPPING_DRIVERS = ("auto", "auto", "auto", "auto", "gejsv", "gesvj")


def family(rng: np.random.Generator, shape: tuple[int, int], dtype: Any) -> Iterator[Array]:
    """Matrices of one shape: the awkward ones of the tests, and some with no pattern at all."""
    info = np.finfo(dtype)
    yield from awkward(rng, shape, dtype).values()
    for _ in range(4):
        reach = int(rng.choice([10, info.nmant, info.maxexp - 12]))
        powers = np.ldexp(1.0, rng.integers(-reach, reach, shape))
        scattered = gaussian(rng, shape, dtype) * powers * (rng.random(shape) < rng.random())
        yield scattered
        yield np.triu(np.tril(scattered, 1))
        yield rng.integers(-1, 2, shape) * (rng.random(shape) < rng.random())
        yield rng.integers(-2, 3, (shape[0], 2)) @ rng.integers(-2, 3, (2, shape[1]))
        for d, e in hard_bidiagonals(int(rng.integers(2**31)), max(shape), info.dtype):
            yield bidiagonal(d, e)[: shape[0], : shape[1]]


def ratios(a: Array, u: Array, s: Array, vh: Array) -> Array:
    """For each matrix of a stack, its residual and the worse of its two orthogonalities."""

    def norm(x: Array) -> Array:
        return np.abs(x).sum(axis=-2).max(axis=-1)

    unit = max(a.shape[1:]) * np.finfo(a.dtype).eps
    a, u, vh = (x.astype(np.result_type(x, float)) for x in (a, u, vh))
    k, peak = s.shape[1], np.where(s[:, :1] > 0, s[:, :1], 1).astype(float)[:, None]
    difference = a / peak - u[..., :k] * (s[:, None] / peak) @ vh[:, :k]
    residual = norm(difference) / np.maximum(norm(a / peak), 1e-300)
    left, right = (norm(q.conj().mT @ q - np.eye(q.shape[-1])) for q in (u, vh.mT))
    return np.nan_to_num(np.stack([residual, np.maximum(left, right)]) / unit, nan=np.inf)


def run_case(seed: int, largest: int) -> tuple[str, Array]:
    """Draws a driver, a tuning and a family of matrices, and returns their ratios."""
    rng = np.random.default_rng(seed)
    driver, dtype = list(DRIVERS)[seed % len(DRIVERS)], DTYPES[rng.integers(4)]
    m, n = (int(x) for x in np.exp(rng.uniform(0, np.log(largest + 1), 2)))
    n = m if rng.random() < 0.4 else n
    if rng.random() < LOW_RANK_SHARE:
        m, n = (int(x) for x in rng.integers(24, 3 * largest, 2))
        m, n = [(m, n), (n, n), (8 * m, n // 2 + 12)][rng.integers(3)]
        driver = str(rng.choice(STOPPING_DRIVERS))
        stack = np.array(list(low_rank_family(rng, (m, n), dtype).values()))
    else:
        stack = np.array(list(family(rng, (m, n), dtype))).astype(dtype)
    tuning = SMALL_BLOCKS | {"threads": 1} if rng.random() < 0.4 else {}
    with tuned(isa=int(rng.integers(3)), lanes_up_to=int(rng.choice([0, 16])), **tuning):
        u, s, vh = pysvd.svd(stack, rng.random() < 0.3, lapack_driver=driver)
        apart = np.abs(pysvd.svdvals(stack, lapack_driver=driver) - s).max(axis=1)
    # Values alone go another way, and must agree.
    unit = np.maximum(s[:, 0].astype(float), np.finfo(dtype).tiny) * np.finfo(dtype).eps * max(m, n)
    return driver, np.vstack([ratios(stack, u, s, vh), np.nan_to_num(apart / unit, nan=np.inf)])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1_000_000, help="matrices to check")
    parser.add_argument("--largest", type=int, default=48, help="rows or columns, at full rank")
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    options = parser.parse_args()
    worst: dict[str, Array] = defaultdict(lambda: np.zeros(3))
    counts: Counter[str] = Counter()
    seed, failures = options.seed, 0
    while counts.total() < options.count:
        try:
            driver, found = run_case(seed, options.largest)
            worst[driver] = np.maximum(worst[driver], found.max(axis=1))
            counts[driver] += found.shape[1]
            if found.max() > 30:
                failures += 1
                where = f"seed {seed}, {driver}, matrix {found.max(axis=0).argmax()}"
                print(f"{where}: {found.max(axis=1)}")
        except np.linalg.LinAlgError as error:
            failures += 1
            counts["failed"] += 1
            print(f"seed {seed}: {error}")
        seed += 1
    print("| Driver | Matrices | Residual | Orthogonality | Values alone |\n|---|---|---|---|---|")
    for driver, figures in worst.items():
        print(
            f"| `{driver}` | {counts[driver]} | " + " | ".join(f"{x:.1f}" for x in figures) + " |"
        )
    print(f"\n{counts.total()} matrices, {failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

"""Time the early stop of bidiagonal QR iteration, and the triangular divide and conquer."""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits
from timing import best_times, duration, run_parts

import pysvd

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from matrices import gaussian, with_values


def smallest(rounds: int) -> None:
    """The three smallest triplets of a bidiagonal of order 1500, beside all of them."""
    rng, n = np.random.default_rng(0), 1500
    grading = np.logspace(0, -12, n)
    kinds = {
        "Gaussian entries": (gaussian(rng, n), gaussian(rng, n - 1)),
        "From a Gaussian matrix": pysvd.bidiagonalize(gaussian(rng, (n, n)))[1:3],
        "Toeplitz, condition 3": (np.full(n, 2.0), np.ones(n - 1)),
        "Dominant random diagonal": (rng.uniform(1, 2, n), rng.uniform(0, 0.1, n - 1)),
        "Graded over 12 decades": (grading * rng.uniform(1, 2, n), grading[1:]),
        "One cluster, of width 1e-9": (np.ones(n), 1e-9 * rng.random(n - 1)),
    }
    print("| Order 1500 | All | Sweeps | The three smallest | Sweeps | Share of the time |")
    print("|---" * 6 + "|")
    for name, (d, e) in kinds.items():
        whole = partial(pysvd.bidiagonal_svd, d, e, method="qr")
        calls = {"all": whole, "few": partial(whole, subset_by_index=(-3, -1))}
        times = best_times(calls, rounds)
        cells = " | ".join(f"{duration(times[x])} | {calls[x]().info.sweeps}" for x in calls)
        print(f"| {name} | {cells} | {times['few'] / times['all']:.1%} |")


def on_one_thread(a: np.ndarray) -> None:
    with threadpool_limits(1):
        pysvd.triangular_qr_svd(a)


def splitting(rounds: int) -> None:
    """Who finishes each spectrum of order 192, in how many steps, and at what cost."""
    rng, n = np.random.default_rng(0), 192
    run = np.linspace(1, 0.8, 24)
    spectra = {
        "8 values, 24 times each, ratio 0.3": np.repeat(0.3 ** np.arange(8), 24),
        "8 clusters of 24, ratio 0.3": np.outer(0.24 ** np.arange(8), run).ravel(),
        "2 clusters of 96, ratio 0.01": np.outer([1, 0.008], np.linspace(1, 0.8, 96)).ravel(),
        "Geometric, ratio 0.85": 0.85 ** np.arange(n),
    }
    matrices = {name: with_values(rng, (n, n), values) for name, values in spectra.items()}
    matrices["Columns graded by 0.3"] = gaussian(rng, (n, n)) * 0.3 ** np.arange(n)
    matrices["Gaussian"] = gaussian(rng, (n, n))
    print('| Order 192 | Finished by | Steps | Cost | On one thread | With `shift="zero"` |')
    print("|---" * 6 + "|")
    for name, a in matrices.items():
        calls = {
            "peer": partial(scipy.linalg.svd, a),
            "auto": partial(pysvd.triangular_qr_svd, a),
            "serial": partial(on_one_thread, a),
            "zero": partial(pysvd.triangular_qr_svd, a, shift="zero"),
        }
        try:
            plain = f"{calls['zero']().info.sweeps} steps, {{zero:.0f}}"
        except np.linalg.LinAlgError:
            plain = "Does not converge"
            del calls["zero"]
        times, info = best_times(calls, rounds), calls["auto"]().info
        costs = {x: times[x] / times["peer"] for x in times}
        who = "Jacobi" if "gejsv" in info.driver else "Itself"
        cells = f"{{auto:.1f}} | {{serial:.1f}} | {plain}".format(**costs)
        print(f"| {name} | {who} | {info.sweeps} | {cells} |")


if __name__ == "__main__":
    run_parts(__doc__, smallest, splitting)

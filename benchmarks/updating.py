"""Time the updates and refinements of ULV and URV, and repeat the experiment of their paper."""

import copy
import itertools
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits
from timing import Call, best_times, duration, run_parts

import pysvd
from pysvd._bridge.calls import tuned

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from utv_checks import (
    assert_bounds,
    blocks,
    clustered_at,
    norm,
    row_by_row,
    sines,
    values_of,
    with_inexact_estimates,
)

Factory = Callable[..., pysvd.UTVDecomposition]
NOISE, TOL = 1e-6, 1e-2


def signal(m: int, n: int, rank: int) -> np.ndarray:
    rng = np.random.default_rng(0)
    basis = np.linalg.qr(rng.standard_normal((n, rank)))[0]
    return rng.standard_normal((m, rank)) @ basis.T + NOISE * rng.standard_normal((m, n))


def window_step(f: pysvd.UTVDecomposition, rows: np.ndarray) -> Call:
    source = itertools.cycle(rows)

    def step() -> None:
        f.append_row(next(source))
        f.remove_row()

    return step


def window(rounds: int) -> None:
    """One step of a sliding window, beside a new SVD."""
    a, later = np.split(signal(3000, 500, 100), [2000])
    calls: dict[str, Call] = {"SciPy's thin SVD": partial(scipy.linalg.svd, a, full_matrices=False)}
    for make in (pysvd.ulv, pysvd.urv):
        name = make.__name__.upper()
        calls[f"{name}, from scratch"] = partial(make, a, tol=TOL)
        for label, rule in [("tol", {"tol": TOL}), ("rank", {"rank": 100})]:
            calls[f"{name}, window step by {label}"] = window_step(make(a, **rule), later)
        lean = make(a, tol=TOL, compute_u=False)
        calls[f"{name}, append without U"] = partial(lean.append_row, later[0], 0.999)
    times = best_times(calls, rounds)
    print("| 2000×500, rank 100 | Time | Times as fast as the SVD |\n|---|---|---|")
    for name, seconds in times.items():
        print(f"| {name} | {duration(seconds)} | {next(iter(times.values())) / seconds:.3g} |")


def ranks(rounds: int) -> None:
    """Both refinements of a URV decomposition by rank, and the blocked form of Algorithm 4.1."""
    print('| 1600×400, rank | `"qr"` | `"qr"`, always blocked | `"barlow"` |\n|---|---|---|---|')
    for rank in (1, 10, 44, 200, 356, 390, 399):
        a = signal(1601, 400, rank)
        f = pysvd.urv(a[:-1], rank=rank)
        f.append_row(a[-1])

        def blocked(f: pysvd.UTVDecomposition = f) -> None:
            with tuned(corner_percent=0):
                copy.copy(f).refine("qr")

        calls = {
            "qr": lambda f=f: copy.copy(f).refine("qr"),
            "blocked": blocked,
            "barlow": lambda f=f: copy.copy(f).refine("barlow"),
        }
        print(f"| {rank} | {' | '.join(map(duration, best_times(calls, rounds).values()))} |")


@threadpool_limits.wrap(limits=1)
def refinement(rounds: int) -> None:
    """Section 5 of Barlow, Erbay and Slapničar, with `rounds` matrices for each k and epsilon."""
    rng, results = np.random.default_rng(0), defaultdict(list)
    builders: dict[str, Factory] = {
        "at once": pysvd.ulv,
        "inexactly": with_inexact_estimates,
        "row by row": row_by_row,
    }
    for k, power, _ in itertools.product(range(10, 100, 10), range(2, 9), range(rounds)):
        a = clustered_at(rng, k, 10.0**-power)
        s = values_of(a)
        for built, make in builders.items():
            unrefined = make(a, tol=10.0**-power)
            for method in ("none", "barlow", "qr"):
                f, start = copy.copy(unrefined), time.perf_counter()
                if method != "none":
                    f.refine(method)
                seconds = time.perf_counter() - start
                assert_bounds(a, f)
                leading, _, trailing = blocks(f, pysvd.ulv)
                values = np.array([values_of(leading)[-1], norm(trailing)])
                errors = np.abs(values / s[f.rank - 1 : f.rank + 1] - 1)
                results[built, method].append([f.rank != k, seconds, *sines(a, f), *errors])
    print("| Built | Refinement | Wrong ranks | Time | sin Θ left | sin Θ right | σₖ | σₖ₊₁ |")
    print("|---" * 8 + "|")
    for (built, method), rows in results.items():
        wrong, seconds, *errors = np.array(rows).T
        cost = "" if method == "none" else duration(np.median(seconds))
        cells = " | ".join(f"{np.median(x):.0e} / {x.max():.0e}" for x in errors)
        print(f"| {built} | {method} | {wrong.sum():.0f} of {len(rows)} | {cost} | {cells} |")


if __name__ == "__main__":
    run_parts(__doc__, window, ranks, refinement)

"""Times calls whose kind, size, shape, type, memory order and request are all drawn at random."""

import argparse
import time
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import scipy.linalg
from kinds import KINDS
from timing import PAUSE, Call, seconds_per_call
from workloads import Array

import pysvd

LOSS_BELOW = 0.9
REQUESTS = {"thin": (False, True), "values": (False, False), "full": (True, True)}


class Case(NamedTuple):
    kind: str
    request: str
    a: Array


class Row(NamedTuple):
    label: str
    direct: float
    """The speed-up of `pysvd.svd` over the faster of SciPy and NumPy."""
    patched: float
    """That of NumPy's `svd` under `patch()`."""


def draw_case(seed: int) -> Case:
    rng = np.random.default_rng(seed)
    kind = KINDS[rng.integers(len(KINDS))]
    n = round(4 * 200 ** rng.random())
    m = n if rng.random() < 0.3 else min(round(n * 50 ** rng.random()), 10**6 // n)
    a = kind(rng, m, n)
    dtype = np.dtype(rng.choice(list("dfD"), p=[0.6, 0.2, 0.2]))
    if dtype.kind == "c":
        a = a * 1j ** rng.uniform(0, 4, (m, 1)) * 1j ** rng.uniform(0, 4, n)
    a = np.ascontiguousarray(a.T if rng.random() < 0.3 else a, dtype)
    request = str(rng.choice(list(REQUESTS), p=[0.5, 0.3, 0.2] if m <= 1500 else [0.6, 0.4, 0]))
    return Case(kind.__name__, request, np.asfortranarray(a) if rng.random() < 0.3 else a)


def seconds(call: Call, threaded: bool) -> float:
    time.sleep(PAUSE if threaded else 0)
    return seconds_per_call(call, sample=0.03)


def measure(seed: int, case: Case) -> Row:
    ours, *peers = (
        partial(svd, case.a, *REQUESTS[case.request])
        for svd in (pysvd.svd, np.linalg.svd, scipy.linalg.svd)
    )
    direct, numpy, scipy_ = (seconds(call, case.a.size > 2000) for call in (ours, *peers))
    with pysvd.patch():
        patched = seconds(peers[0], case.a.size > 2000)
    shape = "×".join(map(str, case.a.shape))
    label = f"seed {seed}: {case.kind}, {shape}, {case.a.dtype}, {case.request}"
    return Row(label, min(numpy, scipy_) / direct, numpy / patched)


def summary(ratios: Sequence[float]) -> str:
    losses = sum(ratio < LOSS_BELOW for ratio in ratios) / len(ratios)
    return f"{geometric_mean(ratios):.2f}× | {losses:.0%} | {min(ratios):.2f}×"


def draw_picture(rows: list[Row], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.2), layout="constrained")
    axes = figure.subplots()
    shares = np.linspace(0, 100, len(rows))
    axes.plot(shares, sorted(x.direct for x in rows), label="pysvd.svd, over SciPy and NumPy")
    axes.plot(shares, sorted(x.patched for x in rows), "--", label="NumPy under patch()")
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set(xlabel="per cent of the calls, slowest first", ylabel="speed-up", yscale="log")
    axes.set_yticks(ticks := [0.25, 0.5, 1, 2, 4, 8, 16], [f"{x}×" for x in ticks])
    axes.set_xlim(0, 100)
    axes.minorticks_off()
    axes.grid(color="whitesmoke")
    axes.legend(frameon=False)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first call")
    parser.add_argument("--count", type=int, default=500, help="calls to time")
    parser.add_argument("--plot", metavar="FILE", help="draw all the ratios")
    options = parser.parse_args()
    groups: dict[str, list[Row]] = defaultdict(list)
    for seed in range(options.seed, options.seed + options.count):
        case = draw_case(seed)
        row = measure(seed, case)
        for group in (case.kind.replace("_", " "), "All"):
            groups[group].append(row)
    print("| Kind | Calls | Mean | Losses | Worst | Under `patch()`: mean | Losses | Worst |")
    print("|---" * 8 + "|")
    for group, rows in sorted(groups.items()):
        cells = summary([x.direct for x in rows]), summary([x.patched for x in rows])
        print(f"| {group} | {len(rows)} | {' | '.join(cells)} |")
    print()
    for row in sorted(groups["All"], key=lambda x: min(x.direct, x.patched))[:12]:
        print(f"{row.label}: {row.direct:.2f}×, patched {row.patched:.2f}×")
    if options.plot:
        draw_picture(groups["All"], options.plot)


if __name__ == "__main__":
    main()

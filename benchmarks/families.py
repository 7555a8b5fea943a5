"""Times the default call on each workload, beside the faster of SciPy and NumPy, and beside MKL."""

import argparse
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import peers
import scipy.linalg
from timing import Call, best_times, duration
from workloads import FAMILIES, Array, Maker

import pysvd

PEERS = ("SciPy", "NumPy", "MKL")
MODES = {"With vectors": True, "Values alone": False}


class Row(NamedTuple):
    family: str
    name: str
    times: dict[bool, dict[str, float]]
    """With and without vectors, each library's time."""

    def speed_up(self, vectors: bool) -> float:
        times = self.times[vectors]
        return min(times["SciPy"], times["NumPy"]) / times["pysvd"]


def calls_for(a: Array, vectors: bool, with_mkl: bool) -> dict[str, Call]:
    libraries = {"pysvd": pysvd.svd, "SciPy": scipy.linalg.svd, "NumPy": np.linalg.svd}
    calls: dict[str, Call] = {x: partial(svd, a, False, vectors) for x, svd in libraries.items()}
    if with_mkl and peers.mkl() and a.ndim == 2:
        calls["MKL"] = partial(peers.mkl_svd, a, "gesdd", vectors)
    return calls


def measure(options: argparse.Namespace) -> list[Row]:
    print("| Family | Workload | Shape |" + "".join(f" {mode} | Speed-up |" for mode in MODES))
    print("|---" * 7 + "|")
    rows = []
    for family, members in FAMILIES.items():
        for name, make in members.items():
            if options.only and not {family, name} & set(options.only):
                continue
            a = make(Maker(options.seed, options.size))
            calls = {x: calls_for(a, x, bool(options.plot)) for x in MODES.values()}
            row = Row(family, name, {x: best_times(calls[x], options.rounds) for x in calls})
            cells = (f"{duration(row.times[x]['pysvd'])} | {row.speed_up(x):.2f}×" for x in calls)
            shape = "×".join(map(str, a.shape))
            print(f"| {family} | {name} | {shape} | {' | '.join(cells)} |", flush=True)
            rows.append(row)
    return rows


def summarise(rows: list[Row]) -> None:
    print("\n| Family |" + "".join(f" {mode}: least, geometric mean |" for mode in MODES))
    print("|---" * 3 + "|")
    groups = {family: [row for row in rows if row.family == family] for family in FAMILIES}
    groups["all but real data"] = [row for row in rows if row.family != "real data"]
    for family, members in groups.items():
        if members:
            ratios = ([row.speed_up(vectors) for row in members] for vectors in MODES.values())
            cells = (f"{min(x):.2f}×, {geometric_mean(x):.2f}×" for x in ratios)
            print(f"| {family} | {' | '.join(cells)} |")


def draw(rows: list[Row], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1 + 0.22 * len(rows)), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (mode, vectors) in zip(panels, MODES.items(), strict=True):
        for peer, marker in zip(PEERS, "osx", strict=True):
            times = [row.times[vectors] for row in rows]
            ratios = [time.get(peer, np.nan) / time["pysvd"] for time in times]
            axes.semilogx(ratios, range(len(rows)), marker, fillstyle="none", label=f"over {peer}")
        for i in range(1, len(rows)):
            if rows[i].family != rows[i - 1].family:
                axes.axhline(i - 0.5, color="lightgrey", linewidth=0.8)
        axes.axvline(1, color="black", linewidth=0.8)
        axes.set(title=mode, xlabel="speed-up of pysvd.svd", ylim=(len(rows) - 0.5, -0.5))
        axes.set_xticks(ticks := [1, 2, 5, 10, 20, 50], [f"{x}×" for x in ticks])
        axes.grid(axis="x", color="whitesmoke")
    panels[0].set_yticks(range(len(rows)), [f"{row.family}: {row.name}" for row in rows])
    panels[1].legend(frameon=False, loc="upper right")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="families or workloads; all by default")
    parser.add_argument("--rounds", type=int, default=3, help="turns that each library takes")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--size", type=float, default=1.0, help="a factor for the dimensions")
    parser.add_argument("--plot", metavar="FILE", help="time MKL too, and draw all the ratios")
    options = parser.parse_args()
    known = {*FAMILIES, *(name for members in FAMILIES.values() for name in members)}
    if unknown := set(options.only) - known:
        parser.error(f"no such family or workload: {', '.join(sorted(unknown))}")
    rows = measure(options)
    summarise(rows)
    if options.plot:
        draw(rows, options.plot)


if __name__ == "__main__":
    main()

"""Times examples/legacy.f before and after relinking, then each routine beside LAPACK's."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from timing import duration

ROOT = Path(__file__).resolve().parents[1]
# The routine, the rows, columns and rank of the matrix, the right-hand sides, and RCOND.
FITS = [
    ("DGELSD", 2000, 500, 500, 1, -1),
    ("DGELSD", 2000, 500, 500, 100, -1),
    ("DGELSD", 2000, 500, 499, 1, -1),
    ("DGELSD", 2000, 500, 250, 1, 1e-12),
    ("DGELSD", 2000, 500, 250, 1, -1),
    ("DGELSD", 500, 2000, 500, 1, -1),
    ("DGELSD", 500, 500, 500, 1, -1),
    ("DGELSD", 100_000, 20, 20, 1, -1),
    ("DGELSD", 200, 50, 50, 1, -1),
    ("DGELSD", 30, 10, 10, 1, -1),
    ("DGELSD", 10, 3, 3, 1, -1),
    ("DGELSD", 10, 3, 2, 1, 1e-12),
    ("SGELSD", 2000, 500, 500, 1, -1),
    ("DGELSS", 2000, 500, 500, 1, -1),
    ("DGELSS", 30, 10, 10, 1, -1),
]


def seconds(program: Path, n: int) -> dict[str, float]:
    """What the program reports for each routine."""
    lines = subprocess.check_output([program], input=str(n), text=True).splitlines()
    rows = [line.split() for line in lines]
    if not all(float(row[6]) < 1e-12 for row in rows):
        raise SystemExit(f"{program.name} gave a wrong result: {lines}")
    return {row[0]: float(row[2]) for row in rows}


def build(source: Path, program: Path, *flags: str) -> Path:
    command = ["gfortran", "-O2", str(source), "-o", str(program), *flags, "-llapack", "-lblas"]
    subprocess.run(command, check=True)
    return program


def compare_links(programs: dict[str, Path], n: int, rounds: int) -> None:
    best: dict[str, dict[str, float]] = {}
    for _ in range(rounds):
        for name, program in programs.items():
            for routine, time in seconds(program, n).items():
                times = best.setdefault(routine, {})
                times[name] = min(time, times.get(name, time))
    print(f"| n = {n}, vectors | LAPACK | Relinked | Speed-up |\n|---|---|---|---|")
    for routine, times in best.items():
        theirs, ours = times["LAPACK"], times["pysvd"]
        print(f"| `{routine}` | {duration(theirs)} | {duration(ours)} | {theirs / ours:.2f}× |")


def link_flags(prefix: Path) -> tuple[str, str]:
    lib = prefix.resolve() / "lib"
    return f"-L{lib}", f"-Wl,-rpath,{lib}"


def small_matrices(prefix: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, program = ROOT / "benchmarks" / "side_by_side.f90", Path(folder) / "small"
        subprocess.run([build(source, program, *link_flags(prefix), "-lpysvd")], check=True)


def build_both(source: Path, folder: Path, prefix: Path) -> dict[str, Path]:
    return {
        "LAPACK": build(source, folder / "LAPACK"),
        "pysvd": build(source, folder / "pysvd", *link_flags(prefix), "-lpysvd_lapack"),
    }


def compare_fits(programs: dict[str, Path], rounds: int) -> None:
    print("| Routine | Matrix | Rank | Sides | `RCOND` | LAPACK | Relinked | Speed-up |")
    print("|---" * 8 + "|")
    for routine, m, n, rank, sides, rcond in FITS:
        problem = f"{routine} {m} {n} {rank} {sides} {rcond}"
        turns = [
            [
                float(subprocess.check_output([x], input=problem, text=True))
                for x in programs.values()
            ]
            for _ in range(rounds)
        ]
        theirs, ours = map(min, zip(*turns, strict=True))
        cells = f"`{routine}`", f"{m}×{n}", rank, sides, rcond
        print("|", " | ".join(map(str, cells)), end=" ")
        print(f"| {duration(theirs)} | {duration(ours)} | {theirs / ours:.2f}× |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", type=Path, help="where `make lib` installed the libraries")
    parser.add_argument("-n", type=int, default=1000, help="the order, from 200 to 1000")
    parser.add_argument("--rounds", type=int, default=5, help="turns that each program takes")
    parser.add_argument("--fits", action="store_true", help="time only least squares")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        if not options.fits:
            programs = build_both(ROOT / "examples" / "legacy.f", Path(name), options.prefix)
            compare_links(programs, options.n, options.rounds)
            print(flush=True)
            small_matrices(options.prefix)
            print()
        programs = build_both(ROOT / "benchmarks" / "fit.f90", Path(name), options.prefix)
        compare_fits(programs, options.rounds)


if __name__ == "__main__":
    main()

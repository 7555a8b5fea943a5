"""Times examples/legacy.f linked to the system's LAPACK, and relinked to libpysvd_lapack."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from timing import duration

ROOT = Path(__file__).resolve().parents[1]


def seconds(program: Path, n: int) -> dict[str, float]:
    """What the program reports for each routine."""
    lines = subprocess.check_output([program], input=str(n), text=True).splitlines()
    rows = [line.split() for line in lines]
    if not all(float(row[6]) < 1e-12 for row in rows):
        raise SystemExit(f"{program.name} gave a wrong result: {lines}")
    return {row[0]: float(row[2]) for row in rows}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", type=Path, help="where `make lib` installed the libraries")
    parser.add_argument("-n", type=int, default=1000, help="the order, from 200 to 1000")
    parser.add_argument("--rounds", type=int, default=5, help="turns that each program takes")
    options = parser.parse_args()
    lib = options.prefix.resolve() / "lib"
    links = {"LAPACK": [], "pysvd": [f"-L{lib}", f"-Wl,-rpath,{lib}", "-lpysvd_lapack"]}

    best: dict[str, dict[str, float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, flags in links.items():
            command = ["gfortran", "-O2", ROOT / "examples" / "legacy.f", "-o", Path(folder, name)]
            subprocess.run([*command, *flags, "-llapack", "-lblas"], check=True)
        for _ in range(options.rounds):
            for name in links:
                for routine, time in seconds(Path(folder, name), options.n).items():
                    times = best.setdefault(routine, {})
                    times[name] = min(time, times.get(name, time))

    print(f"| n = {options.n}, vectors | LAPACK | Relinked | Speed-up |\n|---|---|---|---|")
    for routine, times in best.items():
        theirs, ours = times["LAPACK"], times["pysvd"]
        print(f"| `{routine}` | {duration(theirs)} | {duration(ours)} | {theirs / ours:.2f}× |")


if __name__ == "__main__":
    main()

"""Holds `svdvals_with_bounds` to exact counts of the singular values, on varied seeded matrices."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pysvd
from pysvd._bridge import calls

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from checks import SMALL_BLOCKS
from exact_counts import check_refinement, varied_matrix


def fault(seed: int) -> str:
    a = varied_matrix(seed)
    try:
        with calls.tuned(**(SMALL_BLOCKS | {"threads": 1} if seed % 5 == 0 else {})):
            check_refinement(a, *pysvd.svdvals_with_bounds(a))
    except (AssertionError, ValueError) as error:
        return f"seed {seed}, {a.shape} {a.dtype}: {error}"
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    with ProcessPoolExecutor() as pool:
        faults = [x for x in pool.map(fault, seeds, chunksize=50) if x]
    print(*faults, f"{len(faults)} faults in {options.count} matrices", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())

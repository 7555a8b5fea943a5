"""Runs every kind of call on composed matrices, and judges each error beside SciPy's or NumPy's.

A fault is an error over ten times the peer's, and over its floor in `tests/peer_errors.py`. It is
printed with its seed, with which `--seed S --count 1 --call NAME` repeats it, and fails the run.
If the peer comes that near on the same matrix with its rows and columns in another order, it was
only lucky: the fault is printed as excused, and does not fail the run.

The table has each call's worst ratio to the peer's error, or to a tenth of the floor if larger.
"""

import argparse
import sys
import time
from collections import defaultdict
from pathlib import Path

from threadpoolctl import threadpool_limits

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from peer_cases import CALLS, STACK_CALLS, Outcome, run_case

from pysvd._bridge.calls import tuned

NAMES = [*CALLS, *STACK_CALLS]


def print_table(outcomes: dict[str, dict[int, Outcome]]) -> None:
    print("| Call | Cases | With faults | Excused | Worst ratio | Its seed |\n" + "|---" * 6 + "|")
    for name in filter(outcomes.get, NAMES):
        cases = outcomes[name]
        faulty = sum(bool(outcome.faults) for outcome in cases.values())
        excused = sum(bool(outcome.excused) for outcome in cases.values())
        ratio, seed = max((outcome.ratio, seed) for seed, outcome in cases.items())
        print(f"| `{name}` | {len(cases)} | {faulty} | {excused} | {ratio:.3g} | {seed} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    parser.add_argument("--count", type=int, default=30_000, help="cases to run")
    parser.add_argument("--threads", type=int, default=1, help="for pysvd's Python functions")
    parser.add_argument(
        "--call", action="append", choices=NAMES, metavar="NAME", help="only this, in every case"
    )
    options = parser.parse_args()
    outcomes: dict[str, dict[int, Outcome]] = defaultdict(dict)
    faulty, start = set(), time.perf_counter()
    # The idle threads of NumPy's BLAS, SciPy's and ours would spin against one another.
    with threadpool_limits(1), tuned(threads=options.threads if options.threads > 1 else 0):
        for seed in range(options.seed, options.seed + options.count):
            for outcome in run_case(seed, options.call):
                outcomes[outcome.call][seed] = outcome
                for fault in outcome.excused:
                    print("excused:", fault, flush=True)
                for fault in outcome.faults:
                    faulty.add(seed)
                    print(fault, flush=True)
    print_table(outcomes)
    seconds = time.perf_counter() - start
    print(f"\n{options.count} cases in {seconds:.0f} s, {len(faulty)} with faults")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())

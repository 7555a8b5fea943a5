"""Timing several libraries in one run, in turns, so that their ratios mean something."""

import argparse
import time
from collections.abc import Callable, Mapping

Call = Callable[[], object]

# The idle threads of a BLAS spin for up to 0.2 s, and would slow whoever is timed next.
PAUSE = 0.25
SHORTEST_SAMPLE = 0.1


def seconds_per_call(call: Call, sample: float = SHORTEST_SAMPLE) -> float:
    """The best of as many batches of calls as fit in `sample` seconds."""
    best, calls, spent = float("inf"), 1, 0.0
    while spent < sample:
        start = time.perf_counter()
        for _ in range(calls):
            call()
        elapsed = time.perf_counter() - start
        best, spent = min(best, elapsed / calls), spent + elapsed
        if elapsed < sample / 20:
            calls *= 2
    return best


def best_times(calls: Mapping[str, Call], rounds: int) -> dict[str, float]:
    """Each call's best time over the rounds. One that takes over 5 s is timed once."""
    best = dict.fromkeys(calls, float("inf"))
    for turn in range(rounds):
        for name, call in calls.items():
            if turn == 0 or best[name] < 5:
                time.sleep(PAUSE)
                best[name] = min(best[name], seconds_per_call(call))
    return best


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-6:.3g} µs"


def run_parts(description: str | None, *parts: Callable[[int], None], rounds: int = 3) -> None:
    """The command line of a script whose parts each print a table, given a number of rounds."""
    named = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(named)}; all by default")
    parser.add_argument("--rounds", type=int, default=rounds, help="turns that each library takes")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(named):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in options.parts or named:
        named[name](options.rounds)
        print(flush=True)

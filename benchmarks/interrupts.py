"""How long Ctrl-C can be kept waiting, for each kind of long call.

A timer signals every few milliseconds, and the longest time between two runs of its handler is the
longest that any signal would have waited. The call is then run again and interrupted at several
points, to find the longest time from the exception to its return.
"""

import argparse
import signal
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from timing import Call, duration

import pysvd
from pysvd._tables.methods import DRIVERS

LIMIT = 0.5
TICK = 0.005


def long_calls(n: int) -> Iterator[tuple[str, Call]]:
    rng = np.random.default_rng(0)
    a, d = rng.standard_normal((n, n)), rng.standard_normal(20 * n)
    tall, small = rng.standard_normal((n * 1000 // 3, 100)), a[:30, :30]
    for driver in DRIVERS:
        yield f"`{driver}`", partial(pysvd.svd, a, lapack_driver=driver)
    yield "complex", partial(pysvd.svd, a + 1j * a.T)
    yield "values", partial(pysvd.svdvals, a)
    yield "bounds", partial(pysvd.svdvals_with_bounds, a * np.logspace(0, -20, n))
    yield "refined, singular", partial(pysvd.svd, np.tile(a[:, : n // 2], 2), refine=True)
    yield "truncated", partial(pysvd.truncated_svd, a / np.arange(1, n + 1), n // 20)
    yield "tall", partial(pysvd.svd, tall, False)
    yield "tall, `gejsv`", partial(pysvd.svd, tall, False, lapack_driver="gejsv")
    yield "full U", partial(pysvd.svd, tall[: 4 * n])
    yield "stack of small matrices", partial(pysvd.svd, tall.reshape(-1, 4, 5))
    yield "stack, uneven work", partial(pysvd.svd, np.stack([np.zeros_like(a), a]))
    for method in ("qr", "divide_conquer"):
        yield f"bidiagonal, {method}", partial(pysvd.bidiagonal_svd, d[:n], d[1:n], method=method)
    for method in ("dqds", "bisection"):
        call = partial(pysvd.bidiagonal_svd, d, d[1:], method=method, compute_uv=False)
        yield f"bidiagonal, {method}", call
    yield (
        "bidiagonal, a few triplets",
        partial(pysvd.bidiagonal_svd, d[: 4 * n], d[1 : 4 * n], subset_by_index=(0, 9)),
    )
    yield "`bidiagonalize`", partial(pysvd.bidiagonalize, a)
    close = np.linalg.qr(small)[0] * np.linspace(1, 1.01, 30) @ np.linalg.qr(small.T)[0]
    yield "small, without shifts", partial(pysvd.triangular_qr_svd, close, shift="zero")
    yield (
        "largest entry first",
        partial(pysvd.kogbetliantz_svd, a[: n // 6, : n // 6], ordering="largest"),
    )
    for name in ("dgesvd", "dgesdd", "dgesvj", "dgejsv"):
        yield f"`lapack.{name}`", partial(getattr(pysvd.lapack, name), a)
    yield "`lapack.dbdsqr`", partial(pysvd.lapack.dbdsqr, d[:n], d[1:n], a, a)
    for name in ("rrqr", "ulv", "urv", "pinv", "polar"):
        yield f"`{name}`", partial(getattr(pysvd, name), a)
    for name in ("lstsq", "orthogonal_procrustes", "subspace_angles"):
        yield f"`{name}`", partial(getattr(pysvd, name), a, a.T)
    yield "`refine`, many steps", partial(pysvd.ulv(small, 10).refine, steps=10**9)
    halved = pysvd.ulv(a * np.repeat([1, 1e-9], n // 2), tol=1e-5)
    yield "`refine`, by rotations", partial(halved.refine, "qr", steps=10**9)
    yield "`bounds`", halved.bounds
    yield "`solve`", partial(halved.solve, a)
    scaled = a[: n // 6, : n // 6] * np.logspace(0, -40, n // 6)
    yield "`compare`", partial(pysvd.compare, scaled, drivers=["auto"], truth_limit=n)


def watch(call: Call, patience: float) -> tuple[float, float, float]:
    """The longest wait of a signal, the time to unwind after `patience`, and the whole time."""
    start = time.perf_counter()
    seen, raised = [start], []

    def handler(*_: Any) -> None:
        seen.append(time.perf_counter())
        if seen[-1] - start > patience and not raised:
            raised.append(seen[-1])
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
    try:
        call()
    except (KeyboardInterrupt, np.linalg.LinAlgError):
        pass
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    end = time.perf_counter()
    return float(np.diff([*seen, end]).max()), end - min(raised, default=end), end - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the calls whose names hold one of these")
    parser.add_argument("--order", type=int, default=3000, help="of the square matrices")
    parser.add_argument("--follow", type=float, default=12, help="seconds, at most, of each call")
    parser.add_argument("--points", type=int, default=2, help="at which each is interrupted")
    options = parser.parse_args()
    worst = 0.0
    print("| Call | Followed for | Longest wait | Longest unwinding |\n|---|---|---|---|")
    for name, call in long_calls(options.order):
        if options.words and not any(word in name for word in options.words):
            continue
        wait, unwinding, whole = watch(call, options.follow)
        for point in range(options.points):
            unwinding = max(unwinding, watch(call, whole * 0.5 ** (1 + 2 * point))[1])
        worst = max(worst, wait + unwinding)
        print(f"| {name} | {' | '.join(map(duration, (whole, wait, unwinding)))} |", flush=True)
    print(f"\nAt worst {duration(worst)} together, where {duration(LIMIT)} is allowed")
    return int(worst > LIMIT)


if __name__ == "__main__":
    raise SystemExit(main())

"""Times pysvd beside its peers, and prints how many times as fast it is."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import peers
import scipy.linalg
from numpy.typing import DTypeLike, NDArray
from threadpoolctl import threadpool_limits
from timing import Call, best_times, duration

import pysvd

# What is timed, and the calls: pysvd's first, then its peers'.
Case = tuple[str, dict[str, Call]]
GROUPS: dict[str, Callable[[], Iterator[Case]]] = {}


def group(cases: Callable[[], Iterator[Case]]) -> Callable[[], Iterator[Case]]:
    GROUPS[cases.__name__] = cases
    return cases


def gaussian(*shape: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    parts = np.random.default_rng(0).standard_normal((2, *shape))
    return (parts[0] + 1j * parts[1] if np.dtype(dtype).kind == "c" else parts[0]).astype(dtype)


def dense(a: NDArray[Any], vectors: bool = True, driver: str = "auto") -> dict[str, Call]:
    theirs = "gesdd" if driver == "auto" else driver
    calls: dict[str, Call] = {
        "pysvd": partial(pysvd.svd, a, False, vectors, lapack_driver=driver),
        "SciPy": partial(scipy.linalg.svd, a, False, vectors, lapack_driver=theirs),
    }
    if theirs == "gesdd":
        calls["NumPy"] = partial(np.linalg.svd, a, False, vectors)
    if peers.mkl() and min(a.shape) >= 100:
        calls["MKL"] = partial(peers.mkl_svd, a, theirs, vectors)
    return calls


@group
def qr() -> Iterator[Case]:
    yield "`gesvd`, 1000×1000, vectors", dense(gaussian(1000, 1000), driver="gesvd")
    _, d, e, _ = pysvd.bidiagonalize(gaussian(2000, 2000))
    calls = {"pysvd": partial(pysvd.bidiagonal_svd, d, e), "dbdsqr": partial(peers.dbdsqr, d, e)}
    yield "`bidiagonal_svd`, n = 2000, vectors", dict(calls)


@group
def large() -> Iterator[Case]:
    for n in (1000, 2000):
        yield f"{n}×{n}, vectors", dense(gaussian(n, n))
    yield "2000×2000, values", dense(gaussian(2000, 2000), vectors=False)
    yield "100000×100, thin", dense(gaussian(100_000, 100))


@group
def accurate() -> Iterator[Case]:
    a = gaussian(1000, 1000) * np.random.default_rng(1).permutation(np.logspace(0, 12, 1000))
    calls = {
        "pysvd": partial(pysvd.svd, a),
        "SciPy's dgejsv": partial(scipy.linalg.lapack.dgejsv, a),
    }
    yield "1000×1000, columns scaled by 10¹², vectors", dict(calls)
    a = gaussian(1000, 1000)
    calls = {
        "pysvd": partial(pysvd.svd, a),
        "our `gesdd`": partial(pysvd.svd, a, lapack_driver="gesdd"),
    }
    yield "1000×1000, the cost of choosing", dict(calls)


@group
def small() -> Iterator[Case]:
    for n in (3, 10, 30, 100, 300):
        yield f"One matrix of order {n}", dense(gaussian(n, n))


@group
def stacks() -> Iterator[Case]:
    for n, count in ((3, 20_000), (4, 20_000), (8, 5000), (16, 2000), (32, 500)):
        a = gaussian(count, n, n)
        calls = {"pysvd": partial(pysvd.svd, a), "NumPy": partial(np.linalg.svd, a)}
        yield f"A stack of {count} of order {n}", dict(calls)


@group
def precisions() -> Iterator[Case]:
    for dtype in ("float32", "complex64", "complex128"):
        calls = dense(gaussian(1000, 1000, dtype=dtype))
        del calls["NumPy"]  # It computes single precision in double.
        yield f"1000×1000, {dtype}, vectors", calls


@group
def one_thread() -> Iterator[Case]:
    calls = dense(gaussian(1000, 1000))  # This loads MKL, so that the limit reaches it.
    with threadpool_limits(1):
        yield "1000×1000, vectors, one thread for all", calls


@group
def structured() -> Iterator[Case]:
    for dtype in ("float64", "complex128"):
        a = gaussian(800, 800, dtype=dtype)
        a += a.conj().T
        for vectors in (True, False):
            libraries = {"pysvd": pysvd.svd, "NumPy": np.linalg.svd}
            calls = {
                x: partial(f, a, compute_uv=vectors, hermitian=True) for x, f in libraries.items()
            }
            yield (
                f"800×800, {dtype}, `hermitian`, {'vectors' if vectors else 'values'}",
                dict(calls),
            )
    a = gaussian(500, 1) @ gaussian(1, 500)
    for driver in ("gejsv", "gesvj"):
        calls = {
            "pysvd": partial(pysvd.svd, a, lapack_driver=driver),
            "SciPy's dgejsv": partial(scipy.linalg.lapack.dgejsv, a),
        }
        yield f"`{driver}`, 500×500 of rank one", dict(calls)


@group
def rate() -> Iterator[Case]:
    """As many flops in gemm as the SVD needs: 8/3 to reduce, 8/3 to merge, 4 to transform back."""
    for vectors, flops in ((True, 28 / 3), (False, 8 / 3)):
        a = gaussian(2000, 2000)
        wide = gaussian(2000, round(2000 * flops / 2))
        calls = {
            "pysvd": partial(pysvd.svd, a, False, vectors),
            "`gemm`": partial(np.matmul, a, wide),
        }
        yield f"2000×2000, {'vectors' if vectors else 'values'}, flop for flop", dict(calls)


@group
def huge() -> Iterator[Case]:
    calls = dense(gaussian(5000, 5000))
    del calls["NumPy"]  # The same LAPACK as SciPy's, and another half minute.
    yield "5000×5000, vectors", calls


def plot_against_size(path: str, rounds: int) -> None:
    from matplotlib.figure import Figure

    orders = (3, 6, 10, 20, 30, 60, 100, 200, 300, 600, 1000, 2000)
    times = [best_times(dense(gaussian(n, n)), rounds) for n in orders]
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for peer in ("SciPy", "NumPy", "MKL"):
        ratios = [time.get(peer, np.nan) / time["pysvd"] for time in times]
        axes.semilogx(orders, ratios, "o-", label=f"over {peer}")
    axes.axhline(1, color="grey", linewidth=0.8)
    axes.set(xlabel="order of the matrix", ylabel="speed-up of pysvd.svd", ylim=(0, None))
    axes.legend(frameon=False)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)}; all by default")
    parser.add_argument("--rounds", type=int, default=5, help="turns that each library takes")
    parser.add_argument("--plot", metavar="FILE", help="draw the speed-up against size instead")
    options = parser.parse_args()
    if options.plot:
        plot_against_size(options.plot, options.rounds)
        return
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    pysvd.show_config()
    print("\n| Work | pysvd | Speed-up over |\n|---|---|---|")
    for name in options.groups or GROUPS:
        for work, calls in GROUPS[name]():
            times = best_times(calls, options.rounds)
            ours = times.pop("pysvd")
            ratios = ", ".join(f"{peer} {time / ours:.2f}×" for peer, time in times.items())
            print(f"| {work} | {duration(ours)} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()

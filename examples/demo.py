"""pysvd beside SciPy: on a graded matrix, or on the Matrix Market file that is named."""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse
from numpy.typing import NDArray

import pysvd


def graded_matrix() -> None:
    n = 12
    d = 10.0 ** np.arange(-3 * (n - 1), 1, 3)
    a = np.diag(d[::-1]) + np.diag(d[::-1][:-1], -1) * 3
    exact = pysvd.bidiagonal_svd(np.diag(a), np.diag(a, -1), method="bisection").S
    print(f"A lower bidiagonal of order {n}, graded from 1 to {d[0]:.0e}, against bisection:\n")
    print(f"{'pysvd':>24}{'error':>10}{'SciPy':>26}{'error':>10}")
    for ours, theirs, truth in zip(pysvd.svd(a).S, scipy.linalg.svd(a)[1], exact, strict=True):
        print("  ".join(f"{x:24.16e}{abs(x / truth - 1):10.0e}" for x in (ours, theirs)))


def best_time(call: Callable[[], object]) -> float:
    time.sleep(0.25)  # The threads of the library timed before are still spinning.
    times = []
    while len(times) < 5 and sum(times) < 3:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def read(path: str) -> NDArray[Any]:
    matrix = scipy.io.mmread(path)
    return np.asarray(matrix.toarray() if scipy.sparse.issparse(matrix) else matrix)


def matrix_from_file(path: str) -> None:
    a = read(path)
    u, s, vh = result = pysvd.svd(a, full_matrices=False)
    print(f"{path}: {a.shape[0]} x {a.shape[1]}, by {result.info.driver}")
    print(f"singular values: from {s[0]:.15e} to {s[-1]:.15e}")
    print(f"residual:        {np.linalg.norm(a - u * s @ vh) / (np.linalg.norm(s) or 1):.1e}")
    for name, svd, driver in [
        ("pysvd", pysvd.svd, "auto"),
        ("SciPy", scipy.linalg.svd, "gesdd"),
        ("SciPy", scipy.linalg.svd, "gesvd"),
    ]:
        seconds = best_time(lambda svd=svd, driver=driver: svd(a, False, lapack_driver=driver))
        print(f"{f'{name} {driver}:':17}{1000 * seconds:.1f} ms")


if __name__ == "__main__":
    pysvd.show_config()
    print()
    if len(sys.argv) < 2:
        graded_matrix()
    else:
        try:
            matrix_from_file(sys.argv[1])
        except (OSError, ValueError) as error:
            sys.exit(f"{sys.argv[1]}: {error}")

"""`pysvd compare` on a graded matrix, or on the file that is named."""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import pysvd


def graded_matrix(n: int = 12, decades: int = 3) -> NDArray[Any]:
    """Random, with columns so many decades apart in scale, in no order."""
    rng = np.random.default_rng(0)
    return rng.standard_normal((n, n)) * 10.0 ** (-decades * rng.permutation(n))


def compare(path: str | Path, *flags: str) -> int:
    print(f"\n$ pysvd compare {Path(path).name}", *flags, flush=True)
    return subprocess.run([sys.executable, "-m", "pysvd", "compare", *flags, "--", path]).returncode


def main() -> int:
    pysvd.show_config()
    if len(sys.argv) > 1:
        return compare(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "graded.npy"), graded_matrix())
        print("\nA random matrix whose columns range in scale from 1 to 1e-33, in no order.")
        print("LAPACK's gesdd is what scipy.linalg.svd and numpy.linalg.svd run.")
        return compare(path, "--digits")


if __name__ == "__main__":
    sys.exit(main())

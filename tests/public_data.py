"""The public matrices, which are kept outside the checkout, as docs/accuracy.md describes."""

import os
import runpy
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from matrices import bidiagonal

SHARED = Path(__file__).resolve().parents[2] / "shared"
DATA = Path(os.environ.get("PYSVD_TEST_DATA") or SHARED / "data")


def each_file(pattern):
    """Parametrises `path` over the matching files, or skips the test if there are none."""
    absent = pytest.mark.skip(reason=f"no {pattern} in PYSVD_TEST_DATA, by default ../shared/data")
    paths = [pytest.param(path, id=path.stem) for path in sorted(DATA.glob(pattern))]
    return pytest.mark.parametrize("path", paths or [pytest.param(None, marks=absent)])


def reported_inputs():
    """By name, a function that makes each input that users reported against other codes."""
    path = SHARED / "reports" / "cases.py"
    if not path.exists():
        pytest.skip("the reported inputs are not in ../shared/reports")
    return runpy.run_path(str(path))["CASES"]


def reported_file(name):
    """The contents of a file of a kind that is easily misread."""
    path = DATA.parent / "reports" / "files" / name
    if not path.exists():
        pytest.skip("the reported files are not in ../shared/reports/files")
    return path.read_bytes()


def reference_values(path):
    return np.loadtxt(path.with_suffix(".sv"), ndmin=1)


def read_bidiagonal(path):
    fields = path.read_text().replace("D", "E").split()
    table = np.array(fields[1 : 1 + 3 * int(fields[0])], float).reshape(-1, 3)
    return table[:, 1], table[:-1, 2]


def read_beside(path):
    """The matrix whose reference values are at this path."""
    if path.parent.name == "dense":
        return read_dense(path.with_suffix(".mtx"))
    return bidiagonal(*read_bidiagonal(path.with_suffix(".dat")))


def read_dense(path):
    # SciPy 1.18 warns unless the sparse type is chosen, which it cannot be before 1.15.
    choice = {"spmatrix": False} if np.lib.NumpyVersion(scipy.__version__) >= "1.15.0" else {}
    return scipy.io.mmread(path, **choice).toarray()

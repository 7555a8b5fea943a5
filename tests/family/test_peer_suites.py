"""The installed tests of SciPy and NumPy for the family, with our functions in their place."""

import numpy as np
import pytest
import scipy.linalg
from borrowing import leave_out, named, needs, ours_in_place
from numpy.linalg.tests import test_linalg
from scipy.linalg.tests import test_basic, test_decomp, test_decomp_polar
from scipy.linalg.tests import test_procrustes as procrustes

SCIPY = [
    *("diagsvd", "lstsq", "null_space", "orth", "orthogonal_procrustes", "pinv", "polar"),
    "subspace_angles",
]
PLACES = dict.fromkeys(
    (scipy.linalg, test_basic, test_decomp, test_decomp_polar, procrustes), SCIPY
) | {np.linalg: ("matrix_rank", "cond"), test_linalg: ("matrix_rank",)}

# SciPy rounds long double in silence, where pysvd warns.
pytestmark = pytest.mark.filterwarnings("ignore:.*rounded to double precision:RuntimeWarning")


def in_place(overwrite_kw, overwrite_b_kw, dtype, shape, nrhs, order, **_):
    of_a = overwrite_kw.get("overwrite_a") and order == "F"
    of_b = (
        overwrite_b_kw.get("overwrite_b") and shape[0] >= shape[1] and (order == "F" or nrhs == 1)
    )
    if dtype is float and len(shape) == 2 and (of_a or of_b):
        return "it requires that the input is destroyed"


def nan_residues(driver, shape_a, **_):
    if driver != "gelsy" and len(shape_a) == 2:
        return "it expects NaN residues below full rank, where ours are empty"


LEFT_OUT = {
    "TestLstsq.test_overwrite": in_place,
    "TestLstsq.test_rank_deficient_residuals": nan_residues,
    "TestLstsq.test_errors": "it matches the wording of SciPy's messages",
}

TestLstsq = test_basic.TestLstsq
TestPinv = test_basic.TestPinv
TestDiagSVD = test_decomp.TestDiagSVD
TestMatrixRank = test_linalg.TestMatrixRank
TestCond = test_linalg.TestCond
test_reduced_rank = test_linalg.test_reduced_rank
globals().update(
    named(test_decomp, ("TestNullSpace", "test_null_space", "test_orth", "test_subspace"))
)
globals().update(named(test_decomp_polar, "test_") | named(procrustes, "test_"))


@pytest.mark.parametrize("scale", [1e-20, 1.0, 1e20])
def test_auto_rcond(scale):
    test_basic.test_auto_rcond(scale, scipy.linalg.pinv)


@pytest.fixture
def xp():
    """The array library, in SciPy's tests that take several."""
    return pytest.importorskip("scipy._lib.array_api_compat.numpy")


@pytest.fixture(autouse=True)
def ours(monkeypatch, request):
    leave_out(request, LEFT_OUT)
    if request.node.originalname.endswith(("_deprecation", "procrustes_ndim_too_large")):
        needs(scipy, "1.16.0", "the signatures and the batches that pysvd follows")
    yield from ours_in_place(monkeypatch, PLACES)

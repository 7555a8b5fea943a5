"""The installed tests of SciPy and NumPy for the family, with our functions in their place."""

import numpy as np
import pytest
import scipy.linalg
from borrowing import named, needs, ours_in_place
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
    if request.node.originalname.endswith(("_deprecation", "procrustes_ndim_too_large")):
        needs(scipy, "1.16.0", "the signatures and the batches that pysvd follows")
    yield from ours_in_place(monkeypatch, PLACES)

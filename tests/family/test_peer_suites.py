"""The installed tests of SciPy and NumPy for the family, with our functions in their place."""

import functools

import numpy as np
import pytest
import scipy.linalg
from numpy.linalg.tests import test_linalg
from scipy.linalg.tests import test_basic, test_batch, test_decomp, test_decomp_polar
from scipy.linalg.tests import test_procrustes as procrustes

import pysvd

SCIPY = [
    *("diagsvd", "lstsq", "null_space", "orth", "orthogonal_procrustes", "pinv", "polar"),
    "subspace_angles",
]
PLACES = dict.fromkeys(
    (scipy.linalg, test_basic, test_decomp, test_decomp_polar, procrustes), SCIPY
) | dict.fromkeys((np.linalg, test_linalg), ("matrix_rank",))

# SciPy rounds long double in silence, where pysvd warns.
pytestmark = pytest.mark.filterwarnings("ignore:.*rounded to double precision:RuntimeWarning")

TestLstsq = test_basic.TestLstsq
TestPinv = test_basic.TestPinv
TestDiagSVD = test_decomp.TestDiagSVD
TestNullSpace = test_decomp.TestNullSpace
TestMatrixRank = test_linalg.TestMatrixRank
TestCond = test_linalg.TestCond
test_reduced_rank = test_linalg.test_reduced_rank
for module, prefixes in [
    (test_decomp, ("test_orth", "test_subspace_angles")),
    (test_decomp_polar, "test_"),
    (procrustes, "test_"),
]:
    globals().update((name, x) for name, x in vars(module).items() if name.startswith(prefixes))


class TestBatch:
    batch_test = test_batch.TestBatch.batch_test
    test_diagsvd = test_batch.TestBatch.test_diagsvd
    test_lstsq = test_batch.TestBatch.test_lstsq
    test_null_space = test_batch.TestBatch.test_null_space
    test_pinv = test_batch.TestBatch.test_pinv
    test_subspace_angles = test_batch.TestBatch.test_subspace_angles

    # SciPy's tests of these hold its own functions in their parameters.
    def test_orth(self, dtype):
        test_batch.TestBatch().test_matmat(scipy.linalg.orth, dtype)

    def test_polar(self, dtype):
        test_batch.TestBatch().test_polar_qr_rq(scipy.linalg.polar, dtype)

    def test_procrustes(self, dtype):
        function = scipy.linalg.orthogonal_procrustes
        test_batch.TestBatch().test_two_generic_matrix_inputs((function, 2), dtype)


@pytest.mark.parametrize("scale", [1e-20, 1.0, 1e20])
def test_auto_rcond(scale):
    test_basic.test_auto_rcond(scale, scipy.linalg.pinv)


@pytest.fixture
def xp():
    """The array library, in SciPy's tests that take several."""
    return pytest.importorskip("scipy._lib.array_api_compat.numpy")


@pytest.fixture(autouse=True)
def ours_in_their_place(monkeypatch):
    calls = []

    def counted(name):
        @functools.wraps(getattr(pysvd, name))
        def call(*args, **options):
            calls.append(name)
            return getattr(pysvd, name)(*args, **options)

        return call

    for module, names in PLACES.items():
        for name in set(names) & set(vars(module)):
            monkeypatch.setattr(module, name, counted(name))
    monkeypatch.setattr(np.linalg, "cond", counted("cond"))
    yield
    assert calls, "the test never reached pysvd"

"""SciPy's installed tests of batches, with our functions in place of its own."""

import pytest
import scipy.linalg
from borrowing import ours_in_place

import pysvd

test_batch = pytest.importorskip(
    "scipy.linalg.tests.test_batch", reason="this SciPy is too old to take batches"
)


class TestBatch:
    batch_test = test_batch.TestBatch.batch_test
    test_svd = test_batch.TestBatch.test_svd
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


@pytest.fixture(autouse=True)
def ours(monkeypatch):
    yield from ours_in_place(monkeypatch, {scipy.linalg: pysvd.__all__})

"""SciPy's own installed tests of `svd` and `svdvals`, with ours in their place."""

import functools

import pytest
import scipy.linalg
from scipy.linalg.tests import test_batch, test_decomp

import pysvd

TestSVD_GESDD = test_decomp.TestSVD_GESDD
TestSVD_GESVD = test_decomp.TestSVD_GESVD
TestSVDVals = test_decomp.TestSVDVals
globals().update(
    (name, test)
    for name, test in vars(test_decomp).items()
    if name.startswith(("test_svd", "test_gesdd"))
)


class TestSVDAuto(test_decomp.TestSVD_GESDD):
    lapack_driver = "auto"


class TestBatch:
    batch_test = test_batch.TestBatch.batch_test
    test_svd = test_batch.TestBatch.test_svd


@pytest.fixture(autouse=True)
def ours_in_place_of_scipys(monkeypatch):
    calls = []

    def swap_in(name):
        @functools.wraps(getattr(pysvd, name))
        def counted(*args, **options):
            calls.append(name)
            return getattr(pysvd, name)(*args, **options)

        monkeypatch.setattr(test_decomp, name, counted)
        monkeypatch.setattr(scipy.linalg, name, counted)

    swap_in("svd")
    swap_in("svdvals")
    yield
    assert calls, "the test never reached pysvd"

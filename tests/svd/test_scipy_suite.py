"""SciPy's own installed tests of `svd` and `svdvals`, with ours in their place."""

import pytest
import scipy.linalg
from borrowing import leave_out, named, ours_in_place
from scipy.linalg.tests import test_decomp


def may_overwrite(overwrite_a, dtyp, **_):
    if overwrite_a and dtyp is not int:
        return "it prescribes which layouts are destroyed, and ours may be in any"


LEFT_OUT = {"TestSVD_GESDD.test_overwrite": may_overwrite}

TestSVD_GESDD = test_decomp.TestSVD_GESDD
TestSVD_GESVD = test_decomp.TestSVD_GESVD
TestSVDVals = test_decomp.TestSVDVals
globals().update(named(test_decomp, ("test_svd", "test_gesdd")))


class TestSVDAuto(test_decomp.TestSVD_GESDD):
    lapack_driver = "auto"


@pytest.fixture(autouse=True)
def ours(monkeypatch, request):
    leave_out(request, LEFT_OUT)
    places = dict.fromkeys((scipy.linalg, test_decomp), ("svd", "svdvals"))
    yield from ours_in_place(monkeypatch, places)

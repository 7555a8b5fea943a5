"""The installed tests of NumPy's SVD, SciPy's SVD and scikit-learn's PCA, under `patch`."""

import pytest
from numpy.linalg.tests import test_linalg
from scipy.linalg.tests import test_decomp
from sklearn.decomposition.tests import test_pca

import pysvd

# Tests of sparse solvers, which are slow, and of other array libraries, which need them installed.
LEFT_OUT = ("sparse", "array_api")

# scikit-learn inverts a singular covariance on purpose, and warns of it with any SVD.
pytestmark = pytest.mark.filterwarnings("ignore::scipy.linalg.LinAlgWarning")

TestSVD = test_linalg.TestSVD
TestSVDHermitian = test_linalg.TestSVDHermitian
TestPinv = test_linalg.TestPinv
TestPinvHermitian = test_linalg.TestPinvHermitian
TestMatrixRank = test_linalg.TestMatrixRank
TestSVD_GESDD = test_decomp.TestSVD_GESDD
TestSVD_GESVD = test_decomp.TestSVD_GESVD
TestSVDVals = test_decomp.TestSVDVals
globals().update(
    (name, test)
    for name, test in vars(test_pca).items()
    if name.startswith("test_") and not any(word in name for word in LEFT_OUT)
)


@pytest.fixture(params=[42])
def global_random_seed(request):
    return request.param


@pytest.fixture(params=[float])
def global_dtype(request):
    return request.param


@pytest.fixture(autouse=True, scope="module")
def patched():
    with pysvd.patch():
        yield


@pytest.fixture(autouse=True)
def overwriting_is_only_allowed(request):
    if request.node.originalname == "test_overwrite":
        case = request.node.callspec.params
        if (
            case["overwrite_a"]
            and case["dtyp"] is not int
            and case["ndim"] == 2
            and case["order"] == "F"
        ):
            pytest.skip("it requires that the input is destroyed")

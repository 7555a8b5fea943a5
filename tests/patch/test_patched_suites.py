"""The installed tests of NumPy's SVD, SciPy's SVD and scikit-learn's PCA, under `patch`."""

import pytest
from borrowing import leave_out, named
from numpy.linalg.tests import test_linalg
from scipy.linalg.tests import test_decomp
from sklearn.decomposition.tests import test_pca

import pysvd

# These have hundreds of cases between them, so they are not even collected.
FOR_SPARSE_INPUT = (
    "test_pca_sparse",
    "test_pca_sparse_fit_transform",
    "test_sparse_pca_solver_error",
    "test_sparse_pca_auto_arpack_singular_values_consistency",
)
NEED_OTHER_ARRAY_LIBRARIES = (
    "test_pca_array_api_compliance",
    "test_pca_mle_array_api_compliance",
    "test_array_api_error_and_warnings_on_unsupported_params",
)


def in_place(overwrite_a, dtyp, ndim, order, **_):
    if overwrite_a and dtyp is not int and ndim == 2 and order == "F":
        return "it requires that the input is destroyed"


LEFT_OUT = {"TestSVD_GESDD.test_overwrite": in_place}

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
    for name, test in named(test_pca, "test_").items()
    if name not in FOR_SPARSE_INPUT + NEED_OTHER_ARRAY_LIBRARIES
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
def unless_left_out(request):
    leave_out(request, LEFT_OUT)

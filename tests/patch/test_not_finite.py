"""NaN and Inf give under `patch` what they give without it."""

from functools import partial

import numpy as np
import pytest
import scipy.linalg
from borrowing import needs
from matrices import gaussian

import pysvd

USES = {
    "svd": lambda a: np.linalg.svd(a).S,
    "svdvals": np.linalg.svdvals,
    "hermitian values": partial(np.linalg.svd, compute_uv=False, hermitian=True),
    "hermitian pinv": partial(np.linalg.pinv, hermitian=True),
    "norm": partial(np.linalg.norm, ord=2, axis=(-2, -1)),
    "pinv": np.linalg.pinv,
    "matrix_rank": np.linalg.matrix_rank,
    **{f"cond {p}": partial(np.linalg.cond, p=p) for p in (None, -2, "nuc")},
}


def assert_same_outcome(use, a):
    def outcome():
        try:
            return use(a.copy())
        except (ValueError, RuntimeWarning) as error:
            return type(error)

    expected = outcome()
    with pysvd.patch():
        actual = outcome()
    if isinstance(expected, type) or isinstance(actual, type):
        assert actual is expected
    else:
        np.testing.assert_allclose(actual, expected, rtol=1e-3, strict=True)


@pytest.fixture(params=[np.nan, np.inf, -np.inf])
def spoilt(request, rng, dtype):
    """Makes a matrix with one bad entry. Beyond order 2, LAPACK might never return from it."""

    def make(shape, place=-4):
        a = gaussian(rng, shape, dtype)
        a.flat[place] = request.param
        return a

    return make


@pytest.mark.parametrize("name", USES)
def test_numpy(name, spoilt):
    for shape, place in [((1, 1), 0), ((2, 2), 0), ((2, 2), 1), ((3, 2, 2), 4)]:
        assert_same_outcome(USES[name], spoilt(shape, place))


@pytest.mark.parametrize("driver", ["gesdd", "gesvd"])
@pytest.mark.parametrize("check_finite", [True, False])
@pytest.mark.parametrize("shape", [(2, 2), (3, 2, 2)])
def test_scipy(driver, check_finite, shape, spoilt):
    if len(shape) > 2:
        needs(scipy, "1.16.0", "batches")
    svd = partial(scipy.linalg.svd, check_finite=check_finite, lapack_driver=driver)
    assert_same_outcome(lambda a: svd(a)[1], spoilt(shape))
    assert_same_outcome(partial(svd, compute_uv=False), spoilt(shape))
    assert_same_outcome(partial(scipy.linalg.svdvals, check_finite=check_finite), spoilt(shape))


def test_gesvd_does_not_converge_on_nan():
    svd = partial(scipy.linalg.svd, check_finite=False, lapack_driver="gesvd")
    assert_same_outcome(svd, np.full((4, 3), np.nan))


def test_an_infinite_part_outweighs_nan():
    assert_same_outcome(np.linalg.svdvals, np.diag([1, complex(np.nan, np.inf)]))


def test_a_batch_that_may_be_overwritten_keeps_its_good_matrices(rng):
    a = gaussian(rng, (3, 40, 40))
    a[2, 0, 0] = np.inf
    expected = [*pysvd.svdvals(a[:2]), np.full(40, np.nan)]
    with pysvd.patch():
        s = scipy.linalg.svd(a, overwrite_a=True, check_finite=False)[1]
    np.testing.assert_allclose(s, expected, rtol=1e-10)


def test_a_matrix_on_which_lapack_hangs():
    a = np.ones((3, 3))
    a[0, 0] = np.inf
    with pysvd.patch():
        assert np.isnan(scipy.linalg.svd(a, check_finite=False)[1]).all()

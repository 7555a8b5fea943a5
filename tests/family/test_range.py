"""The family on matrices whose norm overflows, or whose entries are subnormal."""

import numpy as np
import pytest
import scipy.linalg
from matrices import gaussian, unitary

import pysvd

SIGNS = scipy.linalg.hadamard(8)
FULL = SIGNS[:, :3] * [4, 3, 4]
DEFICIENT = FULL[:, [0, 1, 1, 2]]


@pytest.fixture(params=["huge", "subnormal"])
def scale(request, dtype):
    """A power of two by which the entries of these matrices stay exact."""
    info = np.finfo(dtype)
    return 2.0 ** (info.maxexp - 3 if request.param == "huge" else info.minexp - 3)


def typed(a, dtype):
    return (a * (1j if np.dtype(dtype).kind == "c" else 1)).astype(dtype)


def assert_close(actual, expected):
    tolerance = 200 * np.finfo(actual.dtype).eps * abs(expected).max()
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)


@pytest.mark.parametrize("a", [FULL, DEFICIENT, DEFICIENT.T], ids=["full", "tall", "wide"])
class TestScaled:
    def test_rank_and_spaces(self, a, dtype, scale):
        big = typed(a * scale, dtype)
        assert pysvd.matrix_rank(big) == pysvd.orth(big).shape[1] == 3
        assert pysvd.null_space(big).shape[1] == a.shape[1] - 3

    def test_pinv(self, a, dtype, scale):
        inverse, rank = pysvd.pinv(typed(a * scale, dtype), return_rank=True)
        assert rank == 3
        wide = np.result_type(dtype, float)
        expected = scipy.linalg.pinv(typed(a, wide))
        tolerance = 300 * np.finfo(dtype).eps  # The inverse of the huge one is subnormal.
        np.testing.assert_allclose(inverse.astype(wide) * scale, expected, rtol=0, atol=tolerance)

    def test_polar(self, a, dtype, scale):
        side = "left" if len(a) == 8 else "right"  # That on which p does not overflow.
        p = pysvd.polar(typed(a * scale, dtype), side)[1]
        assert_close(p, scipy.linalg.polar(typed(a, complex), side)[1] * scale)

    @pytest.mark.parametrize("equilibrate", [False, True])
    def test_lstsq(self, a, dtype, scale, equilibrate):
        options = {"cond": 1e-5, "equilibrate": equilibrate}
        x, _, rank, _ = pysvd.lstsq(*(typed(y * scale, dtype) for y in (a, a[:, 0])), **options)
        assert rank == 3
        assert_close(x, np.linalg.pinv(a) @ a[:, 0])


@pytest.mark.parametrize("p", [None, "fro", 1, np.inf])
def test_cond(p, dtype, scale):
    a = SIGNS * np.tile([4, 3], 4)
    assert pysvd.cond(typed(a * scale, dtype), p) == pytest.approx(np.linalg.cond(a, p), rel=1e-5)


def test_each_matrix_of_a_batch_has_its_own_scale():
    batch = FULL * np.array([2.0**1021, 1, 2.0**-1070])[:, None, None]
    assert pysvd.matrix_rank(batch).tolist() == [3, 3, 3]
    assert pysvd.cond(batch) == pytest.approx([4 / 3] * 3)


def test_an_absolute_tolerance_is_in_the_callers_units():
    a = np.diag([2.0**-1000, 2.0**-1010])
    assert pysvd.pinv(a, atol=2.0**-1005, return_rank=True)[1] == 1


def test_a_result_that_overflows_is_inf_and_never_nan():
    a = np.diag([1, 1e-320, 0])
    with pytest.warns(RuntimeWarning, match="overflow"):
        np.testing.assert_array_equal(pysvd.pinv(a, rtol=0), np.diag([1, np.inf, 0]))
    np.testing.assert_array_equal(pysvd.lstsq(a, np.ones(3), cond=0)[0], [1, np.inf, 0])


def test_a_subnormal_value_beside_a_normal_one(dtype):
    info = np.finfo(dtype)
    a = np.diag([1, info.smallest_normal / 128]).astype(dtype)
    with pytest.warns(RuntimeWarning, match="overflow"):
        np.testing.assert_array_equal(pysvd.pinv(a, rtol=0), np.diag([1, np.inf]))
    assert pysvd.cond(a) == pysvd.cond(a, "fro") == pysvd.cond(a, 1) == np.inf
    assert pysvd.matrix_rank(a, 0) == pysvd.matrix_rank(a, equilibrate=True) == 2
    assert pysvd.orth(a, 0).shape == (2, 2)
    for unitary_factor in (
        pysvd.polar(a)[0],
        pysvd.orthogonal_procrustes(np.eye(2, dtype=dtype), a, reflection=False)[0],
    ):
        assert_close(unitary_factor, np.eye(2))


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_procrustes(size, rng):
    a, q = gaussian(rng, (6, 3)) * size, unitary(rng, 3, 3)
    np.testing.assert_allclose(pysvd.orthogonal_procrustes(a, a @ q)[0], q, atol=1e-14)

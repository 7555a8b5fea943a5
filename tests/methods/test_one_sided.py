"""One-sided Jacobi, and the examples in "Computing the Singular Value Decomposition"."""

import numpy as np
import pytest
import scipy.linalg
from checks import EPS, assert_svd, exact_values, relative_error
from matrices import gaussian, kahan, scaled_gaussian, with_values

from pysvd import bidiagonal_svd, bidiagonalize, jacobi_svd, svd
from pysvd._tables.methods import DRIVERS

both_forms = pytest.mark.parametrize("precondition", [False, True])

ROSSER = [
    [611, 196, -192, 407, -8, -52, -49, 29],
    [196, 899, 113, -192, -71, -43, -8, -44],
    [-192, 113, 899, 196, 61, 49, 8, 52],
    [407, -192, 196, 611, 8, 44, 59, -23],
    [-8, -71, 61, 8, 411, -599, 208, 208],
    [-52, -43, 49, 44, -599, 411, 208, 208],
    [-49, -8, 8, 59, 208, 208, 99, -911],
    [29, -44, 52, -23, 208, 208, -911, 99],
]
GALLERY_5 = [
    [-9, 11, -21, 63, -252],
    [70, -69, 141, -421, 1684],
    [-575, 575, -1149, 3451, -13801],
    [3891, -3891, 7782, -23345, 93365],
    [1024, -1024, 2048, -6144, 24572],
]


@pytest.mark.parametrize("driver", DRIVERS)
class TestTheChaptersMatrices:
    def values(self, a, driver):
        a = np.array(a, float)
        result = svd(a, lapack_driver=driver)
        assert_svd(a, result, full=True)
        return result.S

    def test_example_1_keeps_what_the_normal_equations_lose(self, driver):
        a = [[3.0556, 3.0550], [3.0550, 3.0556]]
        assert self.values(a, driver) == pytest.approx([6.1106, 0.0006], rel=1e-11)

    def test_example_2_hanowa(self, driver):
        steps = np.arange(1.0, 251)
        a = np.block([[-np.eye(250), -np.diag(steps)], [np.diag(steps), -np.eye(250)]])
        assert self.values(a, driver) == pytest.approx(
            np.repeat(np.hypot(1, steps[::-1]), 2), 1e-13
        )

    def test_example_2_small_values(self, driver, rng):
        values = np.r_[np.linspace(5, 1, 15), 1e-12, 1e-13, 1e-14, 1e-15, 0.5e-15]
        s = self.values(with_values(rng, (20, 20), values), driver)
        assert np.abs(s - values).max() <= 100 * EPS

    def test_example_4_gallery_5_has_rank_4(self, driver):
        s = self.values(GALLERY_5, driver)
        assert s[:4] == pytest.approx(exact_values(np.array(GALLERY_5, float))[:4], rel=1e-10)
        assert s[4] < 5 * np.spacing(s[0]) < s[3]

    def test_lauchli(self, driver):
        s = self.values([[1, 1], [1e-6, 0], [0, 1e-6]], driver)
        assert s == pytest.approx([np.sqrt(2 + 1e-12), 1e-6], rel=1e-9)

    def test_rosser(self, driver):
        large, root = 10 * np.sqrt(10405), 100 * np.sqrt(26)
        exact = [large, large, 1020, 510 + root, 1000, 1000, 510 - root, 0]
        assert np.abs(self.values(ROSSER, driver) - exact).max() <= 20 * EPS * large

    def test_wilkinson(self, driver):
        a = np.diag(np.abs(np.arange(-10.0, 11))) + np.eye(21, k=1) + np.eye(21, k=-1)
        exact = np.sort(np.abs(np.linalg.eigvalsh(a)))[::-1]
        # QR iteration may take the two largest values, which are 322 eps apart, for equal.
        peer = np.abs(scipy.linalg.svd(a)[1] - exact).max()
        assert np.abs(self.values(a, driver) - exact).max() <= max(200 * EPS, 1.5 * peer)


@pytest.mark.parametrize("driver", ["auto", "gesvd", "gejsv", "kogbetliantz"])
def test_the_smallest_value_of_kahans_matrix_to_five_digits(driver):
    # The reference is the reciprocal norm of the inverse, whose entries are sums of one sign.
    a = kahan(90)
    exact = 1 / np.linalg.norm(scipy.linalg.solve_triangular(a, np.eye(90)), 2)
    assert exact == pytest.approx(3.9606e-15, rel=1e-4)
    assert svd(a, lapack_driver=driver).S[-1] == pytest.approx(exact, rel=1e-5, abs=0)


def test_the_zero_shift_algorithm_of_section_4():
    a = np.array([[1.0, 2, -1], [3, 0, 4], [-1, 5, 6]])
    _, d, e, _ = bidiagonalize(a)
    s = bidiagonal_svd(d, e, shift="zero", direction="down", tol=EPS).S
    assert relative_error(s, exact_values(a)) <= 30 * EPS


@both_forms
def test_column_norms_may_span_the_whole_range(precondition, dtype, every_kernel, rng):
    reach = 0.97 * np.log10(np.finfo(dtype).max)
    a = gaussian(rng, (9, 6), np.result_type(dtype, float))
    a = (a * rng.permutation(np.logspace(-reach, reach, 6))).astype(dtype)
    result = jacobi_svd(a, precondition=precondition)
    assert_svd(a, result)
    assert relative_error(result.S, exact_values(a, 650)) <= 50 * np.finfo(dtype).eps


@both_forms
@pytest.mark.parametrize("n", [2, 7, 30, 130])
def test_deficient_rank_converges_with_a_unitary_u(precondition, n, dtype, rng):
    few_rows = gaussian(rng, (n, n), dtype) * (np.arange(n) % 3 == 0)[:, None]
    twins = np.repeat(gaussian(rng, (n, n), dtype), 2, axis=0)[:n]
    for a, rank in [(np.ones((n, n), dtype), 1), (few_rows, (n + 2) // 3), (twins, (n + 1) // 2)]:
        result = jacobi_svd(a, precondition=precondition)
        assert_svd(a, result)
        assert np.count_nonzero(n * np.finfo(dtype).eps * result.S[0] < result.S) == rank
        assert result.info.sweeps <= 30


def test_no_small_value_is_set_to_zero(any_tuning, rng):
    a = scaled_gaussian(rng, (8, 8), "both", 140)
    assert relative_error(jacobi_svd(a).S, exact_values(a, 400)) <= 1e-12


def test_the_trace_shows_quadratic_convergence(rng):
    info = jacobi_svd(gaussian(rng, (60, 40)), precondition=False, trace=True).info
    assert (info.driver, len(info.history)) == ("gesvj", info.sweeps)
    assert sum(sweep.rotations for sweep in info.history) == info.rotations
    assert info.history[0].rotations == 40 * 39 // 2
    cosines = [sweep.largest_cosine for sweep in info.history if sweep.largest_cosine < 0.01]
    assert cosines[1] <= 100 * cosines[0] ** 2


def test_a_loose_tolerance_saves_sweeps_and_is_met(rng):
    a = gaussian(rng, (60, 40))
    tight, loose = (jacobi_svd(a, precondition=False, tol=tol) for tol in (None, 1e-3))
    assert loose.info.sweeps < tight.info.sweeps
    assert 1e-6 < np.abs(loose.U.T @ loose.U - np.eye(40)).max() <= 3e-3


@both_forms
def test_running_out_of_sweeps_says_how_far_it_got(precondition, rng):
    with pytest.raises(
        np.linalg.LinAlgError, match=r"after 2 sweeps of ge.*cosines of up to 0\.\d"
    ):
        jacobi_svd(gaussian(rng, (15, 15)), precondition=precondition, max_sweeps=2)


def test_long_columns_of_equal_entries_get_accurate_norms(dtype, rng):
    a = np.repeat(gaussian(rng, (8, 8), dtype), 500, axis=0)
    u = jacobi_svd(a, precondition=False).U.astype(complex)
    lengths = np.linalg.norm(np.ascontiguousarray(u.T), axis=1)
    assert abs(lengths - 1).max() <= 8 * np.finfo(dtype).eps

"""The default call gets small singular values right, and stays fast where nothing is at risk."""

import math

import numpy as np
import pytest
from checks import EPS, assert_svd, exact_values, orthogonality, relative_error
from matrices import gaussian, scaled_gaussian, with_values
from public_data import each_file, read_dense, reference_values

from pysvd import svd, svdvals


def assert_default_within(a, reference, allowed):
    result = svd(a, full_matrices=False)
    assert_svd(a, result)
    assert relative_error(result.S, reference) <= allowed
    assert relative_error(svdvals(a), reference) <= allowed


@each_file("dense/*.mtx")
def test_public_matrices_in_any_order(path, rng):
    a = read_dense(path)
    shuffled = [a[rng.permutation(len(a))][:, rng.permutation(len(a))] for _ in range(2)]
    for b in (a, *shuffled):
        for c in (b, b.T):
            assert_default_within(c, reference_values(path), 1e-13)


@each_file("dense/*.mtx")
def test_pivoted_qr_helps_bidiagonal_qr(path):
    s = svdvals(read_dense(path), lapack_driver="gesvdq")
    assert relative_error(s, reference_values(path)) <= 1e-7


@pytest.mark.parametrize("kind", ["rows", "columns", "both", "heavy rows"])
@pytest.mark.parametrize("shape", [(4, 4), (12, 12), (30, 7), (6, 15)])
def test_scaled_gaussians(kind, shape, dtype, any_tuning, rng):
    single = np.finfo(dtype).bits == 32
    for share in (1, 0.3, 0.1):
        a = scaled_gaussian(rng, shape, kind, share * (10 if single else 25), dtype)
        assert_default_within(a, exact_values(a, 80), 1e-4 if single else 1e-12)


@pytest.mark.parametrize("kind", ["rows", "columns", "both"])
@pytest.mark.parametrize("decades", [6, 14, 25])
def test_the_fast_start_costs_no_accuracy(kind, decades, rng):
    a = scaled_gaussian(rng, (150, 140), kind, decades)
    reference = svdvals(a, lapack_driver="kogbetliantz")
    result = svd(a, lapack_driver="gejsv")
    assert result.info.sweeps <= 3
    assert relative_error(result.S, reference) <= 1e-12
    assert_default_within(a, reference, 1e-12)
    assert svd(a).info.driver == "gesvdq"


@pytest.mark.parametrize("shape", [(5, 5), (9, 4), (4, 9)])
@pytest.mark.parametrize("kind", ["rows", "columns", "both"])
def test_scales_that_span_the_whole_range(shape, kind, dtype, any_tuning, rng):
    reach = 0.9 * np.log10(np.finfo(dtype).max) / (2 if kind == "both" else 1)
    rows, columns = (rng.permutation(np.logspace(-reach, reach, length)) for length in shape)
    a = gaussian(rng, shape, np.result_type(dtype, float))
    a = a * (1 if kind == "columns" else rows[:, None]) * (1 if kind == "rows" else columns)
    a = a.astype(dtype)
    assert_default_within(a, exact_values(a, 650), 1000 * np.finfo(dtype).eps)


def test_a_companion_matrix():
    a = np.eye(26, k=-1)
    a[0] = [-float(math.perm(26, k)) for k in range(1, 27)]
    reference = exact_values(a)
    assert reference[[0, 1, -2, -1]] == pytest.approx([6.089e26, 1, 1, 0.66233], rel=1e-4)
    assert_default_within(a, reference, 20 * EPS)


def test_graded_columns_and_a_wide_diagonal(rng):
    a = rng.uniform(-1, 1, (6, 6)) * np.logspace(-40, 0, 6)
    assert_default_within(a, exact_values(a), 50 * EPS)
    for b in (np.diag([1e300, 1, 1e-300]), np.diag([1e300, 1, 1e-300])[[2, 0, 1]]):
        assert_default_within(b, np.array([1e300, 1, 1e-300]), EPS)


FAST = {"gesdd", "gesvd", "dqds"}


@pytest.mark.parametrize("shape", [(3, 3), (40, 40), (300, 300), (20_000, 2), (5000, 30), (3, 900)])
@pytest.mark.parametrize("compute_uv", [True, "right"])
def test_gaussian_matrices_stay_on_the_fast_path(shape, compute_uv, dtype, rng):
    for _ in range(5):
        assert svd(gaussian(rng, shape, dtype), False, compute_uv).info.driver in FAST


def test_uneven_scaling_or_ill_conditioning_alone_stays_on_the_fast_path(rng):
    light_rows = gaussian(rng, (200, 10)) * np.repeat([1, 1e-30], 100)[:, None]
    uneven_columns = gaussian(rng, (200, 10)) * np.logspace(0, 2.5, 10)
    ill_conditioned = with_values(rng, (60, 60), np.r_[np.ones(30), np.logspace(0, -15, 30)])
    for a in (light_rows, uneven_columns, ill_conditioned):
        assert svd(a).info.driver in FAST


@pytest.mark.parametrize("n", [3, 4, 9, 40])
def test_the_choice_is_made_for_each_matrix_of_a_batch(n, any_tuning, rng):
    graded = scaled_gaussian(rng, (n, n), "both", 25)
    batch = gaussian(rng, (37, n, n))
    batch[5] = graded
    result = svd(batch)
    accurate = svd(graded).info.driver
    assert accurate in ("gejsv", "gesvdq")
    assert accurate in result.info.driver.split("+")
    assert result.info.driver != accurate
    # Two orders of the same sums agree only as far as each is right.
    exact = svdvals(graded, refine=True)
    for s in (result.S[5], svdvals(batch)[5], svdvals(graded)):
        assert relative_error(s, exact) <= 1e-12


@pytest.mark.parametrize("driver", ["auto", "gesdd", "gesvj", "kogbetliantz"])
def test_millions_of_rows_in_single_precision(driver, rng):
    a = rng.random((2_000_000, 3), np.float32) * np.float32([1, 1e3, 1e6])
    u, s, _ = svd(a, full_matrices=False, lapack_driver=driver)
    assert relative_error(s[:1], svdvals(a.astype(float))[:1]) <= 5e-6
    assert driver == "gesdd" or relative_error(s, svdvals(a.astype(float))) <= 2e-5
    assert orthogonality(u) <= 5e-5

"""Divide and conquer and dqds, and their falling back to QR iteration."""

import numpy as np
import pytest
from checks import EPS, assert_svd, limit, orthogonality, relative_error
from matrices import bidiagonal, demmel_kahan_classes, gaussian, hard_bidiagonals
from public_data import each_file, read_bidiagonal, reference_values

from pysvd import bidiagonal_svd, svd, svdvals
from pysvd._bridge.calls import tuned

# With a tolerance given, the values are the method's own: nothing checks and refines them.
RAW = {"tol": EPS / 2}


def raw_dqds(d, e, **options):
    return bidiagonal_svd(d, e, method="dqds", compute_uv=False, **RAW, **options)


def assert_divide_and_conquer(d, e):
    result = bidiagonal_svd(d, e, method="divide_conquer", **RAW)
    assert result.info.driver == "gesdd"
    assert_svd(bidiagonal(d, e), result)


@each_file("bidiagonal/*.dat")
def test_public_bidiagonals(path, any_tuning):
    d, e = read_bidiagonal(path)
    assert_divide_and_conquer(d, e)
    assert_svd(bidiagonal(d, e), svd(bidiagonal(d, e), lapack_driver="gesdd"))
    assert relative_error(raw_dqds(d, e).S, reference_values(path)) <= max(50, d.size) * EPS


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_hundreds_of_bidiagonals_with_clusters_or_scattered_entries(dtype):
    for seed in range(200):
        for d, e in hard_bidiagonals(seed, 100, dtype):
            assert_divide_and_conquer(d, e)
            exact = bidiagonal_svd(d, e, method="bisection", compute_uv=False).S
            normal = exact > np.finfo(dtype).tiny * 2**40
            assert (
                relative_error(raw_dqds(d, e).S[normal], exact[normal]) <= 100 * np.finfo(dtype).eps
            )


@pytest.mark.parametrize("glue", [1e-3, 1e-8, 1e-15])
def test_glued_copies_of_one_matrix(glue, every_kernel):
    d, e = np.tile(np.abs(np.arange(-5.0, 6)) + 1, 12), np.tile(np.r_[np.ones(10), glue], 12)[:-1]
    assert_divide_and_conquer(d, e)
    assert relative_error(raw_dqds(d, e).S, bidiagonal_svd(d, e).S) <= 50 * EPS


@pytest.mark.parametrize("number", range(1, 13))
def test_the_classes_of_demmel_and_kahan(number, any_tuning, rng):
    for d, e in demmel_kahan_classes(rng)[number]:
        assert_divide_and_conquer(d, e)
        assert relative_error(raw_dqds(d, e).S, bidiagonal_svd(d, e).S) <= 50 * EPS


def test_qr_iteration_takes_over_when_the_secular_equation_is_not_solved(any_tuning, rng):
    a = gaussian(rng, (90, 80))
    with tuned(secular_steps=1):
        result = svd(a)
    assert result.info.driver == "gesvd"
    assert_svd(a, result, full=True)


def test_dqds_is_the_default_for_values_and_needs_few_sweeps(rng):
    info = bidiagonal_svd(gaussian(rng, 300), gaussian(rng, 299), compute_uv=False).info
    assert info.driver == "dqds"
    assert info.sweeps < 6 * 300


def test_qr_iteration_takes_over_where_squares_would_leave_the_range():
    result = raw_dqds([1e150, 1, 1e-170], [1e150, 1])
    assert result.info.driver == "gesvd"
    assert result.S[-1] == pytest.approx(1e-170 / 3**0.5, rel=1e-14, abs=0)
    assert raw_dqds([1e290, 2e290, 3e290], [1e290, 1e290]).info.driver == "dqds"


def test_dqds_is_traced_and_limited_as_qr_is(rng):
    d, e = gaussian(rng, 20), gaussian(rng, 19)
    info = raw_dqds(d, e, trace=True).info
    assert len(info.history) == info.sweeps
    assert 0 < info.history[0].shift <= bidiagonal_svd(d, e).S[-1]
    with pytest.raises(np.linalg.LinAlgError, match="after 2 sweeps of dqds"):
        raw_dqds(d, e, max_sweeps=2)


@pytest.mark.parametrize("driver", ["auto", "gesdd"])
def test_a_subset_inside_a_cluster_has_orthogonal_vectors(driver, any_tuning):
    for seed in range(20):
        b = bidiagonal(*hard_bidiagonals(seed, 40, np.float64)[0])
        u, s, vh = svd(b, lapack_driver=driver, subset_by_index=(3, 11))
        assert max(orthogonality(u), orthogonality(vh.T), np.abs(b @ vh.T - u * s).max()) <= limit(
            b
        )
    assert svdvals(bidiagonal([1, 0, 3, 4], [1, 1, 1]), subset_by_index=(3, 3)).tolist() == [0]


def test_multisection_through_a_zero_pivot_on_a_zero_diagonal(rng):
    # The first row gives the value 1/2 exactly, and a search that hits it meets 0 / 0.
    for _ in range(200):
        a = bidiagonal(rng.random(60), rng.random(59))
        a[0, :2], a[1, 1] = (0, 0.5), 0
        a[-3, -1] = 0.3  # The values of a bidiagonal as given would be checked, and put right.
        s = svdvals(a, lapack_driver="gesdd")
        assert abs(s - np.linalg.svd(a, compute_uv=False)).max() <= 1e-14

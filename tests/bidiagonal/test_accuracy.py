"""Every singular value of a bidiagonal is right to high relative accuracy."""

import mpmath
import numpy as np
import pytest
from checks import EPS, assert_svd, exact_values, relative_error
from matrices import bidiagonal, demmel_kahan_classes, gaussian
from public_data import each_file, read_bidiagonal, reference_values

from pysvd import bidiagonal_svd, svd, svdvals

PAPER_TOL = 50 * EPS


def allowed(n, dtype=np.float64):
    return max(50, n) * np.finfo(dtype).eps


def assert_accurate(d, e, reference):
    for lower in (False, True):
        b = bidiagonal(d, e, lower)
        for result in (svd(b), svd(b, lapack_driver="gesvd"), bidiagonal_svd(d, e, lower=lower)):
            assert_svd(b, result)
            assert relative_error(result.S, reference) <= allowed(len(d), b.dtype)
        assert relative_error(svdvals(b), reference) <= allowed(len(d), b.dtype)


def bisected(d, e):
    return bidiagonal_svd(d, e, method="bisection", compute_uv=False).S


@each_file("bidiagonal/*.dat")
def test_public_bidiagonals(path):
    d, e = read_bidiagonal(path)
    assert_accurate(d, e, reference_values(path))
    assert relative_error(bisected(d, e), reference_values(path)) <= 10 * EPS


@pytest.mark.parametrize("number", range(1, 13))
def test_the_papers_classes_against_bisection(number, rng):
    for d, e in demmel_kahan_classes(rng)[number]:
        assert_accurate(d, e, bisected(d, e))


@pytest.mark.parametrize("compute_uv", [False, True])
@pytest.mark.parametrize("number", range(1, 13))
def test_qr_iteration_is_accurate_without_the_check_by_counts(number, compute_uv, rng):
    # With such a tolerance, nothing refines the values. The paper's worst error is 3e-14.
    for d, e in demmel_kahan_classes(rng)[number]:
        s = bidiagonal_svd(d, e, method="qr", tol=PAPER_TOL, compute_uv=compute_uv).S
        assert relative_error(s, bisected(d, e)) <= 3e-14


@pytest.mark.parametrize("eta", [1e-17, 1e-30, 1e-90])
def test_the_value_near_eta_cubed(eta):
    d, e = np.array([eta**2, 1, 1, eta**2]), np.array([1, eta, 1])
    reference = exact_values(bidiagonal(d, e), digits=400)
    assert 0.1 < reference[-1] / eta**3 < 10
    assert_accurate(d, e, reference)
    assert relative_error(bidiagonal_svd(d, e, tol=PAPER_TOL).S, reference) <= 10 * EPS


def test_scattered_entries_against_mpmath(dtype, rng):
    for n in (1, 2, 3, 7, 12):
        d, e = (gaussian(rng, k, dtype) * dtype(0.1) ** rng.integers(0, 4, k) for k in (n, n - 1))
        d, e = d.astype(dtype), e.astype(dtype)
        reference = exact_values(bidiagonal(d, e))
        assert_accurate(d, e, reference)
        assert relative_error(bisected(d, e), reference) <= 4 * np.finfo(dtype).eps


@pytest.mark.parametrize(
    ("d", "e"),
    [
        ([1e150, 1, 1e-170], [1e150, 1]),
        ([1e300, 1, 1e-300], [0, 0]),
        ([1e-300, 1e300], [1e300]),
        ([1e-300, 1e300, 1e-250, 1e200], [1e300, 1e-200, 1e100]),
        ([1e308, 5e-324], [0]),
        ([1e308, 1e308, 1e307], [5e307, 1e-300]),
        ([3e-305, 1e-305, 2e-305], [1e-305, 4e-305]),
        ([1e300] * 7, [1e-300] * 6),
        ([1e200] * 6, [1e290] * 5),
    ],
)
def test_entries_across_the_whole_range(d, e):
    d, e = np.array(d, float), np.array(e, float)
    assert_accurate(d, e, exact_values(bidiagonal(d, e), digits=700))


@pytest.mark.parametrize("zeros", [[0], [2], [4], [1, 3], [0, 1, 2, 3, 4]])
@pytest.mark.parametrize("tol", [None, PAPER_TOL])
def test_zeros_on_the_diagonal_give_one_exact_zero(zeros, tol):
    d, e = np.arange(1.0, 6), np.arange(2.0, 6)
    d[zeros] = 0
    result = bidiagonal_svd(d, e, tol=tol)
    assert_svd(bidiagonal(d, e), result)
    assert result.S[-1] == 0
    assert relative_error(result.S[:-1], exact_values(bidiagonal(d, e))[:-1]) <= 10 * EPS


@pytest.mark.parametrize("shape", [(9, 6), (6, 9), (7, 6), (6, 7)])
@pytest.mark.parametrize("lower", [False, True])
def test_rectangular_bidiagonals_keep_their_small_values(shape, lower, dtype, rng):
    a = gaussian(rng, shape) * 10.0 ** rng.integers(-4, 1, shape) * np.exp(1j * rng.random(shape))
    a = (a if np.dtype(dtype).kind == "c" else a.real).astype(dtype)
    a = np.tril(np.triu(a, -1)) if lower else np.triu(np.tril(a, 1))
    result = svd(a)
    assert_svd(a, result, full=True)
    assert relative_error(result.S, exact_values(a)) <= allowed(6, dtype)


def test_two_by_two_vectors_are_accurate_in_every_entry(rng):
    cases = (rng.random((300, 3)) - 0.5) * 10.0 ** rng.integers(-30, 30, (300, 3))
    close = [(1, 1e-9, 1), (1, 1e-13, 1 + 4 * EPS), (-3, 1e-12, 3), (1e-5, 1, -1e-5)]
    for f, g, h in [*cases, *close]:
        if abs(g) <= PAPER_TOL * max(abs(f), abs(h)):
            continue  # The convergence criteria may drop such an entry.
        u, s, vh = bidiagonal_svd([f, h], [g], tol=PAPER_TOL)
        with mpmath.workdps(200):
            exact = mpmath.svd_r(mpmath.matrix([[f, g], [0, h]]))
        for ours, theirs in zip((u, s, vh), exact, strict=True):
            theirs = np.abs(np.array(theirs.tolist(), float)).reshape(ours.shape)
            assert relative_error(np.abs(ours), theirs) <= 8 * EPS


def test_a_tolerance_is_met_where_rotations_underflow():
    d, e = np.array([1e200, 1e-200, 1e200]), np.array([1e200, 1e200])
    exact = exact_values(bidiagonal(d, e), digits=500)
    assert relative_error(bidiagonal_svd(d, e, tol=1e-10).S, exact) <= 1e-10


def test_a_value_is_returned_only_if_it_lies_in_the_range_once_rounded():
    a, between = np.float32([[1, 1], [0, 1]]), 1.6180339897
    assert svdvals(a, subset_by_value=(1, between)).size == 0
    assert float(svdvals(a, subset_by_value=(between, 1e300))[0]) > between


def test_repeated_rotations_do_not_lengthen_the_vectors():
    d, e = np.full(300, 7, np.float32), np.full(299, 1.75, np.float32)
    u, _, vh = bidiagonal_svd(d, e, method="qr")
    for x in (u.T, vh):
        assert abs(np.linalg.norm(x.astype(float), axis=1) - 1).max() <= 2 * np.finfo("f").eps

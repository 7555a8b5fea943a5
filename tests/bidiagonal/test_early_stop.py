"""QR iteration stops once it has the few values that are wanted (Demmel and Kahan, section 4)."""

import numpy as np
import pytest
from checks import EPS, limit, orthogonality, relative_error
from matrices import bidiagonal, demmel_kahan_classes, gaussian

from pysvd import bidiagonal_svd, svd
from pysvd._bridge.calls import tuned


def kinds(rng, n):
    grading = np.logspace(0, -12, n)
    return {
        "gaussian": (gaussian(rng, n), gaussian(rng, n - 1)),
        "well conditioned": (np.full(n, 2.0), np.ones(n - 1)),
        "localised": (rng.uniform(1, 2, n), rng.uniform(0, 1, n - 1)),
        "graded": (grading * rng.uniform(1, 2, n), grading[1:]),
        "a cluster": (np.ones(n), 1e-7 * rng.random(n - 1)),
    }


def assert_triplets(b, result, values):
    u, s, vh = result
    assert relative_error(s, values) <= 10 * np.finfo(b.dtype).eps
    assert max(orthogonality(u), orthogonality(vh.conj().T)) <= limit(b)
    scale = np.abs(b).max() or 1
    assert np.abs((b / scale) @ vh.conj().T - u * (s / scale)).max() <= limit(b)
    assert np.abs(u.conj().T @ (b / scale) - (s / scale)[:, None] * vh).max() <= limit(b)


def test_the_three_smallest_take_a_small_share_of_the_work(rng):
    for d, e in kinds(rng, 600).values():
        whole = bidiagonal_svd(d, e, method="qr")
        few = bidiagonal_svd(d, e, method="qr", subset_by_index=(-3, -1), trace=True)
        assert few.info.driver == "gesvd"
        assert len(few.info.history) == few.info.sweeps < whole.info.sweeps / 5
        assert_triplets(bidiagonal(d, e), few, whole.S[-3:])
        assert np.abs(few.U - whole.U[:, -3:]).max() <= 1e-6


@pytest.mark.parametrize("first", [0, 37, 75])
def test_any_few_in_every_precision(first, dtype, every_kernel, rng):
    for d, e in kinds(rng, 80).values():
        d, e = d.astype(dtype), (e * gaussian(rng, 79, dtype)).astype(dtype)
        values = bidiagonal_svd(d, e, method="bisection", compute_uv=False).S[first : first + 5]
        for lower in (False, True):
            few = bidiagonal_svd(d, e, lower=lower, subset_by_index=(first, first + 4))
            assert_triplets(bidiagonal(d, e, lower), few, values)


@pytest.mark.parametrize("number", range(1, 13))
def test_the_papers_classes(number, rng):
    with tuned(few_triplets=1):
        for d, e in demmel_kahan_classes(rng)[number][::3]:
            values = bidiagonal_svd(d, e).S
            for first, last in [(0, 0), (2, 4), (len(d) - 2, len(d) - 1)]:
                few = bidiagonal_svd(d, e, subset_by_index=(first, last))
                assert_triplets(bidiagonal(d, e), few, values[first : last + 1])


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
def test_a_subset_may_cut_through_equal_values_and_zeros(scale):
    d, e = scale * np.tile([1.0, 2, 0, 3], 12), scale * np.tile([1.0, 1, 1, 0], 12)[:-1]
    values = bidiagonal_svd(d, e).S
    for first in range(44):
        few = bidiagonal_svd(d, e, subset_by_index=(first, first + 4))
        assert_triplets(bidiagonal(d, e), few, values[first : first + 5])


def test_the_whole_iteration_takes_over_if_the_search_is_long_or_inexact(rng):
    d, e = np.arange(1.0, 401), np.ones(399)
    whole, few = bidiagonal_svd(d, e), bidiagonal_svd(d, e, subset_by_index=(0, 39))
    assert whole.info.rotations < few.info.rotations <= whole.info.rotations + 400 * 217
    assert_triplets(bidiagonal(d, e), few, whole.S[:40])

    d, e = kinds(rng, 64)["graded"]
    few = bidiagonal_svd(d, e, subset_by_index=(-3, -1), absolute=True, tol=1e-6)
    assert relative_error(few.S, bidiagonal_svd(d, e).S[-3:]) <= 10 * EPS
    assert orthogonality(few.U) <= 100 * EPS
    assert np.abs(bidiagonal(d, e) @ few.Vh.T).max() <= 1e-5


def test_the_limit_on_sweeps_holds(rng):
    with pytest.raises(np.linalg.LinAlgError, match="after 2 sweeps of gesvd"):
        bidiagonal_svd(np.ones(99), np.ones(98), subset_by_index=(-3, -1), max_sweeps=2)


def test_a_dense_matrix_stops_early_too(dtype, rng):
    a = gaussian(rng, (150, 120), dtype)
    whole = svd(a, lapack_driver="gesvd")
    few = svd(a, lapack_driver="gesvd", subset_by_value=(0, float(whole.S[-5:-3].mean())))
    assert few.info.sweeps < whole.info.sweeps / 5
    assert np.abs(a @ few.Vh.conj().T - few.U * whole.S[-4:]).max() <= limit(a) * whole.S[0]

"""Symmetry, repeats and spikes, which defeat a shortcut that is taken on an estimate."""

import math

import numpy as np
import pytest
import scipy.linalg
from checks import EPS, relative_error
from matrices import gaussian, unitary

import pysvd

SINGLE = np.finfo(np.float32).eps


def defect(q):
    q = q.astype(float)
    return abs(q.T @ q - np.eye(q.shape[1])).max()


@pytest.mark.parametrize("signs", ["largest", "lapack"])
def test_a_balanced_design_beside_another_group(signs):
    """Its null vector is orthogonal to a constant vector, and to one of alternating signs."""
    cells = np.tile([[1.0, 0, 1, 0], [0, 1, 1, 0], [1, 0, 0, 1], [0, 1, 0, 1]], (297, 1))
    a = scipy.linalg.block_diag(cells, np.ones((100, 1)))
    u, s, _ = pysvd.svd(a, False, signs=signs)
    assert defect(u) <= 100 * EPS
    np.testing.assert_allclose(s, np.sqrt([1188, 594, 594, 100, 0]), atol=10 * EPS * s[0])
    assert pysvd.matrix_rank(a) == pysvd.lstsq(a, a[:, 0])[2] == 4
    np.testing.assert_allclose(abs(pysvd.null_space(a).T), [[0.5, 0.5, 0.5, 0.5, 0]], atol=1e-14)


@pytest.mark.parametrize("signs", ["largest", "lapack"])
def test_one_correlated_pair_among_orthogonal_columns(signs, rng):
    a = np.tile(np.eye(256), (32, 1)) * gaussian(rng, (8192, 1))
    a[:, 7] = a[:, 5] * (1 + 6e-3 * gaussian(rng, 8192))
    assert defect(pysvd.svd(a.astype(np.float32), False, signs=signs).U) <= 50 * SINGLE


def test_decay_curves_with_a_spike():
    a = np.exp(-np.outer(np.linspace(0, 1000, 1500), np.linspace(0, 1, 40))).astype(np.float32)
    exact = scipy.linalg.svdvals(a.astype(float))
    s, bounds = pysvd.svdvals_with_bounds(a, refine=False)
    assert (abs(s - exact) <= np.minimum(bounds, 10 * SINGLE * exact[0])).all()


def test_decay_curves_that_span_the_range():
    """Their norms overflow unless they are scaled, and have a long tail of tiny terms."""
    a = np.exp(-np.outer(np.linspace(0, 700, 1200), np.linspace(0, 1, 4)))
    u = pysvd.svd(a, False).U
    # A product by the BLAS would have larger errors of its own.
    gram = np.array([[math.fsum(x * y) for x in u.T] for y in u.T])
    assert abs(gram - np.eye(4)).max() <= 30 * EPS


def test_an_indicator_beside_low_rank(rng):
    a = np.zeros((300_000, 24), np.float32)
    a[:, 1:] = gaussian(rng, (300_000, 2)) @ gaussian(rng, (2, 23))
    a[12_345, 0] = 1
    s = pysvd.svdvals(a)
    assert s[2] == pytest.approx(1, abs=1e-3)
    assert s[3] <= 5 * SINGLE * s[0]


def test_the_variance_of_faint_noise(rng):
    a = (300 + 1e-3 * gaussian(rng, (2000, 500))).astype(np.float32)
    exact = scipy.linalg.svdvals(a.astype(float))
    for s in (pysvd.svdvals(a), pysvd.svd(a, False).S):
        assert relative_error(s, exact) <= 0.03


def singular_matrices(rng, n):
    """Each with its rank."""
    weights = np.triu(rng.random((n, n)), 1)
    weights += weights.T
    basis = unitary(rng, n, 9)
    yield np.eye(n) - 1 / n, n - 1
    yield n * np.eye(n) - 1, n - 1
    yield np.diag(weights.sum(0)) - weights, n - 1
    yield basis @ basis.T, 9
    yield np.full((n, n), 1 / n), 1
    yield np.outer(rng.random(n), rng.random(n)), 1
    yield rng.random((n, 4)) @ rng.random((4, n)), 4


def test_our_zeros_pass_numpys_cutoff_no_more_often_than_its_own(serial, rng):
    cases = [case for n in range(70, 331, 26) for case in singular_matrices(rng, n)]

    def passing(values):
        return sum((s := values(a))[rank] > 1e-15 * s[0] for a, rank in cases)

    for values in (lambda a: np.linalg.svd(a).S, np.linalg.svdvals):
        theirs = passing(values)
        with pysvd.patch():
            assert passing(values) <= min(theirs, 2)


def test_numpys_pinv_of_a_centring_matrix_and_an_outer_product(serial, rng):
    for n in range(80, 200, 10):
        x, y = rng.random((2, n))
        with pysvd.patch():
            np.testing.assert_allclose(
                np.linalg.pinv(np.eye(n) - 1 / n), np.eye(n) - 1 / n, atol=1e-12
            )
            np.testing.assert_allclose(
                np.linalg.pinv(np.outer(x, y)), np.outer(y, x) / (x @ x) / (y @ y), atol=1e-14
            )


def test_fits_to_hilberts_matrix(rng):
    a, b = scipy.linalg.hilbert(40)[:20], gaussian(rng, 20)
    x, _, rank, _ = pysvd.lstsq(a, b, EPS)
    left = np.linalg.svd(a)[0][:, : rank - 2]
    assert np.linalg.norm(a @ x - b) <= 1.05 * np.linalg.norm(b - left @ (left.T @ b))
    a = scipy.linalg.hilbert(100)
    assert np.linalg.norm(pysvd.lstsq(a, a.sum(1), EPS)[0]) == pytest.approx(10, rel=0.02)


def test_the_left_vectors_of_a_long_pivoted_qr_have_unit_length(rng):
    """A reflector can be a spike and a long tail, whose terms a plain sum loses."""
    a = np.r_[np.eye(40), 1e-8 * np.sign(gaussian(rng, (200, 40)))] * np.logspace(0, -8, 40)
    result = pysvd.svd(a, False)
    assert result.info.route[0] == "pivoted qr"
    assert max(abs(math.fsum(x * x) - 1) for x in result.U.T) <= 8 * EPS

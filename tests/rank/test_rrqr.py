"""Rank-revealing QR, and the bounds of Hybrid III."""

import numpy as np
import pytest
import scipy.linalg
from checks import limit, orthogonality, residual
from matrices import awkward, gaussian, unitary, with_values
from utv_checks import norm, values_of

from pysvd import rrqr


def kahan(n, c=0.285):
    """The columns shrink a little, so that pivoting leaves them in place."""
    rows = np.sqrt(1 - c * c) ** np.arange(n)[:, None]
    return rows * (np.eye(n) - c * np.triu(np.ones((n, n)), 1)) * (1 - 1e-6) ** np.arange(n)


def assert_reveals(a, result):
    q, r, permutation, k = result
    m, n = a.shape
    assert (q.shape, r.shape) == ((m, min(m, n)), (min(m, n), n))
    assert q.dtype == r.dtype == a.dtype
    assert sorted(permutation) == list(range(n))
    assert np.array_equal(r, np.triu(r))
    assert orthogonality(q) <= limit(a)
    unit = np.abs(r).max() or 1
    assert residual(a[:, permutation], q, np.full(len(r), unit), r / unit) <= limit(a)
    s = np.r_[values_of(a), 0]
    noise = 10 * float(np.finfo(a.dtype).eps) * s[0]
    if k:
        assert values_of(r[:k, :k])[-1] >= s[k - 1] / np.sqrt(k * (n - k + 1)) - noise
    assert norm(r[k:, k:]) / np.sqrt((k + 1) * max(n - k, 1)) <= s[k] + noise


@pytest.mark.parametrize("shape", [(1, 1), (1, 5), (5, 1), (8, 8), (19, 11), (7, 16)])
def test_awkward_matrices_at_every_rank(shape, dtype, rng):
    for a in awkward(rng, shape, dtype).values():
        assert_reveals(a, rrqr(a))
        for k in range(min(shape) + 1):
            result = rrqr(a, k)
            assert result.rank == k
            assert_reveals(a, result)


def test_a_kahan_matrix_defeats_pivoting_but_not_the_exchanges():
    a = kahan(100)
    smallest = values_of(a)[-1]
    assert abs(scipy.linalg.qr(a, mode="r", pivoting=True)[0][-1, -1]) > 1e9 * smallest
    result = rrqr(a, tol=1e-6)
    assert result.rank == 99
    assert abs(result.R[-1, -1]) <= 10 * smallest
    assert_reveals(a, result)


def test_several_hidden_directions(dtype, any_tuning, rng):
    a = scipy.linalg.block_diag(kahan(30, 0.4), 0.9 * kahan(30, 0.4), 0.8 * kahan(30, 0.4))
    a = (unitary(rng, 100, 90, dtype) @ a).astype(dtype)
    result = rrqr(a, tol=1e-3)
    assert result.rank == 87
    assert_reveals(a, result)
    for k in (20, 86, 88, 89):
        assert_reveals(a, rrqr(a, k))


def test_an_inverse_that_overflows():
    a = (kahan(260, 0.5) * (1 - 1e-4) ** np.arange(260)).astype(np.float32)
    result = rrqr(a, 259)
    assert_reveals(a, result)
    assert abs(result.R[-1, -1]) < 1e-15 * a[-1, -1]


@pytest.mark.parametrize("shape", [(30, 20), (20, 30)])
def test_the_rank_counts_singular_values(shape, dtype, rng):
    a = gaussian(rng, shape, dtype)
    s = values_of(a)
    for k in (1, 10, 19):
        assert rrqr(a, tol=(s[k - 1] + s[k]) / 2).rank == k
    assert rrqr(a).rank == 20
    assert rrqr(with_values(rng, shape, [3, 2, 1], dtype)).rank == 3
    assert rrqr(np.zeros(shape, dtype)).rank == 0


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0)])
def test_empty_matrices(shape):
    q, r, permutation, rank = rrqr(np.zeros(shape))
    assert ((q @ r).shape, permutation.tolist(), rank) == (shape, list(range(shape[1])), 0)

"""`hermitian=True` is a hint that changes the speed, and not the meaning."""

import numpy as np
import pytest
import scipy.linalg
from checks import assert_sign_rule, assert_svd, limit, relative_error
from matrices import gaussian, unitary

from pysvd import svd, svdvals


def hermitian_family(rng, n, dtype):
    g, q = gaussian(rng, (n, n), dtype), unitary(rng, n, n, dtype)
    matrices = {
        "indefinite": g + g.conj().T,
        "definite": g @ g.conj().T,
        "negative": -g @ g.conj().T,
        "to rounding": q * np.linspace(-1, 2, n) @ q.conj().T,
        "pairs of opposite sign": q * np.resize([1, -1], n) @ q.conj().T,
        "singular": g[:, : n // 2] @ g[:, : n // 2].conj().T,
        "second difference": scipy.linalg.toeplitz(np.r_[2, -1, np.zeros(n - 2)]),
        "huge": (g + g.conj().T) * (np.finfo(dtype).max / (16 * n)),
        "tiny": (g + g.conj().T) * np.finfo(dtype).tiny * 64,
    }
    return {name: a.astype(dtype) for name, a in matrices.items()}


@pytest.mark.parametrize("n", [48, 67, 130])
def test_the_contract_holds(n, dtype, any_tuning, rng):
    for name, a in hermitian_family(rng, n, dtype).items():
        result, expected = svd(a, hermitian=True), svdvals(a)
        assert_svd(a, result)
        left, right = (svd(a, compute_uv=side, hermitian=True) for side in ("left", "right"))
        assert_sign_rule([*left.U.T, *right.Vh])
        for s in (result.S, left.S, right.S, svd(a, compute_uv=False, hermitian=True)):
            assert abs(s - expected).max() <= limit(a) / 10 * expected[0], name
            assert s[-1] > 0


def test_the_hint_is_used(dtype, rng):
    u, _, vh = svd(hermitian_family(rng, 60, dtype)["indefinite"], hermitian=True)
    assert abs(u**2 - vh.T.conj() ** 2).max() <= 4 * np.finfo(dtype).eps


def test_a_wrong_hint_does_no_harm(dtype, rng):
    a = hermitian_family(rng, 60, dtype)["indefinite"]
    a[3, 50] += 0.1
    for b in (a, a[:, :55], a + a.T):
        assert_svd(b, svd(b, False, hermitian=True))
    assert all(map(np.array_equal, svd(a, hermitian=True), svd(a)))


def test_small_values_of_a_scaled_matrix_stay_right(rng):
    scales = rng.permutation(np.logspace(0, -12, 60))
    a = hermitian_family(rng, 60, np.float64)["indefinite"] * np.outer(scales, scales)
    assert relative_error(svd(a, hermitian=True).S, svdvals(a, lapack_driver="gejsv")) <= 1e-12

"""Symmetry, repeats, spikes and floors of noise, with errors held to SciPy's on the same input."""

import dask
import dask.array as da
import numpy as np
import pytest
import scipy.linalg
from checks import precise
from matrices import with_values

import pysvd
from pysvd._dask import leading

pytestmark = pytest.mark.usefixtures("one_thread", "serial")


@pytest.fixture(autouse=True)
def narrow_blocks(monkeypatch):
    monkeypatch.setattr(leading, "_SPARE", 4)


def structured(rng, m, n):
    i, j = np.ogrid[:m, :n]
    periodic = rng.integers(-3, 4, 7)[(i + j) % 7] * 1.0
    return {
        "periodic": periodic,
        "periodic with a spike": np.where((i == m // 3) & (j == 5), 9999, periodic),
        "two sets of dummies": 1.0 * np.where(j < 4, i % 4 == j, i // 4 % (n - 4) == j - 4),
        "decay curves": np.exp(-1000 * i * j / (m * n)),
        "low rank beside an indicator": np.where(j, np.cos(i + j), i == m // 3),
        "equal blocks": np.kron(np.eye(2), rng.random((m // 2, n // 2))),
    }


def errors(a, u, s, vh):
    """Of the residuals, the orthogonality and the values, in eps."""
    eps, a, u, v = np.finfo(a.dtype).eps, precise(a), precise(u), precise(vh).conj().T
    exact = scipy.linalg.svdvals(a)
    residual = max(np.linalg.norm(r, axis=0).max() for r in (a @ v - u * s, a.conj().T @ u - v * s))
    skew = max(abs(q.conj().T @ q - np.eye(len(s))).max() for q in (u, v))
    return np.array([residual / exact[0], skew, abs(s - exact[: len(s)]).max() / exact[0]]) / eps


def assert_as_good_as_scipy(a, result, floor, name):
    ours, (u, s, vh) = dask.compute(*result), scipy.linalg.svd(a, full_matrices=False)
    k = len(ours[1])
    allowed = np.maximum(10 * errors(a, u[:, :k], s[:k], vh[:k]), floor)
    assert (errors(a, *ours) <= allowed).all(), name


def test_the_tree(dtype, rng):
    for name, a in structured(rng, 6000, 14).items():
        a = a.astype(dtype)
        assert_as_good_as_scipy(a, pysvd.svd(da.from_array(a, (3000, -1))), 100, name)


@pytest.mark.parametrize("dtype", "fD")
@pytest.mark.parametrize(("shape", "driver"), [((2000, 20), "qr_tree"), ((200, 130), "lanczos")])
def test_leading_triplets(shape, driver, dtype, rng):
    for name, a in structured(rng, *shape).items():
        a = a.astype(dtype)
        result = pysvd.truncated_svd(da.from_array(a, (shape[0] // 2, -1)), 3)
        assert result.info.driver == driver or name == "equal blocks"
        assert_as_good_as_scipy(a, result, 100, name)


@pytest.mark.parametrize("dtype", "fFd")
@pytest.mark.parametrize(("rank", "units"), [(1, 5), (2, 33), (2, 1000)])
def test_a_floor_of_noise_is_data(rank, units, dtype, rng):
    a = (300 + 100 * (rank - 1) * np.outer(rng.random(240), rng.random(160))).astype(dtype)
    a += units * np.spacing(a.real) * rng.standard_normal(a.shape)
    result = pysvd.truncated_svd(da.from_array(a, (120, 80)), 5)
    assert result.info.driver == "lanczos"
    np.testing.assert_allclose(result.S.compute(), pysvd.svdvals(a, refine=True)[:5], rtol=0.02)
    assert_as_good_as_scipy(a, result, 100, "")


@pytest.fixture
def false_convergence(monkeypatch):
    """Lanczos claims to be done after its first step."""
    honest = leading.block_lanczos

    def hasty(a, start, goal, patience):
        return honest(a, start, goal._replace(allowed=lambda s: 1e3 * s[:1]), patience)

    monkeypatch.setattr(leading, "block_lanczos", hasty)


@pytest.mark.usefixtures("false_convergence")
def test_a_result_that_fails_its_check_is_never_returned(monkeypatch, rng):
    a = with_values(rng, (150, 120), np.linspace(2, 1, 120))
    result = pysvd.truncated_svd(da.from_array(a, 70), 3)
    assert result.info.driver == "qr_tree"
    assert_as_good_as_scipy(a, result, 100, "")
    monkeypatch.setattr(leading, "_WIDENINGS", 0)
    with pytest.raises(np.linalg.LinAlgError, match="fail their check"):
        pysvd.truncated_svd(da.from_array(a, 70), 3)

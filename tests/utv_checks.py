"""What the tests assert of a ULV or URV decomposition, and the matrices of its paper."""

import numpy as np
import scipy.linalg
from checks import limit, orthogonality, precise, times_power_of_two
from matrices import with_values

import pysvd


def values_of(a):
    return np.linalg.svd(precise(a), compute_uv=False)


def norm(x):
    return values_of(np.atleast_2d(x))[0] if np.size(x) else 0.0


def blocks(f, kind):
    """L, F and G of T = [L 0; F G], or of its adjoint."""
    c, k = precise(f.T if kind is pysvd.ulv else f.T.conj().T), f.rank
    return c[:k, :k], c[k:, :k], c[k:, k:]


def utv_residual(a, f, scale=None):
    """The 2-norm of a - U T V^H, relative to that of a or to `scale`."""
    scale = scale or norm(a) or 1
    shift = -np.frexp(scale)[1]
    a, t = (times_power_of_two(precise(x), shift) for x in (a, f.T))
    return norm(a - precise(f.U) @ t @ precise(f.V).conj().T) / np.ldexp(scale, shift)


def assert_utv(a, f, kind, scale=None):
    m, n = a.shape
    assert (f.shape, f.U.shape, f.T.shape, f.V.shape) == ((m, n), (m, n), (n, n), (n, n))
    assert f.U.dtype == f.T.dtype == f.V.dtype == a.dtype
    assert np.array_equal(f.T, np.tril(f.T) if kind is pysvd.ulv else np.triu(f.T))
    assert max(orthogonality(f.U), orthogonality(f.V)) <= limit(a)
    assert utv_residual(a, f, scale) <= limit(a)


def sines(a, f):
    """Of the largest angles to the left and the right singular subspaces."""
    u, _, vh = np.linalg.svd(precise(a), full_matrices=False)
    pairs = ((u[:, : f.rank], f.U[:, : f.rank]), (vh[: f.rank].conj().T, f.V[:, : f.rank]))
    return [min(1, norm(ours - exact @ (exact.conj().T @ ours))) for exact, ours in pairs]


def assert_bounds(a, f):
    bounds, (left, right) = f.bounds(), sines(a, f)
    s = np.r_[np.inf, values_of(a), 0]
    assert left <= bounds.sin_left <= 1
    assert right <= bounds.sin_right <= 1
    assert bounds.sigma_k[0] <= s[f.rank] <= bounds.sigma_k[1]
    assert bounds.sigma_next[0] <= s[f.rank + 1] <= bounds.sigma_next[1]
    low, high = f.value_bounds().T
    assert np.all((low <= s[1:-1]) & (s[1:-1] <= high))


def clustered_at(rng, k, epsilon, n=100):
    """Section 5 of Barlow, Erbay and Slapničar: k values fall to 1.1 epsilon, and each later run
    of k is 0.9 epsilon times the one before."""
    run = (1.1 * epsilon) ** (np.arange(1, k + 1) / k)
    values = np.concatenate([(0.9 * epsilon) ** j * run for j in range(n // k + 1)])[:n]
    return np.linalg.qr(with_values(rng, (n, n), values), "r").T


def row_by_row(a, tol):
    """The ULV decomposition that a sliding window has when it has just taken in all of a."""
    f = pysvd.ulv(np.zeros_like(a), tol=tol)
    for row in a:
        f.append_row(row)
        f.remove_row()
    return f


def with_inexact_estimates(a, tol):
    """A ULV decomposition of a lower triangle like the paper's: each deflation rests on only three
    steps of inverse iteration."""
    rank = n = len(a)
    u, c, v = np.eye(n), a.copy(), np.eye(n)
    rng = np.random.default_rng(0)
    while rank:
        leading, x = c[:rank, :rank], rng.standard_normal(rank)
        for _ in range(3):
            x = scipy.linalg.cho_solve((leading, True), x)
            x /= np.linalg.norm(x)
        if np.linalg.norm(x @ leading) > tol:
            break
        left = np.linalg.qr(x[:, None], "complete")[0][:, ::-1]
        right, r = np.linalg.qr(leading.T @ left)
        u[:, :rank], v[:, :rank] = u[:, :rank] @ left, v[:, :rank] @ right
        c[:rank, :rank], c[rank:, :rank] = r.T, c[rank:, :rank] @ right
        rank -= 1
    f = pysvd.ulv(a, tol=tol)
    u, c, v = map(np.asfortranarray, (u, c, v))
    f._state = f._state._replace(u=u, c=c, v=v, rank=rank, row_errors=4 * f._state.row_errors)
    return f

"""The small values that a pattern of entries determines, and their vectors."""

import numpy as np
import pytest
import scipy.linalg
from checks import assert_svd, column_residual, exact_values, relative_error
from matrices import gaussian, kahan

from pysvd import svd, svdvals, svdvals_with_bounds

N = 50


def scales(rng, decades, n=N):
    return 10 ** -rng.uniform(0, decades, n)


def arrow(g, rng):
    a = np.diag(scales(rng, 14)).astype(g.dtype)
    a[0], a[:, 0] = g[0], g[:, 0]
    return a


def saddle_point(g, rng):
    return np.block(
        [[np.diag(scales(rng, 14, 38)), g[:38, 38:]], [g[38:, :38], np.zeros((12, 12))]]
    )


def tiny_block(g, factor):
    a = g.copy()
    a[3:, 3:] *= factor
    return a


PATTERNS = {
    "upper": lambda g, rng: np.triu(g),
    "lower": lambda g, rng: np.tril(g),
    "Hessenberg": lambda g, rng: np.triu(g, -1),
    "banded": lambda g, rng: np.tril(np.triu(g, -1), 3),
    "arrow": arrow,
    "saddle point": saddle_point,
    "tiny block": lambda g, rng: tiny_block(g, 1e-13),
    "tinier block, tall": lambda g, rng: tiny_block(g[:, :20], 1e-25),
    "scaled triangle": lambda g, rng: np.triu(g) * scales(rng, 25),
    "scaled Hessenberg": lambda g, rng: np.triu(g, -1) * np.outer(scales(rng, 14), scales(rng, 14)),
    "repeated heavy rows": lambda g, rng: np.r_[np.tile(g[:2, :9], (200, 1)), 1e-8 * g[2:14, :9]],
    "repeated heavier rows": lambda g, rng: np.r_[np.tile(g[:2, :9], (900, 1)), 1e-4 * g[2:14, :9]],
}


def every_request(a):
    yield svdvals(a)
    yield svdvals(np.array([a] * 16))[5]
    for sides in (True, "left", "right"):
        yield svd(a, False, sides).S
    yield svd(a, False, signs="lapack").S


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("kind", [float, complex])
def test_every_value_has_twelve_digits(pattern, kind, any_tuning, rng):
    for _ in range(2):
        a = PATTERNS[pattern](gaussian(rng, (N, N), kind), rng)
        exact = svdvals(a, refine=True)
        for b in (a, a.T):
            assert max(relative_error(s, exact) for s in every_request(b)) <= 2e-12
            assert_svd(b, svd(b, len(a) < 500), len(a) < 500)


@pytest.mark.parametrize("pattern", ["upper", "Hessenberg", "tiny block"])
@pytest.mark.parametrize("kind", [np.float32, np.complex64])
def test_single_precision(pattern, kind, any_tuning, rng):
    a = PATTERNS[pattern](gaussian(rng, (N, N), kind), rng)
    exact = svdvals(a, refine=True)
    assert max(relative_error(s, exact) for s in every_request(a)) <= 1e-4
    assert_svd(a, svd(a), full=True)


def test_small_patterns_alone_and_in_a_stack(rng):
    blocks = [tiny_block(gaussian(rng, (12, 12)), 1e-13) for _ in range(5)]
    for a in (np.array([[1, 2, 3], [4, 1e-15, 0], [5, 0, 1e-17]]), *blocks):
        exact = exact_values(a, 60)
        assert max(relative_error(s, exact) for s in every_request(a)) <= 1e-12


@pytest.mark.parametrize(("n", "allowed"), [(125, 1e-12), (160, 1e-6)])
def test_the_last_value_of_a_large_triangle(n, allowed):
    # The inverse has entries of one sign, so its norm is exact to rounding.
    a = np.eye(n) - np.triu(np.ones((n, n)), 1)
    for b in (a, kahan(n).astype(complex)):
        exact = 1 / np.linalg.norm(scipy.linalg.solve_triangular(b, np.eye(len(b))), 2)
        for s in (svdvals(b), svd(b).S):
            assert s[-1] == pytest.approx(exact, rel=allowed, abs=0)


@pytest.mark.parametrize("decades", [70, 100, 250])
def test_mending_spoils_nothing_that_lies_beyond_its_reach(decades, rng):
    for _ in range(10):
        a = np.triu(gaussian(rng, (12, 12))) * scales(rng, decades, 12)[:, None]
        exact = svdvals(a, refine=True)
        allowed = max(2e-12, 10 * relative_error(svdvals(a, lapack_driver="gejsv"), exact))
        assert_svd(a, result := svd(a), full=True)
        s, bounds = svdvals_with_bounds(a, refine=False)
        assert max(relative_error(s, exact), relative_error(result.S, exact)) <= allowed
        assert (abs(s - exact) <= bounds).all()


def test_a_row_whose_scale_underflows_is_not_a_row_of_zeros():
    a = np.array([[1.6e-24 - 2e-26j, 1.2e-23 + 1e-24j], [9.7e32 - 1.2e32j, 1.7e32 - 1.6e31j]], "F")
    assert relative_error(svdvals(a), exact_values(a)) <= 1e-5


@pytest.mark.parametrize("kind", [float, complex])
def test_the_vectors_keep_the_small_entries_of_light_rows_and_columns(kind, rng):
    a = gaussian(rng, (100, 100), kind)
    a[:, [5, 60]] *= [1e-5, 1e-6]
    a[7] *= 1e-5
    u, s, vh = result = svd(a)
    assert result.info.route == ("bidiagonalisation", "mend")
    assert column_residual(a, u, s, vh) <= 1e-13
    assert column_residual(a.T, vh.T, s, u.T) <= 1e-13


def test_mending_keeps_lapacks_signs(rng):
    a = np.triu(gaussian(rng, (N, N)))
    _, s, vh = result = svd(a, signs="lapack")
    assert "mend" in result.info.route
    cosines = np.einsum("ij,ij->i", vh, scipy.linalg.svd(a)[2])
    assert (cosines[s > 1e-10 * s[0]] > 0.99).all()


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_estimated_bounds_hold(pattern, rng):
    a = PATTERNS[pattern](gaussian(rng, (N, N)), rng)
    s, bounds = svdvals_with_bounds(a, refine=False)
    assert (abs(s - svdvals(a, refine=True)) <= bounds).all()


def test_values_alone_are_judged_as_they_are_with_vectors(dtype, rng):
    # Without the left vectors, a few pairs come from the values themselves.
    for n in (9, 20, 45):
        for a in (np.triu(gaussian(rng, (n, n), dtype)), kahan(n).astype(dtype)):
            exact = svdvals(a, refine=True)
            allowed = max(10 * relative_error(svd(a).S, exact), 4096 * np.finfo(dtype).eps)
            assert relative_error(svdvals(a), exact) <= allowed
            twice = np.kron(np.array([[1, 1], [1, -1]], dtype), a)
            assert relative_error(svdvals(twice), svdvals(twice, refine=True)) <= allowed


@pytest.mark.parametrize(("n", "zero_rows"), [(10, 0), (15, 0), (20, 2), (24, 0), (24, 2)])
def test_a_triangle_whose_rows_span_many_precisions(n, zero_rows, dtype, any_tuning):
    eps = float(np.finfo(dtype).eps)
    phases = 1j ** np.linspace(0, 9, n) if np.dtype(dtype).kind == "c" else 1
    for half_span in (1.75, 2.25):
        rows = eps ** np.linspace(-half_span, half_span, n + zero_rows)[:, None]
        triangle = np.eye(n + zero_rows, n) - 0.8 * np.triu(np.ones((n + zero_rows, n)), 1)
        a = (rows * triangle * phases).astype(dtype)
        exact = svdvals(a, refine=True)
        for b in (a, a.T):
            assert_svd(b, result := svd(b), full=True)
            for s in (result.S, svdvals(b)):
                assert relative_error(s, exact) <= 2048 * eps

"""lstsq with enough right-hand sides to refine them together."""

import functools

import mpmath
import numpy as np
import pytest
import scipy.linalg
from checks import EPS, precise
from matrices import gaussian, with_values

import pysvd

KINDS = ["3", "200", "1e4", "1e9", "columns", "rows", "spiky", "repeated rows", "blocks"]


def matrix_of(kind, rng, m, n, dtype):
    a = gaussian(rng, (m, n), dtype)
    digits = np.finfo(dtype).precision - 3
    if kind == "columns":
        return a * np.logspace(0, -digits, n)
    if kind == "rows":
        return a * rng.permutation(np.logspace(0, -digits / 2, m))[:, None]
    if kind == "spiky":
        return a * np.exp(3 * rng.standard_normal((m, n)))
    if kind == "repeated rows":
        return abs(a[np.arange(m) % (n + 2)])
    if kind == "blocks":
        return scipy.linalg.block_diag(a[: m // 2, : n // 2], a[m // 2 :, n // 2 :])
    return with_values(rng, (m, n), np.geomspace(1, 1 / float(kind), n), dtype)


@functools.cache
def solved_problem(kind, shape, dtype):
    """Sides of every sort, mixed, with their exact solutions and residues."""
    rng, (m, n) = np.random.default_rng(0), shape
    a = matrix_of(kind, rng, max(shape), min(shape), dtype).astype(dtype)
    a = a.T if m < n else a
    x, noise = gaussian(rng, (n, 4), dtype), gaussian(rng, (m, 4), dtype)
    basis = np.linalg.qr(precise(a))[0]
    sides = [
        noise,
        noise * np.exp(6 * rng.standard_normal(noise.shape)),
        a @ x,
        a @ (x * np.logspace(0, -9, n)[:, None]),
        a @ x + 1e6 * (noise - basis @ (basis.conj().T @ noise)),
    ]
    b = rng.permutation(np.hstack(sides), axis=1).astype(dtype)
    with mpmath.workdps(100):
        ma, mb = (mpmath.matrix(precise(y).tolist()) for y in (a, b))
        exact = ma.H * ((ma * ma.H) ** -1 * mb) if m < n else (ma.H * ma) ** -1 * (ma.H * mb)
        r = mb - ma * exact
        residues = [float(mpmath.norm(r[:, j]) ** 2) for j in range(r.cols)]
        return a, b, np.array(exact.tolist(), complex), np.array(residues)


@pytest.mark.parametrize("shape", [(133, 5), (7, 7), (5, 133)])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.usefixtures("every_kernel")
def test_sides_are_as_exact_together_as_alone(kind, shape, dtype):
    a, b, exact, exact_residues = solved_problem(kind, shape, dtype)
    x, residues, _, _ = pysvd.lstsq(a, b, 0)
    alone = np.column_stack([pysvd.lstsq(a, side, 0)[0] for side in b.T])
    eps = np.finfo(dtype).eps
    allowed = np.maximum(eps * abs(exact).max(0), 4 * abs(alone - exact).max(0))
    # Where a plain solution has no digit, twice the precision leaves a few eps, at random.
    allowed += 32 * EPS * abs(scipy.linalg.lstsq(a, b, 0)[0] - exact).max(0)
    assert (abs(x - exact).max(0) <= allowed).all()
    if kind in ("3", "200"):
        assert (abs(x - exact) <= eps * abs(exact)).all()
    if shape[0] > shape[1]:
        noise = 2.0**-90 * np.sqrt(exact_residues) * np.linalg.norm(abs(a) @ abs(exact), axis=0)
        assert (abs(residues - exact_residues) <= 16 * eps * exact_residues + noise).all()


@pytest.mark.parametrize("shape", [(601, 259), (259, 259), (259, 601)])
@pytest.mark.usefixtures("any_tuning")
def test_integer_solutions_are_exact_across_the_blocks_of_the_products(shape, dtype, rng):
    def integers(*shape):
        return (3 * gaussian(rng, shape, dtype)).round()

    a = integers(*shape)
    x = a.conj().T @ integers(shape[0], 491) if shape[0] < shape[1] else integers(shape[1], 491)
    found = pysvd.lstsq(a, a @ x)[0]
    assert (abs(found - x) <= np.finfo(dtype).eps / 4 * abs(x) + EPS / 1000).all()


def test_single_precision_has_every_digit_over_many_equal_rows(rng):
    top, sides = (1 + rng.random(shape, np.float32) for shape in [(6, 3), (6, 40)])
    x = pysvd.lstsq(np.tile(top, (20_000, 1)), np.tile(sides, (20_000, 1)))[0]
    expected = pysvd.lstsq(precise(top), precise(sides))[0]
    np.testing.assert_allclose(x, expected, rtol=np.finfo(np.float32).eps)


@pytest.mark.parametrize("shape", [(30, 6), (6, 6), (6, 30)])
def test_each_side_has_its_own_scale(shape, dtype, rng):
    a, b = gaussian(rng, shape, dtype), gaussian(rng, (shape[0], 11), dtype)
    far = np.finfo(dtype).maxexp - 20
    scales = np.r_[0, np.exp2(np.linspace(-far, far, 10).round())].astype(dtype)
    np.testing.assert_array_equal(pysvd.lstsq(a, b * scales)[0], pysvd.lstsq(a, b)[0] * scales)

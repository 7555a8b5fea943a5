import math
import re

import mpmath
import numpy as np
import pytest
import scipy.linalg
from checks import EPS, precise
from matrices import gaussian, with_values
from public_data import each_file

import pysvd


def exact_solution(a, b):
    with mpmath.workdps(120):
        a, b = mpmath.matrix(precise(a).tolist()), mpmath.matrix(precise(b).tolist())
        if a.rows >= a.cols:
            x = mpmath.lu_solve(a.H * a, a.H * b)
        else:
            x = a.H * mpmath.lu_solve(a * a.H, b)
        return np.array([complex(entry) for entry in x]), float(mpmath.norm(b - a * x) ** 2)


@each_file("nist/*.dat")
def test_certified_regressions(path):
    lines = path.read_text().splitlines()
    certified = np.array([float(x.split()[1]) for x in lines if re.match(r"\s+B\d+\s+[-\d]", x)])
    data = np.loadtxt(lines[60:])
    if data.shape[1] > 2:
        design = np.column_stack([np.ones(len(data)), data[:, 1:]])
    else:
        design = data[:, 1:] ** np.arange(len(certified))
    x, _, rank, _ = pysvd.lstsq(design, data[:, 0])
    assert rank == len(certified)
    np.testing.assert_allclose(x, certified, rtol=1e-7 if path.stem == "Filip" else 1e-13)
    together = pysvd.lstsq(design, np.repeat(data[:, :1], 9, axis=1))[0]
    np.testing.assert_allclose(together, np.repeat(x[:, None], 9, axis=1), rtol=2 * EPS)


@pytest.mark.parametrize("shape", [(70, 6), (6, 6), (6, 70), (5, 1), (1, 5)])
@pytest.mark.usefixtures("every_kernel")
def test_the_solution_is_exact_to_rounding_despite_a_large_residual(shape, dtype, rng):
    eps = float(np.finfo(dtype).eps)
    a = with_values(rng, shape, np.geomspace(1, eps**0.75, min(shape)), dtype)
    b = gaussian(rng, (shape[0], 3), dtype)
    x, residues, rank, _ = pysvd.lstsq(a, b)
    assert (x.dtype, rank) == (dtype, min(shape))
    expected, square = exact_solution(a, b[:, 2])
    assert abs(x[:, 2] - expected).max() <= 2 * eps * abs(expected).max()
    if shape[0] > shape[1]:
        assert residues[2] == pytest.approx(square, rel=16 * eps, abs=0)


def test_refinement_can_be_left_out(rng):
    a, b = with_values(rng, (30, 5), np.geomspace(1, 1e-8, 5)), gaussian(rng, 30)
    error = abs(pysvd.lstsq(a, b, refine=False)[0] / exact_solution(a, b)[0] - 1).max()
    assert 100 * EPS < error < 1e-4


@pytest.mark.parametrize("shape", [(9, 4), (4, 9)])
@pytest.mark.parametrize(("j", "k"), [(1000, 1000), (-1000, -1000), (900, 0), (0, -900)])
def test_scaling_by_powers_of_two_changes_no_digit(shape, j, k, rng):
    a, b = gaussian(rng, shape), gaussian(rng, shape[0])
    x = pysvd.lstsq(np.ldexp(a, j), np.ldexp(b, k))[0]
    np.testing.assert_array_equal(np.ldexp(x, j - k), pysvd.lstsq(a, b)[0])


@pytest.mark.parametrize("shape", [(9, 6), (6, 9)])
def test_deficient_rank_gives_the_shortest_solution(shape, dtype, rng):
    a, b = with_values(rng, shape, [3, 2, 1], dtype), gaussian(rng, shape[0], dtype)
    x, _, rank, s = scipy.linalg.lstsq(a, b, 1e-4)
    assert rank == 3
    # The residues are empty, as they were in SciPy until 1.18 made them NaN.
    for mine, expected in zip(pysvd.lstsq(a, b, 1e-4), (x, [], rank, s), strict=True):
        assert np.shape(mine) == np.shape(expected)
        np.testing.assert_allclose(mine, expected, atol=100 * np.finfo(dtype).eps)


@pytest.mark.parametrize("seed", range(20))
def test_a_singular_matrix_taken_for_regular_still_fits(seed):
    rng = np.random.default_rng(seed)
    a = rng.integers(-3, 4, (8, 2)) @ rng.integers(-3, 4, (2, 4))
    b = a @ np.ones(4)
    x = pysvd.lstsq(a, b, cond=0)[0]
    assert abs(a @ x - b).max() <= 1000 * EPS * max(1, abs(x).max())


def test_equilibration_ignores_the_units_of_columns():
    a = np.column_stack([np.ones(10), np.linspace(19e15, 25e15, 10)])
    b = 3 + a[:, 1] * 2.0**-50
    with pytest.warns(RuntimeWarning, match="equilibrate"):
        assert (pysvd.lstsq(a, b)[2], pysvd.matrix_rank(a)) == (1, 1)
    x, _, rank, s = pysvd.lstsq(a, b, equilibrate=True)
    assert (rank, pysvd.matrix_rank(a, equilibrate=True)) == (2, 2)
    np.testing.assert_allclose(x, [3, 2.0**-50], rtol=1e-13)
    np.testing.assert_array_equal(s, pysvd.svdvals(a))

    repeated = np.column_stack([a, a[:, 0] * 1e-200, np.zeros(10)])
    x, _, rank, _ = pysvd.lstsq(repeated, b, 1e-12, equilibrate=True)
    assert rank == 2
    np.testing.assert_allclose(x[:3], [1.5, 2.0**-50, 1.5e200], rtol=1e-12)


def test_batches_broadcast_and_may_mix_ranks(rng):
    a, b = gaussian(rng, (2, 1, 5, 3)), gaussian(rng, (4, 5, 2))
    a[1, 0, :, 2] = 0
    x, residues, rank, s = pysvd.lstsq(a, b)
    assert (x.shape, residues.shape, s.shape) == ((2, 4, 3, 2), (2, 4, 2), (2, 4, 3))
    assert rank.tolist() == [[3] * 4, [2] * 4]
    assert np.isnan(residues[1]).all()
    np.testing.assert_allclose(x, np.linalg.pinv(a) @ b, atol=1e-13)
    assert pysvd.lstsq(a[:0], b)[0].shape == (0, 4, 3, 2)
    assert pysvd.lstsq(a[0, 0], np.empty((5, 0)))[0].shape == (3, 0)


@pytest.mark.parametrize(
    ("b", "options", "cause"),
    [
        ([1, 2, 3], {}, "same number of rows"),
        (1, {}, "same number of rows"),
        ([1, np.nan], {"check_finite": False}, "infs or NaNs"),
        ([1, 2], {"lapack_driver": "gels"}, "lapack_driver"),
        ([1, 2], {"cond": np.nan}, "cond"),
    ],
)
def test_bad_arguments(b, options, cause):
    with pytest.raises(ValueError, match=cause):
        pysvd.lstsq(np.eye(2), b, **options)


@pytest.mark.parametrize("refine", [True, False])
def test_light_rows_count_beside_very_heavy_ones_when_nothing_is_cut_off(refine, rng):
    a = rng.standard_normal((30, 5))
    a[[10, 20]] *= 1e18
    x, _, rank, _ = pysvd.lstsq(a, a.sum(axis=1), cond=0, refine=refine)
    assert rank == 5
    assert abs(x - 1).max() <= 1e-13


def test_a_solution_far_smaller_than_the_residual_keeps_its_refinement():
    for excess in np.geomspace(1e-12, 1e-7, 11):
        b = np.array([0.1, 0.7, excess - 0.8])
        x = pysvd.lstsq(np.ones((3, 1)), b)[0][0]
        assert x == pytest.approx(math.fsum(b) / 3, rel=1e-15, abs=0)

"""lstsq on columns that depend on others, or that only their units make seem to."""

import numpy as np
import pytest
from checks import EPS, exact_values, precise
from matrices import gaussian, with_values

import pysvd


def duplicated_column(rows):
    rng = np.random.default_rng(0)
    x = rng.random((rows, 3))
    return np.column_stack([x, x[:, 2]]), x @ [1, 2, 3] + rng.standard_normal(rows)


def intercept_and_all_dummies(rows):
    group = np.arange(rows) % 5
    wobble = np.where(np.arange(rows) // 5 % 2, 1.0, -1.0)
    return np.column_stack([np.ones(rows), np.eye(5)[group]]), group + wobble


def line_through_timestamps():
    k = np.arange(50.0)
    return np.column_stack([1.7e9 + k, np.ones(50)]), 3 + 2 * k


@pytest.mark.parametrize("rows", [20, 20_000, 300_000])
def test_a_duplicated_column_shares_its_coefficient(rows):
    a, b = duplicated_column(rows)
    x, _, rank, _ = pysvd.lstsq(a, b)
    assert rank == 3
    expected = pysvd.lstsq(a[:, :3], b)[0][[0, 1, 2, 2]] / [1, 1, 2, 2]
    np.testing.assert_allclose(x, expected, rtol=1e-13)


@pytest.mark.parametrize("equilibrate", [False, True])
@pytest.mark.parametrize("rows", [10, 1000, 20_000, 300_000])
def test_an_intercept_beside_all_the_dummies(rows, equilibrate, dtype):
    a, b = (x.astype(dtype) for x in intercept_and_all_dummies(rows))
    x, _, rank, _ = pysvd.lstsq(a, b, equilibrate=equilibrate)
    assert rank == 5
    expected = np.array([3, -3, 0, 3, 6, 9] if equilibrate else [5, -5, -2, 1, 4, 7]) / 3
    np.testing.assert_allclose(x, expected, rtol=0, atol=max(1e-12, 8 * np.finfo(dtype).eps))


def with_dependence(kind, rng, rows, columns, dtype):
    """Independent columns, and the matrix that makes more of them, exactly or but for rounding."""
    free, mix = gaussian(rng, (rows, columns), dtype) + 1, np.eye(columns)
    if kind == "dummies":
        group = np.r_[np.arange(columns), rng.integers(0, columns, rows - columns)]
        return (mix[group] * free[0, 0]).astype(dtype), np.c_[np.ones(columns), mix]
    if kind == "heavy rows":
        free[1] *= 1000
    if kind == "units":
        free *= np.geomspace(1, 100, columns).astype(free.real.dtype)
    extra = {"multiple": 3.7 * mix[:, :1], "sum": mix[:, :1] + mix[:, 1:2], "all twice": mix}
    return free, np.c_[extra.get(kind, mix[:, -1:]), mix]


KINDS = ["duplicate", "multiple", "sum", "dummies", "all twice", "heavy rows", "units"]


@pytest.mark.parametrize("shape", [(7, 2), (60, 20), (3000, 5), (700, 70)])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.usefixtures("any_tuning", "serial")
def test_dependent_columns_or_rows_give_the_shortest_solution(kind, shape, dtype, rng):
    free, mix = with_dependence(kind, rng, *shape, dtype)
    a = free @ mix.astype(dtype)
    inverse = np.linalg.pinv(mix) @ np.linalg.pinv(precise(free))
    tolerance = 30 * np.linalg.cond(precise(free)) * np.finfo(dtype).eps
    for matrix, solver in (a, inverse), (a.conj().T, inverse.conj().T):
        b = gaussian(rng, (len(matrix), 2), dtype)
        x, _, rank, _ = pysvd.lstsq(matrix, b)
        assert rank == shape[1]
        assert abs(x - solver @ b).max() <= tolerance * np.linalg.norm(solver, 2) * abs(b).max()


@pytest.mark.parametrize("rows", [6, 40, 2000])
def test_each_matrix_of_a_batch_gets_its_own_rank(rows, dtype, rng):
    a = gaussian(rng, (200, rows, 4), dtype) + 2
    a[::2, :, 3] = a[::2, :, 1]
    a[::4, :, 0] = a[::4, :, 1] + a[::4, :, 2]
    assert pysvd.lstsq(a, np.ones(rows, dtype))[2].tolist() == [2, 4, 3, 4] * 50


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("seed", range(8))
def test_values_near_the_cutoff_fall_on_the_right_side(seed, dtype):
    a = with_values(np.random.default_rng(seed), (14, 6), [1, 0.5, 1e-11, 2 * EPS, EPS, 0], dtype)
    exact = exact_values(a, 40)
    for cond in np.outer(exact[3:5] / exact[0], [0.99, 1.01]).flat:
        _, _, rank, s = pysvd.lstsq(a, np.ones(14), cond)
        assert rank == np.count_nonzero(exact > cond * exact[0])
        np.testing.assert_allclose(s[2:], exact[2:], rtol=0, atol=EPS / 1000)


def test_one_faint_value_is_found_among_many_zeros():
    dummies = np.tile(intercept_and_all_dummies(2560)[0], 8)
    wobble = np.where(np.arange(2560) // 5 % 2, 1.0, -1.0)
    assert pysvd.lstsq(dummies, wobble)[2] == 5
    dummies[:, 0] += 2.0**-48 * wobble
    assert pysvd.lstsq(dummies, wobble, EPS)[2] == 6


@pytest.mark.parametrize("unit", [1, 1j])
def test_a_faint_value_is_told_from_a_false_one(unit):
    dummies, _ = intercept_and_all_dummies(2560)
    wobble = np.where(np.arange(2560) // 5 % 2, 1.0, -1.0)
    a = np.column_stack([dummies[:, 0] + 2.0**-49 * wobble, dummies]) * unit
    x, _, rank, _ = pysvd.lstsq(a, wobble * unit, EPS)
    assert rank == 6
    np.testing.assert_allclose(x * 2.0**-49, [1, -5 / 6, *[-1 / 6] * 5], rtol=1e-3)


@pytest.mark.parametrize("rows", [1000, 20_000, 400_000])
def test_the_false_value_of_svdvals_does_not_grow_with_the_rows(rows):
    for problem, most in (duplicated_column, 2), (intercept_and_all_dummies, 12):
        s = pysvd.svdvals(problem(rows)[0])
        assert s[-1] <= most * EPS * s[0]


def test_a_rank_that_only_the_units_cut_is_warned_of():
    a, b = line_through_timestamps()
    with pytest.warns(RuntimeWarning, match="equilibrate=True") as caught:
        assert pysvd.lstsq(a, b)[2] == 1
    assert [warning.filename for warning in caught] == [__file__]
    np.testing.assert_allclose(pysvd.lstsq(a, b, equilibrate=True)[0], [2, 3 - 3.4e9], rtol=1e-15)
    assert pysvd.lstsq(a, b, cond=EPS)[2] == 1


def test_the_warning_reaches_batches_and_matrices_with_true_dependence_too():
    a, b = line_through_timestamps()
    with pytest.warns(RuntimeWarning, match="equilibrate"):
        assert pysvd.lstsq(np.stack([a - [1.7e9, 0], a]), b)[2].tolist() == [2, 1]
    with pytest.warns(RuntimeWarning, match="equilibrate"):
        assert pysvd.lstsq(a[:, [0, 1, 1]], np.ones((3, 50, 2)))[2].tolist() == [1, 1, 1]


def test_true_dependence_in_any_units_is_not_warned_of(recwarn):
    a, b = duplicated_column(100)
    assert pysvd.lstsq(a * [1e6, 1, 1e-3, 1e3], b)[2] == 3
    assert pysvd.lstsq(a * [1e-20, 0, 1e-20, 0], b)[2] == 2
    assert not recwarn


@pytest.mark.parametrize("equilibrate", [False, True])
@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
def test_complex_subnormal_values_give_no_nan(dtype, equilibrate):
    faint = np.finfo(dtype).tiny / 256
    for a in np.diag([1, faint]), np.diag([1, 1j * faint, 0]), np.eye(2, 3) * [1, faint, 0]:
        b = np.ones(len(a), dtype)
        x = pysvd.lstsq(a.astype(dtype), b, cond=0, equilibrate=equilibrate)[0]
        assert not np.isnan(x).any()
        assert (x[0], abs(x[1])) == (1, np.inf)


@pytest.mark.parametrize("shape", [(100, 100), (300, 100), (100, 300)])
def test_a_hilbert_matrix_is_cut_at_its_true_rank(shape):
    a = 1 / np.add.outer(np.arange(1, shape[0] + 1), np.arange(shape[1]))
    b = a.sum(axis=1)
    x, _, rank, _ = pysvd.lstsq(a, b, EPS)
    s = pysvd.svdvals(a, refine=True)
    assert rank == sum(s > EPS * s[0])
    assert np.linalg.norm(a @ x - b) <= 10 * EPS * np.linalg.norm(b)

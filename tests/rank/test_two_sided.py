"""Computing ULV and URV decompositions, and what is read from them."""

import copy
import pickle

import numpy as np
import pytest
from checks import exact_values, limit, times_power_of_two
from matrices import awkward, gaussian, with_values
from utv_checks import assert_bounds, assert_utv, blocks, norm, sines, values_of

import pysvd

SHAPES = [(1, 1), (6, 1), (2, 2), (9, 9), (23, 14), (90, 5)]


def test_awkward_matrices_by_rank_and_by_tolerance(utv, dtype, rng):
    for shape in SHAPES:
        for name, a in awkward(rng, shape, dtype).items():
            s = values_of(a)
            for choice in ({}, {"tol": s[0] / 3}, {"tol": 0}, {"rank": 0}, {"rank": len(s) // 2}):
                f = utv(a, **choice)
                try:
                    assert_utv(a, f, utv)
                    assert_bounds(a, f)
                    if "rank" in choice:
                        assert f.rank == choice["rank"]
                    else:
                        noise = 8 * float(np.finfo(dtype).eps) * s[0]
                        assert sum(s > f.tol + noise) <= f.rank <= sum(s >= f.tol - noise)
                except AssertionError as error:
                    raise AssertionError(f"{name}, {shape}, {choice}") from error


def test_every_kernel_blocked_and_threaded(utv, dtype, every_kernel, rng):
    a = with_values(rng, (91, 10), np.r_[3, 2, 1, np.full(7, 1e-3)], dtype)
    f = utv(a[:-1], tol=0.1)
    f.append_row(a[-1])
    f.remove_row()
    f.refine("qr")
    f.refine("barlow")
    assert f.rank == 3
    assert_utv(a[1:], f, utv)
    assert_bounds(a[1:], f)


@pytest.mark.parametrize("estimator", ["lanczos", "power"])
@pytest.mark.parametrize("k", [0, 1, 7, 19, 20])
def test_a_gap_gives_the_subspaces_of_the_svd(utv, k, estimator, dtype, rng):
    values = np.r_[np.linspace(2, 1, k), np.linspace(1e-2, 1e-3, 20 - k)]
    a = with_values(rng, (45, 20), values, dtype)
    for choice in ({"tol": 0.1}, {"rank": k}):
        f = utv(a, estimator=estimator, **choice)
        assert f.rank == k
        assert max(sines(a, f)) <= 0.01 * np.sqrt(np.finfo(dtype).eps) + limit(a) / 30
        assert norm(blocks(f, utv)[2]) == pytest.approx(values[k:].max(initial=0), rel=1e-3)


@pytest.mark.parametrize("n", [30, 150])
def test_the_rank_is_right_without_a_gap(utv, n, serial, rng):
    a = gaussian(rng, (n + 10, n))
    s = values_of(a)
    for k in (1, n // 4, n // 2, n - 1):
        assert utv(a, tol=(s[k - 1] + s[k]) / 2).rank == k


def test_the_default_tolerance_is_numpys(utv, dtype, rng):
    a = gaussian(rng, (40, 6), dtype) @ gaussian(rng, (6, 25), dtype)
    f = utv(a)
    assert f.rank == np.linalg.matrix_rank(a) == 6
    assert f.tol == pytest.approx(40 * float(np.finfo(dtype).eps) * norm(a), rel=1e-4, abs=0)


def test_a_tolerance_counts_across_the_whole_range(utv, dtype):
    far = 2.0 ** (np.finfo(dtype).maxexp - 30)
    a = np.diag([1 / far, far, 0, 1]).astype(dtype)
    tolerances = (0, 0.5 / far, 2 / far, 2, 2 * far)
    assert [utv(a, tol=tol).rank for tol in tolerances] == [3, 3, 2, 1, 0]


def test_extreme_scaling_changes_nothing_else(utv, dtype, rng):
    a = with_values(rng, (12, 8), [3, 2, 1, 1e-3, 1e-4], dtype)
    b = gaussian(rng, 12, dtype)
    for power in (np.finfo(dtype).maxexp - 3, np.finfo(dtype).minexp + 20):
        scaled = times_power_of_two(a, power).astype(dtype)
        f = utv(scaled, tol=np.ldexp(0.1, power))
        assert f.rank == 3
        assert_utv(scaled, f, utv)
        assert_bounds(scaled, f)
        x = f.solve(times_power_of_two(b, power - 2).astype(dtype))
        assert norm(4 * x - utv(a, tol=0.1).solve(b)) <= limit(a)


def test_without_u_the_rest_is_the_same(utv, dtype, rng):
    a = with_values(rng, (30, 9), np.logspace(0, -4, 9), dtype)
    f, lean = utv(a, tol=0.02), utv(a, tol=0.02, compute_u=False)
    assert lean.U is None
    assert (lean.rank, lean.shape) == (f.rank, f.shape) == (4, (30, 9))
    assert np.array_equal(lean.T, f.T)
    assert np.array_equal(lean.V, f.V)
    with pytest.raises(ValueError, match="solve needs U"):
        lean.solve(np.ones(30))


@pytest.mark.parametrize("k", [0, 4, 10])
def test_null_space_and_solve_agree_with_the_pseudoinverse(utv, k, dtype, rng):
    a = with_values(rng, (17, 10), np.linspace(2, 1, k), dtype)
    f = utv(a, tol=0.1)
    assert f.null_space().shape == (10, 10 - k)
    assert norm(a @ f.null_space()) <= limit(a)
    inverse = np.linalg.pinv(a, rcond=0.05)
    for shape, kind in [(17, dtype), ((17, 3), dtype), ((17, 0), dtype), (17, np.complex128)]:
        b = gaussian(rng, shape, kind)
        x, expected = f.solve(b), inverse @ b
        assert (x.shape, x.dtype) == (expected.shape, expected.dtype)
        assert norm(x - expected) <= limit(a) * norm(b)


def test_solve_refuses_what_has_no_answer(utv):
    f = utv(np.diag([1.0, 0]), rank=2)
    with pytest.raises(np.linalg.LinAlgError, match="rank below"):
        f.solve([1, 1])
    for b, message in [([1, 2, 3], "shape"), (1.0, "shape"), ([1, np.nan], "NaN")]:
        with pytest.raises(ValueError, match=message):
            f.solve(b)


@pytest.mark.parametrize("rows", [0, 3])
def test_a_matrix_with_no_columns(utv, rows):
    f = utv(np.zeros((rows, 0)))
    f.append_row([])
    f.refine()
    f.remove_row()
    assert (f.U.shape, f.T.shape, f.rank) == ((rows, 0), (0, 0), 0)
    assert f.solve(np.ones(rows)).shape == (0,)
    assert f.bounds() == (0, 0, (np.inf, np.inf), (0, 0))


@pytest.mark.parametrize("function", [pysvd.ulv, pysvd.urv, pysvd.rrqr])
@pytest.mark.parametrize(
    ("a", "options", "message"),
    [
        ([1.0, 2.0], {}, "expected a matrix"),
        (np.ones((2, 2, 2)), {}, "expected a matrix"),
        ([[1.0], [np.nan]], {}, "NaN"),
        ([[1.0], [np.inf]], {}, "infs"),
        (np.full((4, 2), 1e308), {}, "overflows"),
        (np.eye(2), {"rank": 3}, "rank must be"),
        (np.eye(2), {"rank": -1}, "rank must be"),
        (np.eye(2), {"rank": 1.0}, "rank must be"),
        (np.eye(2), {"tol": -1}, "tol must be"),
        (np.eye(2), {"tol": np.nan}, "tol must be"),
        (np.eye(2), {"rank": 1, "tol": 1}, "not both"),
    ],
)
def test_bad_input_is_named(function, a, options, message):
    with pytest.raises(ValueError, match=message):
        function(a, **options)


def test_a_wide_matrix_is_refused(utv):
    with pytest.raises(ValueError, match="at least as many rows"):
        utv(np.ones((2, 3)))


def test_the_input_is_left_alone_in_any_layout(utv):
    whole = np.arange(48).reshape(8, 6) ** 2
    for a in (whole, np.asfortranarray(whole, float), whole.astype(float)[::-1, ::2]):
        before = a.copy()
        assert_utv(a.astype(float), utv(a), utv)
        assert np.array_equal(a, before)


def test_copies_and_pickles_go_their_own_way(utv, rng):
    a = gaussian(rng, (9, 4))
    f = utv(a, tol=1.0)
    f.remove_row()
    assert b"pysvd._" not in pickle.dumps((f, f.bounds(), pysvd.rrqr(a)))
    for other in (copy.copy(f), pickle.loads(pickle.dumps(f))):
        other.append_row(a[0])
        assert_utv(np.roll(a, -1, axis=0), other, utv)
        assert_utv(a[1:], f, utv)
    with pytest.raises(ValueError, match="read-only"):
        f.T[0, 0] = 1


def is_diagonal(f):
    return np.array_equal(f.T, np.diag(f.T.diagonal()))


@pytest.mark.usefixtures("any_tuning")
def test_many_values_below_no_gap_are_left_to_the_svd(utv, dtype, rng):
    a = gaussian(rng, (71, 60), dtype)
    s = values_of(a[:-1])
    for choice in ({"rank": 8}, {"tol": (s[7] + s[8]) / 2}):
        f, lean = utv(a[:-1], **choice), utv(a[:-1], compute_u=False, **choice)
        assert (f.rank, is_diagonal(f)) == (8, True)
        assert np.array_equal(lean.T, f.T)
        assert np.array_equal(lean.V, f.V)
        assert_utv(a[:-1], f, utv)
        assert_bounds(a[:-1], f)
        f.append_row(a[-1])
        f.remove_row()
        f.refine()
        assert_utv(a[1:], f, utv)
        assert_bounds(a[1:], f)


@pytest.mark.parametrize(("k", "gap"), [(3, 1e3), (30, 1e6), (57, 30)])
def test_a_wide_gap_needs_no_svd(utv, k, gap, rng):
    a = with_values(rng, (70, 60), np.r_[np.linspace(2, 1, k), np.linspace(1, 0.1, 60 - k) / gap])
    for f in (utv(a, k), utv(a, tol=0.5)):
        assert (f.rank, is_diagonal(f)) == (k, False)


@pytest.mark.parametrize("axis", [0, 1])
def test_the_svd_keeps_the_small_values_of_a_graded_matrix(utv, axis, rng):
    a = gaussian(rng, (48, 48)) * np.expand_dims(np.repeat([1, 1e-20], [8, 40]), axis)
    s = np.array(exact_values(a), float)
    f = utv(a, tol=np.sqrt(s[27] * s[28]))
    assert (f.rank, is_diagonal(f)) == (28, True)
    np.testing.assert_allclose(f.T.diagonal(), s, rtol=1e-12)

"""Rows that come and go."""

import pickle

import numpy as np
import pytest
from checks import limit, orthogonality, precise, times_power_of_two
from matrices import awkward, gaussian, unitary, with_values
from utv_checks import assert_bounds, assert_utv, norm, sines, utv_residual, values_of


def stream(rng, n, ranks, noise, dtype=np.float64):
    """A row for each rank, from that many of a fixed set of directions."""
    weights = gaussian(rng, (len(ranks), n), dtype) * (np.arange(n) < np.c_[ranks])
    rows = weights @ unitary(rng, n, n, dtype) + noise * gaussian(rng, weights.shape, dtype)
    return rows.astype(dtype)


def slide(f, rows, window):
    """Moves a window along the rows, and yields it after each step."""
    for end in range(window, len(rows)):
        f.append_row(rows[end])
        f.remove_row()
        yield rows[end + 1 - window : end + 1]


def test_ten_thousand_steps_of_a_sliding_window(utv, rng):
    window, tol = 40, 1e-4
    ranks = np.repeat(np.resize([3, 9, 1, 16, 0, 6, 12, 2], 100), 101)[: 10_000 + window]
    rows = stream(rng, 16, ranks, 1e-8)
    f, seen = utv(rows[:window], tol=tol), set()
    for step, a in enumerate(slide(f, rows, window)):
        assert f.rank == sum(values_of(a) > tol)
        seen.add(f.rank)
        if step % 97 == 0:
            assert utv_residual(a, f, scale=1) < 1e-12
            assert_bounds(a, f)
    assert (step, seen) == (9_999, set(range(17)))
    assert max(utv_residual(a, f), orthogonality(f.U), orthogonality(f.V)) < 1e-13


@pytest.mark.parametrize("estimator", ["lanczos", "power"])
def test_the_default_tolerance_follows_exact_ranks(utv, estimator, dtype, rng):
    window, ranks = 12, np.repeat([2, 6, 0, 3, 1, 5, 0], 30)
    rows = stream(rng, 6, ranks, 0, dtype)
    f, largest = utv(rows[:window], estimator=estimator), norm(rows)
    for a in slide(f, rows, window):
        assert_utv(a, f, utv, scale=largest)
        assert_bounds(a, f)
        assert f.rank == sum(values_of(a) > 100 * np.finfo(dtype).eps)


def test_the_rank_is_right_when_values_keep_crossing_the_tolerance(utv, rng):
    rows = gaussian(rng, (700, 20))
    f = utv(rows[:40], tol=6.0)
    for a in slide(f, rows, 40):
        s = values_of(a)
        assert sum(s > 6.006) <= f.rank <= sum(s > 6)


def test_awkward_matrices_grow_and_shrink_to_a_square(utv, dtype, rng):
    for n in (1, 2, 7):
        for name, whole in awkward(rng, (n + 9, n), dtype).items():
            for choice in ({}, {"rank": (n + 1) // 2}):
                f = utv(whole[:n], **choice)
                try:
                    for row in whole[n:]:
                        f.append_row(row)
                    a = whole
                    assert_utv(a, f, utv)
                    while len(a) > n:
                        index = rng.integers(-len(a), len(a))
                        f.remove_row(index)
                        a = np.delete(a, index, axis=0)
                        assert_utv(a, f, utv, scale=norm(whole))
                    assert_bounds(a, f)
                    assert f.rank == choice.get("rank", f.rank)
                except AssertionError as error:
                    raise AssertionError(f"{name}, {n}, {choice}") from error


def test_removing_a_row_that_carries_a_whole_direction(utv, dtype, rng):
    for basis in (np.eye(5), unitary(rng, 5, 5, dtype)):
        a = np.vstack([basis, np.zeros((5, 5))]).astype(dtype)
        f = utv(a)
        for rank in (4, 3, 2, 1, 0):
            f.remove_row()
            a = a[1:]
            assert f.rank == rank
            assert_utv(a, f, utv, scale=1)


def test_the_errors_of_a_huge_row_are_not_rank_and_leave_with_their_rows(utv, rng):
    rows = stream(rng, 8, [3] * 60, 0)
    f = utv(rows[:20])
    f.append_row(1e9 * gaussian(rng, 8))
    assert f.rank == 4
    f.remove_row(-1)
    assert f.rank == 3
    assert_bounds(rows[:20], f)
    *_, a = slide(f, rows, 20)
    assert f.rank == 3
    assert f.tol < 1e-12
    assert_utv(a, f, utv)


@pytest.mark.parametrize("compute_u", [True, False])
def test_forgetting_lets_old_directions_fade(utv, compute_u, dtype, rng):
    rows = stream(rng, 7, [6] * 20 + [2] * 80, 1e-5, dtype)
    a, f = precise(rows[:7]), utv(rows[:7], tol=1e-2, compute_u=compute_u)
    for row in rows[7:]:
        f.append_row(row, forget=0.8)
        a = np.vstack([0.8 * a, row])
        assert f.rank == sum(values_of(a) > 1e-2)
    assert (f.rank, f.shape) == (2, (100, 7))
    root = precise(f.T) @ f.V.conj().T
    assert norm(root.conj().T @ root - a.conj().T @ a) <= limit(f.T) * norm(a) ** 2
    if compute_u:
        assert_utv(a.astype(dtype), f, utv)


def test_a_fixed_rank_follows_the_dominant_subspace(utv, rng):
    rows = np.vstack([stream(rng, 10, [3] * 60, 1e-3) for _ in range(3)])
    f = utv(rows[:30], rank=3)
    for step, a in enumerate(slide(f, rows, 30)):
        assert f.rank == 3
        if step % 60 == 29:
            assert max(sines(a, f)) < 1e-3
            assert_bounds(a, f)


def test_orthogonality_does_not_drift_in_single_precision(utv, rng):
    rows = stream(rng, 8, [4] * 20_000, 1e-4, np.float32)
    f = utv(rows[:8], tol=1e-2, compute_u=False)
    for row in rows[8:]:
        f.append_row(row, forget=0.95)
    assert orthogonality(f.V) < 30 * np.finfo(np.float32).eps


def test_updates_at_the_ends_of_the_range(utv, dtype, rng):
    for power in (np.finfo(dtype).maxexp - 5, np.finfo(dtype).minexp + 10):
        rows = times_power_of_two(stream(rng, 5, [4] * 15 + [2] * 15, 0, dtype), power)
        rows = rows.astype(dtype)
        f = utv(rows[:10], tol=np.ldexp(1e-3, power))
        *_, a = slide(f, rows, 10)
        assert f.rank == 2
        assert_utv(a, f, utv)


def test_a_call_that_raises_changes_nothing(utv, rng):
    f = utv(with_values(rng, (3, 3), [3e38, 1], np.float32))
    before = pickle.dumps(f)
    calls = [
        (ValueError, "NaN", lambda: f.append_row([1, np.nan, 1], forget=0.5)),
        (ValueError, "infs", lambda: f.append_row([1, 1, -np.inf])),
        (ValueError, "infs", lambda: f.append_row([1, 1, 1e60])),
        (ValueError, "overflows", lambda: f.append_row(3e38 * f.V[:, 0])),
        (ValueError, "length 3", lambda: f.append_row([1, 2])),
        (ValueError, "length 3", lambda: f.append_row(np.eye(3))),
        (ValueError, "complex", lambda: f.append_row([1j, 0, 0])),
        (ValueError, "forget", lambda: f.append_row([1, 2, 3], forget=0)),
        (ValueError, "forget", lambda: f.append_row([1, 2, 3], forget=1.5)),
        (ValueError, "forget", lambda: f.append_row([1, 2, 3], forget=np.nan)),
        (ValueError, "must keep 3 rows", f.remove_row),
        (IndexError, "out of range", lambda: f.remove_row(3)),
        (IndexError, "out of range", lambda: f.remove_row(-4)),
        (TypeError, "integer", lambda: f.remove_row(0.0)),
        (ValueError, "method", lambda: f.refine("svd")),
        (ValueError, "steps", lambda: f.refine(steps=-1)),
    ]
    for error, message, call in calls:
        with pytest.raises(error, match=message):
            call()
        assert pickle.dumps(f) == before


def test_remove_row_without_u_gives_the_reason(utv):
    with pytest.raises(ValueError, match="remove_row needs U, because"):
        utv(np.ones((4, 2)), compute_u=False).remove_row()


@pytest.mark.parametrize(("compute_u", "count"), [(False, 12_000), (True, 1200)])
def test_forgotten_rows_do_not_raise_the_default_tolerance(utv, compute_u, count, rng):
    rows = rng.standard_normal((count, 4), np.float32) * np.float32([1, 1, 0.1, 1e-3])
    f = utv(rows[:50], compute_u=compute_u)
    for row in rows[50:]:
        f.append_row(row, forget=0.99)
        assert f.rank == 4
    assert f.tol <= 250 * np.finfo(np.float32).eps * norm(f.T)

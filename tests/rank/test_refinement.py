"""The results of Barlow, Erbay and Slapničar, "An Alternative Algorithm for Refinement of ULV
Decompositions"."""

import copy

import numpy as np
import pytest
from matrices import awkward, gaussian, with_values
from utv_checks import (
    assert_bounds,
    assert_utv,
    blocks,
    clustered_at,
    norm,
    row_by_row,
    sines,
    values_of,
    with_inexact_estimates,
)

import pysvd
from pysvd._bridge.calls import tuned


def rough(utv, rng, dtype=np.float64):
    """A matrix, and a decomposition of rank 4 whose off-diagonal block updates have filled."""
    a = with_values(rng, (40, 12), np.r_[4, 3, 2, 1, np.linspace(0.3, 0.1, 8)], dtype)
    f = utv(a[:12], rank=4)
    for row in a[12:]:
        f.append_row(row)
    assert norm(blocks(f, utv)[1]) > 1e-3
    return a, f


def trailing_rows(f, utv):
    return np.hstack(blocks(f, utv)[1:])


def with_tolerance(f, tol):
    """The same factors and rank, under a tolerance that has not been applied yet."""
    other = copy.copy(f)
    other._state = f._state._replace(rank_by="tol", tolerance=tol)
    return other


@pytest.mark.parametrize("method", ["barlow", "qr"])
def test_refinement_keeps_the_decomposition(utv, method, dtype, rng):
    for shape in [(1, 1), (4, 4), (15, 9)]:
        for a in awkward(rng, shape, dtype).values():
            for rank in {0, shape[1] // 2, shape[1]}:
                f = utv(a, rank)
                f.refine(method, steps=2)
                assert f.rank == rank
                assert_utv(a, f, utv)
                assert_bounds(a, f)


def test_the_default_is_barlow_for_ulv_and_qr_for_urv(utv, rng):
    _, f = rough(utv, rng)
    named = copy.copy(f)
    f.refine()
    named.refine("barlow" if utv is pysvd.ulv else "qr")
    assert np.array_equal(f.T, named.T)


def test_a_qr_step_shrinks_f_by_the_square_of_the_gap(utv, rng):
    _, f = rough(utv, rng, np.complex128)
    for _ in range(8):
        _, off, g = blocks(f, utv)
        f.refine("qr")
        assert norm(trailing_rows(f, utv)) <= norm(g) * (1 + 1e-14)
        ratio = norm(blocks(f, utv)[1]) / norm(off)
        assert ratio <= 0.3**2 * 1.01
    assert ratio >= 0.3**2 * 0.7


@pytest.mark.parametrize("rank", [1, 3, 6, 11])
def test_rotations_and_blocked_qr_take_the_same_step(utv, rank, dtype, every_kernel, rng):
    a = gaussian(rng, (700, 12), dtype)
    start = utv(a[:-3], rank=rank)
    for row in a[-3:]:
        start.append_row(row)
    by_rotations, blocked = copy.copy(start), copy.copy(start)
    for f, percent in [(by_rotations, 100), (blocked, 0)]:
        with tuned(corner_percent=percent):
            f.refine("qr")
        assert_utv(a, f, utv)
    assert not np.array_equal(by_rotations.T, blocked.T)
    near = 100 * np.finfo(dtype).eps * norm(a)
    for ours, theirs in zip(blocks(by_rotations, utv), blocks(blocked, utv), strict=True):
        assert np.abs(values_of(ours) - values_of(theirs)).max() <= near
    assert norm(by_rotations.V[:, :rank].conj().T @ blocked.V[:, rank:]) <= near


def test_rotations_cost_nothing_where_f_is_zero(utv):
    """A QR factorisation of the whole would turn the columns of L and of G as well."""
    c = np.tril(np.ones((30, 30)))
    c[29, :29] = 0
    f = utv(np.eye(30), rank=29)
    f._state = f._state._replace(c=np.asfortranarray(c))
    before = f.V
    f.refine("qr")
    assert np.array_equal(f.V, before)


def test_bound_2_9_is_quadratic_in_f_for_every_value(utv, rng):
    a, f = rough(utv, rng, np.complex128)
    for _ in range(4):
        assert_bounds(a, f)
        (low, high), sine = f.value_bounds().T, max(f.bounds()[:2])
        assert np.all(high / low - 1 <= 0.51 * sine**2 + 1e-11)
        f.refine("qr")
    assert sine < 1e-4


@pytest.mark.parametrize("kind", [np.float64, np.complex128])
def test_lemma_4_1_and_theorem_4_3(utv, kind, rng):
    a, f = rough(utv, rng, kind)
    sigma = values_of(a)[4]
    for _ in range(5):
        before, raised = values_of(trailing_rows(f, utv)), with_tolerance(f, 1e-3)
        f.refine("barlow")
        after = trailing_rows(f, utv)
        estimate = abs(after[0, 4])
        assert norm(after[0, :4]) <= 1e-8 * estimate
        expected = sum(before[1:] ** 2) + estimate**2
        assert np.linalg.norm(after) ** 2 == pytest.approx(expected, rel=1e-12)
        assert -1e-14 <= sigma - estimate <= before[1] ** 2 / (sigma + estimate)

        raised.refine("barlow")
        assert raised.rank == 5
        assert values_of(trailing_rows(raised, utv)) == pytest.approx(before[1:], rel=1e-12)


def test_theorem_4_2(utv, rng):
    a, f = rough(utv, rng)
    sigma = values_of(a)[4]
    assert norm(trailing_rows(f, utv)) > sigma * (1 + 1e-6)
    for _ in range(40):
        before = np.linalg.norm(trailing_rows(f, utv))
        f.refine("barlow")
        assert np.linalg.norm(trailing_rows(f, utv)) <= before * (1 + 1e-14)
    assert norm(trailing_rows(f, utv)) == pytest.approx(sigma, rel=1e-12)


def test_the_bounds_are_sharp_and_tighten_with_refinement(utv, dtype, rng):
    a, f = rough(utv, rng, dtype)
    before = f.bounds()
    assert max(before[:2]) <= 3 * max(sines(a, f))
    f.refine("qr")
    assert_bounds(a, f)
    assert max(f.bounds()[:2]) < max(before[:2]) / 5


def test_the_bounds_hold_without_a_gap(utv, rng):
    for _ in range(60):
        a = gaussian(rng, (12, 6))
        f = utv(a[:6], rank=rng.integers(1, 6))
        for m in range(7, 13):
            f.append_row(a[m - 1])
            assert_bounds(a[:m], f)


@pytest.mark.parametrize("epsilon", 10.0 ** -np.arange(2, 9))
def test_the_experiment_of_section_5(epsilon, serial, rng):
    for k in range(10, 100, 10):
        a = clustered_at(rng, k, epsilon)
        s, unrefined = values_of(a), pysvd.ulv(a, tol=epsilon)
        rounding = 1e-14 / (s[k - 1] - s[k])
        for method in (None, "barlow", "qr"):
            f = copy.copy(unrefined)
            f.refine(method, steps=1 if method else 0)
            assert f.rank == k
            assert_bounds(a, f)
            assert max(sines(a, f)) <= 1e-7 + rounding
            assert values_of(blocks(f, pysvd.ulv)[0])[-1] == pytest.approx(s[k - 1], abs=1e-15)
            assert norm(blocks(f, pysvd.ulv)[2]) == pytest.approx(s[k], abs=1e-15)

        # That start is right to rounding already, so refinement is also given one that is not.
        updated = row_by_row(a, tol=epsilon)
        for method in ("barlow", "qr"):
            f = copy.copy(updated)
            f.refine(method)
            assert f.rank == updated.rank
            assert_bounds(a, f)
            before, after = (np.linalg.norm(trailing_rows(x, pysvd.ulv)) for x in (updated, f))
            least = np.linalg.norm(s[f.rank :])
            assert after - least < 0.999 * (before - least)


def test_section_5_from_inexact_estimates_finds_the_refinements_level(serial, rng):
    errors = {None: [], "barlow": [], "qr": []}
    for k in 3 * [*range(10, 100, 10)]:
        a = clustered_at(rng, k, 1e-3)
        start = with_inexact_estimates(a, 1e-3)
        for method in errors if start.rank == k else ():
            f = copy.copy(start)
            f.refine(method, steps=1 if method else 0)
            of_next = abs(norm(blocks(f, pysvd.ulv)[2]) / values_of(a)[k] - 1)
            errors[method].append([*sines(a, f), of_next])
    none, barlow, qr = (np.median(x, axis=0) for x in errors.values())
    assert len(errors[None]) >= 20
    assert np.all(np.maximum(barlow, qr) < none)
    assert np.all((barlow[:2] < 2 * qr[:2]) & (qr[:2] < 3 * barlow[:2]))
    assert barlow[2] < qr[2] / 10


@pytest.mark.parametrize(("k", "epsilon"), [(10, 1e-8), (50, 1e-3), (90, 1e-2)])
def test_refinement_improves_those_matrices_after_updates(k, epsilon, serial, rng):
    a = clustered_at(rng, k, epsilon)
    unrefined, sigma = row_by_row(a, tol=epsilon), values_of(a)[k]
    assert_bounds(a, unrefined)
    for method in ("barlow", "qr"):
        f = copy.copy(unrefined)
        f.refine(method, steps=5)
        assert f.rank == unrefined.rank == k
        assert_bounds(a, f)
        assert np.all(np.less(sines(a, f), sines(a, unrefined)))
        after, before = (norm(blocks(x, pysvd.ulv)[2]) - sigma for x in (f, unrefined))
        assert after < before / 3

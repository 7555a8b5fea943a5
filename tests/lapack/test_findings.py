"""Accuracy, and the ranks, scales and estimates that are returned in the workspace."""

import numpy as np
import pytest
from checks import exact_values, limit, precise, relative_error, residual, times_power_of_two
from lapack.entry_points import ample_lengths, attempt, factor, lapack, whole_svd
from matrices import gaussian, with_values

JACOBI = ["gesvj", "gejsv"]


@pytest.mark.parametrize("routine", [*JACOBI, "gesvdq"])
def test_small_values_of_graded_columns_are_accurate(routine, dtype, rng):
    a = (gaussian(rng, (12, 6), dtype) * np.logspace(-20, 0, 6)).astype(dtype)
    assert relative_error(whole_svd(routine, a).s, exact_values(a)) <= limit(a)


@pytest.mark.parametrize("routine", JACOBI)
@pytest.mark.parametrize("end", ["overflow", "underflow"])
def test_values_beyond_the_range_come_with_a_scale(routine, end, dtype, rng):
    info = np.finfo(dtype)
    whole_numbers = rng.integers(-7, 8, (40, 30)).astype(dtype)
    power = info.maxexp - 3 if end == "overflow" else info.minexp - info.nmant
    r = whole_svd(routine, times_power_of_two(whole_numbers, power).astype(dtype))
    assert r.info == 0
    assert r.scale > 1 if end == "overflow" else r.scale < 1
    s = np.ldexp(precise(r.s), round(np.log2(r.scale)) - power)
    assert residual(whole_numbers, r.u, s, r.vh) <= limit(whole_numbers)
    if routine == "gejsv":
        assert list(r.iwork[:3]) == [30, 30, end == "underflow"]
    else:
        assert list(r.figures[1:3]) == [30, 30 if end == "overflow" else 0]


@pytest.mark.parametrize("routine", JACOBI)
@pytest.mark.parametrize("entry", [0, 1e-3, 1, 1e3])
def test_an_ordinary_singular_matrix_has_the_scale_one(routine, entry, dtype):
    r = whole_svd(routine, np.full((60, 50), entry, dtype))
    assert (r.info, r.scale) == (0, 1)
    assert r.s[0] == pytest.approx(entry * np.sqrt(3000), rel=1e-5)


@pytest.mark.parametrize(
    ("routine", "rest", "ranks"),
    [("gesvdq", "PNSV", {"A": 3, "M": 5, "H": 6}), ("gejsv", "UVNNN", {"A": 3, "R": 5, "C": 6})],
)
def test_the_rank_follows_the_accuracy_asked_for(routine, rest, ranks, dtype, rng):
    powers = np.array([0, 0.4, 0.8, 1.2, 1.6, 3])
    a = (gaussian(rng, (20, 6), dtype) * float(np.finfo(dtype).eps) ** powers).astype(dtype)
    for accuracy, rank in ranks.items():
        jobs = accuracy + rest
        theirs = attempt(routine, jobs, a, ample_lengths(routine, dtype, 20, 6), lapack)
        r = factor(routine, jobs, a)
        found = [(x.numrank if routine == "gesvdq" else x.iwork)[0] for x in (r, theirs)]
        assert found == [rank, rank]
        assert np.count_nonzero(r.s) == rank
        assert residual(a, r.u, r.s, r.v if routine == "gesvdq" else r.v.conj().T) <= limit(a)


@pytest.mark.parametrize(("accuracy", "rank"), [("A", 3), ("C", 70), ("G", 70)])
@pytest.mark.parametrize("vectors", ["UV", "FV", "UN", "NV", "NN"])
def test_gejsv_leaves_the_noise_of_a_low_rank_matrix_alone(accuracy, rank, vectors, dtype, rng):
    a = gaussian(rng, (90, 3), dtype) @ gaussian(rng, (3, 70), dtype) * 2.0**20
    r = factor("gejsv", accuracy + vectors + "NNN", a)
    assert (r.info, r.figures[0], *r.iwork[:2], np.count_nonzero(r.s)) == (0, 1, rank, rank, rank)
    assert r.figures[2] == (-1 if accuracy == "G" else 0)
    assert np.abs(r.s - np.linalg.svd(precise(a), compute_uv=False)).max() <= limit(a) * r.s[0]
    if "N" not in vectors:
        assert residual(a, r.u[:, :70], r.s, r.v.conj().T) <= limit(a)


@pytest.mark.parametrize(("m", "n"), [(900, 70), (400, 400)])
def test_gejsv_counts_no_noise_as_rank_in_a_large_matrix(m, n, dtype, rng):
    a = 1 + gaussian(rng, (m, 3), dtype) @ gaussian(rng, (3, n), dtype)
    assert factor("gejsv", "ANNNNN", a).iwork[0] == 4


@pytest.mark.parametrize(
    ("routine", "jobs", "at"), [("gesvdq", "ENNNN", 0), ("gejsv", "GNNNNN", 2)]
)
@pytest.mark.parametrize("n", [1, 2, 12, 50])
def test_the_condition_estimate_is_within_its_documented_bounds(routine, jobs, at, n, dtype, rng):
    b = with_values(rng, (n + 5, n), np.logspace(0, -3, n), dtype)
    a = (b * 10.0 ** rng.uniform(-8, 8, n)).astype(dtype)
    exact = 1 / np.linalg.svd(precise(b) / np.linalg.norm(b, axis=0), compute_uv=False)[-1]
    estimate = factor(routine, jobs, a).figures[at]
    assert 0.99 * estimate / n**0.25 <= exact <= 1.01 * estimate * n**0.25


def test_gejsv_gives_the_entropies_and_conditions_that_lapack_gives(dtype, rng):
    a = (gaussian(rng, (12, 12), dtype) * np.logspace(0, -2, 12)).astype(dtype)
    ample = ample_lengths("gejsv", dtype, 12, 12)
    theirs = attempt("gejsv", "GUVNTN", a, ample, lapack).figures
    figures = factor("gejsv", "GUVNTN", a).figures
    np.testing.assert_allclose(figures[5:7], theirs[5:7], rtol=1e-5)
    np.testing.assert_allclose(figures[2:4], theirs[2:4], rtol=0.3)


def test_a_looser_tolerance_saves_sweeps_of_gesvj(dtype, rng):
    a = gaussian(rng, (40, 40), dtype)
    tight, loose = (factor("gesvj", "GCV", a, ctol=x) for x in (2, 0.05 / np.finfo(dtype).eps))
    assert loose.figures[3] < tight.figures[3]
    assert np.abs(loose.a.conj().T @ loose.a - np.eye(40)).max() <= 0.1
    assert residual(a, loose.a, loose.s, loose.v.conj().T) <= limit(a)

"""?GELSD and ?GELSS, beside LAPACK's."""

import numpy as np
import pytest
from checks import limit, orthogonality, precise
from lapack.entry_points import call, factor, illegal, lapack, ours
from matrices import gaussian, with_values

import pysvd

pytestmark = pytest.mark.parametrize("routine", ["gelsd", "gelss"])


def fit(routine, a, b, library=ours, **changes):
    """With ample workspace, and with NaN in the rows of B that are only for the solution."""
    (m, n), nrhs = a.shape, b.shape[1]
    ample = (1000 + (min(m, n) + 80) * (150 + nrhs) + 3 * max(m, n),)
    sides = np.vstack([b, np.full((max(n - m, 0), nrhs), np.nan)])
    arrays = {"a": a, "b": sides, "s": (min(m, n),), "numrank": (1,)}
    arrays |= dict.fromkeys(("work", "rwork", "iwork"), ample)
    scalars = {"m": m, "n": n, "nrhs": nrhs, "rcond": -1.0} | changes
    result = call(routine, a.dtype, "", arrays, library, **scalars)
    result.x, result.rank = result.b[:n], result.numrank[0]
    return result


@pytest.mark.parametrize("nrhs", [1, 5, 12, 40])
@pytest.mark.parametrize(
    ("m", "n"), [(1, 1), (9, 4), (4, 9), (50, 50), (400, 45), (45, 130), (900, 8)]
)
@pytest.mark.parametrize("deficient", [False, True])
@pytest.mark.usefixtures("serial")
def test_results_are_lapacks(routine, deficient, m, n, nrhs, dtype, rng):
    rank = min(m, n) // 2 + 1 if deficient else min(m, n)
    a = with_values(rng, (m, n), np.linspace(2, 1, rank), dtype)
    b = gaussian(rng, (m, nrhs), dtype)
    found, theirs = (fit(routine, a, b, library, rcond=1e-3) for library in (ours, lapack))
    assert (found.info, found.rank) == (0, rank)
    np.testing.assert_allclose(found.x, theirs.x, rtol=0, atol=limit(a))
    np.testing.assert_allclose(found.s, theirs.s, rtol=0, atol=limit(a))
    if m > n:
        expected = np.linalg.norm(b - precise(a) @ found.x, axis=0)
        np.testing.assert_allclose(np.linalg.norm(found.b[n:], axis=0), expected, rtol=limit(a))
    if routine == "gelss":
        v = found.a[: min(m, n)].conj().T
        assert orthogonality(v) <= limit(a)
        of_gesvd = factor("gesvd", "NS", a).vt
        np.testing.assert_allclose(found.a[:rank], of_gesvd[:rank], rtol=0, atol=10 * limit(a))
        gram = precise(a).conj().T @ a
        np.testing.assert_allclose(gram @ v, v * found.s**2, rtol=0, atol=limit(a))


def test_the_solution_is_refined(routine, dtype, rng):
    eps = float(np.finfo(dtype).eps)
    a = with_values(rng, (60, 6), np.geomspace(1, eps**0.6, 6), dtype)
    b = gaussian(rng, (60, 2), dtype)
    expected = pysvd.lstsq(precise(a), precise(b))[0]
    assert abs(fit(routine, a, b).x - expected).max() <= 2 * eps * abs(expected).max()


@pytest.mark.parametrize("rcond", [-1.0, 0.0, 1e-30, 0.3, 0.6, 1.0, 2.0])
def test_rcond_means_what_it_does_to_lapack(routine, rcond, dtype):
    eps = np.finfo(dtype).eps
    a = np.diag([1, 0.5, 1.5 * eps, 0.75 * eps, 0.25 * eps, 0]).astype(dtype)
    found, theirs = (fit(routine, a, np.ones((6, 1)), x, rcond=rcond) for x in (ours, lapack))
    assert found.rank == theirs.rank
    np.testing.assert_allclose(found.x, theirs.x, rtol=4 * eps)


def test_exact_dependence_is_found_at_machine_precision(routine, dtype):
    group = np.arange(20_000) % 5
    a = np.column_stack([np.ones(20_000), np.eye(5)[group]]).astype(dtype)
    found = fit(routine, a, group[:, None])
    assert found.rank == 5
    np.testing.assert_allclose(3 * found.x[:, 0], [5, -5, -2, 1, 4, 7], rtol=1e-6)


@pytest.mark.parametrize("nrhs", [1, 60])
def test_workspace_is_accepted_just_where_lapack_accepts_it(routine, nrhs, dtype):
    shapes = [(k, k) for k in (1, 2, 13, 14, 25, 26, 51, 52, 103, 104)]
    shapes += [(m, 10) for m in (15, 16, 17, 2000)]
    for m, n in shapes + [shape[::-1] for shape in shapes]:
        a, b = np.zeros((m, n), dtype), np.zeros((m, nrhs))
        asked, theirs = (fit(routine, a, b, library, lwork=-1) for library in (ours, lapack))
        assert asked.info == 0
        assert (asked.iwork[0], asked.rwork[0]) == (theirs.iwork[0], theirs.rwork[0]), (m, n)
        least = int(asked.work[0].real)
        for library in ours, lapack:
            infos = [fit(routine, a, b, library, lwork=x).info for x in (least - 1, least)]
            assert infos == [-12, 0], (m, n, library)


def test_illegal_arguments_get_lapacks_position(routine, dtype, rng):
    changes = [{x: -1} for x in ("m", "n", "nrhs")] + [{"m": -1, "n": -1, "lda": 0}]
    changes += [{x: bad} for x in ("lda", "ldb") for bad in (0, 2)] + [{"ldb": 4}, {"lwork": 0}]
    for shape in (5, 3), (3, 5):
        a, b = gaussian(rng, shape, dtype), np.ones((shape[0], 2))
        for change in changes:
            found = fit(routine, a, b, **change)
            assert found.info == fit(routine, a, b, lapack, **change).info < 0, change
            np.testing.assert_array_equal(found.a, a)


@pytest.mark.parametrize(
    ("m", "n", "nrhs"), [(0, 3, 2), (3, 0, 2), (0, 0, 0), (3, 2, 0), (3, 2, 1)]
)
def test_empty_problems_and_a_matrix_of_zeros(routine, m, n, nrhs, dtype):
    found = fit(routine, np.zeros((m, n), dtype), np.ones((m, nrhs)))
    assert (found.info, found.rank) == (0, 0)
    assert not found.x.any()
    assert not found.s.any()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("shape", [(1, 1), (70, 30), (3, 5)])
def test_nan_and_inf_spoil_only_what_they_touch(routine, shape, bad, dtype, rng):
    a, b = gaussian(rng, shape, dtype), gaussian(rng, (shape[0], 2), dtype)
    expected = fit(routine, a, b).x[:, 1]
    b[-1, 0] = bad
    found = fit(routine, a, b)
    assert found.info == 0
    assert np.isnan(found.x[:, 0]).all()
    np.testing.assert_allclose(found.x[:, 1], expected, rtol=0, atol=limit(a))

    a[-1, -1] = bad
    found = fit(routine, a, b)
    assert (found.info, found.rank) == (illegal(routine, dtype, "a"), 0)
    assert np.isnan(found.x).all()
    assert np.isnan(found.s).all()

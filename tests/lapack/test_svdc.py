"""LINPACK's ?SVDC, on arrays no larger than its documentation asks."""

import numpy as np
import pytest
import scipy.linalg
from checks import limit, orthogonality, precise, residual
from lapack.entry_points import call, factor, ours
from matrices import gaussian


def svdc(x, job, library=ours):
    n, p = x.shape
    left = {0: 0, 1: n}.get(job // 10, min(n, p))
    arrays = {"x": x, "s": (min(n + 1, p),), "e": (p,), "work": (n,)}
    arrays |= {"u": (n, left), "v": (p, p if job % 10 else 0)}
    return call("svdc", x.dtype, "", arrays, library, n=n, p=p, job=job)


@pytest.mark.parametrize("job", [0, 1, 10, 11, 20, 21, 92])
@pytest.mark.parametrize("shape", [(1, 1), (5, 1), (1, 5), (6, 6), (6, 7), (200, 40), (40, 200)])
def test_each_job_gives_its_factors(shape, job, dtype, rng):
    x, k = gaussian(rng, shape, dtype), min(shape)
    r = svdc(x, job)
    assert r.info == 0
    assert not r.e.any()
    assert not r.s[k:].any()
    assert not r.s.imag.any()
    s = scipy.linalg.svdvals(precise(x))
    np.testing.assert_allclose(r.s[:k], s, rtol=0, atol=limit(x) * s[0])
    for vectors, matrix in (r.u, precise(x).conj().T), (r.v, precise(x)):
        if vectors.size:
            assert orthogonality(vectors) <= limit(x)
            lengths = np.linalg.norm(matrix @ vectors[:, :k], axis=0)
            np.testing.assert_allclose(lengths, s, rtol=0, atol=limit(x) * s[0])
    if r.u.size and r.v.size:
        assert residual(x, r.u, r.s[:k].real, r.v.conj().T) <= limit(x)


@pytest.mark.parametrize("shape", [(7, 5), (5, 7)])
def test_the_vectors_are_those_of_gesvd(shape, dtype, rng):
    x = gaussian(rng, shape, dtype)
    found, expected = svdc(x, 11), factor("gesvd", "AA", x)
    np.testing.assert_allclose(found.u, expected.u, rtol=0, atol=limit(x))
    np.testing.assert_allclose(found.v, expected.vt.conj().T, rtol=0, atol=limit(x))


@pytest.mark.parametrize(("shape", "name"), [((300, 40), "u"), ((30, 50), "u"), ((300, 40), "v")])
def test_a_factor_may_take_the_place_of_the_matrix(shape, name, dtype, rng):
    def in_place(routine, dtype, arguments):
        at = {"u": 6, "v": 8}[name]
        arguments[at : at + 2] = arguments[:2]
        ours(routine, dtype, arguments)

    x = gaussian(rng, shape, dtype)
    expected = getattr(svdc(x, 21), name)
    found = svdc(x, 21, in_place).x[: len(expected), : expected.shape[1]]
    np.testing.assert_allclose(found, expected, rtol=0, atol=limit(x))


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_nan_and_inf_leave_no_value_right(bad, dtype, rng):
    x = gaussian(rng, (30, 40), dtype)
    x[3, 4] = bad
    r = svdc(x, 11)
    assert r.info == 30
    assert np.isnan(r.s[:30]).all()

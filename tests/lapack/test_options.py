"""Every job of every routine, with the least workspace, padded columns and guards."""

import numpy as np
import pytest
import scipy.linalg
from checks import limit, orthogonality, precise, residual
from lapack.entry_points import DENSE, GUARD, call, every_job, factor, whole_svd
from matrices import awkward, bidiagonal, gaussian, with_values


def assert_factors(a, u, s, vh):
    """`u` and `vh` may each be None, and may have more vectors than there are values."""
    exact = np.linalg.svd(precise(a), compute_uv=False)
    assert np.all(s[:-1] >= s[1:])
    assert np.abs(s - exact).max() <= limit(a) * exact[0]
    for vectors, matrix in ((u, a.conj().T), (None if vh is None else vh.conj().T, a)):
        if vectors is not None:
            assert orthogonality(vectors) <= limit(a)
            lengths = np.linalg.norm(precise(matrix) / (exact[0] or 1) @ vectors, axis=0)
            expected = np.r_[exact / (exact[0] or 1), np.zeros(max(a.shape))][: len(lengths)]
            assert np.abs(lengths - expected).max() <= limit(a)
    if u is not None and vh is not None:
        assert residual(a, u, s, vh) <= limit(a)


def in_turn_case(jobs):
    """Every other set of jobs in lower case."""
    return [(job, job.lower() if i % 2 else job) for i, job in enumerate(jobs)]


@pytest.mark.parametrize(
    "shape", [(1, 1), (7, 1), (1, 7), (9, 9), (12, 9), (9, 12), (30, 4), (4, 30)]
)
@pytest.mark.parametrize("routine", ["gesvd", "gesdd"])
def test_gesvd_and_gesdd(routine, shape, dtype, rng):
    a, k = gaussian(rng, shape, dtype), min(shape)
    for jobs in set(every_job(routine)) - {"OO"}:
        left, right = {"O": "OS" if shape[0] >= shape[1] else "SO"}.get(jobs, (2 * jobs)[:2])
        for spelling in (jobs, jobs.lower()):
            r = factor(routine, spelling, a)
            assert r.info == 0
            u = {"N": None, "O": r.a[:, :k]}.get(left, r.u)
            assert_factors(a, u, r.s, {"N": None, "O": r.a[:k]}.get(right, r.vt))
            assert r.work[0] == len(r.work)


def apply_q(r, jobs, u):
    """What the documentation of JOBU = 'F' leaves to the caller."""
    m, n = r.a.shape
    names = ("unmqr" if np.iscomplexobj(u) else "ormqr",)
    (multiply,) = scipy.linalg.get_lapack_funcs(names, (u,))
    u = multiply("L", "N", r.a, r.work[:n], np.vstack([u, np.zeros((m - n, n), u.dtype)]), m)[0]
    for i in reversed(range(m - 1) if jobs[1] == "P" else []):
        partner = r.iwork[n + i] - 1
        u[[i, partner]] = u[[partner, i]]
    return u


@pytest.mark.parametrize(("shape", "rank"), [((1, 1), 1), ((11, 6), 6), ((6, 6), 3)])
def test_gesvdq(shape, rank, dtype, rng):
    a = gaussian(rng, shape, dtype)
    a[:, rng.permutation(shape[1])[rank:]] = 0
    for jobs, spelling in in_turn_case(every_job("gesvdq")):
        r = factor("gesvdq", spelling, a)
        if jobs[3] == "R" and jobs[4] in "AV":
            assert r.info == -5
            continue
        assert (r.info, r.numrank[0], r.rwork[1]) == (0, rank, 0)
        assert (r.rwork[0] >= 0.99) if jobs[0] == "E" and rank == shape[1] else (r.rwork[0] == -1)
        u = None if jobs[3] == "N" else apply_q(r, jobs, r.u) if jobs[3] == "F" else r.u
        assert_factors(a, u, r.s, None if jobs[4] == "N" else r.v)
        pivots = scipy.linalg.qr(a, pivoting=True, mode="r")[1]
        assert list(r.iwork[:rank] - 1) == list(pivots[:rank])
        assert sorted(r.iwork[: shape[1]] - 1) == list(range(shape[1]))


@pytest.mark.parametrize("shape", [(1, 1), (5, 1), (6, 6), (11, 6)])
@pytest.mark.parametrize("given_rows", [0, 4, 9])
def test_gesvj(shape, given_rows, dtype, rng):
    full, n = gaussian(rng, shape, dtype), shape[1]
    given = gaussian(rng, (given_rows, n), dtype)
    for jobs, spelling in in_turn_case(every_job("gesvj")):
        a = {"G": full, "L": np.tril(full), "U": np.triu(full)}[jobs[0]]
        r = factor("gesvj", spelling, full, v=given if jobs[2] == "A" else None)
        assert r.info == 0
        assert list(r.figures[:3]) == [1, n, n]
        assert (r.figures[3] >= 1) == (n > 1)
        assert np.all((r.figures[4:6] >= 0) & (r.figures[4:6] < np.finfo(dtype).eps ** 0.25))
        u = r.a / r.s if jobs[1] == "N" else r.a
        assert_factors(a, u, r.s, r.v.conj().T if jobs[2] == "V" else None)
        if jobs[2] == "A":
            v = factor("gesvj", jobs[:2] + "V", a).v
            np.testing.assert_allclose(r.v, given @ v, rtol=0, atol=limit(a))


@pytest.mark.parametrize(("shape", "rank"), [((1, 1), 1), ((5, 5), 5), ((9, 5), 2)])
def test_gejsv(shape, rank, dtype, rng):
    a = gaussian(rng, shape, dtype)
    a[:, rng.permutation(shape[1])[rank:]] = 0
    for jobs, spelling in in_turn_case(every_job("gejsv")):
        left, right = jobs[1] in "UF", jobs[2] in "VJ"
        if np.iscomplexobj(a):
            may_transpose = jobs[4] == "T" and shape[0] == shape[1]
            spare = jobs[1] == "W" and not (right and may_transpose)
            info = -2 if spare else -3 if jobs[2] == "W" and not (left and may_transpose) else 0
        else:
            info = -3 if jobs[2] == "J" and not left else 0
        r = factor("gejsv", spelling, a)
        assert r.info == info
        if info == 0:
            assert_factors(a, r.u if left else None, r.s, r.v.conj().T if right else None)
            assert list(r.figures[:2]) == [1, 1]
            assert list(r.iwork[:3]) == [rank, rank, 0]
            if jobs[0] in "EG":
                assert (r.figures[2] >= 0.99) if rank == shape[1] else (r.figures[2] == -1)


@pytest.mark.parametrize("n", [1, 2, 9, 70])
@pytest.mark.parametrize("uplo", "ULul")
@pytest.mark.parametrize("sizes", [(0, 0, 0), (3, 0, 0), (0, 4, 0), (0, 0, 2), (5, 80, 1)])
def test_bdsqr(n, uplo, sizes, dtype, rng):
    d, e = (gaussian(rng, length, np.finfo(dtype).dtype) for length in (n, n - 1))
    b = bidiagonal(d, e, uplo in "Ll")

    def run(vt, u, c):
        arrays = {"d": d, "e": e, "vt": vt, "u": u, "c": c, "rwork": (0,)}
        counts = {"ncvt": vt.shape[1], "nru": len(u), "ncc": c.shape[1]}
        unused = {f"ld{name}": 1 for name in ("vt", "u", "c") if arrays[name].size == 0}
        r = call("bdsqr", dtype, uplo, arrays, n=n, **counts, **unused)
        assert r.info == 0
        assert not r.e.any()
        return r

    whole = run(*[np.eye(n)] * 3)
    assert_factors(b, whole.u, whole.d, whole.vt)
    vt, u, c = (gaussian(rng, x, dtype) for x in [(n, sizes[0]), (sizes[1], n), (n, sizes[2])])
    r = run(vt, u, c)
    np.testing.assert_allclose(r.d, whole.d, rtol=limit(b))
    for found, expected in ((r.vt, whole.vt @ vt), (r.u, u @ whole.u), (r.c, whole.u.T @ c)):
        np.testing.assert_allclose(found, expected, rtol=0, atol=limit(b))


@pytest.mark.parametrize("routine", DENSE)
@pytest.mark.parametrize("shape", [(8, 8), (45, 30)])
def test_awkward_matrices(routine, shape, dtype, rng):
    for name, a in awkward(rng, shape, dtype).items():
        r = whole_svd(routine, a)
        assert r.info == 0, name
        assert_factors(a, r.u, precise(r.s) * r.scale, r.vh)


@pytest.mark.parametrize("routine", DENSE)
@pytest.mark.parametrize("shape", [(300, 300), (300, 170), (170, 300)])
def test_sizes_beyond_those_of_lapacks_test_programs(routine, shape, dtype, rng):
    if routine not in ("gesvd", "gesdd") and shape[0] < shape[1]:
        shape = (300, 60)
    a = with_values(rng, shape, np.logspace(0, -4, min(shape)), dtype)
    r = whole_svd(routine, a)
    assert r.info == 0
    assert_factors(a, r.u, r.s, r.vh)


@pytest.mark.parametrize("routine", DENSE)
def test_padding_does_not_change_the_factors(routine, dtype, rng):
    a = gaussian(rng, (100, 90), dtype)
    tight, padded = (whole_svd(routine, a, padding=rows) for rows in (0, 29))
    np.testing.assert_allclose(tight.s, padded.s, rtol=0, atol=limit(a))
    assert_factors(a, tight.u, tight.s, tight.vh)
    assert_factors(a, padded.u, padded.s, padded.vh)


@pytest.mark.parametrize("routine", DENSE)
@pytest.mark.parametrize("shape", [(0, 0), (3, 0), (0, 3)])
def test_an_empty_matrix_returns_at_once(routine, shape, dtype):
    if shape[0] < shape[1] and routine not in ("gesvd", "gesdd"):
        shape = (1, 0)
    jobs = {"gesvd": "AA", "gesdd": "A", "gesvdq": "HPNAV", "gesvj": "GUV", "gejsv": "CFVNNN"}
    r = factor(routine, jobs[routine], np.zeros(shape, dtype))
    assert r.info == 0
    assert all(np.all(getattr(r, name, GUARD) == GUARD) for name in ("u", "v", "vt"))

"""What is refused, and the workspace that is asked for, compared with LAPACK itself."""

import numpy as np
import pytest
from lapack.entry_points import (
    DENSE,
    ample_lengths,
    argument_names,
    attempt,
    call,
    every_job,
    illegal,
    lapack,
    least_lengths,
    ours,
    whole_svd,
)
from lapack.routines import JOBS
from matrices import gaussian


def distinct_jobs(routine):
    """Without jobs that bear on no array, and JOBU = 'F', whose LWORK LAPACK leaves undefined."""
    jobs = every_job(routine)
    if routine == "gesvdq":
        return [x for x in jobs if x[0] in "HE" and x[2] == "N" and x[3] not in "UF"]
    return [x for x in jobs if routine != "gejsv" or (x[3] + x[5] == "NN" and x[0] in "CEFG")]


@pytest.mark.parametrize("routine", DENSE)
def test_workspace_is_accepted_just_where_lapack_accepts_it(routine, dtype, rng):
    shapes = [(1, 1), (2, 2), (7, 7), (40, 2)]
    if routine in ("gesvd", "gesdd"):
        shapes += [(m, 9) for m in range(12, 20)] + [(300, 3)]
        shapes += [shape[::-1] for shape in shapes]
    for shape in shapes:
        a = gaussian(rng, shape, dtype)
        for jobs in distinct_jobs(routine):
            least = least_lengths(routine, a.dtype, jobs, *shape)
            ample = ample_lengths(routine, dtype, *shape)
            if attempt(routine, jobs, a, ample).info < 0:
                continue
            for name, length in least.items():
                lengths = [{name: length - 1}, {name: length}]
                short, enough = (
                    attempt(routine, jobs, a, ample, lapack, **x).info for x in lengths
                )
                assert short == illegal(routine, dtype, name) != enough, (jobs, shape)


@pytest.mark.parametrize("routine", DENSE)
def test_a_query_gives_the_least_lengths_and_leaves_the_matrix(routine, dtype, rng):
    a = gaussian(rng, (9, 6), dtype)
    ample = ample_lengths(routine, dtype, *a.shape)
    for jobs in distinct_jobs(routine):
        if attempt(routine, jobs, a, ample).info < 0:
            continue
        least = least_lengths(routine, a.dtype, jobs, *a.shape)
        for asked in least:
            r = attempt(routine, jobs, a, dict.fromkeys(least, 2), **least | {asked: -1})
            np.testing.assert_array_equal(r.a, a)
            if routine == "gejsv" and not np.iscomplexobj(a):
                assert r.info == -17, "the real ?GEJSV has no query"
                continue
            assert r.info == 0
            assert {name: getattr(r, name[1:])[0] for name in least} == least
            if routine in ("gesvdq", "gejsv"):
                assert r.work[1] == least["lwork"]
            if routine == "gejsv":
                assert r.iwork[0] == attempt(routine, jobs, a, ample, lapack, lwork=-1).iwork[0]


@pytest.mark.parametrize("routine", DENSE)
def test_illegal_arguments_get_lapacks_position(routine, dtype, rng):
    a = gaussian(rng, (5, 3), dtype)
    ample = ample_lengths(routine, dtype, 5, 5)
    names = argument_names(routine, dtype)
    sizes = [x for x in names if x in ("m", "n", "mv") or x.startswith("ld")]
    changes = [{x: bad} for x in sizes for bad in (-1, 0, 2) if x.startswith("ld") or bad < 0]
    changes += [{x: letter} for x in names[: len(JOBS[routine])] for letter in "X? "]
    changes += [{"m": -1, "n": -1, "lda": 0}, {"m": 2}, {}]
    for jobs in distinct_jobs(routine):
        for change in changes[:-2] if routine in ("gesvd", "gesdd") else changes:
            theirs = attempt(routine, jobs, a, ample, lapack, **change).info
            assert attempt(routine, jobs, a, ample, **change).info == theirs, (jobs, change)


def test_gesvj_refuses_a_tolerance_of_one_roundoff(dtype):
    a = np.eye(2, dtype=dtype)
    ample = ample_lengths("gesvj", dtype, 2, 2)
    for library in (ours, lapack):
        infos = [attempt("gesvj", "GCV", a, ample, library, ctol=x).info for x in (0.5, 1, 1.5)]
        assert infos == [-12, -12, 0]


def run_bdsqr(dtype, d, e, library=ours, **changes):
    arrays = {"d": d, "e": e, "rwork": (12,)} | {name: np.eye(3) for name in ("vt", "u", "c")}
    sizes = dict.fromkeys(("n", "ncvt", "nru", "ncc"), 3)
    return call("bdsqr", dtype, "U", arrays, library, **sizes | changes)


def test_illegal_arguments_of_bdsqr_get_lapacks_position(dtype):
    changes = [{x: -1} for x in ("n", "ncvt", "nru", "ncc")] + [{"uplo": "X"}]
    for ld, count in (("ldvt", "ncvt"), ("ldu", "nru"), ("ldc", "ncc")):
        changes += [{ld: 2}, {ld: 1, count: 0}, {ld: 0, count: 0}]
    for change in changes:
        found, theirs = (
            run_bdsqr(dtype, np.ones(3), np.ones(2), x, **change) for x in (ours, lapack)
        )
        assert found.info == theirs.info, change


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("routine", DENSE)
def test_nan_and_inf_name_the_matrix(routine, bad, dtype, rng):
    for shape in [(1, 1), (4, 3), (70, 60)]:
        a = gaussian(rng, shape, dtype)
        a[-1, -1] = complex(1, bad) if np.iscomplexobj(a) else bad
        r = whole_svd(routine, a)
        assert r.info == illegal(routine, dtype, "a")
        assert np.isnan(r.s).all()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("vectors", [0, 3])
def test_nan_and_inf_name_the_diagonal(bad, vectors, dtype):
    sizes = dict.fromkeys(("ncvt", "nru", "ncc"), vectors)
    assert run_bdsqr(dtype, np.array([1, bad, 1]), np.ones(2), **sizes).info == -6
    assert run_bdsqr(dtype, np.ones(3), np.array([1, bad]), **sizes).info == -7


@pytest.mark.parametrize("n", [3001, 9537, 23000, 30000, 2**31 - 1])
def test_a_query_for_a_huge_matrix_gives_a_length_that_is_accepted(n):
    arrays = dict.fromkeys(("a", "s", "u", "vt", "work", "iwork"), (1,))
    sizes = dict.fromkeys(("m", "n", "lda", "ldu", "ldvt"), n)
    r = call("gesdd", np.float32, "A", arrays, lwork=-1, **sizes)
    least = 3 * n**2 + 7 * n
    assert r.info == 0
    assert least <= int(r.work[0]) <= least * (1 + 2**-23) if least < 2**31 else r.work[0] == 7

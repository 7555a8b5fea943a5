"""?GESVDX: its ranges, its orthogonality, and its arguments beside LAPACK's."""

import numpy as np
import pytest
from checks import limit, orthogonality, precise
from lapack.entry_points import GUARD, call, lapack, ours
from matrices import gaussian, with_values


def gesvdx(jobs, a, room=None, library=ours, **changes):
    """With `room` columns in U, and as many rows in VT if the range is of indices."""
    (m, n), k = a.shape, min(a.shape)
    room = k if room is None else room
    arrays = {"a": a, "s": (k,), "ns": (1,), "iwork": (12 * k,), "rwork": (17 * k * k,)}
    arrays |= {"work": (3 * k * k + 100 * (m + n) + 1,), "u": (m, room * (jobs[0] == "V"))}
    arrays |= {"vt": ((room if jobs[2] == "I" else k) * (jobs[1] == "V"), n)}
    scalars = {"m": m, "n": n, "vl": 0.0, "vu": 1.0, "il": 1, "iu": 1} | changes
    return call("gesvdx", a.dtype, jobs, arrays, library, **scalars)


@pytest.mark.parametrize("vectors", ["VV", "VN", "NV", "NN"])
@pytest.mark.parametrize("shape", [(6, 6), (9, 6), (6, 40), (70, 60), (300, 40)])
@pytest.mark.parametrize("banded", [False, True])
@pytest.mark.usefixtures("serial")
def test_each_range_gives_its_triplets(banded, shape, vectors, dtype, rng):
    k = min(shape)
    values = np.arange(k, 0, -1) / k
    a = with_values(rng, shape, values, dtype)
    if banded:
        a = np.eye(*shape, dtype=dtype)
        a[range(k), range(k)] = rng.permutation(values)
    ranges = [("A", {}, 0, k), ("I", {"il": 2, "iu": 4}, 1, 4), ("I", {"il": 1, "iu": k}, 0, k)]
    ranges += [("I", {"il": k, "iu": k}, k - 1, k), ("V", {"vl": 0.0, "vu": np.inf}, 0, k)]
    ranges += [
        ("V", {"vl": 1.5 / k, "vu": 3.5 / k}, k - 3, k - 1),
        ("V", {"vl": 2.0, "vu": 3.0}, 0, 0),
    ]
    for letter, bounds, first, last in ranges:
        count, expected = last - first, values[first:last]
        r = gesvdx(vectors + letter, a, count, **bounds)
        assert (r.info, r.ns[0]) == (0, count)
        assert not r.iwork[:count].any()
        np.testing.assert_allclose(r.s[:count], expected, rtol=0, atol=limit(a))
        u, v, exact = r.u, r.vt[:count].conj().T, precise(a)
        if vectors[0] == "V":
            assert abs(exact @ (exact.conj().T @ u) - u * expected**2).max(initial=0) <= limit(a)
        if vectors[1] == "V":
            assert abs(exact.conj().T @ (exact @ v) - v * expected**2).max(initial=0) <= limit(a)
            assert (r.vt[count:] == GUARD).all()
        if vectors == "VV":
            assert abs(exact @ v - u * expected).max(initial=0) <= limit(a)
        assert max(orthogonality(u), orthogonality(v)) <= limit(a)


def test_a_range_of_values_is_open_below_and_closed_above(dtype):
    r = gesvdx("NNV", np.diag([4, 3, 2, 1, 0]).astype(dtype), vl=1.0, vu=3.0)
    assert r.s[: r.ns[0]].tolist() == [3, 2]


@pytest.mark.parametrize("kind", ["graded", "clustered", "low rank"])
def test_vectors_of_tiny_or_close_values_are_orthogonal(kind, dtype, rng):
    eps = float(np.finfo(dtype).eps)
    values = {
        "graded": np.geomspace(1, eps**2, 80),
        "clustered": 1 + eps * np.arange(80, 0, -1),
        "low rank": [3, 2, 1],
    }
    a = with_values(rng, (90, 80), values[kind], dtype)
    r = gesvdx("VVI", a, 79, il=2, iu=80)
    assert max(orthogonality(r.u), orthogonality(r.vt.T)) <= limit(a) / 10
    assert abs(precise(a) @ r.vt.conj().T - r.u * r.s[:79]).max() <= limit(a) / 10


def test_workspace_is_accepted_just_where_lapack_accepts_it(dtype, rng):
    shapes = [(1, 1), (2, 2), (15, 10), (16, 10), (90, 2)]
    for shape in shapes + [shape[::-1] for shape in shapes]:
        a = gaussian(rng, shape, dtype)
        least = int(gesvdx("NNA", a, lwork=-1).work[0].real)
        for library in ours, lapack:
            infos = [gesvdx("NNA", a, library=library, lwork=x).info for x in (least - 1, least)]
            assert infos == [-19, 0], (shape, library)


@pytest.mark.parametrize("jobs", ["VVA", "VVV", "VVI", "NNI", "XVA", "VSA", "VVX", "nnv"])
def test_illegal_arguments_get_lapacks_position(jobs, dtype, rng):
    a = gaussian(rng, (5, 3), dtype)
    changes = [{"m": -1}, {"n": -1}, {"lda": 4}, {"vl": -1.0}, {"vu": 0.0}, {"il": 0}, {"il": 4}]
    changes += [{"il": 2}, {"iu": 4}, {"ldu": 4}, {"ldvt": 2, "iu": 3}, {"m": 0, "il": 9, "ldu": 0}]
    for change in changes:
        found, theirs = (gesvdx(jobs, a, None, x, lwork=-1, **change) for x in (ours, lapack))
        assert found.info == theirs.info, change


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_nan_and_inf_are_named(bad, dtype, rng):
    a = gaussian(rng, (40, 30), dtype)
    assert gesvdx("VVV", a, vl=np.nan).info == -8
    assert gesvdx("VVV", a, vu=np.nan).info == -9
    a[-1, -1] = bad
    for letter in "AVI":
        r = gesvdx("VV" + letter, a)
        assert (r.info, r.ns[0]) == (-6, 0)
        assert np.isnan(r.s[0])

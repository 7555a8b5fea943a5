"""pysvd.lapack, beside scipy.linalg.lapack."""

import inspect
import pickle

import numpy as np
import pytest
import scipy.linalg.lapack
from checks import limit, residual
from matrices import bidiagonal, gaussian
from scipy.linalg.tests import test_lapack

from pysvd import lapack


def routine(name, dtype, module=lapack):
    return getattr(module, "sdcz"["fdFD".index(np.dtype(dtype).char)] + name)


def forms(results):
    return [(type(x), np.shape(x), np.asarray(x).dtype) for x in results]


@pytest.mark.parametrize("name", ["gesvd", "gesdd"])
@pytest.mark.parametrize("shape", [(6, 4), (4, 6), (5,), ()])
@pytest.mark.parametrize("flags", [(), (0,), (1, 0)])
def test_results_have_scipys_form(name, shape, flags, dtype, rng):
    a = np.asarray(rng.standard_normal(shape))
    u, s, vt, info = found = routine(name, dtype)(a, *flags)
    theirs = routine(name, dtype, scipy.linalg.lapack)(a, *flags)
    assert forms(found) == forms(theirs)
    assert info == 0
    assert u.flags.f_contiguous
    np.testing.assert_allclose(s, theirs[1], rtol=1e-5)
    if flags != (0,):
        matrix = a.reshape(len(u), -1).astype(dtype)
        assert residual(matrix, u, s, vt) <= limit(matrix)


@pytest.mark.parametrize("name", ["gesvd", "gesdd"])
@pytest.mark.parametrize("flags", [(), (0,), (1, 0)])
def test_the_queried_workspace_is_just_enough(name, flags, dtype, rng):
    a = gaussian(rng, (9, 7), dtype)
    work, _ = found = routine(name + "_lwork", dtype)(9, 7, *flags)
    assert forms(found) == forms(routine(name + "_lwork", dtype, scipy.linalg.lapack)(9, 7, *flags))
    infos = [routine(name, dtype)(a, *flags, lwork=int(work.real) - x)[3] for x in (0, 1)]
    assert infos == [0, -13 if name == "gesvd" else -12]


@pytest.mark.parametrize("name", ["gesvd", "gesdd", "gesvj", "gejsv"])
def test_the_input_is_kept_unless_given_up(name, dtype, rng):
    a = np.asfortranarray(gaussian(rng, (6, 4), dtype))
    kept, frozen = a.copy(), a.copy("F")
    frozen.flags.writeable = False
    routine(name, dtype)(a)
    routine(name, dtype)(frozen, overwrite_a=True)
    np.testing.assert_array_equal(a, kept)
    np.testing.assert_array_equal(frozen, kept)
    routine(name, dtype)(a, overwrite_a=True)
    assert not np.array_equal(a, kept)


@pytest.mark.parametrize(
    ("name", "info"), [("gesvd", -5), ("gesdd", -4), ("gesvj", -6), ("gejsv", -9)]
)
def test_nan_is_reported_in_info_and_nothing_is_printed(name, info, dtype, capfd):
    assert routine(name, dtype)([[1, np.nan], [0, 1]])[-1] == info
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("real", [np.float32, np.float64])
def test_gejsv_passes_scipys_own_tests(real, monkeypatch):
    monkeypatch.setattr(test_lapack, "get_lapack_funcs", lambda name, dtype: routine(name, dtype))
    test_lapack.test_gejsv_edge_arguments(real)
    test_lapack.test_gejsv_invalid_job_arguments({"jobp": 9})
    for jobs in np.ndindex(6, 4, 4, 2, 2):
        test_lapack.test_gejsv_general((6, 5), real, *jobs)


def test_gejsv_has_scipys_form(rng):
    a = rng.standard_normal((6, 4))
    for jobu, jobv, jobt in np.ndindex(4, 4, 2):
        if jobv != 1 or jobu < 2:
            jobs = {"jobu": jobu, "jobv": jobv, "jobt": jobt}
            assert forms(lapack.dgejsv(a, **jobs)) == forms(scipy.linalg.lapack.dgejsv(a, **jobs))


@pytest.mark.parametrize("name", ["gesvj", "gejsv"])
def test_jacobi_factors(name, dtype, rng):
    a = gaussian(rng, (7, 5), dtype)
    s, u, v, work, *_, info = routine(name, dtype)(a, joba="g")
    assert (info, work[0]) == (0, 1)
    assert residual(a, u, s, v.conj().T) <= limit(a)


def test_gesvj_applies_its_rotations_to_a_given_matrix(dtype, rng):
    a = gaussian(rng, (7, 5), dtype)
    s, u, product, _, info = routine("gesvj", dtype)(a, jobu="C", ctol=8, jobv="A", v=a)
    assert info == 0
    np.testing.assert_allclose(product, u * s, rtol=0, atol=limit(a))


@pytest.mark.parametrize("lower", [False, True])
def test_bdsqr(lower, dtype, rng):
    d, e, identity = rng.standard_normal(5), rng.standard_normal(4), np.eye(5)
    s, _, u, vt, c, info = routine("bdsqr", dtype)(d, e, identity, identity, d, lower=lower)
    b = bidiagonal(d, e, lower).astype(dtype)
    assert info == 0
    assert residual(b, u, s, vt) <= limit(b)
    np.testing.assert_allclose(c[:, 0], u.T @ d, rtol=0, atol=limit(b))
    values, _, *absent, info = routine("bdsqr", dtype)(d, e, lower=lower)
    assert (absent, info) == ([None] * 3, 0)
    np.testing.assert_allclose(values, s, rtol=limit(b))


@pytest.mark.parametrize(
    ("function", "arguments", "options", "message"),
    [
        (lapack.dgesvd, [np.ones((2, 2, 2))], {}, "at most 2 axes"),
        (lapack.dgesdd, [np.eye(2), 2], {}, "compute_uv must be 0 or 1"),
        (lapack.dgesdd, [np.ones((50_000, 1))], {}, "limit is 2"),
        (lapack.dgesdd_lwork, [2**31, 1], {}, "32-bit"),
        (lapack.dgejsv, [np.ones((2, 3))], {}, "at least as many rows"),
        (lapack.dgesvj, [np.eye(2)], {"joba": "X"}, "joba must be one of L, U, G"),
        (lapack.dgesvj, [np.eye(2)], {"jobv": "A"}, "go together"),
        (lapack.dgesvj, [np.eye(2)], {"ctol": 4}, "go together"),
        (lapack.dgesvj, [np.eye(2)], {"jobv": "A", "v": np.eye(3)}, "2 columns"),
        (lapack.dbdsqr, [[1, 2], [1, 2]], {}, "e must have 1"),
        (lapack.dbdsqr, [[1, 2], [1]], {"u": np.eye(3)}, "u must have 2 columns"),
        (lapack.dbdsqr, [[1, 2], [1]], {"c": np.eye(3)}, "c must have 2 rows"),
    ],
)
def test_bad_arguments_are_named(function, arguments, options, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments, **options)


def test_the_functions_look_like_functions():
    assert len(lapack.__all__) == 28
    for name in lapack.__all__:
        function = getattr(lapack, name)
        assert pickle.loads(pickle.dumps(function)) is function
        assert next(iter(inspect.signature(function).parameters)) in "adm"

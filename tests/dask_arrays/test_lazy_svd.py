import dask
import dask.array as da
import numpy as np
import pytest
from checks import EPS, assert_svd, exact_values, limit, relative_error
from matrices import gaussian

import pysvd

pytestmark = pytest.mark.usefixtures("one_thread")


def chunked(a, length):
    return da.from_array(a, (length, -1) if a.shape[0] >= a.shape[1] else (-1, length))


@pytest.mark.parametrize("length", [2, 7, (0, 30, 1, 0, 19), 50])
@pytest.mark.parametrize("wide", [False, True])
def test_the_factors_are_those_of_the_whole_matrix(length, wide, dtype, rng):
    a = gaussian(rng, (5, 50) if wide else (50, 5), dtype)
    lazy = pysvd.svd(chunked(a, length))
    assert all(isinstance(x, da.Array) for x in lazy)
    result = dask.compute(*lazy)
    for promise, x, whole in zip(lazy, result, pysvd.svd(a, False), strict=True):
        assert (promise.shape, promise.dtype) == (x.shape, x.dtype) == (whole.shape, whole.dtype)
        np.testing.assert_allclose(x, whole, atol=limit(a))
    assert_svd(a, result)


@pytest.mark.parametrize("shape", [(40, 5), (5, 40), (3, 4, 6)])
@pytest.mark.parametrize("compute_uv", [True, False, "left", "right"])
@pytest.mark.parametrize("subset", [{}, {"subset_by_index": (1, -2)}])
def test_sides_and_subsets(shape, compute_uv, subset, rng):
    a = gaussian(rng, shape, complex)
    x = chunked(a, 6) if a.ndim == 2 else da.from_array(a, (2, -1, -1))
    lazy = pysvd.svd(x, compute_uv=compute_uv, **subset)
    whole = pysvd.svd(a, a.ndim > 2, compute_uv, **subset)
    for ours, expected in zip(lazy, whole, strict=True) if compute_uv else [(lazy, whole)]:
        assert (ours is None) == (expected is None)
        if ours is not None:
            assert ours.shape == expected.shape
            np.testing.assert_allclose(ours.compute(), expected, atol=1e-12)


@pytest.mark.parametrize("shape", [(40, 5), (5, 40)])
@pytest.mark.parametrize("interval", [(5.5, 99), (99, 100)])
def test_an_interval_of_values(shape, interval, rng):
    a = gaussian(rng, shape)
    (ours,) = dask.compute(pysvd.svd(chunked(a, 6), subset_by_value=interval))
    for x, expected in zip(ours, pysvd.svd(a, subset_by_value=interval), strict=True):
        np.testing.assert_allclose(x, expected, atol=1e-12)


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("graded", ["columns", "a few rows"])
def test_scaling_costs_no_relative_accuracy(wide, graded, rng):
    a = gaussian(rng, (60, 6))
    if graded == "columns":
        a *= 10.0 ** rng.permutation(np.arange(0, -60, -10))
    else:
        a[[3, 4, 21, 40, 59]] *= 10.0 ** np.array([[20], [50], [10], [40], [30]])
    s = pysvd.svdvals(chunked(a.T if wide else a, 9)).compute()
    assert relative_error(s, exact_values(a)) < 50 * EPS


@pytest.mark.parametrize("length", [3, 60])
@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"compute_uv": "left"}, {"subset_by_index": (1, -2)}], ids=str
)
def test_chunks_of_unknown_length(length, wide, options, rng):
    a = gaussian(rng, (60, 5), complex)
    a[:9, 0] = -1  # Some chunks turn out empty.
    x = chunked(a, length)
    a, x = a[a[:, 0].real > 0], x[x[:, 0].real > 0]
    a, x = (a.T, x.T) if wide else (a, x)
    lazy = pysvd.svd(x, **options)
    for ours, expected in zip(lazy, pysvd.svd(a, False, **options), strict=True):
        if expected is not None:
            np.testing.assert_allclose(ours.compute(), expected, atol=1e-12)
    np.testing.assert_allclose(pysvd.svdvals(x).compute(), pysvd.svdvals(a), atol=1e-12)


@pytest.mark.parametrize("length", [3, 8])
@pytest.mark.parametrize("rows", [0, 2])
def test_an_unknown_side_that_turns_out_short_is_reported(length, rows):
    x = da.ones((8, 3), chunks=(length, 3))[da.arange(8, chunks=length) < rows]
    with pytest.raises(ValueError, match=f"it is {rows} and the other is 3"):
        pysvd.svdvals(x).compute()


def test_unknown_chunks_that_cut_rows_are_refused_with_advice_that_works():
    a = da.ones((8, 2), chunks=(4, 1))[da.arange(8, chunks=4) > 1]
    with pytest.raises(ValueError, match=r"a.rechunk\({1: -1}\)"):
        pysvd.svdvals(a)
    np.testing.assert_allclose(pysvd.svdvals(a.rechunk({1: -1})).compute()[0], np.sqrt(12))


def test_entries_near_overflow():
    a = np.array([[1e308, 2e307], [3e307, 1e308], [1e307, -4e307]])
    assert_svd(a, dask.compute(*pysvd.svd(chunked(a, 2))))


def test_nothing_runs_until_it_is_asked_for():
    s = pysvd.svdvals(da.full((8, 2), np.nan, chunks=(3, 2)))
    with pytest.raises(ValueError, match="infs or NaNs"):
        s.compute()


@pytest.mark.parametrize(
    ("shape", "chunks"), [((8, 4), 2), ((8, 4), (8, 2)), ((4, 8), (2, 8)), ((3, 4, 4), 2)]
)
def test_other_chunks_are_refused_with_advice_that_works(shape, chunks):
    a = da.ones(shape, chunks=chunks, dtype=int)
    with pytest.raises(ValueError, match="rechunk") as refusal:
        pysvd.svdvals(a)
    s = pysvd.svdvals(eval(str(refusal.value).partition("call ")[2], {"a": a})).compute()
    np.testing.assert_allclose(s[..., 0], np.sqrt(shape[-2] * shape[-1]))


def test_bad_arguments_are_refused_at_once():
    a = da.ones((8, 2), chunks=(4, 2))
    with pytest.raises(ValueError, match="compute_chunk_sizes"):
        pysvd.svd(a[a[:, 0] > 0][:, a[0] > 0])
    with pytest.raises(ValueError, match="lapack_driver"):
        pysvd.svd(a, lapack_driver="none")
    with pytest.raises(ValueError, match="expected a matrix"):
        pysvd.svd(a[0])


@pytest.mark.parametrize("option", [{"refine": True}, {"signs": "lapack"}])
def test_refinement_and_lapacks_signs_need_whole_matrices(option, rng):
    a = rng.standard_normal((4, 9, 3))
    lazy = pysvd.svd(da.from_array(a, (2, 9, 3)), False, **option)
    assert np.array_equal(lazy.U.compute(), pysvd.svd(a, False, **option).U)
    with pytest.raises(ValueError, match="each matrix in one chunk"):
        pysvd.svd(da.from_array(a[0], (3, 3)), **option)

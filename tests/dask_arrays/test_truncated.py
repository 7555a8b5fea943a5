import dask
import dask.array as da
import numpy as np
import pytest
from checks import assert_sign_rule, precise, times_power_of_two
from matrices import gaussian, with_values

import pysvd
from pysvd._dask import leading

pytestmark = pytest.mark.usefixtures("one_thread", "serial")

SHAPE, CHUNKS = (150, 120), (80, 70)
K = np.arange(1.0, 121)


@pytest.fixture
def narrow_blocks(monkeypatch):
    """Matrices of order 100 then take the path of large ones, at ranks up to 5."""
    monkeypatch.setattr(leading, "_SPARE", 4)


def counted(a, chunks):
    """A Dask array, and a function that tells how often it has been read."""
    reads = []

    def read(chunk):
        reads.append(chunk.size)
        return chunk

    x = da.from_array(a, chunks).map_blocks(read, meta=a[:0, :0], name=f"read-{id(reads)}")
    return x, lambda: sum(reads) / a.size


def assert_leading(a, result, rank):
    """The contract, to 200 eps of the largest value, which is 4e-14 in double precision."""
    assert all(isinstance(x, da.Array) for x in result)
    u, s, vh = factors = dask.compute(*result)
    (m, n), allowed = a.shape, 200 * np.finfo(a.dtype).eps
    assert (u.shape, s.shape, vh.shape) == ((m, rank), (rank,), (rank, n))
    assert (u.dtype, s.dtype, vh.dtype) == (a.dtype, a.real.dtype, a.dtype)
    assert [(x.shape, x.dtype) for x in result] == [(x.shape, x.dtype) for x in factors]
    assert_sign_rule(vh)

    shift = -int(np.frexp(abs(a).max())[1])
    a, s, error = (times_power_of_two(precise(x), shift) for x in (a, s, result.info.error))
    u, v, values = precise(u), precise(vh).conj().T, np.linalg.svd(a, compute_uv=False)
    for difference in (s - values[:rank], a @ v - u * s, a.conj().T @ u - v * s):
        assert np.linalg.norm(difference, axis=0).max(initial=0) <= allowed * values[0]
    for q in (u, v):
        np.testing.assert_allclose(q.conj().T @ q, np.eye(rank), rtol=0, atol=allowed)
    assert abs(error - np.linalg.norm(a - u * s @ v.conj().T)) <= allowed * np.linalg.norm(a) / 10


@pytest.mark.usefixtures("narrow_blocks")
class TestLanczos:
    @pytest.mark.parametrize(
        "values",
        [
            pytest.param(1 / K, id="power law"),
            pytest.param(10**-K, id="steep"),
            pytest.param(2 - K / 120, id="flat"),
            pytest.param(np.ones(120), id="all equal"),
            pytest.param(np.where(K <= 30, 1, 1 / K), id="more copies than the block is wide"),
            pytest.param(np.r_[3, 2, 2, 2, 2, 1 / K[5:]], id="copies up to the rank"),
            pytest.param(np.where(K <= 20, 1 - 1e-10 * K, 1 / K), id="clustered"),
            pytest.param(np.ones(2), id="rank-deficient"),
        ],
    )
    def test_spectra(self, values, rng):
        a = with_values(rng, SHAPE, values)
        result = pysvd.truncated_svd(da.from_array(a, CHUNKS), 5)
        assert result.info.driver == "lanczos"
        assert_leading(a, result, 5)

    @pytest.mark.parametrize("diagonal", [0 * K, K < 3, K > 0], ids=["zero", "two", "identity"])
    def test_products_that_lie_exactly_in_the_basis(self, diagonal):
        a = np.eye(*SHAPE) * diagonal
        assert_leading(a, pysvd.truncated_svd(da.from_array(a, CHUNKS), 4), 4)

    @pytest.mark.parametrize(("order", "driver"), [(400, "lanczos"), (90, "qr_tree")])
    def test_a_wide_cluster_widens_the_block(self, order, driver, monkeypatch, rng):
        monkeypatch.setattr(leading, "_PATIENCE", 4)
        values = np.r_[1 - 1e-8 * rng.random(40), 0.3 * rng.random(order - 40)]
        a = with_values(rng, (order, order), values)
        result = pysvd.truncated_svd(da.from_array(a, (order // 2, -1)), 1)
        assert result.info.driver == driver
        assert_leading(a, result, 1)

    def test_an_iteration_that_stalls_for_good_says_why(self, monkeypatch, rng):
        monkeypatch.setattr(leading, "_WIDENINGS", 0)
        monkeypatch.setattr(leading, "_LAST_PATIENCE", 4)
        a = with_values(rng, SHAPE, np.r_[1 - 1e-8 * rng.random(60), 0.7 * rng.random(60)])
        with pytest.raises(np.linalg.LinAlgError, match="values lie close"):
            pysvd.truncated_svd(da.from_array(a, CHUNKS), 1)

    def test_the_same_input_gives_the_same_bits_on_any_scheduler(self, rng):
        a = with_values(rng, SHAPE, 2**-K)
        first = dask.compute(*pysvd.truncated_svd(da.from_array(a, 50), 3))
        with dask.config.set(scheduler="threads"):
            second = dask.compute(*pysvd.truncated_svd(da.from_array(a, 50, name=False), 3))
        for x, y in zip(first, second, strict=True):
            np.testing.assert_array_equal(x, y)


@pytest.fixture(params=["lanczos", "qr_tree"])
def driver(request):
    if request.param == "lanczos":
        request.getfixturevalue("narrow_blocks")
    return request.param


@pytest.mark.parametrize("wide", [False, True])
def test_precisions_and_uneven_chunks(driver, wide, dtype, rng):
    a = with_values(rng, SHAPE, 3**-K, dtype)
    x = da.from_array(a, ((0, 90, 1, 0, 59), (50, 0, 70)))
    a, x = (a.T, x.T) if wide else (a, x)
    result = pysvd.truncated_svd(x, 3)
    assert result.info.driver == driver
    assert (result.U.chunks[0], result.Vh.chunks[1]) == x.chunks
    assert_leading(a, result, 3)


@pytest.mark.parametrize(
    ("dtype", "exponent"), [("d", 1023), ("d", -1010), ("D", 600), ("F", 127), ("f", -115)]
)
def test_extreme_scales(driver, dtype, exponent, rng):
    a = times_power_of_two(with_values(rng, SHAPE, 3 ** (1 - K), dtype), exponent).astype(dtype)
    assert_leading(a, pysvd.truncated_svd(da.from_array(a, CHUNKS), 2), 2)


def test_a_tiny_error_is_right(driver, rng):
    a = with_values(rng, SHAPE, np.where(K <= 3, 1, 1e-13))
    error = pysvd.truncated_svd(da.from_array(a, CHUNKS), 3).info.error
    assert error == pytest.approx(1e-13 * np.sqrt(117), rel=1e-3, abs=0)


@pytest.mark.parametrize("shape", [SHAPE, SHAPE[::-1]])
@pytest.mark.parametrize("compute_uv", [False, "left", "right"])
def test_sides(driver, shape, compute_uv, rng):
    a = with_values(rng, shape, 3**-K, complex)
    ours = pysvd.truncated_svd(da.from_array(a, CHUNKS), 2, compute_uv=compute_uv)
    assert_same(ours, pysvd.truncated_svd(a, 2, compute_uv=compute_uv))


def assert_same(ours, expected):
    for x, y in zip(ours, expected, strict=True):
        assert (x is None) == (y is None)
        if x is not None:
            assert x.shape == y.shape
            np.testing.assert_allclose(x.compute(), y, atol=1e-12, strict=True)
    assert type(ours.info.error) is type(expected.info.error)
    np.testing.assert_allclose(ours.info.error, expected.info.error, atol=1e-12, strict=True)


@pytest.mark.parametrize(
    ("shape", "values", "passes"),
    [((900, 100), 1 / K[:100], 2), ((400, 350), np.ones(9), 4), ((400, 350), None, 14)],
    ids=["narrow", "low rank", "power law"],
)
def test_few_passes_and_none_afterwards(shape, values, passes, rng):
    values = 1 / np.arange(1, 351) if values is None else values
    x, reads = counted(with_values(rng, shape, values), 200)
    result = pysvd.truncated_svd(x, 3)
    before = reads()
    dask.compute(*result)
    assert 0 < reads() == before <= passes


@pytest.mark.parametrize("chunks", [-1, 5])
@pytest.mark.parametrize(
    "rule",
    [
        {"rank": 0},
        {"rank": 99},
        {"rank": 6, "tol": 0.1},
        {"rank": 6, "tol": 9},
        {"rank": 6, "rtol": 0.1},
        {"rank": 6, "max_error": 0.05},
        {"rank": 2, "max_error": 0.05, "rtol": 0.1},
    ],
    ids=str,
)
def test_the_rules_count_as_in_memory(rule, chunks, rng):
    a = with_values(rng, (12, 9), 2 ** -K[:9])
    assert_same(
        pysvd.truncated_svd(da.from_array(a, chunks), **rule), pysvd.truncated_svd(a, **rule)
    )


@pytest.mark.parametrize("chunks", [-1, (1, 2, -1, -1), (2, 2, 4, 3)])
@pytest.mark.parametrize("options", [{}, {"tol": 3.5}, {"compute_uv": "right"}], ids=str)
def test_stacks(chunks, options, rng):
    a = gaussian(rng, (2, 3, 7, 5))
    ours = pysvd.truncated_svd(da.from_array(a, chunks), 4, **options)
    assert_same(ours, pysvd.truncated_svd(a, 4, **options))


@pytest.mark.parametrize("shape", [(0, 4), (4, 0), (0, 4, 3), (3, 0, 4)])
def test_empty_arrays(shape):
    ours = pysvd.truncated_svd(da.zeros(shape, chunks=2), 2)
    assert_same(ours, pysvd.truncated_svd(np.zeros(shape), 2))


@pytest.mark.parametrize("dtype", [np.int64, np.int8, bool])
def test_integers(dtype, rng):
    a = rng.integers(0, 2, (20, 9)).astype(dtype)
    working = a.astype(pysvd.svdvals(a).dtype)
    assert_leading(working, pysvd.truncated_svd(da.from_array(a, 6), 3), 3)


def test_chunks_of_unknown_size_stay_unknown_to_the_caller(rng):
    a = gaussian(rng, (40, 9))
    x = da.from_array(a, (7, 5))
    x = x[x[:, 0] > 0]
    assert_leading(a[a[:, 0] > 0], pysvd.truncated_svd(x, 3), 3)
    assert np.isnan(x.shape[0])


def test_long_chunks_are_split_and_the_factors_keep_the_original_ones(monkeypatch, rng):
    monkeypatch.setattr(leading, "_PIECE", 1)
    a = gaussian(rng, (60, 8))
    result = pysvd.truncated_svd(da.from_array(a, (30, 2)), 3)
    assert result.U.chunks == ((30, 30), (3,))
    assert_leading(a, result, 3)


@pytest.mark.parametrize("rank", [0, 2])
@pytest.mark.parametrize("entry", [np.nan, -np.inf, complex(0, np.inf)])
def test_a_bad_entry_ends_the_first_pass(driver, rank, entry):
    a = np.ones(SHAPE, type(entry))
    a[100, 100] = entry
    x, reads = counted(a, CHUNKS)
    with pytest.raises(ValueError, match="infs or NaNs"):
        pysvd.truncated_svd(x, rank)
    assert reads() <= 1


def test_masked_entries_are_refused():
    x = da.ma.masked_equal(da.eye(8, chunks=4), 1)
    with pytest.raises(ValueError, match="masked"):
        pysvd.truncated_svd(x, 2)


def test_bad_arguments_are_refused_before_any_pass():
    x, reads = counted(np.ones((8, 6)), 4)
    for a, options, cause in [
        (x, {"rtol": 0.1}, "needs rank"),
        (x, {"rank": -1}, "rank must be"),
        (x, {"rank": 2, "compute_uv": "both"}, "compute_uv"),
        (x[0], {"rank": 2}, "expected a matrix"),
        (x.astype(object), {"rank": 2}, "dtype"),
    ]:
        with pytest.raises(ValueError, match=cause):
            pysvd.truncated_svd(a, **options)
    assert reads() == 0

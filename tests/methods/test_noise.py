"""`auto` stops at the noise, and at nothing else."""

import numpy as np
import pytest
import scipy.linalg
from checks import EPS, assert_svd, column_residual, exact_values, limit, relative_error
from matrices import gaussian, low_rank_family, shuffled, with_values

from pysvd import svd, svdvals, truncated_svd
from pysvd._bridge.calls import tuned
from pysvd._bridge.dense import decompose
from pysvd._tables.methods import DRIVERS
from pysvd._tables.records import Request
from pysvd._tables.thresholds import Tuning

TWO_STAGES = (400, 400)
SHAPES = [(120, 120), (150, 110), (700, 90), (100, 330)]


@pytest.fixture(autouse=True)
def two_stages_early():
    with tuned(two_stages_from=TWO_STAGES[1]):
        yield


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("full", [False, True])
def test_low_rank_matrices_are_factored(shape, full, dtype, any_tuning, rng):
    for name, a in low_rank_family(rng, shape, dtype).items():
        result = svd(a, full)
        assert_svd(a, result, full)
        reference = scipy.linalg.svdvals(a.astype(np.result_type(a, float)))
        for s in (result.S, svdvals(a), svd(a, full, "left").S, svd(a, full, "right").S):
            assert abs(s - reference).max() <= 100 * np.finfo(dtype).eps * reference[0], name
            assert (s > 0).all(), name


def test_the_errors_of_equal_rows_do_not_grow_with_their_number(dtype):
    s = svd(np.ones((40_000, 40), dtype), False).S / np.sqrt(40_000 * 40)
    assert abs(s - np.eye(40)[0]).max() <= 250 * np.finfo(dtype).eps


@pytest.mark.parametrize("shape", [(200, 100), (280, 280), (300, 300), (350, 350), (900, 70)])
@pytest.mark.parametrize("driver", ["auto", "gejsv"])
def test_the_steps_after_the_rank_add_no_values_of_their_own(shape, driver, dtype):
    # The first step leaves its errors in a few directions, and every later one could add another.
    s = svd(np.ones(shape, dtype), False, lapack_driver=driver).S
    assert np.count_nonzero(s > 4 * np.finfo(dtype).eps * s[0]) <= 4


@pytest.mark.parametrize("shape", [(120, 120), (700, 90), TWO_STAGES])
def test_the_reduction_does_stop(shape, dtype, rng):
    a = with_values(rng, shape, [3, 2, 2, 1], dtype) * np.sqrt(np.prod(shape)).astype(dtype)
    a = (a + 5).astype(dtype)
    for result in (svd(a, False), decompose(a, Request(), False, False, False)):
        assert "stop at noise" in result.info.route
        assert 5 <= result.info.computed < shape[1] / 2
        assert 1e-3 <= result.S[-1] / result.S[0] / np.finfo(dtype).eps <= 1
    assert svd(a, False, lapack_driver="gesdd").info.computed == shape[1]


def test_what_stands_for_the_noise_has_its_energy(rng):
    a = (gaussian(rng, (500, 2)) @ gaussian(rng, (2, 300)) + 9).astype(np.float32)
    result = svd(a, False)
    assert result.info.computed < 20
    noise = np.linalg.norm(scipy.linalg.svdvals(a.astype(float))[20:])
    assert noise <= np.linalg.norm(result.S[20:]) <= 5 * noise


FLOORS = {
    "just above a power of two": lambda rng, m, n: np.full((m, n), 300.0),
    "just below one": lambda rng, m, n: np.full((m, n), 250.0),
    "rank 3": lambda rng, m, n: gaussian(rng, (m, 3)) @ gaussian(rng, (3, n)),
    "rank 20": lambda rng, m, n: gaussian(rng, (m, 20)) @ gaussian(rng, (20, n)),
    "scaled": lambda rng, m, n: np.outer(rng.random(m), rng.random(n)),
}


@pytest.mark.parametrize("kind", FLOORS)
@pytest.mark.parametrize("shape", [(200, 200), (600, 150), (80, 300)])
@pytest.mark.parametrize("units", [5, 33])
@pytest.mark.parametrize("real", [np.float32, np.float64])
def test_a_floor_of_a_few_units_in_the_last_place_is_data(kind, shape, units, real, rng):
    a = FLOORS[kind](rng, *shape).astype(real)
    a += (np.spacing(abs(a)) * rng.integers(-units, units + 1, shape)).astype(real)
    exact = svdvals(a, refine=True)[: min(shape) * 9 // 10]

    def error(s):
        return relative_error(s[: len(exact)], exact)

    # One more rounding of the entries changes LAPACK's error severalfold, so it gets a few tries.
    peer = max(error(scipy.linalg.svdvals(b)) for b in (a, a[::-1], a[:, ::-1]))
    result = svd(a, False)
    assert result.info.computed == min(shape)
    assert max(error(result.S), error(svdvals(a))) <= max(0.02, 3 * peer)


def test_the_leading_values_of_a_floor(rng):
    a = (300 + 1e-3 * gaussian(rng, (900, 700))).astype(np.float32)
    exact = scipy.linalg.svdvals(a.astype(float))[:12]
    allowed = max(0.02, 3 * relative_error(scipy.linalg.svdvals(a)[:12], exact))
    with tuned(lanczos_percent=10**6):
        for result in (truncated_svd(a, 12), svd(a, subset_by_index=(0, 11))):
            assert result.info.route[0] == "lanczos"
            assert relative_error(result.S[6:], exact[6:]) <= 0.02
            assert relative_error(result.S, exact) <= allowed


@pytest.mark.parametrize("driver", ["auto", "gejsv", "gesvj"])
def test_jacobi_spends_no_sweeps_on_noise(driver):
    table = np.outer(np.arange(1.0, 301), np.arange(1.0, 301))
    result = svd(table, lapack_driver=driver)
    assert_svd(table, result, full=True)
    assert result.info.rotations < len(table)


@pytest.mark.parametrize("driver", DRIVERS)
def test_no_driver_rounds_noise_to_zero(driver, rng):
    signals = np.sin(np.linspace(0.05, 0.3, 12)[:, None] * np.arange(99))
    hankels = [scipy.linalg.hankel(x[:50], x[49:]) for x in signals]
    products = [gaussian(rng, (n, 3)) @ gaussian(rng, (3, n)) for n in [30] * 20 + [10] * 20]
    for a in hankels + products:
        assert svd(a, lapack_driver=driver).S[-1] > 0
        assert svdvals(a, lapack_driver=driver)[-1] > 0


@pytest.mark.parametrize("shape", SHAPES[:3])
def test_columns_of_zeros_give_zeros(shape, rng):
    a = gaussian(rng, (shape[0], 3)) @ gaussian(rng, (3, shape[1]))
    a[:, [4, 40]] = 0
    for b in (a, a * np.logspace(0, -9, shape[1])):
        assert np.count_nonzero(svd(b).S) == np.count_nonzero(svdvals(b)) == shape[1] - 2


def scaled_both_ways(rng, n):
    return gaussian(rng, (n, n)) * np.outer(*10 ** rng.uniform(0, 25, (2, n)))


def cliff(rng, n):
    return gaussian(rng, (n, n)) * np.where(np.arange(n) < 4, 1, 1e-22)


def hidden_block(rng, n):
    return scipy.linalg.block_diag(gaussian(rng, (4, 4)), 1e-25 * gaussian(rng, (n - 4, n - 4)))


def heavy_rows(rng, n):
    return gaussian(rng, (n + 9, n)) * np.where(np.arange(n + 9) < 3, 1e22, 1)[:, None]


def heavy_rows_of_a_tall_matrix(rng, n):
    return gaussian(rng, (4 * n, n)) * np.where(np.arange(4 * n) < 3, 1e22, 1)[:, None]


def saddle_point(rng, n, decades, density=1.0):
    constraints = gaussian(rng, (n // 6, n - n // 6))
    constraints *= rng.random(constraints.shape) < density
    hessian = np.diag(10 ** (decades * rng.random(n - n // 6)))
    return np.block([[hessian, constraints.T], [constraints, np.zeros((n // 6,) * 2)]])


def arrow(rng, m, n, decades=25):
    a = np.eye(m, n) * np.logspace(0, -decades, n)
    a[0], a[:, 0] = gaussian(rng, (n,)), gaussian(rng, (m,))
    return a


TRAPS = {
    "scaled both ways": scaled_both_ways,
    "cliff": cliff,
    "hidden block": hidden_block,
    "heavy rows": heavy_rows,
    "heavy rows, tall": heavy_rows_of_a_tall_matrix,
    "saddle point": lambda rng, n: saddle_point(rng, n, -6),
    "steep saddle point": lambda rng, n: saddle_point(rng, n, -14),
    "sheer saddle point": lambda rng, n: saddle_point(rng, n, -28),
    "arrow": lambda rng, n: arrow(rng, n, n),
    "oblong arrow": lambda rng, n: arrow(rng, 2 * n, n, 23),
    "sparse saddle point": lambda rng, n: saddle_point(rng, n, -12, 0.2),
    "stiff saddle point": lambda rng, n: saddle_point(rng, n, 12, 0.2),
}


@pytest.mark.parametrize("trap", TRAPS)
def test_small_values_that_look_like_noise_are_found(trap, rng):
    a = TRAPS[trap](rng, Tuning().low_rank_from + 8)
    reference = exact_values(a, 80)
    for b in (a, shuffled(rng, a), shuffled(rng, a).T):
        for tuning in ({}, {"pivot_block": 4, "chunk_entries": 1}):
            with tuned(**tuning):
                result = svd(b, False)
                assert_svd(b, result)
                assert relative_error(result.S, reference) <= 1e-12
                assert relative_error(svdvals(b), reference) <= 1e-12


@pytest.mark.parametrize("trap", list(TRAPS)[:5])
def test_the_same_traps_at_a_size_for_blocks(trap, rng):
    a = shuffled(rng, TRAPS[trap](rng, 200))
    reference = svdvals(a, lapack_driver="kogbetliantz")
    assert relative_error(svd(a, False).S, reference) <= 1e-12
    assert relative_error(svdvals(a), reference) <= 1e-12


@pytest.mark.parametrize("shape", [(60, 60), (200, 48)])
def test_the_leading_values_of_a_scaled_product_are_all_right(shape, rng):
    # Small integers and powers of two, so that the rank is exactly 5.
    a = rng.integers(-9, 10, (shape[0], 5)) @ rng.integers(-9, 10, (5, shape[1]))
    steep = [2.0 ** -(25 * np.minimum(np.arange(length), 5)) for length in shape]
    a = a * np.outer(*steep)
    s = svdvals(shuffled(rng, a))
    assert s[4] < 1e-55 * s[0]
    assert relative_error(s[:5], exact_values(a, 100)[:5]) <= 1e-12


@pytest.mark.parametrize("shape", [(300, 300), (900, 120), TWO_STAGES])
@pytest.mark.parametrize("tail", [[100], [300, 200, 100], [60] * 40])
def test_a_faint_tail_just_above_the_noise_is_found(shape, tail, rng):
    values = np.r_[3, 2, 1, 3 * EPS * np.array(tail)]
    a = with_values(rng, shape, values)
    for s in (svd(a, False).S, svdvals(a)):
        assert relative_error(s[: len(values)], values) <= 0.1
        assert s[len(values)] <= 10 * EPS * s[0]


@pytest.mark.parametrize("shape", [(130, 130), (200, 150), (3000, 60), (5000, 6)])
@pytest.mark.parametrize("rank", [3, None])
def test_the_residual_is_small_beside_each_scaled_column(shape, rank, dtype, rng):
    a = gaussian(rng, shape, dtype)
    if rank:
        a = a[:, :rank] @ gaussian(rng, (rank, shape[1]), dtype)
    a = (a * rng.permutation(np.logspace(0, -np.finfo(dtype).precision * 2, shape[1]))).astype(
        dtype
    )
    assert column_residual(a, *svd(a, False)) <= 300 * np.finfo(dtype).eps


@pytest.mark.parametrize("subset", [(0, 4), (-3, -1)])
def test_a_subset_of_a_low_rank_matrix(subset, rng):
    for a in low_rank_family(rng, (100, 90), np.float64).values():
        u, s, vh = svd(a, subset_by_index=subset)
        whole = svdvals(a)
        assert abs(s - whole[np.arange(subset[0], subset[1] + 1)]).max() <= limit(a) * whole[0]
        assert abs(a @ vh.T - u * s).max() <= limit(a) * whole[0]

"""Each route of `auto` runs where it should, and says so."""

import numpy as np
import pytest
import scipy.linalg
from checks import assert_svd, relative_error
from matrices import gaussian, scaled_gaussian, shuffled, with_values

from pysvd import svd, svdvals, truncated_svd
from pysvd._bridge.calls import tuned
from pysvd._tables.methods import DRIVERS, STEP_BITS, STEPS, STEPS_IN_A_NUMBER

FAST, STOP = "bidiagonalisation", "stop at noise"


def small_integers(rng, m, n, rank):
    return 1.0 * rng.integers(1, 4, (m, rank)) @ rng.integers(1, 4, (rank, n))


def symmetric(rng, n):
    return (g := gaussian(rng, (n, n))) + g.T


def with_heavy_rows(rng, m, n):
    return gaussian(rng, (m, n)) * np.where(np.arange(m) < 3, 1e20, 1)[:, None]


def with_a_light_column(rng, a):
    return a * np.r_[1e-9, np.ones(a.shape[1] - 1)]


ROUTES = {
    "even": (lambda r: gaussian(r, (40, 30)), {}, (FAST,)),
    "even, low rank": (lambda r: small_integers(r, 90, 90, 3), {}, (FAST, STOP)),
    "tall": (lambda r: gaussian(r, (300, 60)), {}, ("householder qr", FAST)),
    "very tall": (lambda r: gaussian(r, (3000, 6)), {}, ("cholesky qr", FAST)),
    "very tall, nearly dependent": (
        lambda r: with_values(r, (3000, 6), np.logspace(0, -10, 6)),
        {},
        ("cholesky qr", "householder qr", FAST),
    ),
    "tall, low rank": (lambda r: small_integers(r, 600, 80, 3), {}, ("low rank", STOP, "jacobi")),
    "hermitian": (lambda r: symmetric(r, 60), {"hermitian": True}, ("tridiagonalisation",)),
    "hermitian, half rank": (
        lambda r: (g := gaussian(r, (60, 30))) @ g.T + 60,
        {"hermitian": True},
        ("tridiagonalisation", FAST),
    ),
    "scaled": (lambda r: scaled_gaussian(r, (40, 40), "columns", 20), {}, ("pivoted qr", FAST)),
    "scaled, small": (
        lambda r: scaled_gaussian(r, (6, 6), "rows", 20),
        {},
        ("pivoted qr", "jacobi"),
    ),
    "scaled, low rank": (
        lambda r: small_integers(r, 90, 90, 3) * 2.0 ** -np.arange(90),
        {},
        ("pivoted qr", STOP),
    ),
    "very tall, scaled": (
        lambda r: gaussian(r, (3000, 6)) * np.logspace(0, 9, 6),
        {},
        ("cholesky qr", "pivoted qr", "jacobi"),
    ),
    "very tall, heavy rows": (
        lambda r: with_heavy_rows(r, 50_000, 6),
        {},
        ("pivoted qr", "jacobi"),
    ),
    "one light column": (
        lambda r: with_a_light_column(r, gaussian(r, (80, 80))),
        {},
        (FAST, "mend"),
    ),
    "one light column, half rank": (
        lambda r: with_a_light_column(r, gaussian(r, (80, 50)) @ gaussian(r, (50, 80))),
        {},
        (FAST, "pivoted qr"),
    ),
    "triangular": (
        lambda r: np.eye(50) - np.triu(np.ones((50, 50)), 1),
        {},
        (FAST, "examine", "mend"),
    ),
    "nothing to gain": (
        lambda r: np.kron(
            np.eye(4) + np.eye(4, k=1), with_values(r, (20, 20), 0.3 ** np.arange(20))
        ),
        {},
        (FAST, "examine"),
    ),
    "blocks": (lambda r: np.kron(np.eye(3), gaussian(r, (5, 4))), {}, ("blocks", FAST)),
    "bidiagonal": (lambda r: np.eye(9) + np.eye(9, k=1), {}, ("bidiagonal input",)),
    "refined": (lambda r: gaussian(r, (9, 9)), {"refine": True}, (FAST, "refine")),
}
BY_NAME = {
    "gesdd": (FAST,),
    "gesvd": (FAST,),
    "gesvdq": ("pivoted qr", FAST),
    "gesvj": ("jacobi",),
    "gejsv": ("pivoted qr", "jacobi"),
    "kogbetliantz": ("kogbetliantz",),
    "triangular_qr": ("triangular qr",),
}


@pytest.mark.parametrize("name", ROUTES)
def test_the_route(name, rng):
    make, options, route = ROUTES[name]
    a = make(rng)
    result = svd(a, False, **options)
    assert_svd(a, result)
    # Whether a zero needs a second look depends on the rounding, and so does Jacobi after a check.
    assert result.info.route[: len(route)] == route
    assert set(result.info.route[len(route) :]) <= {"examine", "jacobi", STOP, FAST}
    assert (result.info.computed < min(a.shape)) == (STOP in result.info.route)


@pytest.mark.parametrize("driver", BY_NAME)
def test_the_route_of_a_driver(driver, rng):
    assert svd(gaussian(rng, (9, 7)), lapack_driver=driver).info.route == BY_NAME[driver]


def test_every_step_is_tested_and_fits_in_the_report():
    routes = [route for *_, route in ROUTES.values()] + [*BY_NAME.values(), ("lanes", "lanczos")]
    assert {step for route in routes for step in route} == set(STEPS)
    assert {"auto", *BY_NAME} == set(DRIVERS)
    assert len(STEPS) <= 2 * STEPS_IN_A_NUMBER < 2**STEP_BITS


def test_a_stack_names_each_step_once(rng):
    stack = gaussian(rng, (32, 12, 12))
    assert svd(stack).info.route == ("lanes",)
    stack[[3, 20], 3:, 3:] *= 1e-13
    assert svd(stack).info.route == ("lanes", FAST, "examine", "mend")


def test_a_route_of_more_than_ten_steps(rng):
    names = ["tall, low rank", "very tall, scaled", "tall", "triangular", "hermitian"]
    result = svd(
        scipy.linalg.block_diag(*(ROUTES[x][0](rng) for x in names)), False, hermitian=True
    )
    steps = ["blocks", *(step for x in names for step in ROUTES[x][2])]
    assert set(result.info.route) == set(steps)
    assert len(result.info.route) == 11
    assert result.info.route[-1] == "tridiagonalisation"


def test_a_matrix_that_takes_a_second_route_is_not_overwritten(rng):
    a = 1.5 + 1e-3 * gaussian(rng, (200, 200))
    a[:, 1] /= 32
    a[0, 0] *= 64
    with tuned(in_place_from=0):
        result = svd(a.copy("F"), overwrite_a=True)
        assert result.info.route[:2] == (FAST, "pivoted qr")
        assert_svd(a, result, full=True)
        a = gaussian(rng, (200, 200))
        spent = a.copy("F")
        assert_svd(a, svd(spent, overwrite_a=True), full=True)
        assert not np.array_equal(spent, a)


def test_subsets(rng):
    a = with_values(rng, (300, 200), 0.5 ** np.arange(200) + 1e-3)
    with tuned(lanczos_percent=10**6):
        assert svd(a, subset_by_index=(0, 2)).info.route == ("lanczos",)
        assert truncated_svd(a, 3).info.route == ("lanczos",)
    a = ROUTES["triangular"][0](rng)
    assert svd(a, subset_by_index=(30, 40)).info.route == (FAST,)
    for last in (svd(a, subset_by_index=(-1, -1)), svd(a, subset_by_value=(0, 1e-3))):
        assert last.info.route == (FAST, "examine", "mend")
        assert relative_error(last.S, svdvals(a, refine=True)[-1:]) <= 1e-13


def test_truncation_with_a_driver(dtype, rng):
    a = scaled_gaussian(rng, (60, 60), "both", 5, dtype)
    assert "pivoted qr" in truncated_svd(a, 40).info.route
    for rank in (3, 40):
        for driver, route in BY_NAME.items():
            result = truncated_svd(a, rank, lapack_driver=driver)
            assert result.info.route[: len(route)] == route
            assert abs(result.S - svdvals(a)[:rank]).max() <= 50 * np.finfo(dtype).eps * result.S[0]
    with pytest.raises(ValueError, match="lapack_driver"):
        truncated_svd(a, 3, lapack_driver="fastest")


BLOCKS = [(7, 3), (1, 1), (2, 6), (0, 2), (30, 30), (3, 0), (1, 4), (5, 1)]


@pytest.mark.parametrize("count", [1, 3, 4, 6, 8])
@pytest.mark.parametrize("full", [False, True])
def test_blocks_and_lines_of_zeros(count, full, dtype, any_tuning, rng):
    parts = [gaussian(rng, x, dtype) * 2.0 ** (-12 * i) for i, x in enumerate(BLOCKS[:count])]
    parts = [*parts, np.zeros((2, 1), dtype)]
    a = shuffled(rng, scipy.linalg.block_diag(*parts))
    values = np.concatenate(
        [svdvals(x, refine=True) for x in parts[:-1]] + [np.zeros(min(a.shape))]
    )
    exact = np.sort(values)[::-1][: min(a.shape)]
    for b in (a, a.T):
        result = svd(b, full)
        assert result.info.route[0] == "blocks"
        assert_svd(b, result, full)
        assert all(
            map(np.array_equal, result, svd(b.copy("C" if b.flags.f_contiguous else "F"), full))
        )
        for s in (result.S, svdvals(b), svd(b, full, "left").S, svd(b, full, "right").S):
            assert relative_error(s, exact) <= 500 * np.finfo(dtype).eps


@pytest.mark.parametrize("signs", ["largest", "lapack"])
def test_values_that_the_pattern_makes_zero(signs, rng):
    a = gaussian(rng, (40, 40))
    a[3:, 35:] = 0
    result = svd(a, signs=signs)
    assert result.S[-3] > 1e-3
    assert not result.S[-2:].any()
    assert "mend" not in result.info.route

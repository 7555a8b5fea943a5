"""Sizes on both sides of each blocking threshold, at the tuning that users get."""

import math

import pytest
from checks import assert_svd, limit
from matrices import awkward, gaussian

from pysvd import svd, svdvals
from pysvd._bridge.calls import tuned
from pysvd._tables.thresholds import Tuning

TUNING = Tuning()


def squares(*orders):
    return [(n + step, n + step) for n in orders for step in (-1, 0, 1)]


def rows_around(m, n):
    return [(m - 1, n), (m, n), (n, m + 1)]


PANELS_FROM = math.isqrt(TUNING.blocked_from)
SHAPES = {
    "strips of rows": squares(6, 12, 24, 48),  # Three vector registers, of each width.
    "leaves": squares(2 * TUNING.leaf_order, 4 * TUNING.leaf_order + 3),
    "blocks of reflectors": squares(TUNING.block_reflectors_from, 4 * TUNING.reflector_block),
    "threads": squares(round(TUNING.parallel_from ** (1 / 3))),
    "panels": squares(PANELS_FROM, PANELS_FROM + TUNING.panel_width),
    "QR first": rows_around(TUNING.tall_percent, 100) + rows_around(TUNING.blocked_from // 10, 10),
    "chunks of rows": rows_around(TUNING.chunk_entries // 20, 40)
    + rows_around(TUNING.chunk_entries, 2),
}


@pytest.mark.parametrize("threshold", SHAPES)
@pytest.mark.parametrize("driver", ["auto", "gesvd"])
def test_both_sides_of_a_threshold(threshold, driver, dtype, isa, rng):
    with tuned(**isa):
        for shape in SHAPES[threshold]:
            a = gaussian(rng, shape, dtype)
            assert_svd(a, svd(a, False, lapack_driver=driver))


@pytest.mark.parametrize("n", [TUNING.two_stages_from - 1, TUNING.two_stages_from])
def test_values_alone_on_both_sides_of_two_stages(n, rng):
    a = gaussian(rng, (n, n))
    s = svd(a).S
    assert abs(svdvals(a) - s).max() <= limit(a) * s[0]


@pytest.mark.parametrize("shape", [(150, 150), (400, 90)])
def test_awkward_matrices_in_panels(shape, dtype, rng):
    for a in awkward(rng, shape, dtype).values():
        assert_svd(a, svd(a, lapack_driver="gesvd"), full=True)


def test_a_full_u_from_several_levels_of_chunks(dtype, rng):
    a = gaussian(rng, (530, 2), dtype)
    with tuned(chunk_entries=1, blocked_from=1):
        assert_svd(a, svd(a), full=True)


@pytest.mark.parametrize("driver", ["gesdd", "gesvdq"])
def test_every_length_of_short_column(driver, dtype, isa, rng):
    with tuned(**isa):
        for m in (*range(7, 26), 127, 128, 129, 130, 255, 256, 257, 258):
            a = gaussian(rng, (m, 7), dtype)
            assert_svd(a, svd(a, False, lapack_driver=driver))

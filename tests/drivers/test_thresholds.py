"""Sizes on both sides of each blocking threshold, at the tuning that users get."""

import pytest
from checks import assert_svd
from matrices import awkward, gaussian

from pysvd import svd
from pysvd._runtime import tuned

SHAPES = {
    "strips of rows": [(n, n) for n in (6, 7, 12, 13, 24, 25, 48, 49)],
    "blocks of reflectors": [(31, 31), (32, 32), (33, 33), (256, 256), (257, 257)],
    "threads": [(45, 45), (46, 46), (47, 47)],
    "panels": [(79, 79), (80, 80), (95, 95), (96, 96), (97, 97)],
    "QR first": [(159, 100), (160, 100), (100, 161), (639, 10), (640, 10)],
    "chunks of rows": [(4999, 40), (5000, 40), (40, 7501), (100_001, 2)],
}


@pytest.mark.parametrize("threshold", SHAPES)
@pytest.mark.parametrize("driver", ["auto", "gesvd"])
def test_both_sides_of_a_threshold(threshold, driver, dtype, isa, rng):
    with tuned(**isa):
        for shape in SHAPES[threshold]:
            a = gaussian(rng, shape, dtype)
            assert_svd(a, svd(a, False, lapack_driver=driver))


@pytest.mark.parametrize("shape", [(150, 150), (400, 90)])
def test_awkward_matrices_in_panels(shape, dtype, rng):
    for a in awkward(rng, shape, dtype).values():
        assert_svd(a, svd(a, lapack_driver="gesvd"), full=True)


def test_a_full_u_from_several_levels_of_chunks(dtype, rng):
    a = gaussian(rng, (530, 2), dtype)
    with tuned(chunk_entries=1, blocked_from=1):
        assert_svd(a, svd(a), full=True)

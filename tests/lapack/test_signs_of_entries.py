"""The entry points give the signs of the routines that they replace."""

import numpy as np
import pytest
import scipy.linalg
from lapack.entry_points import ample_lengths, attempt, call, lapack, ours
from matrices import gaussian

import pysvd

pytestmark = pytest.mark.usefixtures("serial")


def least_share(dtype):
    """In single precision, one rounding of the entries changes a few of LAPACK's own signs."""
    return 0.9 if np.finfo(dtype).bits == 32 else 0.98


def share_alike(pairs):
    return np.mean([np.sum(x.conj() * y, axis=0).real > 0.9 for x, y in pairs])


SHAPES = [(4, 4), (12, 9), (40, 12), (20, 20)]


@pytest.mark.parametrize("routine", ["gesvd", "gesdd"])
@pytest.mark.parametrize("shape", [*SHAPES, (9, 12), (12, 40)])
def test_the_bidiagonal_drivers(routine, shape, dtype, rng):
    matrices = gaussian(rng, (20, *shape), dtype)
    name = scipy.linalg.find_best_blas_type(dtype=dtype)[0] + routine
    both = [getattr(module, name) for module in (pysvd.lapack, scipy.linalg.lapack)]
    assert share_alike([solve(a)[0] for solve in both] for a in matrices) >= least_share(dtype)


@pytest.mark.parametrize("shape", SHAPES)
def test_gesvdq_without_row_pivoting(shape, dtype, rng):
    lengths = ample_lengths("gesvdq", dtype, *shape)
    pairs = [
        [attempt("gesvdq", "HNNSV", a, lengths, library).u for library in (ours, lapack)]
        for a in gaussian(rng, (20, *shape), dtype)
    ]
    assert share_alike(pairs) >= least_share(dtype)


@pytest.mark.parametrize("side", "UL")
def test_bdsqr(side, dtype, rng):
    def left(d, library):
        arrays = {"d": d[:9], "e": d[9:], "rwork": (36,)}
        arrays |= {name: np.eye(9) for name in ("vt", "u", "c")}
        sizes = dict.fromkeys(("n", "ncvt", "nru", "ncc"), 9)
        return call("bdsqr", dtype, side, arrays, library, **sizes).u

    assert share_alike(
        [left(d, ours), left(d, lapack)] for d in rng.normal(size=(20, 17))
    ) >= least_share(dtype)

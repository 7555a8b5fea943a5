"""The entry points give the signs of the routines that they replace."""

import numpy as np
import pytest
from lapack.entry_points import call, lapack, ours, whole_svd
from matrices import gaussian

pytestmark = pytest.mark.usefixtures("serial")


def share_alike(pairs):
    return np.mean([np.sum(x.conj() * y, axis=0).real > 0.9 for x, y in pairs])


@pytest.mark.parametrize("routine", ["gesvd", "gesdd", "gesvdq"])
@pytest.mark.parametrize("shape", [(4, 4), (12, 9), (40, 12), (30, 30)])
def test_dense_routines(routine, shape, dtype, rng):
    matrices = gaussian(rng, (20, *shape), dtype)
    pairs = [[whole_svd(routine, a, library=x).u for x in (ours, lapack)] for a in matrices]
    assert share_alike(pairs) >= 0.95


@pytest.mark.parametrize("side", "UL")
def test_bdsqr(side, dtype, rng):
    def left(d, library):
        arrays = {"d": d[:9], "e": d[9:], "rwork": (36,)}
        arrays |= {name: np.eye(9) for name in ("vt", "u", "c")}
        sizes = dict.fromkeys(("n", "ncvt", "nru", "ncc"), 9)
        return call("bdsqr", dtype, side, arrays, library, **sizes).u

    assert share_alike([left(d, ours), left(d, lapack)] for d in rng.normal(size=(20, 17))) >= 0.95

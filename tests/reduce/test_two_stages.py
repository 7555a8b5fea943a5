"""Values alone, through a band and then by chasing bulges."""

import numpy as np
import pytest
from checks import limit
from matrices import awkward, gaussian

from pysvd import svd, svdvals
from pysvd._bridge.calls import tuned


@pytest.mark.parametrize("width", [1, 2, 7, 32, 64])
@pytest.mark.parametrize("shape", [(2, 2), (33, 32), (65, 65), (150, 129), (140, 400)])
def test_two_stages_agree_with_one(width, shape, dtype, rng):
    matrices = awkward(rng, shape, dtype)
    for a in (matrices[name] for name in ("gaussian", "ones", "huge", "tiny", "graded twice")):
        expected = svdvals(a, lapack_driver="gesdd")
        with tuned(threads=2, work_per_thread=1, two_stages_from=1, band_width=width):
            assert (
                np.abs(svdvals(a, lapack_driver="gesdd") - expected).max() <= limit(a) * expected[0]
            )


@pytest.mark.parametrize("n", [899, 900, 1203])
def test_both_sides_of_the_threshold(n, rng):
    a = gaussian(rng, (n, n))
    assert np.abs(svdvals(a) - svd(a, compute_uv="right").S).max() <= limit(a)

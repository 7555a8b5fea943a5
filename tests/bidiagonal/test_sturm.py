"""Bisection where the pivots of a Sturm count pass the range of a double."""

import numpy as np
import pytest
from checks import EPS, exact_values
from matrices import bidiagonal

from pysvd import bidiagonal_svd

SUBNORMAL = 5e-324


def bisected(d, e):
    return bidiagonal_svd(d, e, method="bisection", compute_uv=False).S


@pytest.mark.parametrize("seed", range(12))
def test_values_far_below_the_norm_keep_their_digits(seed):
    rng = np.random.default_rng(seed)
    d, e = (rng.standard_normal(n) * 10.0 ** rng.integers(-320, 20, n) for n in (9, 8))
    d[0], d[-1], e[rng.integers(8)] = 1e300, 1e-200, 0
    exact = exact_values(bidiagonal(d, e), digits=700)
    assert np.all(abs(bisected(d, e) - exact) <= 4 * EPS * exact + SUBNORMAL)


def test_a_diagonal_is_returned_exactly_over_the_whole_range():
    # More than one group of lanes, some of them near the norm and some far below it.
    d = np.r_[1.7 * 2.0 ** np.arange(1023, -1074, -29), SUBNORMAL, 0, 0]
    assert np.array_equal(bisected(d[::-1], 0 * d[1:]), d)

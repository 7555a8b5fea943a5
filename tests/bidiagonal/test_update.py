"""QR iteration applied to given matrices U, VT and C, as LAPACK's ?bdsqr does it."""

import numpy as np
import pytest
from checks import limit
from matrices import bidiagonal, gaussian

from pysvd._bridge.calls import NOTHING, routines, run
from pysvd._tables.records import Request


def update(d, e, lower, u, vt, c, request=Request()):  # noqa: B008
    """Changes its arguments, which are in Fortran order."""
    char = u.dtype.char
    arrays = [x.T if x.size else NOTHING[char] for x in (u, vt, c)]
    arguments = (d.size, lower, u.shape[0], vt.shape[1], c.shape[1], d, e, *arrays)
    run(routines("bidiagonal_update")[char], arguments, request, work=0)


def operands(rng, n, sizes, dtype):
    d, e = (gaussian(rng, k, np.finfo(dtype).dtype) for k in (n, n - 1))
    shapes = ((sizes[0], n), (n, sizes[1]), (n, sizes[2]))
    return d, e, *(np.asfortranarray(gaussian(rng, shape, dtype)) for shape in shapes)


@pytest.mark.parametrize("lower", [False, True])
@pytest.mark.parametrize("sizes", [(53, 29, 7), (1, 1, 0), (0, 4, 60), (3, 0, 2), (0, 0, 0)])
def test_products_with_the_bidiagonal_are_kept(lower, sizes, dtype, every_kernel, rng):
    d, e, u, vt, c = operands(rng, 37, sizes, dtype)
    b = bidiagonal(d, e, lower)
    before = (u @ b @ vt, c.T @ b @ vt, u @ c, vt.T @ vt)
    update(d, e, lower, u, vt, c)
    for old, new in zip(before, (u * d @ vt, c.T * d @ vt, u @ c, vt.T @ vt), strict=True):
        assert np.linalg.norm(new - old) <= limit(b) * np.linalg.norm(old)
    assert np.abs(d - np.linalg.svdvals(b)).max() <= limit(b) * d[0]


def test_an_unfinished_iteration_leaves_an_equivalent_bidiagonal(dtype, rng):
    d, e, u, vt, c = operands(rng, 20, (5, 6, 0), dtype)
    before = u @ bidiagonal(d, e) @ vt
    with pytest.raises(np.linalg.LinAlgError):
        update(d, e, False, u, vt, c, Request(max_sweeps=9))
    assert 0 < np.count_nonzero(e) < 19
    assert np.linalg.norm(u @ bidiagonal(d, e) @ vt - before) <= limit(u) * np.linalg.norm(before)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_entries_that_are_not_finite_are_refused(bad, rng):
    d, e, u, vt, c = operands(rng, 5, (5, 5, 1), np.float64)
    e[2] = bad
    with pytest.raises(ValueError, match="NaN"):
        update(d, e, False, u, vt, c)

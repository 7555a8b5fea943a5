"""The inputs that users have reported against other SVD codes, through every entry point."""

import numpy as np
import pytest
from checks import limit, orthogonality, residual
from lapack.entry_points import DENSE, call, whole_svd
from public_data import reported_inputs


def in_double_or_single(make):
    a = make()
    return a.astype(np.float32 if a.itemsize <= 4 else np.float64)


@pytest.mark.parametrize("routine", DENSE)
def test_a_stable_svd_or_a_quiet_error(routine, capfd):
    for name, make in reported_inputs().items():
        a = in_double_or_single(make)
        a = a if a.shape[0] >= a.shape[1] else a.T
        if a.size == 0:
            continue
        r = whole_svd(routine, a)
        assert (r.info == 0) == np.isfinite(a).all(), name
        if r.info == 0:
            # Vectors of zero values are not part of every routine's contract.
            k = np.count_nonzero(r.s)
            assert residual(a / r.scale, r.u, r.s, r.vh) <= limit(a), name
            assert max(orthogonality(r.u[:, :k]), orthogonality(r.vh[:k].T)) <= limit(a), name
    assert capfd.readouterr() == ("", "")


def bdsqr(d, e, u):
    arrays = {"d": d, "e": e, "vt": (0, 0), "u": u, "c": (0, 0), "rwork": (4 * d.size,)}
    return call("bdsqr", d.dtype, "U", arrays, n=d.size, ncvt=0, nru=len(u), ncc=0)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("rows", [0, 1])
def test_bdsqr_returns_at_once_on_what_is_not_finite(bad, rows, capfd):
    assert bdsqr(np.array([bad, 2, 3, 4]), np.full(3, 0.5), np.ones((rows, 4))).info != 0
    assert capfd.readouterr() == ("", "")


def test_bdsqr_at_an_order_where_six_n_squared_overflows():
    d, e = np.arange(18919.0, 0, -1), np.r_[[0.5] * 3, np.zeros(18915)]
    r = bdsqr(d, e, np.eye(1, d.size))
    assert r.info == 0
    assert np.linalg.norm(r.u * r.d) == pytest.approx(np.hypot(d[0], e[0]), rel=1e-14)

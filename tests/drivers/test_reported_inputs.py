"""The kinds of input that users have reported against other SVD codes, under every driver."""

import math
import warnings

import numpy as np
import pytest
from checks import assert_svd, exact_values, relative_error
from matrices import bidiagonal, hard_bidiagonals
from public_data import reported_inputs

from pysvd import bidiagonal_svd, svd, svdvals
from pysvd._tables.methods import DRIVERS

every_driver = pytest.mark.parametrize("driver", DRIVERS)


def determined(dtype):
    """Matrices whose entries determine every singular value, spread as far as the type allows."""
    info, rng = np.finfo(dtype), np.random.default_rng(0)
    top, decades = 10.0 ** int(0.95 * math.log10(info.max)), info.maxexp // 6
    graded = np.logspace(0, -decades, 20)
    companion = np.eye(20, k=-1)
    companion[0] = [-float(math.perm(20, k)) for k in range(1, 21)]
    matrices = [
        companion,
        bidiagonal(graded, graded[:-1]),
        bidiagonal(np.ones(25), np.full(24, 10.0)),
        rng.uniform(-1, 1, (6, 6)) * np.logspace(-decades, 0, 6),
        np.column_stack([np.ones(10), np.linspace(19e13, 25e13, 10)]),
        np.array([[1, 0.2], [0.3, 1], [0.1, -0.4]]) * (info.max / 1.8),
        np.diag([top, 1, 1 / top]),
        bidiagonal([top**0.5, 1, top**-0.57], [top**0.5, 1]),
    ]
    turn = np.exp(0.3j) if np.dtype(dtype).kind == "c" else 1
    return [(a * turn).astype(dtype) for a in matrices]


def test_the_default_gets_every_digit(dtype):
    for a in determined(dtype):
        reference = exact_values(a, 650 if len(a) < 5 else 250)
        for s in (svd(a).S, svdvals(a)):
            assert relative_error(s, reference) <= 100 * np.finfo(dtype).eps


@every_driver
def test_every_driver_is_backward_stable(driver, dtype):
    hard = [
        bidiagonal(*b)
        for seed in range(6)
        for b in hard_bidiagonals(seed, 40, np.finfo(dtype).dtype)
    ]
    singular = [bidiagonal(range(-4, 6), range(2, 11)), np.ones((30, 30)), np.diag([1, 0])]
    for a in (*determined(dtype), *hard, *singular):
        a = a.astype(dtype)
        assert_svd(a, svd(a, hermitian=a.shape == (2, 2), lapack_driver=driver), full=True)


@every_driver
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_every_driver_refuses_what_is_not_finite(driver, bad, dtype, capfd):
    for a in (np.ones((3, 3)), np.eye(3), bidiagonal(np.arange(1.0, 31), [0.5] * 29)):
        a = a.astype(dtype)
        a[1, 1] = bad
        for compute_uv in (False, True):
            with pytest.raises(ValueError, match="infs or NaNs"):
                svd(a, compute_uv=compute_uv, lapack_driver=driver)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("method", ["auto", "qr", "bisection"])
def test_an_order_at_which_six_n_squared_overflows(method):
    d, e = np.arange(18919.0, 0, -1), np.r_[[0.5] * 3, np.zeros(18915)]
    subset = (0, 9) if method == "bisection" else None
    s = bidiagonal_svd(d, e, method=method, compute_uv=False, subset_by_index=subset).S
    assert s[:4] == pytest.approx(exact_values(bidiagonal(d[:4], e[:3])), rel=1e-14)
    assert np.array_equal(s[4:], d[4 : s.size])


@every_driver
def test_the_reported_inputs_themselves(driver):
    for name, make in reported_inputs().items():
        a = make()
        if not np.isfinite(a).all():
            with pytest.raises(ValueError, match="infs or NaNs"):
                svd(a, lapack_driver=driver)
            continue
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = svd(a, full_matrices=a.shape[1] < 1000, lapack_driver=driver)
        assert len(caught) == (name == "long_double")
        assert np.array_equal(a, make())
        a = a.astype(result.U.dtype)
        assert_svd(a, result, full=a.shape[1] < 1000)
        if (
            driver == "auto"
            and 0 < a.size <= 1600
            and name not in ("constant_matrix", "fortran_ordered")
        ):
            reference = exact_values(a, 650 if len(a) < 5 else 250)
            known = reference > 1e-240 * reference[0] if len(a) > 3 else reference > 1e-305
            assert (
                relative_error(result.S[known], reference[known]) <= 50 * np.finfo(a.dtype).eps
            ), name

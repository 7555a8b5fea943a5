"""The options, counters and trace of bidiagonal QR iteration."""

import numpy as np
import pytest
from checks import EPS, assert_svd, relative_error
from matrices import bidiagonal, demmel_kahan_classes, gaussian
from table_2 import TABLE_2, mean_passes

from pysvd import bidiagonal_svd


@pytest.mark.parametrize("tol", [None, 50 * EPS])
@pytest.mark.parametrize("compute_uv", [False, True])
@pytest.mark.parametrize("number", range(1, 13))
def test_table_2_is_reproduced(number, compute_uv, tol):
    ratio = mean_passes(number, compute_uv=compute_uv, tol=tol) / TABLE_2[compute_uv][number - 1]
    assert 0.6 <= ratio <= 1.15


def test_criterion_2_saves_sweeps_only_without_vectors():
    assert mean_passes(1, compute_uv=False) < 0.8 * mean_passes(1, compute_uv=True)


def test_a_loose_tolerance_is_met_with_less_work(rng):
    for d, e in demmel_kahan_classes(rng)[12]:
        tight, loose = bidiagonal_svd(d, e), bidiagonal_svd(d, e, tol=1e-4)
        assert loose.info.rotations < tight.info.rotations / 2
        assert relative_error(loose.S, tight.S) <= 1e-4 * d.size


@pytest.mark.parametrize("number", range(1, 13))
def test_an_absolute_tolerance_is_met(number, rng):
    for d, e in demmel_kahan_classes(rng)[number]:
        exact = bidiagonal_svd(d, e).S
        assert_svd(bidiagonal(d, e), bidiagonal_svd(d, e, absolute=True))
        rough = bidiagonal_svd(d, e, absolute=True, tol=1e-6).S
        assert np.abs(rough - exact).max() <= 4e-6 * exact[0]


def test_an_absolute_tolerance_saves_work():
    assert mean_passes(1, absolute=True) < 0.7 * mean_passes(1)


def test_the_chase_starts_at_the_large_end_of_each_block():
    d = np.r_[10.0 ** -np.arange(6), 10.0 ** np.arange(-5, 1)]
    e = np.r_[d[:5], 0, d[7:]]
    history = bidiagonal_svd(d, e, trace=True).info.history
    assert {(sweep.first >= 6, sweep.direction) for sweep in history} == {
        (False, "down"),
        (True, "up"),
    }


@pytest.mark.parametrize("direction", ["down", "up"])
@pytest.mark.parametrize("shift", ["auto", "zero"])
def test_a_forced_direction_or_shift_is_kept(direction, shift, every_kernel, rng):
    d, e = gaussian(rng, 30) * 1.3 ** -np.arange(30), gaussian(rng, 29) * 1.3 ** -np.arange(29)
    result = bidiagonal_svd(d, e, direction=direction, shift=shift, trace=True, tol=50 * EPS)
    assert_svd(bidiagonal(d, e), result)
    assert {sweep.direction for sweep in result.info.history} == {direction}
    assert any(sweep.shift for sweep in result.info.history) == (shift == "auto")


def test_zero_shift_converges_at_the_squared_ratio_of_the_values():
    result = bidiagonal_svd([4.0, 3, 2, 1], [1.0, 1, 1], shift="zero", trace=True)
    before, after = result.info.history[14:16]
    assert after.trailing / before.trailing == pytest.approx((result.S[3] / result.S[2]) ** 2, 1e-3)


def test_the_trace_agrees_with_the_counters_at_any_length_and_scale(rng):
    d, e = gaussian(rng, 700), gaussian(rng, 699)
    info = bidiagonal_svd(d, e, compute_uv=False, trace=True).info
    assert len(info.history) == info.sweeps > 1024
    assert sum(sweep.last - sweep.first for sweep in info.history) == info.rotations
    scaled = bidiagonal_svd(d * 2.0**300, e * 2.0**300, compute_uv=False, trace=True).info
    assert [x.shift for x in scaled.history] == [x.shift * 2.0**300 for x in info.history]
    assert info.history[0].off_norm == pytest.approx(np.linalg.norm(e), rel=0.5)
    assert bidiagonal_svd(d, e, method="qr").info.history == ()


def test_running_out_of_sweeps_says_how_far_it_got(rng):
    with pytest.raises(np.linalg.LinAlgError, match=r"after 3 sweeps of gesvd, 1\d off-diagonal"):
        bidiagonal_svd(gaussian(rng, 20), gaussian(rng, 19), max_sweeps=3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tol": 0}, "tol"),
        ({"tol": np.nan}, "tol"),
        ({"tol": 1}, "tol"),
        ({"max_sweeps": -1}, "max_sweeps"),
        ({"max_sweeps": 2.5}, "max_sweeps"),
        ({"method": "lanczos"}, "method must be one of"),
        ({"shift": "wilkinson"}, "shift"),
        ({"direction": "left"}, "direction"),
        ({"e": [1.0, 2.0]}, "shapes"),
        ({"d": [[1.0, 2.0]]}, "shapes"),
        ({"d": [np.nan, 1.0]}, "NaN"),
        ({"e": [np.inf]}, "inf"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        bidiagonal_svd(**{"d": [1.0, 2.0], "e": [1.0], **options})


def test_orders_zero_and_one():
    assert [x.shape for x in bidiagonal_svd([], [])] == [(0, 0), (0,), (0, 0)]
    assert [x.tolist() for x in bidiagonal_svd([-2.0], [])] == [[[-1.0]], [2.0], [[1.0]]]
    u, _, vh = bidiagonal_svd([2.0], [], compute_uv=False)
    assert u is None
    assert vh is None


@pytest.mark.parametrize("absolute", [False, True])
def test_a_shift_far_above_the_first_entry_does_not_overflow(absolute):
    # The zero puts the matrix at the top of the range, where the iteration keeps such matrices.
    d, e = np.array([0.02, 1, 1, 1, 0]), np.array([0.01, 0.5, 0.1, 0])
    result = bidiagonal_svd(d, e, direction="down", absolute=absolute, tol=50 * EPS, trace=True)
    assert result.info.history[0].shift > 0.9
    assert_svd(bidiagonal(d, e), result)

"""Following a long call, and ending it: signals and progress."""

import collections
import signal
import threading

import numpy as np
import pytest
from checks import assert_svd
from matrices import gaussian, unitary
from threadpoolctl import threadpool_info

import pysvd
from pysvd._compare import truth
from pysvd._tables.methods import DRIVERS


class Stop(Exception):
    pass


def close_values(n):
    rng = np.random.default_rng(0)
    return unitary(rng, n, n) * np.linspace(1, 1.001, n) @ unitary(rng, n, n)


LONG_CALLS = {
    **{x: lambda a, d, x=x: pysvd.svd(a, lapack_driver=x) for x in DRIVERS},
    **{
        x: lambda a, d, x=x: getattr(pysvd.lapack, x)(a)
        for x in ("dgesvd", "dgesdd", "dgesvj", "dgejsv")
    },
    "dbdsqr": lambda a, d: pysvd.lapack.dbdsqr(d, d[1:]),
    "refined": lambda a, d: pysvd.svd(a[:900, :900], refine=True),
    "values": lambda a, d: pysvd.svdvals(a),
    "leading triplets": lambda a, d: pysvd.truncated_svd(a, 100),
    "batch": lambda a, d: pysvd.svd(a.reshape(-1, 300, 300), lapack_driver="kogbetliantz"),
    "one thread idle": lambda a, d: pysvd.svdvals([0 * a, a], lapack_driver="gesvj"),
    "dqds": lambda a, d: pysvd.bidiagonal_svd(d, d[1:], compute_uv=False),
    "bisection": lambda a, d: pysvd.bidiagonal_svd(d, d[1:], compute_uv=False, method="bisection"),
    "many sides": lambda a, d: pysvd.lstsq(a[:, :400], a),
    "small, many sweeps": lambda a, d: pysvd.bidiagonal_svd(
        [1] * 3, [1e-11] * 2, shift="zero", max_sweeps=10**12
    ),
    "small, no shifts": lambda a, d: pysvd.triangular_qr_svd(close_values(30), shift="zero"),
    "small, many steps": lambda a, d: pysvd.urv(a[:9, :9], 4).refine(steps=10**7),
}


@pytest.fixture(scope="module")
def inputs():
    rng = np.random.default_rng(0)
    return rng.random((3000, 3000)), rng.random(100_000)


@pytest.fixture
def on_signals():
    """Sets a handler for a signal that comes a hundred times a second."""
    if not hasattr(signal, "setitimer"):
        pytest.skip("Windows has no timer signals")

    def start(handler):
        signal.signal(signal.SIGALRM, lambda _, frame: handler(frame))
        signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)

    previous = signal.getsignal(signal.SIGALRM)
    yield start
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_a_signal_ends_a_long_call_and_leaves_the_library_usable(call, inputs, on_signals, rng):
    # If the core ignored signals, the handler would run once as it returned, and never raise.
    # benchmarks/interrupts.py measures the delay.
    visits, before = collections.Counter(), threadpool_info()

    def interrupt_inside_the_core(frame):
        visits[frame, frame.f_lasti] += 1
        if frame.f_code.co_name == "call" and visits[frame, frame.f_lasti] == 3:
            raise KeyboardInterrupt

    on_signals(interrupt_inside_the_core)
    with pytest.raises(KeyboardInterrupt):
        call(*inputs)
    signal.setitimer(signal.ITIMER_REAL, 0)
    assert threadpool_info() == before
    a = gaussian(rng, (90, 80))
    assert_svd(a, pysvd.svd(a), full=True)


def test_an_interrupted_comparison_stops_its_threads(inputs, on_signals, monkeypatch):
    started, finished, solve = [], [], truth._quad_values

    def recorded(*arguments):
        started.append(True)
        finished.append(solve(*arguments))

    def interrupt(frame):
        if len(started) == 2:
            started.clear()
            raise KeyboardInterrupt

    monkeypatch.setattr(truth, "_quad_values", recorded)
    threads = threading.active_count()
    on_signals(interrupt)
    with pytest.raises(KeyboardInterrupt):
        truth._by_jacobi_twice(inputs[0][:250, :250])
    assert (finished, threading.active_count()) == ([], threads)


@pytest.mark.parametrize("shape", [(2, 2), (0, 3), (1500, 1500), (3000, 40, 40), (60_000, 300)])
def test_progress_rises_to_one(shape, rng):
    seen = []
    pysvd.svd(rng.random(shape), full_matrices=False, progress=seen.append)
    assert seen == sorted(seen)
    assert 0 <= seen[0] <= seen[-1] == 1
    assert 1 not in seen[:-1]
    assert np.prod(shape) < 1000 or len(seen) > 1


@pytest.mark.parametrize("driver", DRIVERS)
def test_a_callback_that_raises_abandons_the_call(driver, any_tuning, rng):
    seen = []

    def receive(done):
        seen.append(done)
        raise Stop

    with pytest.raises(Stop):
        pysvd.svd(gaussian(rng, (90, 70)), lapack_driver=driver, progress=receive)
    assert len(seen) == 1
    assert seen[0] < 1


def test_a_callback_may_itself_factor_a_matrix(rng):
    a, inner = gaussian(rng, (200, 200)), []
    result = pysvd.svd(a, progress=lambda done: inner.append(pysvd.svdvals(a)))
    assert_svd(a, result)
    assert inner[0] == pytest.approx(result.S)


def test_progress_true_shows_a_bar(capsys):
    pysvd.svd(np.ones((3, 3)), progress=True)
    assert "SVD: 100%" in capsys.readouterr().err
    with pytest.raises(TypeError, match="progress"):
        pysvd.svd(np.ones((3, 3)), progress="yes")

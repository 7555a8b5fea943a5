"""Life inside another program: interrupts, progress, lack of memory, and repeatability."""

import signal
import sys
import textwrap

import numpy as np
import pytest
from checks import assert_svd, python
from matrices import gaussian, scaled_gaussian
from threadpoolctl import threadpool_info

import pysvd
from pysvd._methods import DRIVERS


class Stop(Exception):
    pass


def stop_after(calls):
    seen = []

    def receive(done):
        seen.append(done)
        if len(seen) > calls:
            raise Stop

    return receive, seen


LONG_CALLS = {
    **{x: lambda a, d, x=x: pysvd.svd(a, lapack_driver=x) for x in DRIVERS},
    "values": lambda a, d: pysvd.svdvals(a),
    "batch": lambda a, d: pysvd.svd(a.reshape(-1, 60, 60)),
    "dqds": lambda a, d: pysvd.bidiagonal_svd(d, d[1:], compute_uv=False),
    "bisection": lambda a, d: pysvd.bidiagonal_svd(d, d[1:], compute_uv=False, method="bisection"),
    "small": lambda a, d: pysvd.bidiagonal_svd(
        [1] * 3, [1e-11] * 2, shift="zero", max_sweeps=10**12
    ),
}


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_a_signal_ends_a_long_call_and_leaves_the_library_usable(call, rng):
    # The small case would run for a day. benchmarks/limits.py measures how soon the others end.
    a, d = rng.random((3000, 3000)), rng.random(100_000)
    before = threadpool_info()

    def interrupt(number, frame):
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        with pytest.raises(KeyboardInterrupt):
            call(a, d)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert threadpool_info() == before
    a = gaussian(rng, (90, 80))
    assert_svd(a, pysvd.svd(a), full=True)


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
    receive, seen = stop_after(0)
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


@pytest.mark.parametrize("driver", DRIVERS)
def test_the_same_call_gives_the_same_bits(driver, rng):
    for a in (gaussian(rng, (210, 190)), scaled_gaussian(rng, (150, 140), "both", 12, complex)):
        first = pysvd.svd(a, lapack_driver=driver)
        for _ in range(2):
            assert all(map(np.array_equal, first, pysvd.svd(a, lapack_driver=driver)))


UNDER_A_CAP = """
    import resource, numpy as np, pysvd

    def used():
        return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()

    def cap(spare):
        resource.setrlimit(resource.RLIMIT_AS, (used() + spare, resource.RLIM_INFINITY))

    pysvd.svd(np.random.default_rng(0).random((400, 400)))  # Starts the threads.
"""
on_linux = pytest.mark.skipif(
    sys.platform != "linux", reason="reads /proc and caps the address space"
)


@on_linux
def test_too_little_memory_raises_and_leaks_nothing():
    code = """
    a = np.random.default_rng(0).random((2100, 2100))
    start, messages = used(), set()
    for driver in pysvd._methods.DRIVERS:
        for matrices in (0.5, 2.5):
            cap(int(matrices * a.nbytes))
            try:
                pysvd.svd(a, lapack_driver=driver)
            except MemoryError as error:
                messages.add("workspace" in str(error))
            else:
                print("no error")
    print(sorted(messages), used() - start < a.nbytes / 4)
    print(pysvd.svdvals(np.ones((2, 2))).round(9))
    """
    done = python(textwrap.dedent(UNDER_A_CAP + code))
    assert (done.stdout, done.stderr) == ("[False, True] True\n[2. 0.]\n", "")


@on_linux
def test_input_past_a_limit_is_refused_before_anything_is_allocated():
    code = """
    def flat(*shape):
        return np.broadcast_to(np.float16(1), shape)

    cap(2**25)
    for call in (
        lambda: pysvd.svd(flat(46341, 1)),
        lambda: pysvd.svdvals(flat(2**31, 1)),
        lambda: pysvd.svdvals(flat(2**31, 1, 1)),
        lambda: pysvd.jacobi_svd(flat(46341, 46341)),
        lambda: pysvd.bidiagonalize(flat(2**16, 2**15)),
        lambda: pysvd.svdvals_with_bounds(flat(2**16, 2**15)),
        lambda: pysvd.bidiagonal_svd(flat(46341), flat(46340)),
        lambda: pysvd.bidiagonal_svd(flat(2**30), flat(2**30 - 1), compute_uv=False),
    ):
        try:
            call()
        except ValueError as error:
            print("2**31" in str(error))
    """
    assert python(textwrap.dedent(UNDER_A_CAP + code)).stdout == "True\n" * 8

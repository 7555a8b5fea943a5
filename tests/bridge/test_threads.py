"""Workers, and the thread counts of the program around a call."""

import ctypes
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from checks import python
from matrices import gaussian, scaled_gaussian
from scipy.linalg import cython_blas
from threadpoolctl import ThreadpoolController, threadpool_info, threadpool_limits

import pysvd
from pysvd import _core
from pysvd._tables.methods import DRIVERS

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc or sets the affinity")
EARLY_CONTROLLER = ThreadpoolController()


def counts():
    return [pool["num_threads"] for pool in threadpool_info()]


def during_a_call(action):
    """Runs the action while a large call, on another thread, stands still."""
    inside, finished = threading.Event(), threading.Event()

    def stand_still(fraction):
        if fraction < 1:
            inside.set()
            finished.wait(60)

    a = gaussian(np.random.default_rng(0), (200, 200))
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(pysvd.svd, a, progress=stand_still)
        try:
            assert inside.wait(60)
            return action()
        finally:
            finished.set()
            call.result()


@pytest.fixture
def three_threads():
    with threadpool_limits(3, "blas"):
        yield


@pytest.fixture
def openblas(three_threads):
    """The functions of SciPy's own BLAS that get and set its count."""
    library = ctypes.CDLL(cython_blas.__file__)
    if not hasattr(library, "scipy_openblas_get_num_threads"):
        pytest.skip("this SciPy is not from a wheel with OpenBLAS")
    return library.scipy_openblas_get_num_threads, library.scipy_openblas_set_num_threads


def test_a_large_call_holds_the_blas_and_shows_the_count_of_the_program(openblas):
    get, _ = openblas
    before = counts()
    assert during_a_call(lambda: (get(), counts())) == (1, before)
    assert get() == 3


@pytest.mark.parametrize("limit", [1, 2])
@pytest.mark.parametrize("limits", [threadpool_limits, EARLY_CONTROLLER.limit])
def test_a_limit_that_begins_during_a_call_outlasts_it_and_is_undone(limits, limit, three_threads):
    before = counts()
    with during_a_call(lambda: limits(limits=limit, user_api="blas")):
        assert _core.available_threads() == limit
    assert counts() == before
    assert _core.available_threads() == 3


def test_a_limit_that_ends_during_a_call_leaves_the_hold(openblas):
    get, _ = openblas
    limit = threadpool_limits(2, "blas")
    assert during_a_call(lambda: (limit.restore_original_limits(), get())) == (None, 1)
    assert get() == 3


def test_a_count_that_is_set_directly_during_a_call_stands(openblas):
    get, set_count = openblas
    during_a_call(lambda: set_count(2))
    assert get() == 2


def test_k_means_beside_a_call(openblas, rng):
    cluster = pytest.importorskip("sklearn.cluster")
    get, _ = openblas
    during_a_call(lambda: cluster.KMeans(2, n_init=1).fit(gaussian(rng, (300, 3))))
    assert get() == 3


def test_a_call_from_within_a_call(three_threads, rng):
    a, inner = gaussian(rng, (200, 190)), []
    expected = pysvd.svd(a)
    outer = pysvd.svd(a, progress=lambda _: inner.append(pysvd.svd(a)))
    assert inner
    assert all(all(map(np.array_equal, result, expected)) for result in (outer, *inner))
    assert _core.available_threads() == 3


@on_linux
def test_workers_that_share_one_core_give_the_same_bits():
    code = """if True:
        import hashlib, os, numpy as np, pysvd, threadpoolctl
        threadpoolctl.threadpool_limits(4)
        if os.environ["CROWDED"]:
            os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
        a = np.random.default_rng(0).random((260, 250))
        for driver in ("auto", "gesvd", "gejsv"):
            print(hashlib.md5(pysvd.svd(a, lapack_driver=driver).Vh).hexdigest())
    """
    free, crowded = (python(code, CROWDED=x).stdout.split() for x in ("", "yes"))
    assert (len(free), crowded) == (3, free)


@on_linux
@pytest.mark.parametrize("call", ["lstsq(a[0], a[0, :, 0])", "svd(a)"])
def test_a_batch_too_short_to_share_leaves_the_workers_to_each_matrix(call):
    code = f"""if True:
        import os, numpy as np, pysvd, threadpoolctl
        threadpoolctl.threadpool_limits(3)
        a = np.random.default_rng(0).random((2, 300, 200))
        before = set(os.listdir("/proc/self/task"))
        pysvd.{call}
        print(len(set(os.listdir("/proc/self/task")) - before))
    """
    assert python(code).stdout == "2\n"


@on_linux
def test_the_core_needs_no_openmp_runtime_and_no_worker_outlasts_a_fork():
    code = """if True:
        import os, numpy as np, pysvd, threadpoolctl
        threadpoolctl.threadpool_limits(2)
        threads = lambda: set(os.listdir("/proc/self/task"))
        before = threads()
        pysvd.svd(np.random.default_rng(0).random((200, 200)))
        workers = threads() - before
        if os.fork() == 0:
            os._exit(0)
        os.wait()
        print(len(workers), len(workers & threads()))
    """
    assert python(code, "-Wignore").stdout == "1 0\n"
    assert b"libgomp" not in Path(_core.__file__).read_bytes()


@pytest.mark.parametrize("limit", [1, 2])
def test_a_call_takes_the_threads_that_the_blas_was_allowed(limit):
    with threadpool_limits(limit):
        assert _core.available_threads() == limit


@pytest.mark.parametrize("driver", DRIVERS)
def test_the_same_call_gives_the_same_bits(driver, rng):
    for a in (gaussian(rng, (210, 190)), scaled_gaussian(rng, (150, 140), "both", 12, complex)):
        first = pysvd.svd(a, lapack_driver=driver)
        for _ in range(2):
            assert all(map(np.array_equal, first, pysvd.svd(a, lapack_driver=driver)))


def test_concurrent_calls_are_right_and_give_the_threads_back(rng):
    matrices = gaussian(rng, (12, 150, 140))
    before = threadpool_info()
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(pysvd.svd, matrices))
    assert threadpool_info() == before
    for a, result in zip(matrices, results, strict=True):
        assert all(map(np.array_equal, result, pysvd.svd(a)))


def test_a_large_call_releases_the_gil(openblas, rng):
    # With a switch interval this long, the main thread runs during the call only if it lets go.
    get, _ = openblas
    worker = threading.Thread(target=pysvd.svd, args=(gaussian(rng, (700, 700)),))
    interval, held = sys.getswitchinterval(), False
    sys.setswitchinterval(100)
    try:
        worker.start()
        while worker.is_alive() and not held:
            held = get() == 1
            worker.join(0.001)
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert held


@pytest.mark.skipif(sys.platform == "win32", reason="forks")
def test_a_forked_child_can_factor_after_its_parent():
    code = """if True:
        import os, signal, numpy as np, pysvd
        a = np.random.default_rng(0).random((300, 300))
        s = pysvd.svd(a).S
        if os.fork() == 0:
            signal.alarm(30)
            os._exit(0 if np.array_equal(pysvd.svd(a).S, s) else 1)
        print(os.wait()[1], np.array_equal(pysvd.svd(a).S, s))
    """
    assert python(code).stdout == "0 True\n"

"""Many threads in pysvd at once. `make test-free-threaded` runs more of them, without the GIL."""

import copy
import itertools
import os
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.linalg
from checks import python
from matrices import gaussian
from threadpoolctl import ThreadpoolController

import pysvd
from pysvd._tables.methods import DRIVERS

FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
THREADS, ROUNDS = (32, 8) if FREE_THREADED else (4, 1)


def together(work):
    """The results of `work(i)` on each of many threads, which start at the same moment."""
    start = threading.Barrier(THREADS)

    def run(i):
        start.wait(60)
        return work(i)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)  # With the GIL, threads then change at nearly every chance.
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            return list(pool.map(run, range(THREADS)))
    finally:
        sys.setswitchinterval(interval)


def bits(result):
    return [np.asarray(x).tobytes() for x in (result if isinstance(result, tuple) else [result])]


@pytest.mark.skipif(not FREE_THREADED, reason="this Python always has the GIL")
def test_the_gil_stays_off_when_many_threads_are_the_first_to_import_and_call():
    code = """if True:
        import sys, numpy as np, scipy.linalg
        from concurrent.futures import ThreadPoolExecutor
        def first(a):
            import pysvd
            return pysvd.svd(a).S.tobytes()
        a = np.random.default_rng(0).random((200, 200))
        print(len(set(ThreadPoolExecutor(16).map(first, [a] * 16))), sys._is_gil_enabled())
    """
    done = python(code, "-Werror")
    assert done.stdout == "1 False\n", done.stderr
    assert not sys._is_gil_enabled()


CALLS = {
    **{x: lambda a, x=x: pysvd.svd(a, lapack_driver=x) for x in DRIVERS},
    "batch": lambda a: pysvd.svd(a.reshape(-1, 4, 2)),
    "subset": lambda a: pysvd.svd(a, subset_by_value=(2, 5)),
    "refined": lambda a: pysvd.svd(a, refine=True),
    "bounds": pysvd.svdvals_with_bounds,
    "truncated": lambda a: pysvd.truncated_svd(a, 2),
    "bidiagonal": lambda a: pysvd.bidiagonal_svd(a[0], a[1, 1:]),
    "bidiagonalize": pysvd.bidiagonalize,
    "traced": lambda a: np.array(pysvd.jacobi_svd(a, trace=True).info.history),
    "lstsq": lambda a: pysvd.lstsq(a, a[:, 0] ** 2),
    "pinv": pysvd.pinv,
    "polar": pysvd.polar,
    "null_space": lambda a: pysvd.null_space(a.T),
    "cond": pysvd.cond,
    "rrqr": lambda a: pysvd.rrqr(a).R,
    "urv": lambda a: pysvd.urv(a).T,
    "zgesdd": pysvd.lapack.zgesdd,
    "dgejsv": lambda a: pysvd.lapack.dgejsv(a)[:3],
}


def test_each_thread_gets_the_bits_of_a_call_made_alone(any_tuning, rng):
    inputs = [gaussian(rng, (24, 16)) for _ in range(2)]
    jobs = list(itertools.product(CALLS, range(len(inputs))))
    alone = {(name, i): bits(CALLS[name](inputs[i])) for name, i in jobs}

    def work(thread):
        order = np.random.default_rng(thread).permutation(len(jobs) * ROUNDS) % len(jobs)
        mine = [jobs[k] for k in order]
        return {name for name, i in mine if bits(CALLS[name](inputs[i])) != alone[name, i]}

    assert together(work) == [set()] * THREADS


def test_more_shapes_than_there_are_plans_in_the_caches(rng):
    a = gaussian(rng, (100, 3))
    parts = [a[:m, :n] for m in range(1, 101) for n in (1, 2, 3)]

    def work(thread):
        order = np.random.default_rng(thread).permutation(len(parts))
        return {k: bits(pysvd.svd(parts[k], False)) + bits(pysvd.cond(parts[k])) for k in order}

    assert together(work) == [work(0)] * THREADS


def test_threads_read_the_info_of_one_result(rng):
    results = [pysvd.jacobi_svd(a, trace=True) for a in gaussian(rng, (20 * ROUNDS, 5, 5))]
    expected = [copy.copy(result).info for result in results]
    for result in results:
        del result.info
    assert together(lambda _: [result.info for result in results]) == [expected] * THREADS


def test_a_callback_runs_on_its_callers_thread_and_ends_only_that_call(rng):
    a = gaussian(rng, (120, 100))
    alone = bits(pysvd.svd(a))

    def call(thread):
        def receive(done):
            called_on.add(threading.get_ident())
            if thread % 2:
                raise InterruptedError(thread)

        called_on = set()
        try:
            outcome = bits(pysvd.svd(a, progress=receive)) == alone
        except InterruptedError as error:
            outcome = error.args
        return outcome, called_on == {threading.get_ident()}

    for _ in range(ROUNDS):
        assert together(call) == [((i,) if i % 2 else True, True) for i in range(THREADS)]


def test_limits_come_and_go_among_large_calls(rng):
    a, pools = gaussian(rng, (120, 100)), ThreadpoolController().select(user_api="blas")
    before, values = pools.info(), pysvd.svdvals(a)

    def work(thread):
        for _ in range(2 * ROUNDS):
            if thread == 0:
                with pools.limit(limits=1):
                    assert {pool["num_threads"] for pool in pools.info()} == {1}
            np.testing.assert_allclose(pysvd.svd(a).S, values, rtol=1e-12)

    together(work)
    assert pools.info() == before


def test_patches_come_and_go_while_other_threads_call():
    a = np.array([[3.0, 0.0], [4.0, 5.0]])
    calls = [
        lambda: scipy.linalg.svd(a, lapack_driver="gesvd")[1],
        lambda: scipy.linalg.svdvals(a),
        lambda: np.linalg.svd(a, compute_uv=False),
        lambda: np.linalg.svdvals(a),
    ]
    code = scipy.linalg.svd.__code__

    def work(thread):
        values = []
        for i in range(50 * ROUNDS):
            if thread % 2:
                with pysvd.patch(signs=("lapack", "largest")[i % 2]):
                    assert scipy.linalg.svd.__code__ is not code
            values += [call() for call in calls]
        return values

    assert abs(np.square(together(work)) - [45, 5]).max() < 1e-13
    assert scipy.linalg.svd.__code__ is code


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_child_can_patch_although_it_was_forked_while_another_thread_did():
    # The other thread goes on when the fork is about to begin, and then takes its time.
    code = """if True:
        import os, signal, threading, time, pysvd
        from pysvd._patch import install
        inside, forking, update = threading.Event(), threading.Event(), install._update
        def slow_update():
            install._update = update
            inside.set(), forking.wait(60), time.sleep(0.1), update()
        install._update = slow_update
        os.register_at_fork(before=forking.set)
        threading.Thread(target=pysvd.patch).start()
        inside.wait(60)
        if os.fork() == 0:
            signal.alarm(30)
            pysvd.unpatch()
            os._exit(0)
        print(os.wait()[1])
    """
    done = python(code, "-Wignore")
    assert done.stdout == "0\n", done.stderr


@pytest.mark.parametrize("decompose", [pysvd.ulv, pysvd.urv])
def test_no_change_to_a_shared_decomposition_is_lost(decompose, rng):
    a, rows = gaussian(rng, (6, 4)), gaussian(rng, (THREADS, 5 * ROUNDS, 4))
    shared = decompose(a)

    def work(thread):
        for row in rows[thread]:
            shared.append_row(row)
            shared.refine()
            seen = copy.copy(shared)
            assert seen.U.shape == seen.shape
            assert (shared.bounds().sigma_next, shared.null_space().shape) == ((0, 0), (4, 0))

    together(work)
    whole = np.vstack([a, *rows])
    assert shared.shape == whole.shape
    np.testing.assert_allclose(pysvd.svdvals(shared.T), pysvd.svdvals(whole), rtol=1e-11)
    together(lambda thread: [shared.remove_row(-1) for _ in rows[thread]])
    np.testing.assert_allclose(shared.U @ shared.T @ shared.V.T, a, atol=1e-10)


def test_a_shared_decomposition_solves_for_the_rows_that_it_has_at_one_moment(rng):
    a = gaussian(rng, (6, 4))
    shared, b = pysvd.ulv(a), a.sum(axis=1)

    def work(thread):
        for _ in range(50 * ROUNDS):
            if thread == 0:
                shared.append_row(np.ones(4))
                shared.remove_row(-1)
                continue
            try:
                x = shared.solve(b)
            except ValueError as error:
                assert "shape (7,)" in str(error)  # noqa: PT017
            else:
                np.testing.assert_allclose(x, 1, rtol=1e-9)

    together(work)

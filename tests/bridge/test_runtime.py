"""Instruction sets, threads, forks and the borrowed BLAS."""

import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from checks import python
from matrices import gaussian, scaled_gaussian
from threadpoolctl import ThreadpoolController, threadpool_info, threadpool_limits

import pysvd
from pysvd import _core
from pysvd._bridge.blas import check_signature
from pysvd._tables.methods import DRIVERS


def test_pysvd_isa_lowers_the_instruction_set():
    shown = python("import pysvd; pysvd.show_config()", PYSVD_ISA="baseline").stdout
    assert "instruction set: baseline" in shown
    assert all(word in shown for word in ("threads", "BLAS", "GCC"))


def test_an_unknown_instruction_set_is_reported():
    assert "PYSVD_ISA='sse9' is ignored" in python("import pysvd", PYSVD_ISA="sse9").stderr


def test_an_unbuilt_checkout_says_what_to_run(tmp_path):
    shutil.copytree(Path(__file__).parents[2] / "pysvd", tmp_path / "pysvd")
    assert "Run `make build`" in python("import pysvd", "-S", cwd=tmp_path).stderr


def test_a_blas_with_wide_integers_is_refused():
    narrow = "void (int *, int *, double *, int *, double *, int *, int *)"
    check_signature("dgeqrt3", "iixixii", narrow)
    with pytest.raises(ImportError, match="32-bit"):
        check_signature("dgeqrt3", "iixixii", narrow.replace("int", "int64_t"))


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


def test_a_large_call_holds_the_blas_and_releases_the_gil(rng):
    # With a switch interval this long, the main thread runs during the call only if it lets go.
    libraries = ThreadpoolController().select(user_api="blas").lib_controllers
    worker = threading.Thread(target=pysvd.svd, args=(gaussian(rng, (700, 700)),))
    interval, held = sys.getswitchinterval(), False
    sys.setswitchinterval(100)
    try:
        with threadpool_limits(2):
            worker.start()
            while worker.is_alive() and not held:
                held = any(blas.num_threads == 1 for blas in libraries)
                worker.join(0.001)
            worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert held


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

"""Too little memory, and input past the limits of size."""

import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from checks import python

UNDER_A_CAP = """
    import resource, numpy as np, pysvd

    def used():
        return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()

    def cap(spare):
        resource.setrlimit(resource.RLIMIT_AS, (used() + spare, resource.RLIM_INFINITY))
"""
pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="reads /proc and caps the address space"
)


def test_too_little_memory_raises_and_leaks_nothing():
    code = """
    import ctypes
    ctypes.CDLL(None).mallopt(-8, 1)  # One arena, or a worker's first malloc would reserve its own.
    a = np.random.default_rng(0).random((2100, 2100))
    pysvd.svd(a[:400, :400])  # What the threads and the BLAS take now, they keep.
    start, messages = used(), set()
    for driver in pysvd._tables.methods.DRIVERS:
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


@pytest.mark.parametrize(
    "call",
    [
        "svd(g(90, 90)).S",
        "svd(g(90, 90) + 1j).S",
        "svdvals(g(300, 300))",
        "svd(g(60, 60) * scales).S",
        "svd(g(60, 2) @ g(2, 60) * scales).S",
        "svd(g(70, 2) @ g(2, 60)).S",
        "svd(g(3000, 5), False).S",
        "svd(g(3000, 60) * scales, False).S",
        "svd(g(60, 60) + g(60, 60).T, hermitian=True).S",
        "svd(np.block([[np.diag(scales[::5]), g(12, 6)], [g(12, 6).T, np.zeros((6, 6))]])).S",
        "svd(np.triu(g(40, 40), -1) + 0j, True, 'right').S",
        "svdvals(np.triu(g(70, 70)))",
        "svd(1j * np.triu(g(30, 30)) * scales[:30, None], signs='lapack').S",
        "svd(1j * g(48, 48) * np.r_[1e-9, np.ones(47)][:, None]).S",
        "svd(1j * np.kron(np.diag([1, 0, 2]), g(90, 2) @ g(2, 30))).S",
        "svd(g(48, 48) * np.r_[1e-9, np.ones(47)][:, None]).S",
        "svdvals(np.triu(g(30, 30)) * scales[:30])",
        "svd(np.kron(np.diag([1, 0, 2]), g(5, 3))).S",
        "svd(g(3000, 5) @ np.ones((5, 5)), False, 'right').S",
        "svd(g(40, 5, 3)).S",
        "svd(g(40, 5, 3), False, signs='lapack').S",
        "svd(g(5, 3000), False, signs='lapack').S",
        "svd(g(30, 40) * scales[:40], signs='lapack').S",
        "svd(g(200, 2) @ g(2, 40), False, signs='lapack').S",
        "svd(g(7, 5) @ np.diag(scales[::12]) @ g(5, 5), refine=True).S",
        "svdvals((g(6, 2).round() @ g(2, 4).round()).astype('F'), refine=True)",
        "svdvals(2**62 + np.eye(3, dtype=int), refine=True)",
        "truncated_svd(g(40, 5, 3), rtol=0.5).S",
        "iterated(g(90, 12) * scales[:12] @ g(12, 80), max_error=1e-4).S",
        "bidiagonal_svd(g(24), g(23), subset_by_index=(-2, -1)).S",
        "triangular_qr_svd(g(5, 5) * scales[::12], shift='zero').S",
        "triangular_qr_svd(g(4, 4)).S",
        "rrqr(g(9, 2) @ g(2, 5)).R",
        "kogbetliantz_svd(g(5, 5), threshold=0.5, group_clusters=False).S",
        "kogbetliantz_svd(g(5, 5), ordering='largest', trace=True).S",
        "refined(g(30, 12), rank=11).value_bounds()",
        "lstsq(g(3000, 5), g(3000))[0]",
        "lstsq(g(40, 5) * scales[:15:3], g(40, 9))[0]",
        "lstsq(1j * g(5, 40), g(5, 9))[0]",
        "lstsq(1j * g(9, 9), g(9, 9))[0]",
        "lstsq(g(40, 5).astype('F'), np.c_[g(40, 8), g(40, 5)].astype('F'))[0]",
        "lstsq(g(40, 5) @ np.vander(scales[:5]), g(40, 9))[0]",
        "lstsq(1 / np.add.outer(np.arange(1, 101), np.arange(100)), np.ones(100), 1e-8)[0]",
        "ulv(1j * g(40, 36), 9).T",
        "urv(g(40, 36) * np.geomspace(1, 1e-6, 36), 20, compute_u=False).T",
        "lstsq(g(20, 2) @ g(2, 5), g(20))[0]",
        "lstsq(1j * g(5, 2) @ g(2, 20), g(5))[0]",
    ],
)
def test_any_allocation_may_fail(call, tmp_path):
    # The compiler allocates array temporaries unchecked, and this is what finds them.
    source, library = Path(__file__).with_name("refusing_malloc.c"), tmp_path / "refusing.so"
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
    code = f"""
    import ctypes, itertools, numpy as np
    from pysvd import *
    from pysvd._bridge.calls import tuned

    def g(*shape):
        return np.random.default_rng(shape).standard_normal(shape)

    def refined(a, **rule):
        f = urv(a, **rule)
        f.refine("qr")
        return f

    def iterated(a, **rule):
        with tuned(lanczos_percent=10**6):
            return truncated_svd(a, **rule)

    scales = np.logspace(0, -20, 60)
    countdown = ctypes.c_int.in_dll(ctypes.CDLL(None), "countdown")
    expected, refusals = {call}, 0
    for turn in itertools.count():
        countdown.value = turn
        try:
            assert abs({call} - expected).max() <= 1e-12 * abs(expected).max()
        except MemoryError:
            refusals += 1
        if countdown.value >= 0:
            break
    print(refusals > 0)
    """
    done = python(textwrap.dedent(code), "-Xfaulthandler", LD_PRELOAD=str(library))
    assert (done.stdout, done.stderr) == ("True\n", "")


def test_the_first_call_of_a_process_makes_do_or_raises():
    # The caps leave no room for a thread's stack, or none for its buffer in the BLAS.
    code = """
    import os, signal
    a = np.diag(np.arange(1.0, 601))[::-1].copy()
    for megabytes in (4, 10, 14, 24, 45, 55, 80):
        if os.fork() == 0:
            signal.alarm(20)
            cap(megabytes << 20)
            try:
                print(np.allclose(pysvd.svd(a).S, np.arange(600, 0, -1)), flush=True)
            except MemoryError:
                print("refused", flush=True)
            os._exit(0)
        assert os.wait()[1] == 0
    """
    done = python(textwrap.dedent(UNDER_A_CAP + code), "-Wignore")
    outcomes = done.stdout.split()
    assert (done.stderr, len(outcomes), outcomes[0], outcomes[-1]) == ("", 7, "refused", "True")
    assert "False" not in outcomes


def test_input_past_a_limit_is_refused_before_anything_is_allocated():
    code = """
    def flat(*shape):
        return np.broadcast_to(np.float32(1), shape)

    huge, small = flat(2**16, 2**15), pysvd.ulv(np.eye(2))
    calls = [
        lambda: pysvd.svd(flat(46341, 1)),
        lambda: pysvd.svdvals(flat(2**31, 1)),
        lambda: pysvd.svdvals(flat(2**31, 1, 1)),
        lambda: pysvd.null_space(flat(1, 46341)),
        lambda: pysvd.bidiagonal_svd(flat(46341), flat(46340)),
        lambda: pysvd.bidiagonal_svd(flat(2**30), flat(2**30 - 1), compute_uv=False),
        lambda: pysvd.lstsq(huge, flat(2**16)),
        lambda: pysvd.lstsq(flat(2**16, 1).astype(float), huge),
        lambda: pysvd.subspace_angles(flat(2**16, 1).astype(float), huge),
        lambda: pysvd.orthogonal_procrustes(flat(2**10, 46341), flat(2**10, 46341)),
        lambda: pysvd.matrix_rank(huge, equilibrate=True),
        lambda: small.solve(flat(2, 2**30)),
        lambda: np.linalg.svd(flat(46341, 2**10)),
        lambda: pysvd.lapack.dgesdd(huge),
    ]
    for name in '''jacobi_svd kogbetliantz_svd triangular_qr_svd bidiagonalize svdvals_with_bounds
        rrqr ulv urv orth pinv polar cond matrix_rank compare'''.split():
        calls.append(lambda name=name: getattr(pysvd, name)(huge))
    pysvd.patch()
    cap(2**25)
    for call in calls:
        try:
            call()
        except ValueError as error:
            print("2**31" in str(error))
    """
    done = python(textwrap.dedent(UNDER_A_CAP + code))
    assert (done.stdout, done.stderr) == ("True\n" * 28, "")

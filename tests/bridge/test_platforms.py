"""What differs on macOS and Windows, in forms that run everywhere."""

import _thread
import signal
import threading

import numpy as np
import pytest
import scipy
from checks import python
from matrices import gaussian

import pysvd


def updated(a):
    factors = pysvd.ulv(a)
    factors.append_row(a[0])
    return factors.solve(np.r_[a[:, 0], a[0, 0]])


CALLS = {
    **{
        name: getattr(pysvd, name)
        for name in """svd svdvals svdvals_with_bounds jacobi_svd kogbetliantz_svd triangular_qr_svd
        pinv polar orth""".split()  # noqa: SIM905
    },
    "null_space": lambda a: pysvd.null_space(a.T),
    "lstsq": lambda a: pysvd.lstsq(a, a[:, 0]),
    "subspace_angles": lambda a: pysvd.subspace_angles(a[:, :1], a[:, 1:]),
    "orthogonal_procrustes": lambda a: pysvd.orthogonal_procrustes(a, a[::-1]),
    "truncated_svd": lambda a: pysvd.truncated_svd(a, 2),
    "bidiagonal_svd": lambda a: pysvd.bidiagonal_svd(a[:, 0], a[1:, 1]),
    "rrqr": lambda a: pysvd.rrqr(a).R,
    "ulv": updated,
    "compare": lambda a: pysvd.compare(a, drivers=["gesvd"]).truth,
}


@pytest.mark.filterwarnings("ignore:.*rounded to double precision:RuntimeWarning")
@pytest.mark.parametrize(("long", "double"), ["gd", "GD"])
@pytest.mark.parametrize("name", CALLS)
def test_long_double_is_taken_even_where_it_is_double(name, long, double, rng):
    # There the two types compare as equal, but have different codes.
    a = gaussian(rng, (5, 3), np.dtype(double).type)
    found, expected = (CALLS[name](x) for x in (a.astype(long), a))
    if isinstance(expected, tuple):
        found, expected = tuple(found), tuple(expected)
    np.testing.assert_equal(found, expected)


def test_the_import_needs_nothing_that_windows_lacks():
    code = """if True:
        import os, signal, sys, scipy.linalg, threadpoolctl
        for module, names in (
            (os, "fork register_at_fork sched_getaffinity sysconf uname"),
            (signal, "SIGALRM SIGPIPE pthread_sigmask setitimer"),
        ):
            for name in names.split():
                vars(module).pop(name, None)
        sys.modules.update(fcntl=None, resource=None, termios=None)
        import pysvd
        print(pysvd.svdvals([[3, 4]]))
    """
    assert python(code).stdout == "[5.]\n"


def test_ctrl_c_ends_a_call_without_a_signal_from_the_system(request):
    # A background job of a shell inherits an ignored SIGINT.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, previous))
    timer = threading.Timer(0.05, _thread.interrupt_main)

    def endless():
        timer.start()
        pysvd.bidiagonal_svd([1] * 3, [1e-11] * 2, shift="zero", max_sweeps=10**9)

    with pytest.raises(KeyboardInterrupt):
        endless()
    timer.join()


def test_accelerate_is_named_as_the_blas(monkeypatch, capsys):
    built_with = {"Build Dependencies": {"blas": {"name": "Accelerate"}}}
    monkeypatch.setattr(scipy, "show_config", lambda mode: built_with)
    pysvd.show_config()
    assert "Accelerate, from SciPy" in capsys.readouterr().out

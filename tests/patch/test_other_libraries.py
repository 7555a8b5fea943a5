"""Libraries that know NumPy's functions by identity, whenever they are imported."""

import functools
import pickle

import cloudpickle
import numpy as np
import pytest
import scipy.linalg
from checks import python

import pysvd


def test_numba_compiles_during_a_patch_and_after_it():
    done = python("""
import numpy as np, pysvd
with pysvd.patch():
    import numba
    print(numba.njit(lambda a: np.linalg.svd(a)[1])(np.eye(2)))
print(numba.njit(lambda a: np.linalg.svd(a)[1])(np.eye(2)))
with pysvd.patch():
    print(numba.njit(lambda a: np.linalg.svd(a)[1])(np.eye(2)))
""")
    assert done.stdout == "[1. 1.]\n" * 3, done.stderr


@pytest.mark.parametrize("library", ["astropy.units", "unyt"])
def test_only_the_values_have_units(library):
    done = python(f"""
import numpy as np, pysvd
a = np.eye(30) + 10 * np.eye(30, k=-1)
with pysvd.patch():
    from {library} import m
    during = np.linalg.svd(a * m)
for result in during, np.linalg.svd(a * m):
    print([type(x) is not np.ndarray for x in result])
print(f"{{during[1][-1].value:.3g}}")
""")
    assert done.stdout == "[False, True, False]\n" * 2 + "9.9e-30\n", done.stderr


@pytest.mark.parametrize("dumps", [pickle.dumps, cloudpickle.dumps])
@pytest.mark.parametrize(
    "function", [np.linalg.svd, np.linalg.svdvals, scipy.linalg.svd, scipy.linalg.svdvals]
)
def test_pickles_do_not_change(function, dumps):
    job = functools.partial(function, [[1.0]])
    before = dumps(job)
    with pysvd.patch():
        assert dumps(job) == before
        assert pickle.loads(before).func is function

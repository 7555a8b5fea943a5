import copy
import doctest
import pickle
import pickletools

import numpy as np
import pytest

import pysvd


def test_the_result_is_a_named_triple():
    result = pysvd.svd(np.diag([1.0, 2.0]) + np.eye(2, k=1))
    u, s, vh = result
    assert isinstance(result, tuple)
    assert (result.U, result.S, result.Vh) == (u, s, vh)
    assert result.info.driver == "gesvd"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_keeps_the_info(clone):
    result = pysvd.bidiagonal_svd([1.0, 2, 3, 4], [1.0, 1, 1], trace=True)
    other = clone(result)
    assert type(other) is pysvd.SVDResult
    assert other.info == result.info
    assert (other.info.route, other.info.computed) == (("bidiagonal input",), 4)
    assert len(other.info.history) > 0
    assert all(map(np.array_equal, other, result))


def test_the_repr_says_what_ran_and_what_is_missing():
    assert repr(pysvd.svd([[2.0]])).endswith("Vh=array([[1.]]), route=('bidiagonal input',))")
    result = pysvd.svd(np.ones((60, 60)))
    assert repr(result).endswith(
        f"route={result.info.route}, computed={result.info.computed} of 60)"
    )
    assert repr(pysvd.truncated_svd(np.diag([5.0, 4, 3]), 1)).endswith(", error=5.0)")


def test_a_pickle_names_nothing_private():
    data = pickle.dumps(pysvd.bidiagonal_svd([1.0, 2, 3], [1.0, 1], trace=True), protocol=2)
    names = {name for op, name, _ in pickletools.genops(data) if op.name == "GLOBAL"}
    assert {name for name in names if name.startswith("pysvd")} == {
        "pysvd SVDResult",
        "pysvd SVDInfo",
        "pysvd BidiagonalSweep",
    }


DOCUMENTED = [name for name in pysvd.__all__ if ">>>" in getattr(pysvd, name).__doc__]


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_examples_in_a_docstring(name):
    example = doctest.DocTestParser().get_doctest(getattr(pysvd, name).__doc__, {}, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0

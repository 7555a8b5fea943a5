"""What the tables render agrees between Fortran and Python."""

import numpy as np
import pytest
from checks import python

from pysvd._bridge.calls import NOTHING, routines, run
from pysvd._bridge.dense import decompose
from pysvd._bridge.exchange import packed, unpacked
from pysvd._tables.methods import CODES, METHODS
from pysvd._tables.records import RankState, Request


def test_no_two_methods_share_a_code_or_a_name():
    for column in ("name", "code", "constant"):
        assert len({getattr(method, column) for method in METHODS}) == len(METHODS)
    assert all(0 <= method.code < 31 for method in METHODS)


@pytest.mark.parametrize("code", [-1, 30, 1000, CODES["dqds"]])
@pytest.mark.parametrize("shape", [(4, 3), (20, 3, 3)])
def test_an_unknown_driver_is_an_error(code, shape, rng):
    with pytest.raises(ValueError, match="no such method"):
        decompose(rng.random(shape), Request(code), True, True, False)


@pytest.mark.parametrize("code", [30, CODES["gesvj"]])
def test_an_unknown_bidiagonal_method_is_an_error(code):
    arguments = (2, False, 2, 0, 0, np.ones(2), np.ones(1), np.empty(2), NOTHING["d"], NOTHING["d"])
    with pytest.raises(ValueError, match="no such method"):
        run(routines("bidiagonal_svd")["d"], arguments, Request(code), 0)


def test_a_record_comes_back_with_its_types():
    state = RankState(3, True, 0.5, forget=1.0)
    back = unpacked(RankState, packed(state))
    assert back == state
    assert list(map(type, back)) == list(map(type, state))


def test_numpys_result_class_is_not_needed():
    code = "import numpy as np; del np.linalg._linalg.SVDResult; import pysvd; pysvd.patch()"
    assert python(code + "; print(np.linalg.svd(np.eye(2)).S)").stdout == "[1. 1.]\n"

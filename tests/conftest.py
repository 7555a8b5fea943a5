import numpy as np
import pytest
from checks import DTYPES, SMALL_BLOCKS

from pysvd import _runtime


@pytest.fixture(params=DTYPES, ids=lambda dtype: np.dtype(dtype).name)
def dtype(request):
    return request.param


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture(params=range(3), ids=_runtime.INSTRUCTION_SETS)
def isa(request):
    """Each instruction set in turn, as a tuning to pass to `tuned`."""
    if _runtime.Settings(isa=request.param).tuning[0] != request.param:
        pytest.skip("this processor, or PYSVD_ISA, rules out the instruction set")
    return {"isa": request.param}


@pytest.fixture(params=["default", "small blocks"])
def any_tuning(request):
    """Runs a test as users would, and again so that small matrices are blocked and threaded."""
    with _runtime.tuned(**(SMALL_BLOCKS if request.param == "small blocks" else {})):
        yield


@pytest.fixture
def every_kernel(isa, any_tuning, request):
    """As `any_tuning`, in each instruction set."""
    small = request.node.callspec.params["any_tuning"] == "small blocks"
    with _runtime.tuned(**isa, **(SMALL_BLOCKS if small else {})):
        yield

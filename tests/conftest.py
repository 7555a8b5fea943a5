import numpy as np
import pytest
from checks import DTYPES, SMALL_BLOCKS
from threadpoolctl import threadpool_limits

from pysvd._bridge import calls
from pysvd._tables.thresholds import INSTRUCTION_SETS


@pytest.fixture(params=DTYPES, ids=lambda dtype: np.dtype(dtype).name)
def dtype(request):
    return request.param


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture(params=range(3), ids=INSTRUCTION_SETS)
def isa(request):
    """Each instruction set in turn, as a tuning to pass to `tuned`."""
    if calls.Settings(isa=request.param).tuning.isa != request.param:
        pytest.skip("this processor, or PYSVD_ISA, rules out the instruction set")
    return {"isa": request.param}


@pytest.fixture(params=["default", "small blocks"])
def any_tuning(request):
    """Runs a test as users would, and again so that small matrices are blocked and threaded."""
    with calls.tuned(**(SMALL_BLOCKS if request.param == "small blocks" else {})):
        yield


@pytest.fixture
def every_kernel(isa, any_tuning, request):
    """As `any_tuning`, in each instruction set."""
    small = request.node.callspec.params["any_tuning"] == "small blocks"
    with calls.tuned(**isa, **(SMALL_BLOCKS if small else {})):
        yield


@pytest.fixture
def serial():
    """For many small calls in turn with NumPy's, whose idle threads would spin against ours."""
    with threadpool_limits(1):
        yield

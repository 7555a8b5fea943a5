import pytest
from threadpoolctl import threadpool_limits

import pysvd


@pytest.fixture(params=["ulv", "urv"])
def utv(request):
    return getattr(pysvd, request.param)


@pytest.fixture
def serial():
    """For many small calls in turn with NumPy's, whose idle threads would spin against ours."""
    with threadpool_limits(1):
        yield

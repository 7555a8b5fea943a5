import pytest

import pysvd


@pytest.fixture(params=["ulv", "urv"])
def utv(request):
    return getattr(pysvd, request.param)

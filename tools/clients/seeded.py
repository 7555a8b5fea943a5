"""A pytest plugin that gives tests which draw random numbers without a seed the same each time."""

import numpy as np


def pytest_collectstart() -> None:
    np.random.seed(0)  # noqa: NPY002


pytest_runtest_setup = pytest_collectstart

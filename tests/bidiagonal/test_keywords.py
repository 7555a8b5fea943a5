"""Each keyword of `bidiagonal_svd` acts on the methods that the manual says, and on no others."""

import numpy as np
import pytest
from checks import EPS, relative_error

from pysvd import bidiagonal_svd

KEYWORDS = {
    "tol": 1e-4,
    "max_sweeps": 1,
    "trace": True,
    "absolute": True,
    "shift": "zero",
    "direction": "up",
}
# What finds the result at order 60, with and without vectors, and the keywords that it heeds.
HEEDED = {
    ("auto", True): set(KEYWORDS),
    ("auto", False): set(KEYWORDS),
    ("qr", True): set(KEYWORDS),
    ("qr", False): set(KEYWORDS),
    ("dqds", True): set(KEYWORDS),
    ("dqds", False): {"tol", "max_sweeps", "trace"},
    ("divide_conquer", True): set(),
    ("divide_conquer", False): set(),
    ("bisection", True): set(KEYWORDS),
    ("bisection", False): set(),
}


def graded(rng, decades):
    d = rng.uniform(1, 2, 60) * np.logspace(0, -decades, 60)
    return d, d[1:] * rng.uniform(1, 2, 59)


def outcome(d, e, **options):
    try:
        info = bidiagonal_svd(d, e, **options).info
    except np.linalg.LinAlgError:
        return None
    return info.driver, info.sweeps, info.rotations, len(info.history)


@pytest.mark.parametrize(("method", "compute_uv"), HEEDED)
def test_which_keywords_take_effect(method, compute_uv, rng):
    d, e = graded(rng, 18)
    common = {"method": method, "compute_uv": compute_uv}
    plain = outcome(d, e, **common)
    heeded = {name for name, x in KEYWORDS.items() if outcome(d, e, **common, **{name: x}) != plain}
    assert heeded == HEEDED[method, compute_uv]


@pytest.mark.parametrize(("method", "compute_uv"), HEEDED)
@pytest.mark.parametrize("decades", [0, 30])
def test_a_tolerance_is_met_and_a_tight_one_loses_nothing(method, compute_uv, decades, rng):
    d, e = graded(rng, decades)
    exact = bidiagonal_svd(d, e, method="bisection", compute_uv=False).S
    for tol in (1e-300, EPS, 1e-14, 1e-12, 1e-6):
        values = bidiagonal_svd(d, e, method=method, compute_uv=compute_uv, tol=tol).S
        assert relative_error(values, exact) <= (10 * EPS if tol <= 1e-14 else tol)

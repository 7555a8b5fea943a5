"""The bounds without refinement are never wrong, and promise much where much is true."""

import functools

import numpy as np
import pytest
import scipy.linalg
from checks import exact_values, precise
from matrices import awkward, bidiagonal, gaussian, scaled_gaussian
from public_data import each_file, read_beside, reference_values

import pysvd

svdvals_with_bounds = functools.partial(pysvd.svdvals_with_bounds, refine=False)


def assert_bounded(a, reference):
    s, error = svdvals_with_bounds(a)
    assert s.dtype == error.dtype == a.real.dtype
    assert np.all(np.abs(precise(s) - reference) <= error)
    return s, error


def varied(rng, largest, dtype):
    """Twenty matrices of one random shape."""
    shape = tuple(rng.integers(1, largest + 1, 2))
    decades = rng.uniform(0, np.finfo(dtype).precision * 1.6)
    yield from awkward(rng, shape, dtype).values()
    for kind in ("rows", "columns", "both", "heavy rows"):
        yield scaled_gaussian(rng, shape, kind, decades, dtype)
    twins = scaled_gaussian(rng, shape, "heavy rows", decades, dtype)
    twins[-1] = twins[np.argmax(np.abs(twins[:, 0]))]
    yield twins


@pytest.mark.parametrize("dtype", [np.float32, np.complex64])
def test_thousands_of_matrices_in_single_precision(dtype, rng):
    # Double precision is a reference here only where it has its own bound to spare.
    for _ in range(150):
        for a in varied(rng, 30, dtype):
            reference, slack = svdvals_with_bounds(precise(a))
            _, error = assert_bounded(a, reference)
            assert np.all((slack <= error / 100) | (reference == 0))


@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_a_thousand_matrices_against_mpmath(dtype, rng):
    for _ in range(25):
        for a in varied(rng, 6, dtype):
            assert_bounded(a, exact_values(a, 700))


@each_file("*/*.sv")
def test_public_matrices(path):
    a = read_beside(path)
    assert_bounded(a, reference_values(path))


@pytest.mark.parametrize("shape", [(2, 2), (10, 10), (50, 50), (200, 50), (20, 45)])
@pytest.mark.parametrize("kind", ["rows", "columns", "heavy rows"])
@pytest.mark.parametrize("decades", [0.5, 1.5, 3, 25])
def test_scaling_one_side_leaves_nine_digits(shape, kind, decades, rng):
    a = scaled_gaussian(rng, shape, kind, decades)
    s, error = svdvals_with_bounds(a)
    assert np.array_equal(s, pysvd.svdvals(a))
    assert np.all(error <= 1e-9 * s)


def test_a_bidiagonal_has_thirteen_digits(rng):
    d, e = (gaussian(rng, n) * 10.0 ** rng.uniform(-8, 8, n) for n in (50, 49))
    s, error = svdvals_with_bounds(bidiagonal(d, e, lower=True))
    assert np.all(error <= 1e-13 * s)


@pytest.mark.parametrize("a", [scipy.linalg.hilbert(16), np.ones((5, 3))])
def test_a_value_under_the_noise_has_no_digits(a):
    s, error = assert_bounded(a, exact_values(a))
    assert error[0] < 1e-13 * s[0]
    assert error[-1] >= s[-1]


def test_batches_empty_input_and_nan(rng):
    a = gaussian(rng, (2, 4, 3))
    assert np.array_equal(np.array(svdvals_with_bounds(a))[:, 1], svdvals_with_bounds(a[1]))
    assert [x.shape for x in svdvals_with_bounds(np.zeros((3, 0)))] == [(0,), (0,)]
    with pytest.raises(ValueError, match="NaN"):
        svdvals_with_bounds([[1, np.nan]])


@pytest.mark.parametrize(("dtype", "far"), [(np.float64, 1e200), (np.float32, 1e22)])
def test_an_extra_row_whose_rotation_underflows(dtype, far):
    a = np.array([[1 / far, 0], [far, far], [0, 0]], dtype)
    s, error = assert_bounded(a, exact_values(a, 500))
    assert np.all(error < 1e-5 * s)

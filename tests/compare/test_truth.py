import numpy as np
import pytest
import scipy.linalg
from checks import EPS, exact_values, relative_error
from matrices import awkward, bidiagonal
from public_data import each_file, read_bidiagonal, read_dense, reference_values

from pysvd._compare.truth import find_truth


@pytest.mark.parametrize("shape", [(7, 7), (8, 5), (5, 8), (3, 1)])
def test_the_truth_is_exact_to_rounding_or_in_doubt(shape, dtype, rng):
    for name, a in awkward(rng, shape, dtype).items():
        values, exact = find_truth(a, 500).values, exact_values(a, 700)
        known = ~np.isnan(values)
        assert known.all() or name in ("ones", "sparse"), name
        np.testing.assert_allclose(values[known], exact[known], rtol=EPS, atol=0, err_msg=name)


def test_the_noise_of_a_singular_matrix_is_not_taken_for_truth(rng):
    a = rng.integers(-9, 10, (12, 4)) @ rng.integers(-9, 10, (4, 10))
    for scales in (1.0, 2.0 ** rng.integers(-99, 99, 10)):
        values = find_truth(a * scales, 500).values
        assert np.all(values[:4] > 0)
        assert not np.any(values[4:] > 0)


@each_file("bidiagonal/B_[0-4b]*.dat")
def test_public_bidiagonals(path):
    values = find_truth(bidiagonal(*read_bidiagonal(path), lower=True), 500).values
    assert relative_error(values, reference_values(path)) <= EPS


@each_file("dense/west0[01]*.mtx")
def test_public_matrices(path):
    assert relative_error(find_truth(read_dense(path), 500).values, reference_values(path)) <= EPS


def test_past_the_limit_it_comes_from_refinement():
    a = scipy.linalg.hilbert(9)
    values, source = find_truth(a, 8)
    assert source == "refinement, with proved bounds"
    assert relative_error(values, exact_values(a)) <= 2 * EPS
    assert find_truth(a, 9).source.endswith("in quadruple precision")


def test_refinement_settles_what_quadruple_precision_cannot():
    a = scipy.linalg.pascal(30).astype(float)
    values, source = find_truth(a, 500)
    assert "quadruple precision, and refinement for" in source
    assert relative_error(values, exact_values(a)) <= 2 * EPS

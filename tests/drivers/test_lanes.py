"""Stacks of small matrices, which are factored across the vector lanes."""

import numpy as np
import pytest
from checks import assert_sign_rule, assert_svd, limit, precise, relative_error
from matrices import awkward, gaussian, scaled_gaussian, with_values

from pysvd import svd, svdvals

SHAPES = [
    (1, 1),
    (2, 2),
    (3, 3),
    (4, 4),
    (1, 4),
    (7, 3),
    (3, 7),
    (16, 16),
    (17, 17),
    (48, 16),
    (49, 16),
]

BIDIAGONAL, SCALED = (13, 14), range(15, 21)  # Places in the mixed stack.


def mixed_stack(rng, shape, dtype):
    kinds = ("rows", "columns", "both")
    scaled = [scaled_gaussian(rng, shape, kind, x, dtype) for kind in kinds for x in (2, 10)]
    return np.array(
        [*awkward(rng, shape, dtype).values(), *scaled, *gaussian(rng, (14, *shape), dtype)]
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_each_matrix_is_as_accurate_as_alone(shape, dtype, every_kernel, rng):
    stack = mixed_stack(rng, shape, dtype)
    result, values = svd(stack), svdvals(stack)
    for i, a in enumerate(stack):
        assert_svd(a, [x[i] for x in result], full=True)
        alone = svd(a)
        for s in (result.S[i], values[i]):
            assert np.abs(s - alone.S).max() <= limit(a) * alone.S[0]
            if i in SCALED and alone.info.driver != "gesdd":
                assert relative_error(s, alone.S) <= 1000 * np.finfo(dtype).eps
            if i in BIDIAGONAL:
                assert relative_error(s, alone.S) <= 50 * np.finfo(dtype).eps


@pytest.mark.parametrize("shape", [(3, 3), (8, 9), (20, 3), (3, 20), (200, 4)])
@pytest.mark.parametrize("kind", ["rows", "columns", "deficient", "zero"])
def test_scaled_deficient_zero_and_tall_stacks_stay_in_the_lanes(kind, shape, dtype, rng):
    if kind in ("rows", "columns"):
        stack = np.array([scaled_gaussian(rng, shape, kind, 8, dtype) for _ in range(32)])
    else:
        stack = gaussian(rng, (32, shape[0], 2), dtype) @ gaussian(rng, (32, 2, shape[1]), dtype)
        stack *= kind != "zero"
    result = svd(stack, full_matrices=False)
    assert result.info.driver == "gesvj"
    for a, *factors in zip(stack, *result, strict=True):
        assert_svd(a, factors)
        if kind in ("rows", "columns"):
            exact = svdvals(precise(a), lapack_driver="gejsv")
            assert relative_error(factors[1], exact) <= 1000 * np.finfo(dtype).eps


def test_a_pattern_of_faint_entries_keeps_its_digits_in_a_stack(rng):
    points = rng.random((2, 10))
    kernel = np.exp(-300 * np.subtract.outer(*points) ** 2)
    arrow = np.array([[0.75, 1.04, -0.11], [-0.097, 7.2e-15, 0], [-0.36, 0, 3.5e-14]])
    for a in (arrow, kernel):
        assert relative_error(svdvals(np.array([a] * 16))[3], svdvals(a)) <= 1e-12


@pytest.mark.parametrize("shape", [(3, 3), (6, 4), (4, 6)])
def test_the_signs_are_those_of_a_single_call(shape, dtype, rng):
    stack = np.array(
        [with_values(rng, shape, np.arange(min(shape), 0, -1), dtype) for _ in range(20)]
    )
    result = svd(stack, full_matrices=False)
    assert result.info.driver == "gesvj"
    for i, a in enumerate(stack):
        for ours, alone in zip(result, svd(a, full_matrices=False), strict=True):
            assert np.abs(ours[i] - alone).max() <= 10 * limit(a)
    assert_sign_rule(np.concatenate(svd(stack, False, "left").U.mT))
    assert np.array_equal(svd(stack, False, "right").Vh, result.Vh)


@pytest.mark.parametrize("shape", [(3, 3), (8, 5)])
def test_neighbours_change_no_bit(shape, dtype, any_tuning, rng):
    stack = mixed_stack(rng, shape, dtype)
    order = rng.permutation(len(stack))
    for ours, expected in zip(svd(stack[order]), svd(stack), strict=True):
        assert np.array_equal(ours, expected[order])


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("shape", [(1, 1), (3, 3), (2, 5)])
def test_a_bad_entry_in_one_lane_is_found(bad, shape, dtype, rng):
    stack = gaussian(rng, (40, *shape), dtype)
    stack[21, -1, 0] = bad
    with pytest.raises(ValueError, match=r"matrix \[21\]"):
        svd(stack)


def test_two_columns_that_are_nearly_rounding_error(dtype, rng):
    eps = np.finfo(dtype).eps
    stack = np.kron(np.eye(2), [[1, 1], [1, 1 + eps]]) + eps**2 * gaussian(rng, (64, 4, 4), dtype)
    stack = stack.astype(dtype)
    for a, *factors in zip(stack, *svd(stack), strict=True):
        assert_svd(a, factors)

"""What `svd` accepts, and how it refuses the rest."""

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from checks import assert_svd
from matrices import gaussian

from pysvd import svd, svdvals


@pytest.mark.filterwarnings("ignore:Calling svd with arguments of dtype:DeprecationWarning")
@pytest.mark.parametrize("code", "?bBhHiIlLefdFD")
def test_result_types_are_scipys(code):
    a = np.array([[1, 0, 1], [1, 1, 0]], code)
    assert [x.dtype for x in svd(a)] == [x.dtype for x in scipy.linalg.svd(a.astype(a.dtype))]
    assert svdvals(a) == pytest.approx([3**0.5, 1])


@pytest.mark.parametrize(("given", "used"), [(np.longdouble, "d"), (np.clongdouble, "D")])
def test_long_double_is_rounded_with_a_warning_at_the_caller(given, used):
    if np.dtype(given) == used:  # Then nothing is rounded, and a warning would be an error.
        assert svd(np.eye(2, dtype=given)).U.dtype.char == used
        return
    with pytest.warns(RuntimeWarning, match="double precision") as caught:
        assert svd(np.eye(2, dtype=given)).U.dtype == used
    assert caught[0].filename == __file__


@pytest.mark.parametrize("shape", [(8, 8), (140, 6), (6, 11), (100, 90)])
def test_the_layout_changes_no_bit(shape, dtype, rng):
    a = gaussian(rng, shape, dtype)
    spread = np.zeros((2 * shape[0], 3 * shape[1]), dtype)[::-2, ::3]
    unaligned = np.zeros(a.nbytes + 1, np.uint8)[1:].view(dtype).reshape(shape)
    spread[...] = unaligned[...] = a
    swapped = a.astype(a.dtype.newbyteorder())
    for other in (np.asfortranarray(a), spread, unaligned, swapped, np.ma.array(a)):
        other.flags.writeable = False
        for ours, expected in zip(svd(other, overwrite_a=True), svd(a), strict=True):
            assert type(ours) is np.ndarray
            assert np.array_equal(ours, expected)
        assert np.array_equal(other, a)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(9, 9), (12, 5), (5, 12)])
def test_the_input_changes_only_if_that_is_allowed(order, shape, dtype, rng):
    original = gaussian(rng, shape, dtype)
    a = original.copy(order)
    svd(a)
    assert np.array_equal(a, original)
    assert_svd(original, svd(a, overwrite_a=True), full=True)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("base", [np.ones((70, 35)), np.eye(5)])
def test_nan_and_inf_are_found_anywhere_and_nothing_is_printed(
    bad, base, dtype, every_kernel, capfd
):
    for index in [(0, 0), (-1, -1), (2, 3), (-1, 0)]:
        a = base.astype(dtype)
        a[index] = complex(1, bad) if a.dtype.kind == "c" else bad
        with pytest.raises(ValueError, match="infs or NaNs"):
            svd(a, check_finite=False)
    assert capfd.readouterr() == ("", "")


def test_the_first_bad_matrix_of_a_batch_is_named(any_tuning):
    a = np.ones((4, 30, 3, 3))
    a[2, 7, 1, 1] = a[3, 29, 0, 0] = np.nan
    with pytest.raises(ValueError, match=r"matrix \[2, 7\] of the batch"):
        svdvals(a)


@pytest.mark.parametrize(
    ("a", "message"),
    [
        (3.0, "expected a matrix"),
        ([1.0, 2.0], "expected a matrix"),
        ([[1.0, 2.0], [3.0]], "inhomogeneous"),
        ([["a", "b"]], "not numeric"),
        (np.full((2, 2), "NaT", "m8[s]"), "missing times"),
        (np.zeros((2, 2), "f8,f8"), "not numeric"),
        (np.eye(2, dtype=object), "object arrays"),
        (scipy.sparse.eye(3), "sparse"),
        (np.ma.masked_equal(np.eye(2), 0), "masked"),
        (np.broadcast_to(1.0, (50_000, 2)), r"U would have 50000 x 50000.*full_matrices=False"),
        (np.broadcast_to(1.0, (2**16, 2**15)), r"2\*\*31"),
    ],
)
def test_bad_matrices_are_refused_with_the_cause(a, message):
    with pytest.raises(ValueError, match=message):
        svd(a)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lapack_driver": "qr"}, "lapack_driver must be one of"),
        ({"compute_uv": "both"}, "compute_uv"),
        ({"subset_by_index": (0, 3)}, "within the 3 singular values"),
        ({"subset_by_index": (2, 1)}, "lo <= hi"),
        ({"subset_by_index": (-4, 1)}, "within"),
        ({"subset_by_index": (0.0, 1.0)}, "pair of integers"),
        ({"subset_by_index": 2}, "pair of integers"),
        ({"subset_by_value": (2, 2)}, "lo < hi"),
        ({"subset_by_value": (np.nan, 2)}, "lo < hi"),
        ({"subset_by_value": "12"}, "pair of real numbers"),
        ({"subset_by_value": (0, 1), "subset_by_index": (0, 1)}, "not both"),
    ],
)
def test_bad_options_are_refused_with_the_cause(options, message):
    with pytest.raises(ValueError, match=message):
        svd(np.eye(3), **options)


def test_a_driver_that_is_no_string_is_a_type_error():
    with pytest.raises(TypeError, match="lapack_driver"):
        svd(np.eye(2), lapack_driver=None)


def test_empty_batches_and_batches_of_empty_matrices():
    assert [x.shape for x in svd(np.zeros((0, 4, 3)))] == [(0, 4, 4), (0, 3), (0, 3, 3)]
    u, s, vh = svd(np.zeros((2, 3, 0)))
    assert np.array_equal(u, [np.eye(3)] * 2)
    assert (s.shape, vh.shape) == ((2, 0), (2, 0, 0))


def test_a_range_of_values_in_a_batch_needs_equal_counts():
    a = np.array([np.diag([3.0, 2, 1]), np.diag([9.0, 8, 1])])
    assert svdvals(a, subset_by_value=(1.5, 10)).tolist() == [[3, 2], [9, 8]]
    with pytest.raises(ValueError, match="different numbers"):
        svdvals(a, subset_by_value=(2.5, 10))

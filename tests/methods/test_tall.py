"""Each way in which `auto` takes a tall matrix to a triangle."""

import numpy as np
import pytest
from checks import assert_svd, relative_error
from matrices import gaussian, with_values

from pysvd import svd, svdvals
from pysvd._bridge.calls import tuned


@pytest.mark.parametrize("n", [1, 2, 3, 7, 12, 13, 30])
@pytest.mark.parametrize("share", [0, 0.05, 0.3, 0.42, 0.5, 0.9])
def test_any_condition_number(n, share, dtype, isa, rng):
    """From one pass of Cholesky QR, through two, to where Householder's takes over."""
    eps = np.finfo(dtype).eps
    a = with_values(rng, (4500, n), np.geomspace(1, float(eps) ** share, n), dtype)
    with tuned(**isa):
        result = svd(a, False)
        values = svdvals(a)
    assert_svd(a, result)
    assert abs(result.U.conj().T @ result.U - np.eye(n)).max() <= 60 * eps
    assert np.linalg.norm(a - result.U * result.S @ result.Vh, 2) <= 60 * eps
    assert abs(values - np.linalg.svdvals(a.astype(complex))).max() <= 30 * eps


@pytest.mark.parametrize("n", [3, 20])
def test_the_layout_changes_no_bit(n, dtype, rng):
    a = (gaussian(rng, (9001, n), dtype) + 2) * np.logspace(0, 4, n).astype(dtype)
    for ours, expected in zip(svd(np.asfortranarray(a), False), svd(a, False), strict=True):
        assert np.array_equal(ours, expected)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("row", [0, 4097, 9000])
def test_a_bad_entry_is_found_in_any_piece(order, row, rng):
    a = np.array(gaussian(rng, (9001, 3)), order=order)
    a[row, 2] = np.nan
    with pytest.raises(ValueError, match="NaN"):
        svdvals(a)


@pytest.mark.parametrize("full", [False, True])
def test_heavy_rows_in_several_chunks(full, dtype, rng):
    a = gaussian(rng, (900, 8), dtype)
    a[[7, 500, 899]] *= 10.0 ** np.finfo(dtype).precision
    reference = svdvals(a, lapack_driver="gejsv")
    with tuned(chunk_entries=1):
        result = svd(a, full)
        values = svdvals(a)
    assert_svd(a, result, full)
    for s in (result.S, values):
        assert relative_error(s, reference) <= 100 * np.finfo(dtype).eps

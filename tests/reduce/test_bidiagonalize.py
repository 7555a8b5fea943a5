import numpy as np
import pytest
from checks import limit, orthogonality, residual
from matrices import awkward, bidiagonal, gaussian

from pysvd import bidiagonalize


@pytest.mark.parametrize("shape", [(1, 1), (1, 5), (5, 1), (9, 9), (40, 13), (13, 18), (90, 95)])
def test_the_factors_are_orthonormal_and_give_back_the_matrix(shape, dtype, any_tuning, rng):
    for name, a in awkward(rng, shape, dtype).items():
        u, d, e, vh = bidiagonalize(a)
        assert d.dtype == e.dtype == a.real.dtype
        b = bidiagonal(d, e, lower=shape[0] < shape[1]).astype(float)
        assert max(orthogonality(u), orthogonality(vh.T)) <= limit(a), name
        peak = np.abs(b).max() or 1
        assert residual(a, u @ (b / peak), np.full(d.size, peak), vh) <= limit(a), name


def test_the_textbook_example():
    # The first entries follow from the first column and from the first row of a^T a.
    a = np.array([[1.0, 5, 3], [1, 0, -7], [3, 8, 9]])
    _, d, e, vh = bidiagonalize(a)
    assert abs(d[0]) == pytest.approx(11**0.5)
    assert abs(e[0]) == pytest.approx(np.hypot(29, 23) / 11**0.5)
    assert abs(d.prod()) == pytest.approx(70)
    assert vh[0].tolist() == [1, 0, 0]


def test_batches_and_empty_input(rng):
    a = gaussian(rng, (2, 3, 5, 4))
    for stacked, single in zip(bidiagonalize(a), bidiagonalize(a[1, 2]), strict=True):
        assert np.array_equal(stacked[1, 2], single)
    assert [x.shape for x in bidiagonalize(np.zeros((3, 0)))] == [(3, 0), (0,), (0,), (0, 0)]


def test_nan_is_refused():
    with pytest.raises(ValueError, match="NaN"):
        bidiagonalize([[1.0, np.nan], [1.0, 2.0]])

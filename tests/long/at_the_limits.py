"""Calls at the limits of size. `make test-limits` runs them where an index that overflows traps.

Each input is zero but for a few entries at its ends, so its values are known and most of its pages
are never written. A call takes up to 13 GB.
"""

import mmap

import numpy as np
import pytest

import pysvd
from pysvd._tables.methods import DRIVERS

MOST = 2**31 - 1
ORDER = 46340


def zeros(shape, dtype=np.float32, order="C"):
    """In small pages, where NumPy would ask for huge ones."""
    pages = mmap.mmap(-1, int(np.prod(shape)) * np.dtype(dtype).itemsize, mmap.MAP_PRIVATE)
    return np.frombuffer(pages, dtype).reshape(shape, order=order)


def corners(shape, dtype=np.float32, order="C"):
    """A matrix with the values 5 and, if it has a second, 2."""
    a = zeros(shape, dtype, order)
    tall = a if shape[0] >= shape[1] else a.T
    tall[1, 0], tall[-1, 0] = 3, -4
    if tall.shape[1] > 1:
        tall[-2, -1] = 2
    return a


# Plain Jacobi would take 17 GB.
@pytest.mark.parametrize("driver", [name for name in DRIVERS if name != "gesvj"])
def test_one_column(driver):
    assert pysvd.svdvals(corners((MOST, 1)), lapack_driver=driver) == pytest.approx([5])


def test_one_row():
    assert pysvd.svdvals(corners((1, MOST))) == pytest.approx([5])


@pytest.mark.parametrize("driver", ["auto", "gesvj", "gejsv"])
def test_more_real_parts_than_an_integer_counts(driver):
    a = corners((2**30 + 9, 1), np.complex64)
    assert pysvd.svdvals(a, lapack_driver=driver) == pytest.approx([5])


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("n", [2, 40])
def test_tall(n, order):
    assert pysvd.svdvals(corners((MOST // n, n), order=order))[:2] == pytest.approx([5, 2])


def test_thin_factors():
    u, s, vh = pysvd.svd(corners((MOST // 40, 40)), full_matrices=False)
    product = (u[[1, -2, -1]] * s) @ vh[:, [0, -1]]
    np.testing.assert_allclose(product, [[3, 0], [0, 2], [-4, 0]], atol=1e-5)


def test_full_factor():
    u, s, _ = pysvd.svd(corners((ORDER, 2)))
    assert s == pytest.approx([5, 2])
    np.testing.assert_allclose(u[-3:] @ u[-3:].T, np.eye(3), atol=1e-5)

"""`orthogonal_procrustes` with ``reflection=False``."""

import numpy as np
import pytest
from matrices import gaussian
from scipy.spatial.transform import Rotation

import pysvd


def rotation(a, b):
    return pysvd.orthogonal_procrustes(a, b, reflection=False)


@pytest.mark.parametrize("shape", [(6, 1), (6, 2), (7, 4), (2, 5)])
def test_each_of_a_batch_is_special_unitary_with_its_scale(shape, dtype, rng):
    a, b = gaussian(rng, (20, *shape), dtype), gaussian(rng, shape, dtype)
    r, scale = rotation(a, b)
    tolerance = 100 * np.finfo(dtype).eps
    assert (r.dtype, scale.dtype) == (a.dtype, a.real.dtype)
    assert abs(r.mT.conj() @ r - np.eye(shape[1])).max() < tolerance
    assert abs(np.linalg.det(r) - 1).max() < tolerance
    assert abs(scale - np.sum((a @ r).conj() * b, axis=(1, 2)).real).max() < 10 * tolerance
    assert abs(scale - [rotation(x, b)[1] for x in a]).max() < 10 * tolerance


def test_it_is_the_kabsch_rotation(rng):
    for a, b in gaussian(rng, (20, 2, 6, 3)):
        expected = Rotation.align_vectors(b, a)[0].as_matrix().T
        np.testing.assert_allclose(rotation(a, b)[0], expected, atol=1e-12)


def test_the_complex_one_of_order_two_is_the_nearest_quaternion(rng):
    b = gaussian(rng, (50, 2, 2), complex)
    p, q = b[:, 0, 0] + b[:, 1, 1].conj(), b[:, 0, 1] - b[:, 1, 0].conj()
    expected = np.array([[p, q], [-q.conj(), p.conj()]]) / np.hypot(abs(p), abs(q))
    np.testing.assert_allclose(rotation(np.eye(2), b)[0], np.moveaxis(expected, 2, 0), atol=1e-13)


def test_a_grid_of_phases_has_none_better(rng):
    x, y = np.meshgrid(*[np.linspace(-np.pi, np.pi, 300)] * 2)
    grid = np.exp(1j * np.stack([x, y, -x - y], axis=-1))
    for d in rng.uniform(0.5, 1, (20, 3)) * np.exp(2j * np.pi * rng.random((20, 3))):
        assert -1e-14 < rotation(np.eye(3), np.diag(d))[1] - (grid * d).real.sum(-1).max() < 1e-3


@pytest.mark.parametrize(("kind", "best"), [(float, 1), (complex, 1.5)])
def test_a_mirror_image(kind, best):
    """Complex numbers can share the half turn among the three axes."""
    assert rotation(np.eye(3), np.diag([1, 1, -1]).astype(kind))[1] == pytest.approx(best)


@pytest.mark.parametrize("shape", [(3, 0), (0, 3), (0, 2, 2), (2, 2)])
def test_empty_and_zero_matrices(shape, dtype):
    r, scale = rotation(np.zeros(shape, dtype), np.zeros(shape, dtype))
    np.testing.assert_allclose(np.linalg.det(r), 1, rtol=1e-6)
    assert not scale.any()

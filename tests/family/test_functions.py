import inspect

import numpy as np
import pytest
import scipy.linalg
from borrowing import needs
from matrices import gaussian, unitary

import pysvd
from pysvd._arrays import products

OF_ONE = ["orth", "null_space", "pinv", "polar"]
OF_TWO = ["subspace_angles", "orthogonal_procrustes", "lstsq"]


def peer(name):
    return getattr(np.linalg if name in ("cond", "matrix_rank") else scipy.linalg, name)


def call(function, name, a):
    result = function(a, a) if name in OF_TWO else function(a)
    return result if isinstance(result, tuple | list) else (result,)


@pytest.mark.parametrize("name", [*OF_ONE, *OF_TWO, "diagsvd", "cond", "matrix_rank"])
def test_the_signature_extends_the_peers(name):
    if name == "pinv":
        needs(scipy, "1.14.0", "a pinv without deprecated arguments")
    ours, theirs = (
        [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]
        for function in (getattr(pysvd, name), peer(name))
    )
    assert ours[: len(theirs)] == theirs


@pytest.mark.parametrize("name", [*OF_ONE, *OF_TWO, "matrix_rank"])
@pytest.mark.parametrize("shape", [(5, 3), (3, 5), (0, 3), (3, 0), (2, 4, 3)])
@pytest.mark.parametrize("given", "fdFDl")
def test_shapes_and_types_are_the_peers(name, shape, given, rng):
    a = (100 * gaussian(rng, shape)).astype(given)
    if a.size == 0 or a.ndim > 2:
        needs(scipy, "1.16.0", "empty matrices and batches")
    expected = list(call(peer(name), name, a))
    if name == "lstsq":
        expected[1] = expected[1].real  # SciPy 1.18 gives these squared norms a complex type.
    for ours, theirs in zip(call(getattr(pysvd, name), name, a), expected, strict=True):
        assert np.shape(ours) == np.shape(theirs)
        if a.size and np.size(ours):
            assert np.asarray(ours).dtype == np.asarray(theirs).dtype


@pytest.mark.parametrize("name", [*OF_ONE, *OF_TWO, "matrix_rank"])
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_what_is_not_finite_is_refused(name, bad):
    with pytest.raises(ValueError, match="infs or NaNs"):
        call(getattr(pysvd, name), name, np.array([[1, 2], [3, bad]]))


@pytest.mark.parametrize("angles", [(1.2, 1e-10), (np.pi / 2 - 1e-10, 0.1), (np.pi / 2, 0.8, 0)])
@pytest.mark.parametrize("kind", [float, complex])
def test_large_and_small_angles_are_accurate_together(angles, kind, rng):
    k = len(angles)
    q = unitary(rng, 9, 2 * k + 1, kind)
    a = q[:, [*range(k), -1]] @ unitary(rng, k + 1, k + 1, kind)
    b = (q[:, :k] * np.cos(angles) + q[:, k:-1] * np.sin(angles)) @ unitary(rng, k, k, kind)
    for pair in ((a, b), (b, a)):
        np.testing.assert_allclose(pysvd.subspace_angles(*pair), angles, rtol=0, atol=2e-15)


def test_a_batch_of_mixed_ranks():
    a = np.array([np.eye(2), np.ones((2, 2))])
    inverse, rank = pysvd.pinv(a, return_rank=True)
    np.testing.assert_allclose(inverse, [np.eye(2), np.full((2, 2), 0.25)], atol=1e-15)
    assert rank.tolist() == [2, 1]
    with pytest.raises(ValueError, match="ranks from 1 to 2"):
        pysvd.orth(a)


@pytest.mark.parametrize("side", ["left", "right"])
def test_the_polar_factor_is_exactly_hermitian(side, dtype, rng):
    p = pysvd.polar(gaussian(rng, (7, 5), dtype), side)[1]
    np.testing.assert_array_equal(p, p.conj().T)


@pytest.mark.parametrize("p", [None, 2, -2, "fro", "nuc", 1, -np.inf])
def test_cond_agrees_with_numpy(p, rng):
    a = gaussian(rng, (3, 4, 4), complex)
    np.testing.assert_allclose(pysvd.cond(a, p), np.linalg.cond(a, p), rtol=1e-12)


@pytest.mark.parametrize("p", [None, 2, -2, "fro", "nuc", 1, -1, np.inf, -np.inf])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("batch", [False, True])
def test_cond_treats_inf_and_nan_as_numpy_does(p, bad, batch, dtype):
    a = np.array([[[2, 1], [0, 1]], [[bad, 0], [0, 1]]], dtype)[slice(None) if batch else 1]
    try:
        expected = np.linalg.cond(a, p).real
    except np.linalg.LinAlgError:
        with pytest.raises(np.linalg.LinAlgError, match="infs or NaNs"):
            pysvd.cond(a, p)
    else:
        np.testing.assert_allclose(pysvd.cond(a, p).real, expected, rtol=1e-5, strict=True)


def test_one_bad_matrix_does_not_spoil_a_batch():
    a = np.stack([np.eye(2), np.full((2, 2), np.nan)])
    np.testing.assert_allclose(pysvd.cond(a, "fro"), [2, np.nan])


@pytest.mark.parametrize("driver", ["gesdd", "gesvd", "gejsv"])
def test_orth_and_null_space_agree_on_a_graded_matrix(driver):
    a = np.random.default_rng(0).standard_normal((30, 30)) * np.logspace(-30, 0, 30)
    null = pysvd.null_space(a, 1e-25, lapack_driver=driver)
    assert (pysvd.orth(a, 1e-25).shape[1], null.shape[1]) == (24, 6)
    if driver != "gesvd":
        assert abs(a @ null).max() < 1e-24


@pytest.mark.parametrize("shape", [(6, 4), (4, 6), (40, 40), (200, 30), (30, 70)])
def test_orth_and_null_space_agree_where_rounding_decides(shape, dtype, rng):
    a = gaussian(rng, (shape[0], 3), dtype) @ gaussian(rng, (3, shape[1]), dtype)
    s = pysvd.svdvals(a).astype(float)
    for rcond in (0, *s[:10] / s[0]):
        for driver in ("gesdd", "gesvd"):
            null = pysvd.null_space(a, rcond, lapack_driver=driver)
            assert pysvd.orth(a, rcond).shape[1] + null.shape[1] == shape[1]


@pytest.mark.parametrize(
    "shapes",
    [((40, 3), (3, 5)), ((3, 40), (40, 2)), ((2, 1, 4, 9), (3, 9, 30)), ((7, 7), (1, 7, 7))],
)
def test_a_product_in_pieces(shapes, dtype, rng, monkeypatch):
    monkeypatch.setattr(products, "_LONGEST_PRODUCT", 30)
    a, b = (np.round(9 * gaussian(rng, shape, dtype)) for shape in shapes)
    np.testing.assert_array_equal(products.product(a, b), a @ b, strict=True)

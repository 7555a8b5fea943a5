"""The default cutoffs warn where they mislead, and only there. Any other warning is an error."""

import re

import numpy as np
import pytest
import scipy.linalg
from matrices import gaussian, with_values

import pysvd

RANKS = {
    "matrix_rank": lambda a, x=None: pysvd.matrix_rank(a, rtol=x),
    "pinv": lambda a, x=None: pysvd.pinv(a, rtol=x, return_rank=True)[1],
    "orth": lambda a, x=None: pysvd.orth(a, x).shape[-1],
    "null_space": lambda a, x=None: a.shape[-1] - pysvd.null_space(a, x).shape[-1],
}
each_function = pytest.mark.parametrize("name", RANKS)


def advice(caught):
    """The cutoff that the only warning suggests."""
    assert [warning.filename for warning in caught] == [__file__]
    return float(re.search(r"Pass \w+=(\S+)", str(caught[0].message))[1])


def centred(rng, shape, offset, dtype=float):
    a = (offset + rng.random(shape)).astype(dtype)
    return a - a.mean(-2, keepdims=True)


@pytest.mark.parametrize("equilibrate", [False, True])
@pytest.mark.parametrize(("dtype", "offset"), [("d", 5), ("d", 300), ("D", 20), ("f", 8)])
def test_lstsq_warns_of_the_value_that_centring_leaves(dtype, offset, equilibrate, rng):
    a, b = centred(rng, (10, 20), offset, dtype), rng.random(10).astype(dtype)
    with pytest.warns(RuntimeWarning, match="only rounding error") as caught:
        pysvd.lstsq(a, b, equilibrate=equilibrate)
    x, _, rank, _ = pysvd.lstsq(a, b, advice(caught), equilibrate=equilibrate)
    assert rank == 9
    np.testing.assert_allclose(a @ x, b - b.mean(), atol=1e4 * np.finfo(dtype).eps)
    assert pysvd.lstsq(a, b, np.finfo(dtype).eps)[2] == 10


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_lstsq_warns_of_centred_shares_that_add_up_to_one(unit, rng):
    shares = 200 + rng.dirichlet(np.ones(4), 300)
    a = shares - 200.25
    with pytest.warns(RuntimeWarning, match="only rounding error") as caught:
        pysvd.lstsq(a * unit, np.ones(300))
    assert pysvd.lstsq(a * unit, np.ones(300), advice(caught))[2] == 3


def test_lstsq_warns_once_for_a_batch_in_any_units(rng):
    a = np.stack([gaussian(rng, (10, 20)), centred(rng, (10, 20), 50)]) * np.logspace(0, 1.2, 20)
    for matrices, b in (a, np.ones(10)), (a[1], np.ones((3, 10, 2))):
        with pytest.warns(RuntimeWarning, match="only rounding error") as caught:
            pysvd.lstsq(matrices, b)
        assert len(caught) == 1


@pytest.mark.parametrize("shape", [(40, 6), (6, 6), (6, 40)])
@pytest.mark.parametrize("sides", ["rows", "columns", "both"])
def test_lstsq_is_silent_on_values_that_only_scaling_makes_small(sides, shape, dtype, rng):
    a, small = with_values(rng, shape, np.linspace(1, 2, 6), dtype), 100 * np.finfo(dtype).eps
    if sides != "columns":
        a[2:] *= np.sqrt(small) if sides == "both" else small / 4
    if sides != "rows":
        a[:, 2:] *= np.sqrt(small) if sides == "both" else small / 4
    assert pysvd.lstsq(a, np.ones(len(a), dtype))[2] == 6


def test_lstsq_is_silent_on_a_polynomial_like_filips():
    x = np.linspace(-8.8, -3.1, 82)
    _, _, rank, s = pysvd.lstsq(x[:, None] ** np.arange(11), np.sin(x))
    assert rank == 11
    assert s[-1] < 1e-14 * s[0]


@each_function
def test_a_value_that_only_the_number_of_rows_drops_is_warned_of(name, rng):
    a = with_values(rng, (250_000, 3), [50, 7, 1], np.float32)
    with pytest.warns(RuntimeWarning, match=f"{name} dropped .* 2.0e-02 .* double") as caught:
        assert RANKS[name](a) == 2
    assert RANKS[name](a, advice(caught)) == RANKS[name](a.astype(float)) == 3
    assert RANKS[name](a, 0.03) == 2


def test_the_same_with_columns_in_units(rng):
    a = (gaussian(rng, (250_000, 3)) * [50, 7, 1]).astype(np.float32)
    for name in "matrix_rank", "pinv", "orth":
        with pytest.warns(RuntimeWarning, match="rtol|rcond"):
            assert RANKS[name](a) == 2
    assert pysvd.matrix_rank(a, equilibrate=True) == 3
    assert pysvd.pinv(a, equilibrate=True, return_rank=True)[1] == 3


@pytest.mark.parametrize("name", ["matrix_rank", "pinv"])
def test_one_matrix_of_a_batch_is_enough(name, dtype, rng):
    faint = 3000 * np.finfo(dtype).eps
    batch = np.stack([with_values(rng, (6000, 2), [1, x], dtype) for x in (1, 0, faint)])
    with pytest.warns(RuntimeWarning, match="far above the rounding errors"):
        assert RANKS[name](batch).tolist() == [2, 1, 1]
    assert RANKS[name](batch[:2]).tolist() == [2, 1]


@each_function
@pytest.mark.parametrize("dtype", "fd")
def test_exact_dependence_and_smooth_decay_are_not_warned_of(name, dtype, rng):
    i = np.arange(100_000)
    for a, rank in [
        (np.full((len(i), 4), 0.1), 1),
        (np.c_[np.ones(len(i)), np.eye(5)[i % 5]], 5),
        (rng.random((len(i), 2)) @ rng.random((2, 6)), 2),
    ]:
        assert RANKS[name](a.astype(dtype)) == rank
    for order in 15, 40, 100, 300:
        assert RANKS[name](scipy.linalg.hilbert(order).astype(dtype)) < order


def test_subspace_angles_keeps_what_the_default_cutoff_would_drop(rng):
    a = with_values(rng, (250_000, 3), [50, 7, 1], np.float32)
    assert pysvd.subspace_angles(a, a[:, [0, 1, 2, 2]]) == pytest.approx([0, 0, 0], abs=1e-5)


def test_patch_adds_no_warning(rng):
    tall, units = with_values(rng, (20_000, 2), [1, 1e-3], np.float32), np.diag([1, 1e-20])
    with pysvd.patch():
        assert np.linalg.matrix_rank(tall) == scipy.linalg.orth(tall).shape[1] == 1
        assert scipy.linalg.pinv(units)[1, 1] == np.linalg.pinv(units)[1, 1] == 0


@pytest.mark.parametrize("unit", [1e-9, 1e-40, 1e30])
def test_pinv_of_a_gram_matrix_in_units(unit, rng):
    x, units = np.c_[np.ones(60), gaussian(rng, 60)], np.outer([1, unit], [1, unit])
    gram = x.T @ x * units
    with pytest.warns(RuntimeWarning, match="equilibrate=True") as caught:
        assert pysvd.pinv(gram, return_rank=True)[1] == 1
    assert [warning.filename for warning in caught] == [__file__]
    assert pysvd.pinv(gram, rtol=1e-15, return_rank=True)[1] == 1
    inverse = pysvd.pinv(gram, equilibrate=True)
    np.testing.assert_allclose(inverse * units, np.linalg.inv(x.T @ x), rtol=0, atol=1e-16)


@pytest.mark.parametrize("shape", [(9, 5), (5, 5), (5, 9)])
def test_equilibrated_pinv_undoes_any_units(shape, dtype, rng):
    (m, n), plain = shape, with_values(rng, shape, np.linspace(1, 2, 5), dtype)
    rows = 2.0 ** rng.permutation(np.linspace(-40, 40, m)).round()[:, None] if m <= n else 1
    columns = 2.0 ** rng.permutation(np.linspace(-40, 40, n)).round() if m >= n else 1
    a = (rows * plain * columns).astype(dtype)
    with pytest.warns(RuntimeWarning, match="equilibrate"):
        pysvd.pinv(a)
    inverse, rank = pysvd.pinv(a, equilibrate=True, return_rank=True)
    assert (inverse.dtype, rank) == (dtype, 5)
    inverse = (inverse.T * rows * columns).T
    identity = inverse @ plain if m >= n else plain @ inverse
    np.testing.assert_allclose(identity, np.eye(5), atol=100 * np.finfo(dtype).eps)


@pytest.mark.parametrize("shape", [(9, 5), (5, 5), (5, 9)])
@pytest.mark.parametrize("rank", [3, 5])
def test_equilibrated_pinv_solves_as_lstsq_does(shape, rank, rng):
    units, b = np.logspace(-12, 12, shape[1]), gaussian(rng, shape[0], complex)
    a = with_values(rng, shape, np.linspace(1, 2, rank), complex) * units
    expected = pysvd.lstsq(a, b, 1e-13, equilibrate=True)[0]
    x = pysvd.pinv(a, rtol=1e-13, equilibrate=True) @ b
    np.testing.assert_allclose(x * units, expected * units, rtol=0, atol=1e-12)


def test_a_singular_gram_matrix_gives_the_same_solution_as_its_factor(rng):
    units, b = np.array([1, 1e-20, 1e9, 1e-3]), gaussian(rng, 30)
    x = gaussian(rng, (30, 3))[:, [0, 1, 2, 2]] * units
    inverse, rank = pysvd.pinv(x.T @ x, rtol=1e-13, equilibrate=True, return_rank=True)
    assert rank == 3
    expected = pysvd.lstsq(x, b, 1e-13, equilibrate=True)[0]
    np.testing.assert_allclose(inverse @ (x.T @ b) * units, expected * units, atol=1e-11)


def test_each_matrix_of_a_batch_is_equilibrated_as_it_is_alone(rng):
    low = with_values(rng, (4, 4), [1, 2]) * [1, 10, 100, 1000]
    batch = np.stack([low, low.T @ low, np.diag([1, 1e-30, 1e30, 0]), np.zeros((4, 4))])
    inverses, ranks = pysvd.pinv(batch, rtol=1e-12, equilibrate=True, return_rank=True)
    assert ranks.tolist() == [2, 2, 3, 0]
    for a, inverse in zip(batch, inverses, strict=True):
        np.testing.assert_allclose(inverse, pysvd.pinv(a, rtol=1e-12, equilibrate=True), rtol=1e-9)


def test_equilibrated_pinv_of_odd_input():
    assert pysvd.pinv(np.empty((2, 0, 3)), equilibrate=True).shape == (2, 3, 0)
    assert pysvd.pinv([[2, 0], [0, 4]], equilibrate=True) == pytest.approx(np.diag([0.5, 0.25]))
    ends = np.diag([1e308, 1e-308])
    np.testing.assert_allclose(pysvd.pinv(ends, equilibrate=True), ends[::-1, ::-1], rtol=1e-14)
    with pytest.raises(ValueError, match="infs or NaNs"):
        pysvd.pinv([[1, np.nan]], equilibrate=True)

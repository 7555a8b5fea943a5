"""`refine=True` gives every digit, and `svdvals_with_bounds` proves it."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
from checks import (
    EPS,
    assert_svd,
    exact_values,
    orthogonality,
    relative_error,
    residual,
)
from exact_counts import Spectrum, check_refinement, varied_matrix
from matrices import awkward, gaussian, kahan, shuffled, unitary, with_values
from public_data import each_file, read_beside, reference_values

import pysvd
from pysvd._bridge import calls
from pysvd._tables.methods import DRIVERS

pytestmark = pytest.mark.usefixtures("serial")

K = np.arange(24.0)
HARD = {
    "Hilbert": lambda rng: scipy.linalg.hilbert(30),
    "Pascal": lambda rng: scipy.linalg.pascal(30).astype(float),
    "Vandermonde": lambda rng: np.vander(K + 1),
    "Cauchy": lambda rng: 1 / (K[:, None] ** 3 + K[:20] / 2 + 1),
    "Kahan": lambda rng: kahan(30, 0.05),
    "Lotkin": lambda rng: np.vstack([np.ones(24), scipy.linalg.hilbert(24)[1:]]),
    "partial Fourier": lambda rng: np.exp(2j * np.pi * np.outer(K[:16], K) / 512),
    "kernel": lambda rng: np.exp(-((K[:, None] - K) ** 2) / 200),
    "equal tiny values": lambda rng: np.kron(scipy.linalg.hadamard(4), scipy.linalg.pascal(7)) / 2,
    "tight tiny values": lambda rng: shuffled(
        rng,
        scipy.linalg.block_diag(*(np.eye(6) + (1e7 + j * 2e-9) * np.eye(6, k=1) for j in K[:4])),
    ),
    "unitary": lambda rng: unitary(rng, 24, 24, complex),
    "permuted bidiagonal": lambda rng: shuffled(rng, np.eye(24) + 300 * np.eye(24, k=1)),
    "two-sided": lambda rng: shuffled(rng, 20 ** -(K[:, None] + K) * gaussian(rng, (24, 24))),
    "singular minor": lambda rng: (
        np.outer([1, 1e-10, 1e-30], [1, 1e-10, 1e-30])
        * [[0.7, 0.3, 0.2], [0.9, 0.9 * 0.3 / 0.7, 1], [0.1, 1, 0.3]]
    ),
}


@pytest.mark.parametrize("name", HARD)
@pytest.mark.usefixtures("any_tuning")
def test_hard_matrices_against_mpmath(name, rng):
    a = HARD[name](rng)
    u, s, vh = result = pysvd.svd(a, False, refine=True)
    assert relative_error(s, exact_values(a)) <= 4 * EPS
    assert_svd(a, result)
    assert max(orthogonality(u), orthogonality(vh.T), residual(a, u, s, vh)) <= 40 * EPS


@each_file("*/*.sv")
def test_public_matrices(path):
    a = read_beside(path)
    s, errors = pysvd.svdvals_with_bounds(a)
    assert relative_error(s, reference_values(path)) <= 4 * EPS
    assert np.all(errors[s > 0] <= 1e-11 * s[s > 0])


@pytest.mark.parametrize("first", range(0, 680, 136))
@pytest.mark.usefixtures("any_tuning")
def test_varied_matrices_against_exact_counts(first):
    for a in map(varied_matrix, range(first, first + 136)):
        s, errors = pysvd.svdvals_with_bounds(a)
        check_refinement(a, s, errors)
        assert np.array_equal(pysvd.svdvals(a, refine=True), s)


def test_the_exact_counts_can_refuse():
    spectrum = Spectrum(np.array([[3.0, 0], [0, 0], [0, 4j]]))
    assert [spectrum.count(Fraction(x)) for x in (0, 3, 4, 5)] == [(2, 2), (1, 2), (0, 1), (0, 0)]
    assert spectrum.encloses(np.array([4.0, 3.0]), np.zeros(2))
    assert not spectrum.encloses(np.array([4.0, 3 + 2 * EPS]), np.full(2, EPS))


@pytest.mark.parametrize("rounds", [1, 2])
def test_bounds_hold_when_the_rounds_run_out(rounds):
    with calls.tuned(refinement_rounds=rounds):
        for a in map(varied_matrix, range(200)):
            assert Spectrum(a).encloses(*pysvd.svdvals_with_bounds(a))
        with pytest.warns(RuntimeWarning, match=r"did not settle \d+ of the singular values"):
            pysvd.svdvals(np.eye(8) + 1e9 * np.eye(8, k=1) + np.eye(8, k=2), refine=True)


@pytest.mark.parametrize("shape", [(1, 1), (4, 1), (7, 7), (9, 5), (5, 9)])
@pytest.mark.parametrize("full", [False, True])
@pytest.mark.usefixtures("any_tuning")
def test_awkward_matrices_have_their_factors(shape, full, dtype, rng):
    for a in awkward(rng, shape, dtype).values():
        assert_svd(a, pysvd.svd(a, full, refine=True), full)


@pytest.mark.parametrize("kind", [float, complex])
def test_order_fifty_has_thirteen_proved_digits(kind, rng):
    for values in (np.ones(50), np.logspace(0, -14, 50), np.repeat([1, 1e-9], 25)):
        for shape in ((50, 50), (3000, 50)):
            s, errors = pysvd.svdvals_with_bounds(with_values(rng, shape, values, kind))
            assert np.all(errors <= 1e-13 * s)


def test_many_rounds_do_not_widen_the_bounds(rng):
    s, errors = pysvd.svdvals_with_bounds(
        np.logspace(150, -150, 50)[:, None] * gaussian(rng, (50, 50))
    )
    assert np.all(errors <= 1e-13 * s)


def test_a_large_matrix_with_known_values():
    """The values of a Kronecker product are the products of the values."""
    small = scipy.linalg.pascal(8).astype(float)
    a = np.kron(scipy.linalg.hadamard(4) / 2, np.kron(small, small[:, :7]))
    exact = np.outer(exact_values(small), exact_values(small[:, :7]))
    u, s, vh = pysvd.svd(a, False, refine=True)
    assert relative_error(s, np.sort(np.repeat(exact, 4))[::-1]) <= 4 * EPS
    plain = pysvd.svd(a, False)
    assert orthogonality(u) <= 2 * orthogonality(plain.U)
    assert orthogonality(vh.T) <= 2 * orthogonality(plain.Vh.T)
    assert residual(a, u, s, vh) <= 2 * residual(a, *plain)


@pytest.mark.parametrize("rank", [1, 20, 59])
def test_exact_zeros_are_found_without_a_warning(rank, dtype, rng):
    a = np.round(3 * gaussian(rng, (70, rank), dtype)) @ np.round(
        3 * gaussian(rng, (rank, 60), dtype)
    )
    s, errors = pysvd.svdvals_with_bounds(a)
    assert np.count_nonzero(s) == np.count_nonzero(pysvd.svdvals(a, refine=True)) == rank
    assert np.all(errors[rank:] < 1e-30 * s[0])


def test_a_tiny_value_is_not_taken_for_zero(rng):
    a = shuffled(rng, np.eye(30) + 1e10 * np.eye(30, k=1))
    assert pysvd.svdvals(a, refine=True)[-1] == pytest.approx(1e-290, rel=4 * EPS, abs=0)


@pytest.mark.parametrize("kind", [np.int64, np.uint64, np.longdouble, np.clongdouble])
@pytest.mark.parametrize("order", "CF")
def test_wide_entries_are_taken_exactly(kind, order, rng):
    a = np.array(rng.integers(0, 100, (2, 5, 3)) + (2**63 - 101), kind, order=order)
    if kind in (np.longdouble, np.clongdouble):
        a = a / 7 * (1 + 1j if kind is np.clongdouble else -1)
    s, errors = pysvd.svdvals_with_bounds(a)
    assert s.dtype == np.float64
    for i in range(2):
        check_refinement(a[i], s[i], errors[i])
    assert np.array_equal(pysvd.svd(a.mT, refine=True).S, s)


@pytest.mark.skipif(np.finfo(np.longdouble).minexp > -2000, reason="long double has no more range")
def test_long_doubles_beyond_the_range():
    tiny = np.ldexp(np.array([[3, 1], [1, 5]], np.longdouble) / 7, -1072)
    assert Spectrum(tiny).encloses(*pysvd.svdvals_with_bounds(tiny))
    with pytest.raises(ValueError, match="beyond the range of double"):
        pysvd.svdvals(np.ldexp(tiny, 3000), refine=True)


def test_batches_subsets_sides_and_signs(dtype, rng):
    a = gaussian(rng, (2, 9, 5, 7), dtype)
    u, s, vh = pysvd.svd(a, False, refine=True)
    assert np.array_equal(pysvd.svd(a[1, 4], False, refine=True).U, u[1, 4])
    part = pysvd.svd(a, refine=True, subset_by_index=(1, 3))
    assert all(map(np.array_equal, part, (u[..., 1:4], s[..., 1:4], vh[..., 1:4, :])))
    one = a[0, 0]
    assert np.array_equal(pysvd.svd(one, False, "right", refine=True).Vh, vh[0, 0])
    limits = (s[0, 0, 2:4].mean(), s[0, 0, :2].mean())
    assert np.array_equal(pysvd.svdvals(one, refine=True, subset_by_value=limits), s[0, 0, 1:3])
    theirs = pysvd.svd(one, signs="lapack", refine=True).U
    np.testing.assert_allclose(theirs, scipy.linalg.svd(one)[0], atol=1e-4)


@pytest.mark.parametrize("driver", DRIVERS)
def test_any_driver_can_start_it(driver):
    a = scipy.linalg.hilbert(14)
    assert (
        relative_error(pysvd.svdvals(a, lapack_driver=driver, refine=True), exact_values(a))
        <= 4 * EPS
    )


def test_empty_overflowing_and_bad_input():
    assert pysvd.svd(np.zeros((0, 3)), refine=True).Vh.shape == (3, 3)
    assert [x.shape for x in pysvd.svdvals_with_bounds(np.zeros((2, 3, 0)))] == [(2, 0)] * 2
    s, errors = pysvd.svdvals_with_bounds(np.full((2, 2), 1.5e308))
    assert s[0] == errors[0] == np.inf
    assert pysvd.svdvals(np.full((2, 2), 3e38, np.float32), refine=True)[0] == np.inf
    with pytest.raises(ValueError, match="NaN"):
        pysvd.svd([[[1, 2]], [[np.nan, 1]]], refine=True)

"""The results of Chandrasekaran and Ipsen, "Analysis of a QR Algorithm for Computing Singular
Values". The contract of the driver is tested in tests/drivers."""

import itertools
import pickle

import numpy as np
import pytest
import scipy.linalg
from checks import EPS, assert_svd, exact_values, relative_error
from matrices import awkward, gaussian, unitary, with_values
from utv_checks import norm, values_of

from pysvd import HandOver, TriangularSweep, rrqr, triangular_qr_svd
from pysvd._bridge.calls import tuned


def triangle_with(rng, values):
    return np.linalg.qr(with_values(rng, (len(values),) * 2, values), "r")


def plain(r, **options):
    """The paper's iteration, starting from r itself."""
    return triangular_qr_svd(r, shift="zero", pivot=False, **options)


def first_block(result):
    """The records up to the first split, as arrays by field."""
    n = len(result.S)
    steps = [step for step in result.info.history if (step.first, step.last) == (0, n - 1)]
    return TriangularSweep(*np.array(steps).T)


def splits_at_once(r, **options):
    """The singular values if no step is needed, and otherwise None."""
    try:
        return plain(r, max_sweeps=0, **options).S
    except np.linalg.LinAlgError:
        return None


@pytest.mark.parametrize("pivot", [True, False])
@pytest.mark.parametrize("absolute", [True, False])
def test_awkward_matrices_with_every_option(pivot, absolute, dtype, serial, rng):
    for shape in [(1, 1), (3, 2), (9, 9), (11, 20), (70, 60)]:
        for a in awkward(rng, shape, dtype).values():
            assert_svd(a, triangular_qr_svd(a, pivot=pivot, absolute=absolute))


@pytest.mark.parametrize("pivot", [True, False])
def test_the_plain_iteration_with_multiple_and_zero_values(pivot, dtype, rng):
    for values in ([8, 4, 4, 4, 2, 1, 1], np.ones(12), 0.8 ** np.arange(12), [1]):
        a = with_values(rng, (15, 12), values, dtype)
        result = triangular_qr_svd(a, shift="zero", pivot=pivot)
        assert result.info.driver == "triangular_qr"
        assert_svd(a, result)


def test_the_trace_follows_the_papers_iterates(rng):
    r = triangle_with(rng, [9, 7, 5, 2, 1.5, 1])
    result = plain(r, trace=True)
    assert len(result.info.history) == result.info.sweeps
    for step in result.info.history[:20]:
        r, k = np.linalg.qr(r.T, "r"), step.k
        expected = (0, 5, k, 0, 1 / values_of(r[:k, :k])[-1], norm(r[:k, k:]), norm(r[k:, k:]))
        assert step == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_block_norms_are_monotone(rng):
    """Sections 3.2 and 4.4."""
    for _ in range(10):
        steps = first_block(plain(np.triu(gaussian(rng, (7, 7))), trace=True))
        for norms in (steps.r11_inverse_norm, steps.r22_norm):
            assert np.all(norms[1:] <= norms[:-1] * (1 + 1e-13))
        separation = steps.r11_inverse_norm * steps.r22_norm
        assert separation[-1] < 1
        assert np.all(steps.r12_norm[1:] <= (separation * steps.r12_norm)[:-1] * (1 + 1e-9))


@pytest.mark.parametrize("rate", [0.3, 0.5, 0.7])
def test_vectors_converge_at_the_ratio_and_values_at_its_square(rate, rng):
    """Theorem 3.7.1. Near the limit, the angle of the vectors is proportional to R12."""
    values = np.array([1.3, 1.15, 1, rate, 0.88 * rate, 0.77 * rate])
    r = triangle_with(rng, values)
    for _ in range(6):
        r = np.linalg.qr(r.T, "r")
    steps = first_block(plain(r, trace=True))
    assert set(steps.k) == {3}
    assert steps.r12_norm[-1] / steps.r12_norm[-2] == pytest.approx(rate, rel=0.02)
    for errors in (steps.r22_norm - rate, steps.r11_inverse_norm - 1):
        *_, earlier, later = errors[errors > 1e-13]
        assert later / earlier == pytest.approx(rate**2, rel=0.15)

    def tangent(vectors):
        return norm(np.linalg.solve(vectors[:3, :3], vectors[:3, 3:]))

    angles = []
    for _ in range(8):
        u, _, vh = plain(r)
        angles.append(tangent(vh.T))
        assert tangent(u) <= rate * angles[-1] + 1e-13
        r = np.linalg.qr(r.T, "r")
    assert all(b <= rate * a + 1e-13 for a, b in itertools.pairwise(angles))


def coupled(rng, coupling, small=1e-3):
    """Two diagonal blocks, with a gap between them, and an R12 of the given norm."""
    r = np.diag([4, 3, 2, 3 * small, 2 * small, small])
    block = gaussian(rng, (3, 3))
    r[:3, 3:] = coupling * block / np.linalg.norm(block)
    return r


def test_theorem_5_2_1_and_the_relative_criterion(rng):
    eta, gap, condition = 1e-4, 2 - 3e-3, 3
    r = coupled(rng, 0.99 * eta * gap / condition)
    values, exact = splits_at_once(r, tol=eta), exact_values(r)
    assert np.abs(values - exact)[3:].max() / 3e-3 <= norm(r[:3, 3:]) / gap
    assert relative_error(values, exact) <= eta
    assert splits_at_once(coupled(rng, 10 * eta), tol=eta) is None


def test_the_absolute_criterion_splits_long_before_r12_is_that_small(rng):
    eta, r = 1e-8, coupled(rng, 1e-5)
    values = splits_at_once(r, tol=eta, absolute=True, compute_uv=False)
    assert np.abs(values - exact_values(r)).max() <= 4 * eta
    assert splits_at_once(r, tol=eta, absolute=True) is None
    assert splits_at_once(r, tol=eta, compute_uv=False) is None
    # Here the values of R22 would survive the split, and those of R11 would not.
    assert (
        splits_at_once(coupled(rng, 0.1, 1e-12), tol=eta, absolute=True, compute_uv=False) is None
    )


def test_the_graded_example():
    """Sections 3.8 and 5.3: R12 grows at first, and pivoting reverses the grading."""
    epsilon, alpha = 1e-12, 10
    r = np.array([[1, epsilon], [0, alpha]])
    unpivoted = plain(r, trace=True)
    couplings = [step.r12_norm for step in unpivoted.info.history]
    assert couplings[:3] == pytest.approx(epsilon * alpha ** np.arange(1, 4), rel=1e-9, abs=0)
    pivoted = triangular_qr_svd(r, shift="zero")
    assert pivoted.info.sweeps <= 3
    assert unpivoted.info.sweeps >= 25
    for result in (unpivoted, pivoted):
        assert relative_error(result.S, exact_values(r)) <= 8 * EPS


def test_zero_values_go_before_the_iteration_starts(rng):
    a = np.zeros((9, 7))
    a[:3] = with_values(rng, (3, 7), [4, 2, 1])
    result = triangular_qr_svd(a, shift="zero", trace=True)
    assert_svd(a, result)
    assert not result.S[3:].any()
    assert max(step.last for step in result.info.history) == 2


def test_a_gap_splits_the_matrix_and_blocks_without_one_are_handed_over(any_tuning, rng):
    a = with_values(rng, (130, 120), np.r_[np.linspace(2, 1, 60), np.linspace(2e-4, 1e-4, 60)])
    result = triangular_qr_svd(a, trace=True)
    assert_svd(a, result)
    assert result.info.driver == "gejsv+triangular_qr"
    assert result.info.history[0][:3] == (0, 119, 60)
    handed = [step for step in result.info.history if isinstance(step, HandOver)]
    assert handed == [(0, 59, "gejsv"), (60, 119, "gejsv")]
    assert pickle.loads(pickle.dumps(result)).info == result.info


def test_each_block_starts_from_a_rank_revealing_qr(rng):
    """Section 4.3. Column pivoting leaves r as it is, with its largest value in the second row."""
    r = np.diag(np.r_[1, 0.9, np.linspace(0.5, 0.4, 18)]) + 1e-3 * np.triu(gaussian(rng, (20, 20)))
    r[1, 2:] = 0.7
    assert np.array_equal(scipy.linalg.qr(r, pivoting=True)[2][:2], [0, 1])
    a = scipy.linalg.block_diag(r, 1e-6 * r)
    history = triangular_qr_svd(a, shift="zero", trace=True).info.history
    for first, scale in [(0, 1), (20, 1e-6)]:
        step = next(x for x in history if (x.first, x.last) == (first, first + 19))
        t = scale * rrqr(r.T, rank=1).R
        expected = (1, 0, 1 / abs(t[0, 0]), norm(t[:1, 1:]), norm(t[1:, 1:]))
        assert step[2:] == pytest.approx(expected, rel=1e-8, abs=0)
        assert step.r11_inverse_norm * step.r22_norm < 0.5
    unpivoted = np.linalg.qr(r.T, "r")
    assert norm(unpivoted[1:, 1:]) > 2 * abs(unpivoted[0, 0])


@pytest.mark.parametrize(
    "values",
    [
        0.45 ** np.arange(52),
        np.repeat([1, 0.4, 0.1], 24),
        np.r_[np.linspace(2, 1, 40), np.linspace(0.3, 0.2, 40)],
    ],
    ids=["geometric", "multiple", "two clusters"],
)
def test_large_matrices_with_gaps_need_no_other_method(values, rng):
    a = with_values(rng, (len(values),) * 2, values)
    result = triangular_qr_svd(a)
    assert result.info.driver == "triangular_qr"
    assert_svd(a, result)


def test_blocks_on_separate_threads_take_the_same_steps(dtype, rng):
    values = np.concatenate([np.linspace(2, 1, 9) * 0.2**j for j in range(4)])
    a, results = with_values(rng, (40, 36), values, dtype), []
    for threads in (1, 3):
        with tuned(threads=threads, work_per_thread=1, parallel_from=0):
            results.append(triangular_qr_svd(a, trace=True))
        assert_svd(a, results[-1])
    alone, together = (x.info for x in results)
    assert len(together.history) == together.sweeps == alone.sweeps
    assert sorted(x[:3] for x in together.history) == sorted(x[:3] for x in alone.history)


def test_a_tight_tolerance_is_the_default(rng):
    a = with_values(rng, (20, 20), np.repeat([2.0, 1], 10))
    assert np.array_equal(triangular_qr_svd(a, tol=1e-300).S, triangular_qr_svd(a).S)


def test_blocks_split_across_the_whole_range(rng):
    a = (unitary(rng, 12, 12) + 0.1 * gaussian(rng, (12, 12))) * np.logspace(300, -300, 12)
    for pivot in (True, False):
        values = triangular_qr_svd(a, shift="zero", pivot=pivot).S
        assert relative_error(values, exact_values(a, digits=700)) <= 100 * EPS


def test_shifts_finish_a_small_block_in_a_few_steps_a_value(dtype, rng):
    a = with_values(rng, (30, 30), np.linspace(1.01, 1, 30), dtype)
    result = triangular_qr_svd(a, trace=True)
    assert_svd(a, result)
    assert result.info.driver == "triangular_qr"
    assert result.info.sweeps <= 4 * 30
    assert all(0.999 < step.shift < 1.011 for step in result.info.history)


@pytest.mark.parametrize("shift", ["auto", "zero"])
def test_graded_matrices_keep_their_small_values(shift, rng):
    weights = rng.permutation(np.logspace(0, -40, 16))
    for a in (unitary(rng, 16, 16) + 0.1 * gaussian(rng, (16, 16)) for _ in range(2)):
        for graded in (a * weights, weights[:, None] * a):
            values = triangular_qr_svd(graded, shift=shift).S
            assert relative_error(values, exact_values(graded)) <= 100 * EPS


def test_running_out_of_sweeps_says_what_is_left(rng):
    with pytest.raises(np.linalg.LinAlgError, match=r"after 5 sweeps of triangular_qr.*R12"):
        plain(gaussian(rng, (6, 6)), max_sweeps=5)
    with pytest.raises(np.linalg.LinAlgError, match="after 100000 sweeps"):
        plain([[1, 1e-9], [0, 1]])
    with pytest.raises(ValueError, match="shift must be one of"):
        triangular_qr_svd(np.eye(2), shift="wilkinson")

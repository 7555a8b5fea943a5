"""A seeded part of `tools/soak_peers.py`, and proof that its judges notice a spoilt result."""

import itertools
from functools import partial

import numpy as np
import peer_cases
import pytest
import scipy.linalg
from compositions import compose
from matrices import gaussian, with_values
from peer_cases import CALLS, MILLION_ROWS_EVERY, STACK_CALLS, compositions_of, run_case
from peer_errors import Error, Judge, inner

pytestmark = pytest.mark.usefixtures("serial")

SEEDS_IN_A_TEST = 40


def faults_of(seeds, calls=None):
    return [x for seed in seeds for outcome in run_case(seed, calls) for x in outcome.faults]


@pytest.mark.parametrize("first", range(1, 400, SEEDS_IN_A_TEST))
def test_composed_matrices_have_no_fault(first):
    faults = faults_of(range(first, first + SEEDS_IN_A_TEST))
    assert not faults, "\n".join(faults)


def test_a_million_rows_have_no_fault():
    assert max(compositions_of(MILLION_ROWS_EVERY)[0].a.shape) == 1_000_000
    faults = faults_of([MILLION_ROWS_EVERY])
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("call", [*CALLS, *STACK_CALLS])
def test_each_call_is_judged_in_some_case(call):
    assert any(run_case(seed, [call]) for seed in range(1, 100))


def test_a_seed_repeats_its_case_whichever_calls_run():
    for outcome in run_case(2):
        assert run_case(2, [outcome.call]) == [outcome]


def test_a_composition_has_its_shape_and_is_not_zero(dtype, rng):
    for shape in [(2, 2), (9, 9), (40, 3), (5, 12)] * 50:
        a = compose(rng, *shape, dtype).a
        assert (a.shape, a.dtype) == (shape, dtype)
        assert 0 < abs(a).max() < np.inf


def test_a_fault_is_both_large_and_far_above_the_peers_error():
    assert Error("residual", 101, 10).is_fault
    assert Error("residual", np.nan, 10).is_fault
    assert not Error("residual", 99, 0).is_fault
    assert not Error("residual", 900, 100).is_fault


def test_an_exception_is_a_fault(monkeypatch):
    monkeypatch.setitem(CALLS, "svd", lambda judge, rng: 1 / 0)
    (fault,) = faults_of([2], ["svd"])
    assert fault.startswith("seed 2, svd")
    assert "ZeroDivisionError" in fault


def test_a_fault_is_excused_only_if_the_peer_was_lucky(monkeypatch):
    def outcome(peers_errors):
        monkeypatch.setitem(CALLS, "svd", lambda *_: [Error("residual", 500, next(peers_errors))])
        (found,) = run_case(2, ["svd"])
        return len(found.faults), len(found.excused)

    assert outcome(itertools.repeat(5)) == (1, 0)
    assert outcome(iter([5, 5, 60])) == (0, 1)


def test_the_judges_own_sums_stay_accurate_over_a_million_equal_terms():
    column = np.full((1_000_000, 1), 1e-3)
    assert abs(inner(column, column).item() - 1) < 30 * np.finfo(float).eps


def kinds(errors):
    return {error.kind for error in errors if error.is_fault}


@pytest.fixture
def judge(dtype, rng):
    """Of a matrix of rank 3."""
    return Judge(with_values(rng, (30, 8), [1, 0.8, 0.6], dtype))


def test_spoilt_factors_are_faults(judge):
    u, s, vh = judge.peer_svd
    slip = 400 * judge.eps
    turned = u.copy()
    turned[:, :2] = u[:, :2] @ [[1, slip], [-slip, 1]]

    def found(*result):
        return kinds(peer_cases.thin(judge, None, lambda *_, **__: result))

    assert found(u, s, vh) == found(u, s, None) == found(None, s, vh) == set()
    assert found(turned, s, vh) == {"residual"}
    assert found(u[:, ::-1], s, None) == found(None, s, vh[::-1]) == {"residual"}
    assert found(u * (np.arange(8) < 7), s, vh) == {"orthogonality"}
    assert found(u, s + slip * (np.arange(8) == 3), vh) == {"values", "residual"}
    assert found(u, s[:-1], vh) == {"shape"}
    assert found(u, s, vh * np.nan) == {"residual", "orthogonality"}


def test_a_lost_noise_floor_is_a_fault(dtype, rng):
    a = 1 + 30 * np.finfo(dtype).eps * gaussian(rng, (200, 40), dtype)
    s = scipy.linalg.svdvals(a)
    judge, halved = Judge(a, has_noise_floor=True), np.r_[s[0], s[1:] / 2]
    assert kinds(judge.compare(judge.of_values, [s], [s])) == set()
    assert kinds(judge.compare(judge.of_values, [halved], [s])) == {"noise floor"}


def test_spoilt_least_squares_are_faults(judge, rng):
    def found(spoil):
        def solve(a, b, cutoff=1e-3):
            x, residues, rank, _ = scipy.linalg.lstsq(a, b, cutoff)
            return spoil(x), residues, rank

        return kinds(peer_cases.least_squares(judge, rng, solve))

    null_vector = judge.peer_svd[2][-1:].conj().T
    assert found(lambda x: x) == set()
    assert found(lambda x: x + 1e3 * null_vector) >= {"length", "solution"}
    assert found(lambda x: 1e4 * x) >= {"residual", "fit"}


def test_a_spoilt_inverse_rank_or_basis_is_a_fault(judge, rng):
    def inverse(a, rtol):
        return scipy.linalg.pinv(a, rtol=rtol) * (1 + 1000 * judge.eps)

    u, _, vh = judge.peer_svd
    of_range, of_null = (partial(peer_cases.basis, judge, rng, null=x) for x in (False, True))
    assert kinds(peer_cases.inverse(judge, rng, inverse)) == {"solution"}
    assert kinds(peer_cases.matrix_rank(judge, rng, lambda *_, **__: 4)) == {"rank"}
    assert kinds(of_range(lambda *_: u[:, :4])) == {"rank"}
    assert kinds(of_range(lambda *_: u[:, 1:4])) == {"residual"}
    assert kinds(of_null(lambda *_: vh[2:7].conj().T)) == {"residual"}

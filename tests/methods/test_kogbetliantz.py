"""The results of Charlier and Van Dooren, "On Kogbetliantz's SVD Algorithm in the Presence of
Clusters"."""

import itertools
import pickle

import numpy as np
import pytest
from checks import EPS, assert_svd, relative_error
from matrices import awkward, gaussian, scaled_gaussian, with_values

from pysvd import kogbetliantz_svd, svdvals
from pysvd._bridge.dense import decompose
from pysvd._tables.methods import CODES
from pysvd._tables.records import Request

STRATEGIES = [{"threshold": 0.1}, {"ordering": "largest"}]


def off(a):
    return np.linalg.norm(a - np.diag(np.diag(a)))


def off_norms(a, **options):
    return [sweep.off_norm for sweep in kogbetliantz_svd(a, trace=True, **options).info.history]


@pytest.mark.parametrize(("triangular", "grouped"), [(False, False), (False, True), (True, False)])
@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (11, 11), (15, 6), (5, 8)])
def test_every_form_is_an_svd(triangular, grouped, shape, dtype, rng):
    for a in awkward(rng, shape, dtype).values():
        assert_svd(a, kogbetliantz_svd(a, triangular=triangular, group_clusters=grouped))


@pytest.mark.parametrize("triangular", [False, True])
@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize("strategy", [*STRATEGIES, {"threshold": 0.99}], ids=str)
def test_every_strategy_is_an_svd(strategy, grouped, triangular, dtype, rng):
    form = {"triangular": triangular, "group_clusters": grouped}
    for shape in [(1, 1), (2, 2), (11, 11), (5, 8)]:
        for a in awkward(rng, shape, dtype).values():
            assert_svd(a, kogbetliantz_svd(a, **form, **strategy))


@pytest.mark.parametrize(
    "options",
    [{"threshold": x} for x in (-1, 1, np.nan, "0.1")]
    + [{"ordering": "rows"}, {"ordering": "largest", "threshold": 0.1}],
    ids=str,
)
def test_a_bad_strategy_is_named(options):
    with pytest.raises(ValueError, match=list(options)[-1]):
        kogbetliantz_svd(np.eye(2), **options)


def test_the_default_form_is_relatively_accurate(rng):
    a = scaled_gaussian(rng, (20, 20), "both", 25, complex)
    for strategy in ({}, *STRATEGIES):
        assert relative_error(kogbetliantz_svd(a, **strategy).S, svdvals(a)) <= 1e-12


def test_example_3_a_triangle_needs_about_3_sweeps_and_a_full_matrix_about_13(rng):
    # The paper's cluster is 900 roundoffs wide, and it stops at an off-norm of 50 roundoffs.
    def sweeps(a, **options):
        return 1 + np.argmax(np.array(off_norms(a, **options)) < 25 * EPS)

    matrices = [with_values(rng, (15, 15), 1 + 450 * EPS * rng.random(15)) for _ in range(9)]
    assert 2 <= np.median([sweeps(a) for a in matrices]) <= 4
    assert 2 <= np.median([sweeps(a, group_clusters=False) for a in matrices]) <= 4
    for grouped in (False, True):
        assert (
            10
            <= np.median([sweeps(a, triangular=False, group_clusters=grouped) for a in matrices])
            <= 16
        )


def test_example_4_convergence_is_quadratic_only_with_grouped_clusters(rng):
    for _ in range(5):
        values = np.tile([1, 0.5], 3) + 4e-14 * rng.uniform(-1, 1, 6)
        inside = np.add.outer(np.arange(6), np.arange(6)) % 2 == 0
        coupling = np.triu(gaussian(rng, (6, 6)) * np.where(inside, 2e-14, 3e-10), 1)
        a = np.diag(values) + coupling + coupling.T
        s = svdvals(a)
        bound = 2 * np.hypot(s[0] - s[2], s[3] - s[5])  # Their (66), which the widths dominate.
        assert off_norms(a)[0] <= bound
        assert off_norms(a, group_clusters=False)[0] > 100 * bound
        order = [0, 2, 4, 1, 3, 5]
        assert off_norms(a[np.ix_(order, order)], group_clusters=False)[0] <= bound
        for strategy in STRATEGIES:
            assert off_norms(a, group_clusters=False, **strategy)[0] <= bound


@pytest.mark.parametrize("kind", [float, complex])
def test_remark_6_its_strategies_converge_quadratically_with_clusters_apart(kind, rng):
    a = with_values(rng, (30, 30), np.repeat([3.0, 2, 1], 10), kind)

    def is_quadratic(**strategy):
        norms = off_norms(a, group_clusters=False, **strategy)
        return all(y <= 10 * x**2 + 1e-13 for x, y in itertools.pairwise(norms))

    assert not is_quadratic()
    assert all(is_quadratic(**strategy) for strategy in STRATEGIES)


def errors_and_records(a, exact, **options):
    """After each sweep, the error of the diagonal, and the record."""
    request = Request(CODES["kogbetliantz"], trace=True, partial=True, **options)
    for count, record in enumerate(decompose(a, request, False, False, full=False).info.history, 1):
        diagonal = decompose(a, request._replace(max_sweeps=count), False, False, full=False).S
        yield np.abs(diagonal - exact).max(), record


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"group_clusters": False},
        {"triangular": False},
        {"threshold": 0.5},
        {"largest_first": True},
        {"tolerance": 1e-2},
        {"tolerance": 1e-2, "triangular": False},
    ],
    ids=str,
)
def test_the_error_bound_holds_after_every_sweep(options, dtype, rng):
    near = np.repeat([3.0, 2, 1], 4) + 1e-4 * rng.random(12)
    clustered = [with_values(rng, (12, 12), x, dtype) for x in (near, near.round(), near / near)]
    for a in [*clustered, gaussian(rng, (40, 9), dtype), *awkward(rng, (7, 7), dtype).values()]:
        for error, record in errors_and_records(a, svdvals(a, refine=True), **options):
            assert error <= record.error_bound


def test_the_error_bound_is_quadratic_and_sharp_with_multiple_values(rng):
    exact = np.repeat([3.0, 2, 1], 5)
    steps = errors_and_records(with_values(rng, (15, 15), exact), exact, group_clusters=False)
    late = [(error, x) for error, x in steps if 1e-6 < x.off_norm < 1e-2]
    assert late
    for error, record in late:
        assert record.error_bound <= min(5 * record.off_norm**2, 100 * error)


def test_a_record_is_still_a_pair_and_keeps_its_bound_in_a_pickle(rng):
    record = kogbetliantz_svd(gaussian(rng, (5, 5)), trace=True).info.history[0]
    assert record == (record.rotations, record.off_norm)
    assert pickle.loads(pickle.dumps(record)).error_bound == record.error_bound > 0
    assert repr(record).endswith(f"error_bound={record.error_bound})")


def test_theorem_4_bounds_each_sweep_near_convergence(rng):
    values, delta = np.array([5.0, 4, 3, 3, 3, 2, 1]), 0.5
    norms = off_norms(with_values(rng, (7, 7), values, complex))
    steps = [(x, y) for x, y in itertools.pairwise(norms) if 1e-7 < x < delta / 2]
    assert steps
    for before, after in steps:
        assert after < np.sqrt(2**2 * 4**2 + 8) * before**2 / delta


@pytest.mark.parametrize("width", [1e-12, 1e-6, 1])
def test_lemma_2_the_span_of_the_values_bounds_a_triangles_off_norm(width, rng):
    a = with_values(rng, (15, 15), 1 + width * rng.random(15), complex)
    s = kogbetliantz_svd(a).S
    bound = np.sqrt(14) * (s[0] - s[-1])
    assert max(off(np.linalg.qr(a, "r")), *off_norms(a)) <= bound
    assert off(a) > 3


@pytest.mark.parametrize("coupling", [1e-2, 1e-4, 1e-6])
def test_theorem_2_off_diagonal_blocks_move_the_values_quadratically(coupling, rng):
    a = coupling * gaussian(rng, (7, 7), complex)
    a[:3, :3] = with_values(rng, (3, 3), [5, 4.5, 4], complex)
    a[3:, 3:] = with_values(rng, (4, 4), [3, 2, 2, 1], complex)
    epsilon, delta = np.hypot(np.linalg.norm(a[:3, 3:]), np.linalg.norm(a[3:, :3])), 1
    moved = np.abs(kogbetliantz_svd(a).S[:3] - [5, 4.5, 4]).max()
    assert epsilon**2 / 1000 < moved < 2 * epsilon**2 / delta


def test_example_2_is_within_a_factor_of_that_bound():
    epsilon, delta = 1e-5, 1e-2
    s = kogbetliantz_svd([[-1, -epsilon], [epsilon, 1 + delta]], triangular=False).S
    assert 1 - s[1] == pytest.approx(epsilon**2 / delta, rel=1e-5)


def test_theorem_3_a_clusters_block_is_nearly_diagonal(rng):
    r = np.diag([4.0, 2, 2, 2, 1]) + np.triu(gaussian(rng, (5, 5)), 1) * 1e-4
    s, epsilon = kogbetliantz_svd(r).S, off(r)
    delta = min(s[0] - s[1], s[3] - s[4]) / 2
    assert off(r[1:4, 1:4]) < np.sqrt(2) * (4 * epsilon**2 / delta + s[1] - s[3])


def test_the_trace_is_in_the_callers_units(rng):
    a = gaussian(rng, (9, 9))
    assert off_norms(a * 2.0**500) == [x * 2.0**500 for x in off_norms(a)]
    assert off_norms(a) == sorted(off_norms(a), reverse=True)


def test_running_out_of_sweeps_says_how_far_it_got(rng):
    with pytest.raises(np.linalg.LinAlgError, match=r"after 1 sweeps of kogbetliantz.*norm \d"):
        kogbetliantz_svd(gaussian(rng, (20, 20)), max_sweeps=1)

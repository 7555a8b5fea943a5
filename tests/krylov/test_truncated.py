"""`truncated_svd` against the full SVD, whether it iterates or hands over."""

import copy
import pickle
import sys

import numpy as np
import pytest
from checks import (
    assert_sign_rule,
    exact_values,
    precise,
    python,
    relative_error,
    times_power_of_two,
)

from pysvd import svd, svdvals, truncated_svd
from pysvd._bridge.calls import tuned

pytestmark = pytest.mark.usefixtures("serial")

# Small matrices then iterate, and with few spare blocks they restart.
EAGER = {"lanczos_percent": 10**6}
CRAMPED = EAGER | {"spare_blocks": 5, "threads": 3, "work_per_thread": 1}

SPECTRA = {
    "power law": lambda k: 1 / k,
    "steep": lambda k: 0.75**k,
    "steep after a plateau": lambda k: 0.2 ** np.maximum(k - 16, 0) / k**0.1,
    "flat": lambda k: 2 - k / len(k),
    "clustered": lambda k: 0.5 ** (k // 11) * (1 - 1e-9 * k),
    "tightly clustered": lambda k: 0.5 ** (k // 13) * (1 - 3e-14 * k),
    "repeated": lambda k: 1 / (1 + k // 20),
    "repeated below others": lambda k: np.where((k > 3) & (k < 23), 1 / 4, 1 / k),
    "rank deficient": lambda k: np.where(k <= 11, 1 / k, 0),
}


def gaussian(rng, shape, dtype=np.float64):
    x = rng.standard_normal(shape)
    return (x + 1j * rng.standard_normal(shape) if np.dtype(dtype).kind == "c" else x).astype(dtype)


def with_spectrum(rng, shape, spectrum, dtype=np.float64):
    k = min(shape)
    u, v = (np.linalg.qr(precise(gaussian(rng, (rows, k), dtype))).Q for rows in shape)
    return (u * SPECTRA.get(spectrum, spectrum)(np.arange(1.0, k + 1)) @ v.conj().T).astype(dtype)


def assert_leading(a, result, count):
    """Values, residuals, orthogonality and the error, to 1e-13 in double precision."""
    allowed = 450 * np.finfo(a.dtype).eps
    assert [x.shape for x in result] == [(len(a), count), (count,), (count, a.shape[1])]
    assert [x.dtype for x in result] == [a.dtype, a.real.dtype, a.dtype]
    assert_sign_rule(result.Vh)
    a, u, s, vh = map(precise, (a, *result))
    values = np.linalg.svd(a, compute_uv=False)
    assert np.all(s[:-1] >= s[1:])
    for difference in (
        s - values[:count],
        a @ vh.conj().T - u * s,
        u.conj().T @ a - s[:, None] * vh,
    ):
        assert np.abs(difference).max(initial=0) <= allowed * values[0]
    for q in (u, vh.T):
        assert np.abs(q.conj().T @ q - np.eye(count)).max(initial=0) <= allowed
    assert abs(result.info.error - np.linalg.norm(values[count:])) <= allowed * np.linalg.norm(a)


def tails(values):
    """What each count from 0 up leaves, as a share of the norm."""
    return np.append(np.hypot.accumulate(values[::-1])[::-1], 0) / np.linalg.norm(values)


@pytest.mark.parametrize("tuning", [EAGER, CRAMPED], ids=["roomy", "cramped"])
@pytest.mark.parametrize("spectrum", SPECTRA)
def test_a_rank_gives_the_leading_triplets(spectrum, tuning, dtype):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        a = with_spectrum(rng, rng.integers(130, 220, 2), spectrum, dtype)
        rank = int(rng.integers(1 + 10 * seed, 11 + 10 * seed))
        with tuned(**tuning):
            result = truncated_svd(a, rank)
        # Values among the rounding errors are left to the full reduction.
        last = svdvals(a)[rank - 1] / result.S[0] / np.finfo(dtype).eps
        assert result.info.route[0] == "lanczos"
        assert (result.info.driver == "lanczos") == (last > 128) or 100 < last < 160
        assert_leading(a, result, rank)


@pytest.mark.parametrize("tuning", [{}, EAGER, CRAMPED], ids=["default", "roomy", "cramped"])
@pytest.mark.parametrize("spectrum", SPECTRA)
def test_each_rule_gives_the_count_of_the_full_svd(spectrum, tuning, dtype, rng):
    a = with_spectrum(rng, rng.integers(150, 220, 2), spectrum, dtype)
    values = precise(svdvals(a))
    clear = values[:-1] - values[1:] > 300 * np.finfo(dtype).eps * values[0]
    for count in rng.choice(np.flatnonzero(clear[:45]) + 1, 2):
        between = values[count - 1 : count + 1].mean()
        share = tails(values)[count - 1 : count + 1].mean()
        for rule in ({"tol": between}, {"rtol": between / values[0]}, {"max_error": share}):
            with tuned(**tuning):
                result = truncated_svd(a, **rule)
            assert result.info.driver == "lanczos" or not tuning
            assert_leading(a, result, count)


@pytest.fixture(params=[{}, EAGER], ids=["whole", "iterated"])
def either_way(request):
    with tuned(**request.param):
        yield


@pytest.mark.usefixtures("either_way")
def test_the_smallest_count_wins(rng):
    a = with_spectrum(rng, (150, 120), "power law")
    share = tails(1 / np.arange(1, 121))
    for counts in ([3, 6, 9, 12], [12, 3, 6, 9], [9, 12, 3, 6], [6, 9, 12, 3]):
        rank, above, relative, fewest = counts
        rules = {"tol": 1 / (above + 0.5), "rtol": 1 / (relative + 0.5)}
        assert_leading(a, truncated_svd(a, rank, max_error=share[fewest] * 1.001, **rules), 3)


@pytest.mark.usefixtures("either_way")
def test_rules_that_keep_nothing_or_everything(rng):
    a = with_spectrum(rng, (90, 120), "power law")
    for rule in ({"rank": 0}, {"tol": 2}, {"tol": 10**400}, {"rtol": 1}, {"max_error": 1}):
        assert_leading(a, truncated_svd(a, **rule), 0)
    for rule in ({"rank": 10**30}, {"tol": 0}, {"rtol": 0}, {"max_error": 0}):
        assert_leading(a, truncated_svd(a, **rule), 90)


@pytest.mark.usefixtures("either_way")
def test_a_limit_in_the_noise_counts_as_the_full_svd_does(rng):
    a = with_spectrum(rng, (150, 120), "rank deficient")
    values = svd(a, full_matrices=False).S
    assert len(truncated_svd(a, tol=0).S) == np.count_nonzero(values)
    assert len(truncated_svd(a, rtol=1e-17).S) == np.count_nonzero(values > 1e-17 * values[0])


@pytest.mark.parametrize("copies", [4, 5, 8, 9, 17, 40, 60])
def test_no_copy_is_missed_in_a_matrix_with_exact_structure(copies, dtype, rng):
    """Products with a permuted diagonal have no rounding errors that would reveal the copies."""
    values = np.append(np.full(copies, 2.0), 1 / np.arange(1, 201 - copies))
    a = rng.permutation(np.diag(values)).astype(dtype)
    with tuned(**EAGER):
        for result in (truncated_svd(a, copies + 2), truncated_svd(a, tol=0.4)):
            assert_leading(a, result, copies + 2)
            assert result.info.driver == "lanczos"


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("level", [1e-6, 1e-9, 1e-12])
def test_a_tiny_error_is_right(level, rng):
    a = with_spectrum(rng, (200, 150), lambda k: np.where(k <= 5, 1, level) / k)
    left = tails(np.where(np.arange(150) < 5, 1, level) / np.arange(1, 151))
    norm = np.linalg.norm(a)
    assert truncated_svd(a, 5).info.error == pytest.approx(left[5] * norm, rel=1e-3, abs=0)
    assert len(truncated_svd(a, max_error=left[5] * 1.01).S) == 5
    assert len(truncated_svd(a, max_error=left[7] * 0.99).S) == 8


@pytest.mark.usefixtures("either_way")
def test_small_values_of_a_badly_scaled_matrix_keep_their_digits(rng):
    a = gaussian(rng, (60, 48)) * 10.0 ** (-2 * rng.permutation(48))
    exact = exact_values(a, 50)
    for matrix in (a, a.T):
        assert relative_error(truncated_svd(matrix, 12).S, exact[:12]) < 1e-13
        assert relative_error(truncated_svd(matrix, tol=exact[11] / 3).S, exact[:12]) < 1e-13
        assert relative_error(svdvals(matrix, subset_by_index=(0, 11)), exact[:12]) < 1e-13


def test_the_bits_depend_on_neither_the_run_nor_the_layout(dtype, isa, rng):
    for shape in ((531, 107), (107, 4200)):
        a = with_spectrum(rng, shape, "power law", dtype)
        before = a.copy()
        with tuned(**EAGER, **isa):
            first, *others = (truncated_svd(x, 6) for x in (a, a, np.asfortranarray(a)))
        assert first.info.driver == "lanczos"
        assert_leading(a, first, 6)
        assert np.array_equal(a, before)
        for other in others:
            assert all(map(np.array_equal, first, other))
            assert first.info.error == other.info.error


@pytest.mark.usefixtures("either_way")
def test_either_end_of_the_range(dtype, rng):
    a = with_spectrum(rng, (140, 100), "power law", dtype)
    a = (np.round(a * 2**14) / 2**14).astype(dtype)  # So that subnormal multiples are exact.
    info = np.finfo(dtype)
    usual = truncated_svd(a, rtol=0.15)
    for power in (info.maxexp - 1, info.minexp - 8):
        result = truncated_svd(times_power_of_two(a, power).astype(dtype), rtol=0.15)
        assert result.info.driver == usual.info.driver
        assert np.array_equal(result.U, usual.U)
        assert np.array_equal(result.S, np.ldexp(usual.S, power))
        assert np.ldexp(result.info.error, -power) == pytest.approx(usual.info.error, rel=1e-3)
    beyond = truncated_svd(times_power_of_two(a, info.maxexp + 1).astype(dtype), rtol=0.15)
    assert beyond.S[0] == np.inf
    assert np.array_equal(beyond.Vh, usual.Vh)


@pytest.mark.usefixtures("either_way")
def test_zero_and_constant_matrices(dtype):
    zero, ones = np.zeros((90, 100), dtype), np.ones((700, 100), dtype)
    assert_leading(zero, truncated_svd(zero, 3), 3)
    assert_leading(ones, truncated_svd(ones, 40), 40)
    assert np.all(truncated_svd(ones, 40).S > 0)
    for rule in ({"tol": 0}, {"rtol": 0.1}, {"max_error": 0.1}):
        assert_leading(zero, truncated_svd(zero, **rule), 0)


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (2, 0, 3), (0, 4, 3)])
def test_empty_input(shape):
    result = truncated_svd(np.empty(shape), 2)
    *batch, m, n = shape
    k = min(m, n, 2)
    assert [x.shape for x in result] == [(*batch, m, k), (*batch, k), (*batch, k, n)]
    assert np.array_equal(result.info.error, np.zeros(batch))


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("shape", [(9, 12), (130, 100)])
def test_a_batch_keeps_the_largest_count(shape, dtype, rng):
    rates = [0.3, 0.6, 0.1] * 6
    a = np.stack([with_spectrum(rng, shape, lambda k, r=r: r**k, dtype) for r in rates])
    result = truncated_svd(a.reshape(2, 9, *shape), rtol=0.05)
    u, s, vh = result
    assert (s.shape, result.info.error.shape) == ((2, 9, 6), (2, 9))
    values = np.linalg.svd(precise(a), compute_uv=False)
    left = np.linalg.norm(a - (u * s[..., None, :] @ vh).reshape(a.shape), axis=(1, 2))
    allowed = {"rtol": 0, "atol": 50 * np.finfo(dtype).eps}
    np.testing.assert_allclose(s.reshape(18, 6), values[:, :6], **allowed)
    np.testing.assert_allclose(left, np.linalg.norm(values[:, 6:], axis=1), **allowed)
    np.testing.assert_allclose(result.info.error.ravel(), left, **allowed)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("shape", [(130, 100), (100, 130)])
@pytest.mark.parametrize("wanted", [True, False, "left", "right"])
def test_factors_and_signs_are_those_of_svd(wanted, shape, rng):
    a = with_spectrum(rng, shape, "power law", np.complex128)
    result = truncated_svd(a, 4, compute_uv=wanted)
    u, s, vh = svd(a, False, wanted) if wanted else (None, svdvals(a), None)
    assert result.info.error == pytest.approx(np.linalg.norm(s[4:]), rel=1e-13)
    for ours, theirs, part in zip(
        result, (u, s, vh), (np.s_[:, :4], np.s_[:4], np.s_[:4]), strict=True
    ):
        assert (ours is None) == (theirs is None)
        if ours is not None:
            np.testing.assert_allclose(ours, theirs[part], atol=1e-12)


@pytest.mark.usefixtures("either_way")
def test_a_nan_is_refused_and_located(rng):
    a = gaussian(rng, (3, 100, 100))
    a[1, 70, 3] = np.nan
    with pytest.raises(ValueError, match=r"infs or NaNs \(matrix \[1\]"):
        truncated_svd(a, 2)


@pytest.mark.parametrize(
    "rule",
    [{}, {"rank": -1}, {"rank": 2.0}, {"tol": np.nan}, {"rtol": -0.1}, {"max_error": "0.1"}],
    ids=str,
)
def test_a_bad_rule_is_refused(rule):
    with pytest.raises(ValueError, match=next(iter(rule), "at least one")):
        truncated_svd(np.eye(3), **rule)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_keeps_the_error(clone):
    assert clone(truncated_svd(np.diag([3.0, 4.0, 9.0]), 1)).info.error == 5


@pytest.mark.parametrize("shape", [(150, 120), (120, 150)])
def test_svd_iterates_for_a_leading_subset(shape, dtype, rng):
    a = with_spectrum(rng, shape, "power law", dtype) * 1024
    whole = svd(a, full_matrices=False)
    allowed = 2000 * np.finfo(dtype).eps
    with tuned(**EAGER):
        for subset in ({"subset_by_index": (2, 5)}, {"subset_by_value": (1024 / 6.5, 1024 / 2.5)}):
            result = svd(a, **subset)
            assert result.info.driver == "lanczos"
            np.testing.assert_allclose(result.U, whole.U[:, 2:6], atol=allowed)
            np.testing.assert_allclose(result.Vh, whole.Vh[2:6], atol=allowed)
            for values in (result.S, svdvals(a, **subset)):
                np.testing.assert_allclose(values, whole.S[2:6], rtol=allowed / 20)
            assert svd(a, signs="lapack", **subset).info.driver != "lanczos"
            assert svd(a, lapack_driver="gesdd", **subset).info.driver != "lanczos"


def test_a_flat_spectrum_is_handed_over_and_a_falling_one_is_not(rng):
    for spectrum, driver in (("flat", "gesdd"), ("power law", "lanczos")):
        matrix = with_spectrum(rng, (600, 450), spectrum)
        result = truncated_svd(matrix, 10)
        assert result.info.driver == driver
        assert_leading(matrix, result, 10)
        assert truncated_svd(matrix, rtol=0.04).info.driver == driver


def test_a_loose_rule_does_no_work_on_the_rest(rng):
    """The values after the third lie close together, and would take many steps to converge."""
    a = with_spectrum(rng, (400, 300), lambda k: np.where(k <= 3, 30 / k, 1 - k / 3000))
    with tuned(**EAGER):
        steps = truncated_svd(a, 4).info.sweeps
        for rule in ({"rtol": 0.2}, {"max_error": 0.45}):
            result = truncated_svd(a, **rule)
            assert (len(result.S), result.info.driver) == (3, "lanczos")
            assert result.info.sweeps < steps / 3


def test_progress_rises_to_one_and_can_end_the_call(rng):
    a = gaussian(rng, (2, 300, 200)) / np.arange(1, 201)
    seen = []
    with tuned(**EAGER):
        truncated_svd(a, 5, progress=seen.append)
        with pytest.raises(ZeroDivisionError):
            truncated_svd(a, 5, progress=lambda done: done / 0)
    assert seen == sorted(seen)
    assert seen[-1] == 1


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and caps the address space")
def test_the_iteration_makes_no_copy_of_the_input():
    code = """if True:
    import resource, numpy as np, pysvd
    a = np.random.default_rng(0).random((4000, 2500)) - 0.5
    a /= np.arange(1, 2501)
    pysvd.svd(a[:400, :400])  # What the threads and the BLAS take now, they keep.
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + a.nbytes // 3, resource.RLIM_INFINITY))
    print(len(pysvd.truncated_svd(a, 5).S), len(pysvd.truncated_svd(a.T, rtol=0.18).S))
    """
    done = python(code, MALLOC_ARENA_MAX="1")
    assert (done.stdout, done.stderr) == ("5 5\n", "")


@pytest.mark.parametrize("seed", range(6))
def test_a_count_may_end_among_more_copies_than_a_restart_keeps(seed, dtype):
    a = np.kron(np.eye(40), gaussian(np.random.default_rng(seed), (7, 5), dtype)).astype(dtype)
    with tuned(**CRAMPED):
        result = truncated_svd(a, 41)
    assert result.info.driver == "lanczos"
    assert result.info.sweeps < 150
    assert_leading(a, result, 41)

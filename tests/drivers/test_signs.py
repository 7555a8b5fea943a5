"""The two rules of signs: LAPACK's, and that of the largest entry."""

import numpy as np
import pytest
import scipy.linalg
from checks import limit, orthogonality, residual
from matrices import awkward, gaussian, with_values

import pysvd
from pysvd._bridge import calls
from pysvd._tables.methods import DRIVERS

pytestmark = pytest.mark.usefixtures("serial")

SMALL = [(1, 1), (5, 1), (1, 5), (2, 2), (3, 2), (2, 3), (3, 3), (8, 8), (25, 25), (40, 6), (6, 40)]
# Either side of each place where LAPACK turns to QR or LQ first.
SMALL += [s for m in (15, 16, 17, 18, 19) for s in ((m, 10), (10, m))]
LARGE = [(26, 26), (53, 53), (70, 60), (60, 70), (100, 100), (150, 40), (40, 150)]


def alike(u, other):
    """For each column, whether it has the same sign or phase in both."""
    return np.einsum("...ij,...ij->...j", u.conj(), other).real > 0.9


def left(a, **options):
    return pysvd.svd(a, False, signs="lapack", **options).U


def lapacks(a, driver="gesdd"):
    if a.ndim > 2:
        return np.stack([lapacks(x, driver) for x in a])
    return scipy.linalg.svd(a, False, lapack_driver=driver)[0]


@pytest.mark.parametrize("driver", ["auto", "gesdd", "gesvd"])
@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
@pytest.mark.parametrize(("shapes", "count", "share"), [(SMALL, 15, 0.99), (LARGE, 4, 0.95)])
def test_gaussian_matrices_get_lapacks_signs(driver, dtype, shapes, count, share, rng):
    shares = []
    for shape in shapes:
        a = gaussian(rng, (count, *shape), dtype)
        theirs = lapacks(a, driver.replace("auto", "gesdd"))
        shares.append(alike(left(a, lapack_driver=driver), theirs).mean())
    assert np.mean(shares) >= share
    assert min(shares) >= 0.85


@pytest.mark.parametrize("shape", [*SMALL[:8], (16, 16), (17, 10), (10, 17), (40, 6), (6, 40)])
def test_so_do_those_of_a_stack(shape, dtype, isa, rng):
    a = gaussian(rng, (100, *shape), dtype)
    with calls.tuned(**isa):
        result = pysvd.svd(a, False, signs="lapack")
    assert "gesvj" in result.info.driver or min(shape) == 1
    assert alike(result.U, lapacks(a)).mean() >= (0.96 if np.finfo(dtype).bits == 32 else 0.99)
    assert max(residual(x, *(y[i] for y in result)) for i, x in enumerate(a)) <= limit(a[0])


@pytest.mark.parametrize("shape", [(4000, 20), (20, 4000), (30_000, 8)])
@pytest.mark.parametrize("driver", ["auto", "gesdd"])
@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_the_fast_forms_of_qr_keep_them(shape, driver, dtype, rng):
    a = gaussian(rng, (3, *shape), dtype)
    assert alike(left(a, lapack_driver=driver), lapacks(a)).mean() >= 0.9


@pytest.mark.parametrize("shape", [(7, 3), (3, 7), (5, 4), (4, 5), (40, 3)])
@pytest.mark.parametrize("kind", [float, complex])
def test_the_rest_of_a_full_basis_is_lapacks(shape, kind, rng):
    a = gaussian(rng, (20, *shape), kind)
    u, _, vh = pysvd.svd(a, signs="lapack")
    theirs = np.linalg.svd(a)
    assert alike(u, theirs.U).mean() >= 0.98
    assert alike(vh.mT, theirs.Vh.mT).mean() >= 0.98


@pytest.mark.parametrize("shape", [(3, 3), (3, 2), (2, 3), (10, 3), (4, 20), (9, 8)])
def test_a_stack_of_awkward_matrices_has_full_factors(shape, dtype, rng):
    a = np.stack([x for _ in range(4) for x in awkward(rng, shape, dtype).values()])
    for x, u, s, vh in zip(a, *pysvd.svd(a, signs="lapack"), strict=True):
        assert max(orthogonality(u), orthogonality(vh.T), residual(x, u, s, vh)) <= limit(x)


@pytest.mark.parametrize("shape", [(12, 12), (60, 60), (40, 90), (90, 40)])
def test_one_side_or_a_subset_has_the_signs_of_the_whole(shape, rng):
    a = gaussian(rng, shape)
    u, _, vh = pysvd.svd(a, False, signs="lapack")
    assert alike(left(a, compute_uv="left"), u).all()
    assert alike(pysvd.svd(a, False, "right", signs="lapack").Vh.T, vh.T).all()
    assert alike(left(a, subset_by_index=(2, 5)), u[:, 2:6]).all()


@pytest.mark.parametrize("driver", DRIVERS)
def test_every_driver_can_give_them(driver, rng):
    a = gaussian(rng, (5, 14, 12), np.complex128)
    assert alike(left(a, lapack_driver=driver), lapacks(a)).mean() >= 0.9


@pytest.mark.parametrize("shape", [(20, 20), (200, 200), (600, 40), (40, 600)])
@pytest.mark.parametrize("kind", ["columns", "rows", "low rank", "decaying", "diagonal"])
def test_leading_vectors_get_them_off_the_bidiagonal_path(kind, shape, rng):
    def make():
        a, k = gaussian(rng, shape), min(shape)
        if kind == "columns":
            return a * rng.permutation(np.logspace(0, -20, shape[1]))
        if kind == "rows":
            return a * rng.permutation(np.logspace(0, -20, shape[0]))[:, None]
        if kind == "diagonal":
            return a * np.eye(*shape)
        values = np.exp(-np.arange(k)) if kind == "decaying" else np.r_[9, 3, 1, np.zeros(k - 3)]
        return with_values(rng, shape, values)

    found = [alike(left(a), lapacks(a))[:3] for a in (make() for _ in range(10))]
    assert np.mean(found) >= 0.8


@pytest.mark.parametrize("shape", [(20, 100), (400, 100), (60, 2000), (2000, 60)])
def test_windows_a_step_apart_agree_as_often_as_in_lapack(shape, rng):
    same = np.zeros(2)
    for _ in range(40):
        t = np.arange(shape[1]) * rng.uniform(0.05, 0.3) + rng.uniform(0, 6)
        x = rng.standard_normal((shape[0], 2)) @ np.stack([np.cos(t), np.sin(t)])
        same += [(np.sum(f(x[:, :-1]) * f(x[:, 1:]), 0)[:2] > 0).all() for f in (left, lapacks)]
    assert same[0] >= same[1] - 1


@pytest.mark.parametrize("hermitian", [False, True])
def test_signs_that_are_not_lapacks_survive_a_small_change(hermitian, rng):
    a = gaussian(rng, (80, 80))
    a = a + a.T if hermitian else a * np.logspace(0, -30, 80)
    change = 1e-9 * gaussian(rng, (80, 80))
    moved = a * (1 + change + change.T)
    assert alike(left(a, hermitian=hermitian), left(moved, hermitian=hermitian)).all()


@pytest.mark.parametrize("shape", [(1, 1), (9, 9), (30, 30), (34, 27), (13, 40), (70, 28)])
@pytest.mark.parametrize("driver", ["auto", "gesvd"])
@pytest.mark.usefixtures("any_tuning")
def test_awkward_matrices_are_factored_as_well_with_lapacks_signs(shape, driver, dtype, rng):
    for a in awkward(rng, shape, dtype).values():
        u, s, vh = pysvd.svd(a, lapack_driver=driver, signs="lapack")
        assert max(orthogonality(u), orthogonality(vh.T), residual(a, u, s, vh)) <= limit(a)


@pytest.mark.parametrize("driver", DRIVERS)
def test_rounding_does_not_decide_between_tied_entries(driver, dtype):
    a = scipy.linalg.toeplitz(0.8 ** np.arange(50)).astype(dtype)
    changed = ~alike(pysvd.svd(a).Vh.T, pysvd.svd(3 * a, lapack_driver=driver).Vh.T)
    # In single precision, errors of 1e-4 can carry an unequal peak across the edge of a tie.
    assert not changed[:20].any()
    assert changed.sum() <= (2 if np.finfo(dtype).bits == 32 else 0)


def test_entries_of_gaussian_vectors_are_not_tied(dtype, rng):
    vh = pysvd.svd(gaussian(rng, (20, 20, 20), dtype)).Vh
    assert (np.take_along_axis(vh, abs(vh).argmax(-1)[..., None], -1).real > 0).all()


def test_an_unknown_rule_is_refused():
    with pytest.raises(ValueError, match="signs must be one of 'largest', 'lapack'"):
        pysvd.svd(np.eye(2), signs="first")


@pytest.mark.parametrize("filled", [9, 20, 21, 50])
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_rows_of_zeros_at_the_end_are_skipped_with_lapacks_signs(filled, order, dtype, rng):
    a = np.zeros((70, 10), dtype, order)
    a[:10] = 3 * np.eye(10)
    a[: filled - 1] += gaussian(rng, (filled - 1, 10), dtype)
    a[filled - 1, 4] = 1
    for b in (a, a.T):
        u, s, vh = result = pysvd.svd(b, signs="lapack")
        assert result.info.route[0] == "blocks"
        assert max(residual(b, u, s, vh), orthogonality(u), orthogonality(vh.T)) <= limit(b)
        assert alike(u, scipy.linalg.svd(b)[0]).all()
        assert alike(left(b), lapacks(b)).all()


def test_skipped_rows_count_towards_the_signs_of_a_scaled_matrix(rng):
    a = np.zeros((400, 40))
    a[:60] = gaussian(rng, (60, 40)) * rng.permutation(np.logspace(0, -8, 40))
    assert alike(left(a), lapacks(a)).mean() >= 0.9

import inspect
import sys
import types

import dask.array as da
import numpy as np
import pytest
import scipy.linalg
from borrowing import needs
from matrices import gaussian
from sklearn.decomposition import PCA

import pysvd
from pysvd._bridge.dense import Plan


def functions():
    return [scipy.linalg.svd, scipy.linalg.svdvals, np.linalg.svd, np.linalg.svdvals]


@pytest.fixture(autouse=True)
def left_as_found():
    before = functions()
    yield
    pysvd.unpatch()
    assert functions() == before


@pytest.mark.parametrize(
    "use",
    [
        lambda a: scipy.linalg.svd(a),
        lambda a: scipy.linalg.svdvals(a),
        lambda a: np.linalg.svd(a),
        lambda a: np.linalg.svdvals(a),
        scipy.linalg.pinv,
        scipy.linalg.polar,
        scipy.linalg.orth,
        np.linalg.pinv,
        np.linalg.cond,
        lambda a: np.linalg.norm(a, 2),
        lambda a: PCA(2, svd_solver="full").fit(a),
        lambda a: PCA(2, svd_solver="randomized").fit(a),
    ],
)
def test_unchanged_code_reaches_pysvd_only_while_patched(use, rng, monkeypatch):
    calls = []
    ours = Plan.rows_of
    monkeypatch.setattr(Plan, "rows_of", lambda *a: calls.append(1) or ours(*a))
    with pysvd.patch():
        use(gaussian(rng, (8, 5)))
    assert calls
    calls.clear()
    use(gaussian(rng, (8, 5)))
    assert not calls


@pytest.mark.parametrize("library", [scipy.linalg, np.linalg])
@pytest.mark.parametrize("given", [*"fdFDgebl?", ">f8"])
@pytest.mark.parametrize("shape", [(4, 3), (3, 4), (0, 3), (3,)])
def test_each_library_keeps_its_conventions(library, given, shape, rng):
    a = rng.integers(0, 5, shape).astype(given)
    if a.size == 0 and library is scipy.linalg:
        needs(scipy, "1.14.0", "empty matrices")

    def outcome():
        try:
            result = library.svd(a)
        except (TypeError, ValueError) as error:
            return type(error)
        return type(result), [(x.dtype, x.shape, a.size and x.strides) for x in result]

    expected, signature = outcome(), inspect.signature(library.svd)
    with pysvd.patch():
        assert outcome() == expected
        assert inspect.signature(library.svd) == signature


def test_numpys_other_conventions():
    lower = np.array([[2.0, 99.0], [1.0, 2.0]])
    with pysvd.patch():
        np.testing.assert_allclose(np.linalg.svd(lower, hermitian=True).S, [3, 1])
        assert type(np.linalg.svd(np.ma.array(lower)).U) is np.ma.MaskedArray
        assert isinstance(np.linalg.svd(da.from_array(lower))[1], da.Array)
        with pytest.raises(np.linalg.LinAlgError):
            np.linalg.svd(lower * np.nan)


def test_patches_nest_and_end_on_an_exception():
    before = functions()
    with pysvd.patch():
        with pytest.raises(ZeroDivisionError), pysvd.patch():
            raise ZeroDivisionError
        assert not set(functions()) & set(before)
    assert functions() == before
    pysvd.patch()
    pysvd.patch()
    pysvd.unpatch()
    assert functions() == before


def test_names_imported_before_or_during_a_patch_follow_it(monkeypatch):
    original = scipy.linalg.svd
    early, late = types.ModuleType("early"), types.ModuleType("late")
    monkeypatch.setitem(sys.modules, "early", early)
    monkeypatch.setitem(sys.modules, "late", late)
    early.svd = early.kept = original
    with pysvd.patch():
        late.svd = scipy.linalg.svd
        assert early.svd is late.svd is not original
        assert early.kept is original
    assert early.svd is late.svd is original

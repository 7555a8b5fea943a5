import inspect
import threading

import dask.array as da
import numpy as np
import pytest
import scipy.linalg
from borrowing import needs
from matrices import gaussian
from scipy.linalg import svd as imported_early
from sklearn.decomposition import PCA

import pysvd
from pysvd._bridge.dense import Plan
from pysvd._patch import install
from pysvd._patch.forwarding import forwarding_code
from pysvd._tables.methods import DRIVERS, NAMES


def functions():
    return [scipy.linalg.svd, scipy.linalg.svdvals, np.linalg.svd, np.linalg.svdvals]


def state():
    """All that the libraries' modules hold, down to the code and attributes of their functions."""
    found = {}
    for module in (scipy.linalg, scipy.linalg._decomp_svd, np.linalg, np.linalg._linalg):
        for name, x in vars(module).items():
            if name != "__warningregistry__":
                found[module, name] = id(x)
            if inspect.isfunction(x := getattr(x, "_implementation", x)):
                found[x] = id(x.__code__), id(x.__defaults__), sorted(vars(x))
    return found


@pytest.fixture(autouse=True)
def left_as_found():
    before = state()
    yield
    pysvd.unpatch()
    assert state() == before


@pytest.fixture
def requests(monkeypatch):
    """What the core is asked for."""
    seen, ours = [], Plan.rows_of
    monkeypatch.setattr(Plan, "rows_of", lambda plan, a: seen.append(plan.request) or ours(plan, a))
    return seen


@pytest.fixture
def signs_in_force(requests):
    def look():
        requests.clear()
        np.linalg.svd(np.eye(2))
        scipy.linalg.svd(np.eye(2))
        return [request.lapack_signs for request in requests]

    return look


@pytest.mark.parametrize(
    "use",
    [
        lambda a: scipy.linalg.svd(a),
        lambda a: scipy.linalg.svdvals(a),
        lambda a: np.linalg.svd(a),
        lambda a: np.linalg.svdvals(a),
        imported_early,
        np.linalg.svd,
        lambda a: np.linalg.cond(a[:5], "nuc"),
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
def test_unchanged_code_reaches_pysvd_only_while_patched(use, rng, requests):
    with pysvd.patch():
        use(gaussian(rng, (8, 5)))
    assert requests
    requests.clear()
    use(gaussian(rng, (8, 5)))
    assert not requests


@pytest.mark.filterwarnings("ignore:Calling svd with arguments of dtype:DeprecationWarning")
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


@pytest.mark.parametrize("function", [scipy.linalg.svd, scipy.linalg.svdvals])
@pytest.mark.parametrize("shape", [(60, 40), (40, 60), (2, 60, 40)])
def test_scipy_may_overwrite_only_a_single_matrix_in_fortran_order(function, shape, rng, requests):
    a = gaussian(rng, shape)
    before = a.copy()
    with pysvd.patch():
        function(a, overwrite_a=True)
        function(a.copy("F"), overwrite_a=True)
    np.testing.assert_array_equal(a, before)
    assert [request.overwrite for request in requests] == [False, a.ndim == 2]


def test_numpys_other_conventions():
    lower = np.array([[2.0, 99.0], [1.0, 2.0]])
    with pysvd.patch():
        np.testing.assert_allclose(np.linalg.svd(lower, hermitian=True).S, [3, 1])
        assert type(np.linalg.svd(np.ma.array(lower)).U) is np.ma.MaskedArray
        assert isinstance(np.linalg.svd(da.from_array(lower))[1], da.Array)
        with pytest.raises(np.linalg.LinAlgError):
            np.linalg.svd(lower * np.nan)


@pytest.mark.parametrize(
    "a", [np.ones((2, 4, 3)), np.ma.array(np.eye(2), mask=np.eye(2))], ids=["batch", "masked"]
)
def test_scipys_conventions_that_vary_by_version(a):
    if a.ndim > 2:
        needs(scipy, "1.16.0", "batches")

    def outcome():
        try:
            return type(scipy.linalg.svd(a))
        except ValueError:
            return ValueError

    expected = outcome()
    with pysvd.patch():
        assert outcome() is expected


def test_the_functions_stay_what_they_are():
    def described():
        return [(f, inspect.signature(f), f.__doc__, inspect.getsource(f)) for f in functions()]

    before = described()
    with pysvd.patch():
        assert described() == before
        assert np.linalg.svd(a=np.eye(2), compute_uv=False).tolist() == [1, 1]
        assert scipy.linalg.svdvals(a=np.eye(2), check_finite=False).tolist() == [1, 1]


def test_the_new_code_lays_out_its_arguments_like_the_old():
    # Without the GIL, a thread that enters a function as it is patched may see both.
    def layouts():
        codes = [function.__code__ for function in replaced]
        return [(inspect.getargs(code), code.co_posonlyargcount) for code in codes]

    with pysvd.patch():
        replaced = list(install._originals)
        during = layouts()
    assert len(replaced) >= 4
    assert during == layouts()


def test_patches_nest_and_end_on_an_exception(signs_in_force):
    with pysvd.patch():
        with pytest.raises(ZeroDivisionError), pysvd.patch(signs="largest"):  # noqa: PT012
            assert signs_in_force() == [False, False]
            raise ZeroDivisionError
        assert signs_in_force() == [True, True]
    assert not signs_in_force()


def test_unpatch_ends_every_patch(signs_in_force):
    pysvd.patch()
    with pysvd.patch():
        pysvd.unpatch()
        assert not signs_in_force()
    assert not signs_in_force()


def test_patches_may_end_in_any_order(signs_in_force):
    first, second = pysvd.patch(), pysvd.patch(signs="largest")
    first.__exit__(None, None, None)
    assert signs_in_force() == [False, False]
    second.__exit__(None, None, None)
    assert not signs_in_force()
    with first:
        assert signs_in_force() == [True, True]


def test_threads_patch_and_call_at_once(signs_in_force):
    a, smallest = np.eye(6) + 1e10 * np.eye(6, k=-1), []

    def work():
        for _ in range(200):
            with pysvd.patch():
                smallest.append(np.linalg.svdvals(a)[-1])

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert smallest == [pysvd.svdvals(a)[-1]] * 800
    assert not signs_in_force()


@pytest.mark.parametrize("library", [scipy.linalg, np.linalg])
def test_the_signs_are_lapacks_or_pysvds(library, rng):
    matrices = gaussian(rng, (30, 6, 4))

    def vectors(svd):
        return np.array([svd(a)[2] for a in matrices])

    lapacks = vectors(library.svd)
    with pysvd.patch():
        assert np.mean(np.vecdot(vectors(library.svd), lapacks) > 0) > 0.95
    with pysvd.patch(signs="largest"):
        np.testing.assert_allclose(vectors(library.svd), vectors(pysvd.svd), atol=1e-12)


@pytest.fixture
def drivers_in_force(requests):
    def look():
        requests.clear()
        for library in np.linalg, scipy.linalg:
            library.svd(np.eye(2))
            library.svdvals(np.eye(2))
        np.linalg.cond(np.eye(2))
        return {NAMES[request.method] for request in requests}

    return look


def test_the_latest_patch_decides_the_driver(drivers_in_force):
    with pysvd.patch(driver="gesdd"):
        assert drivers_in_force() == {"gesdd"}
        with pysvd.patch(signs="largest"):
            assert drivers_in_force() == {"auto"}
        assert drivers_in_force() == {"gesdd"}
    assert not drivers_in_force()


def test_a_call_that_names_gesvd_gets_it_under_any_patch(requests):
    with pysvd.patch(driver="gejsv"):
        scipy.linalg.svd(np.eye(2), lapack_driver="gesvd")
    assert [NAMES[request.method] for request in requests] == ["gesvd"]


@pytest.mark.parametrize("driver", DRIVERS)
def test_every_driver_gives_the_originals_factors(driver, rng):
    a = gaussian(rng, (7, 5))
    calls = [np.linalg.svd, scipy.linalg.svd, lambda a: [np.linalg.pinv(a.T @ a, hermitian=True)]]
    expected = [call(a) for call in calls]
    with pysvd.patch(driver=driver):
        for call, theirs in zip(calls, expected, strict=True):
            for x, y in zip(call(a), theirs, strict=True):
                np.testing.assert_allclose(x[..., :5], y[..., :5], rtol=0, atol=1e-12)


def test_a_refused_patch_changes_nothing(signs_in_force, monkeypatch):
    with pytest.raises(ValueError, match="driver must be one of 'auto', 'gesdd'"):
        pysvd.patch(driver="fast")
    with pytest.raises(TypeError, match="driver must be a string"):
        pysvd.patch(driver=["gesdd"])
    with pytest.raises(ValueError, match="signs must be one of"):
        pysvd.patch(signs="positive")
    with monkeypatch.context() as change:
        change.setattr(np.linalg._linalg, "svdvals", print)
        with pytest.raises(RuntimeError, match="svdvals: it is not a Python function"):
            pysvd.patch()
    assert not signs_in_force()


def test_compare_still_runs_lapack(rng):
    a = gaussian(rng, (8, 8)) * np.logspace(-30, 0, 8)
    with pysvd.patch():
        assert pysvd.compare(a, drivers=["gesdd"]).row("LAPACK", "gesdd").fewest_digits < 3


def test_a_function_with_other_parameters_is_forwarded_too():
    closed_over = 0

    def function(a, new=1):
        return closed_over

    function.__code__ = forwarding_code(function.__code__, lambda a, old=2: (a, old))
    assert function(5) == (5, 2)
    with pytest.raises(TypeError, match="new"):
        function(5, new=3)

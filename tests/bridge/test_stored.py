"""What a release pickled opens whole. The files in stored/ are never written again."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from checks import assert_svd

import pysvd


def opened(name):
    return pickle.loads((Path(__file__).parent / "stored" / name).read_bytes())


@pytest.fixture
def stored():
    """Results for the 5 by 3 matrix "a" of rank 2, by name."""
    return opened("0.1.pickle")


def test_factors(stored):
    assert_svd(stored["a"], stored["svd"], full=True)
    assert stored["svd"].info == pysvd.SVDInfo("gesdd", sweeps=1, rotations=2)
    factors = stored["rrqr"]
    assert factors.rank == 2
    np.testing.assert_allclose(
        factors.Q @ factors.R, stored["a"][:, factors.permutation], atol=1e-14
    )


def test_records_keep_the_meaning_of_their_fields(stored):
    def first(name):
        return stored[name].info.history[0]._asdict()

    def near(**fields):
        return pytest.approx(fields, abs=1e-3)

    assert first("bidiagonal") == near(
        first=0, last=3, direction="up", shift=0.874, trailing=0.0085, off_norm=0.653
    )
    assert first("jacobi") == near(rotations=3, largest_cosine=0.377, off_norm=0.723)
    assert first("kogbetliantz") == near(rotations=3, off_norm=0.098)
    assert stored["kogbetliantz"].info.history[0].error_bound is None
    assert first("triangular") == near(
        first=0, last=2, k=2, shift=0, r11_inverse_norm=0.242, r12_norm=0, r22_norm=0
    )
    assert stored["hand_over"]._asdict() == {"first": 0, "last": 59, "driver": "gejsv"}
    assert stored["bounds"].sigma_k == pytest.approx((4.1316952609444, 4.1316952609444))


def test_a_stream_goes_on_where_it_stopped(stored):
    ulv, urv, row = stored["ulv"], stored["urv"], [0.0, 0.0, 7.0]
    assert (ulv.rank, ulv.tol, urv.rank, urv.tol, urv.U) == (2, 1e-8, 2, None, None)
    ulv.append_row(row)
    ulv.remove_row()
    urv.append_row(row)
    longer = np.vstack([stored["a"], row])
    assert (ulv.rank, urv.rank) == (3, 2)
    np.testing.assert_allclose(ulv.U @ ulv.T @ ulv.V.T, longer[1:], atol=1e-13)
    np.testing.assert_allclose(pysvd.svdvals(urv.T), pysvd.svdvals(longer), rtol=1e-13)


@pytest.mark.parametrize("kind", ["ulv", "urv"])
def test_streams_that_forget_go_on_under_the_default_tolerance(kind, rng):
    streams = opened("0.1-streams.pickle")
    window, row = streams[f"window {kind}"], np.array([1.0, 2, 3, 4])
    window.append_row(row, forget=0.9)
    window.remove_row()
    expected = np.vstack([0.9 * streams["window"][1:], row])
    np.testing.assert_allclose(window.U @ window.T @ window.V.T, expected, atol=1e-13)
    assert window.rank == 4

    # This one had lost a direction, by counting 10,000 rows that it had all but forgotten.
    long = streams[f"long {kind}"]
    assert (long.shape, long.rank) == ((10_000, 4), 3)
    for row in rng.standard_normal((200, 4)) * [1, 1, 0.1, 1e-3]:
        long.append_row(row, forget=0.99)
    assert (long.shape, long.rank) == ((10_200, 4), 4)


def test_results_of_0_2_have_no_route():
    stored = opened("0.2.pickle")
    assert_svd(stored["a"], stored["svd"], full=True)
    for name, driver in (("svd", "gesdd"), ("truncated", "gesdd"), ("jacobi", "gejsv")):
        info = stored[name].info
        assert (info.driver, info.route, info.computed) == (driver, (), None)
        assert "route" not in repr(stored[name])
    assert stored["truncated"].info.error == pytest.approx(stored["svd"].S[2])
    assert "error=" in repr(stored["truncated"])
    assert len(stored["jacobi"].info.history) == stored["jacobi"].info.sweeps > 0


def test_a_comparison(stored):
    report = stored["comparison"]
    assert report.row("LAPACK", "gesdd").fewest_digits == pytest.approx(15.7, abs=0.1)
    assert json.loads(report.to_json())["truth"][2] is None
    assert "pysvd auto (gesdd)" in str(report)

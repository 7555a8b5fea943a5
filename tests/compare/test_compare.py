import json
import pickle
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from checks import limit
from matrices import bidiagonal, gaussian
from public_data import each_file, read_dense

import pysvd
from pysvd._tables.methods import DRIVERS

# By its own path, since Debian points liblapack.so.3 at OpenBLAS once that is installed.
REFERENCE = Path(f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}/lapack/liblapack.so.3")
needs_reference = pytest.mark.skipif(not REFERENCE.exists(), reason="Debian's liblapack3 is absent")

FAULTY_LIBRARY = """
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#define TEN(p) void *p##0, void *p##1, void *p##2, void *p##3, void *p##4, \
               void *p##5, void *p##6, void *p##7, void *p##8, void *p##9
void dgesdd_(TEN(p), void *a, void *b, void *c, int *info) { *info = 3; }
void dgesvd_(void) { puts(" ** an illegal value"); exit(0); }
void dgesvj_(void) { abort(); }
void dgejsv_(void) { sleep(60); }
"""


def assert_all_accurate(report, a):
    for row in report.rows:
        assert row.failure is None, row
        assert max(row.residual, row.orthogonality, 10**-row.fewest_digits) < 10 * limit(a), row
        assert row.seconds > 0


@needs_reference
@pytest.mark.parametrize("shape", [(9, 4), (4, 9)])
def test_every_driver_of_the_reference_lapack(shape, dtype, rng):
    a = gaussian(rng, shape, dtype)
    report = pysvd.compare(a, lapack=REFERENCE, drivers=["gesdd", "gesvd", "gesvj", "gejsv"])
    assert (len(report.rows), report.lapack) == (8, str(REFERENCE))
    assert_all_accurate(report, a)


def test_a_bidiagonal_with_scipys_lapack(rng):
    a = bidiagonal(2 + rng.random(6), rng.random(5), lower=True)
    report = pysvd.compare(a)
    assert [row.driver for row in report.rows] == [
        *DRIVERS,
        *("gesdd", "gesvd", "gesvj", "gejsv", "bdsqr"),
    ]
    assert_all_accurate(report, a)
    assert pickle.loads(pickle.dumps(report)) == report
    assert json.loads(report.to_json())["rows"][-1]["digits"] == list(report.rows[-1].digits)


@each_file("dense/mcca_conv.mtx")
def test_the_gap_to_gesdd(path):
    report = pysvd.compare(read_dense(path), drivers=["auto", "gesdd"])
    assert None not in report.truth
    assert report.row("pysvd", "auto").fewest_digits > 13
    assert report.row("LAPACK", "gesdd").fewest_digits < 5


@pytest.mark.skipif(sys.platform == "win32", reason="builds a library with cc")
def test_each_way_for_a_peer_to_fail_is_a_row(tmp_path):
    library = tmp_path / "libfaulty.so"
    compiler = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", library]
    subprocess.run(compiler, input=FAULTY_LIBRARY, text=True, check=True)
    for driver, cause in {
        "gesdd": "dgesdd did not converge (INFO = 3)",
        "gesvd": "stopped the process: ** an illegal value",
        "gesvj": "crashed",
        "gejsv": "no result within 0.5 s",
        "bdsqr": "the library has no dbdsqr",
    }.items():
        timeout = 0.5 if driver == "gejsv" else 60
        report = pysvd.compare(np.eye(2), lapack=library, drivers=["auto", driver], timeout=timeout)
        assert f"failed: {cause}" in str(report)
        assert report.row("pysvd", "auto").fewest_digits > 15
        assert json.loads(report.to_json())["rows"][-1]["residual"] is None


def test_the_report_says_where_it_has_no_truth():
    a = np.arange(25.0).reshape(5, 5)
    assert "cannot be settled" in str(pysvd.compare(a, drivers=["auto"]))
    report = pysvd.compare(a, drivers=["auto"], truth_limit=4)
    assert report.rows[0].fewest_digits > 14
    assert report.truth[2:] == (None,) * 3
    assert "truth:  refinement" in str(report)


@pytest.mark.parametrize(
    ("a", "drivers", "cause"),
    [
        (np.ones((2, 2, 2)), None, "one matrix"),
        (np.ones((0, 2)), None, "one matrix"),
        ([[np.inf]], None, "infs or NaNs"),
        (np.ones((2, 2)), ["none"], "drivers must be"),
        (np.ones((2, 2)), ["bdsqr"], "bidiagonal"),
    ],
)
def test_bad_arguments(a, drivers, cause):
    with pytest.raises(ValueError, match=cause):
        pysvd.compare(a, drivers=drivers)

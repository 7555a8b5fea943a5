import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg
from checks import assert_svd, exact_values
from matrices import gaussian

import pysvd
from pysvd._read.libraries import from_scipy


@pytest.fixture
def a(rng, command):
    matrix = gaussian(rng, (6, 4)) * [1e-30, 1e-20, 1e-10, 1]
    np.save("a.npy", matrix)
    return matrix


def test_values_are_printed_in_round_trip_digits(command, a):
    outcome = command("svd a.npy")
    np.testing.assert_array_equal(outcome.values, pysvd.svdvals(a))
    assert not outcome.err


@pytest.mark.parametrize("name", ["a.npy", "a.csv"])
def test_refined_values_have_every_digit_and_tight_bounds(command, name):
    a = scipy.linalg.pascal(30 if name == "a.npy" else 25).astype(np.int64)
    np.save("a.npy", a)
    np.savetxt("a.csv", a, "%d", ",")
    s, error = command(f"svd {name} --refine --bounds").values.T
    assert np.all(abs(s * s[::-1] - 1) < 1e-15)
    assert np.all(error < 1e-13 * s)


@pytest.mark.parametrize("driver", ["auto", "gesdd"])
@pytest.mark.parametrize(
    ("subset", "part"),
    [
        ("", slice(4)),
        ("--subset-by-index -3 -2", slice(1, 3)),
        ("--subset-by-value 0 1e-5", slice(1, 4)),
    ],
)
def test_bounds_hold_for_any_driver_and_subset(command, a, driver, subset, part):
    s, error = command(f"svd a.npy --bounds --driver {driver} {subset}").values.T
    assert np.all(abs(s - exact_values(a)[part][: len(s)]) <= error)
    assert np.all(error < (1e-12 * s if driver == "auto" else 1e-12))


@pytest.mark.parametrize("full", ["", "--full-matrices"])
def test_factors_and_json(command, a, full):
    result = json.loads(command(f"svd a.npy --json -o f.npz --driver gesvj {full}").out)
    with np.load("f.npz") as saved:
        assert_svd(a, (saved["U"], saved["S"], saved["Vh"]), bool(full))
        expected = {"shape": [6, 4], "dtype": "float64", "driver": "gesvj", "S": list(saved["S"])}
    assert result == expected


@pytest.mark.parametrize("name", ["f.mat", "F.MAT"])
def test_factors_for_matlab(command, a, name):
    assert not command(f"svd a.npy --bounds -o {name}").err
    listing = {key: shape for key, shape, _ in scipy.io.whosmat(name, appendmat=False)}
    assert listing == {"U": (6, 4), "S": (4, 1), "Vh": (4, 4), "error": (4, 1)}
    saved = from_scipy(scipy.io.loadmat, name)
    assert_svd(a, (saved["U"], saved["S"][:, 0], saved["Vh"]), False)


@pytest.mark.parametrize("name", ["f.csv", "f"])
def test_another_name_gets_npz_and_a_note(command, a, name):
    assert f"{name}: written in NumPy's .npz format" in command(f"svd a.npy -o {name}").err
    with np.load(name) as saved:
        assert_svd(a, (saved["U"], saved["S"], saved["Vh"]), False)


def test_compare_prints_a_table_and_a_picture(command, a):
    outcome = command("compare a.npy --drivers auto,gesdd --digits --plot p.SVG")
    assert "LAPACK gesdd" in outcome.out
    assert len(outcome.out.partition("Correct digits of")[2].splitlines()) == 2 + 4
    assert "pysvd auto" in Path("p.SVG").read_text()
    assert json.loads(command("compare a.npy --drivers auto --json").out)["shape"] == [6, 4]


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("svd none.csv", 1, "none.csv: No such file"),
        ("svd .", 1, "Is a directory"),
        ("svd ragged.csv", 1, "ragged.csv: line 3 has 1 cell"),
        ("svd a.npy --subset-by-index 0 9", 1, "within the 4 singular values"),
        ("svd a.npy -o none/f.npz --plot p.png", 1, "none/f.npz: No such file"),
        ("svd a.npy -o a.npy", 2, "different files"),
        ("svd a.npy --plot p.doc", 2, ".png"),
        ("compare a.npy --lapack ./none.so", 1, "cannot load"),
    ],
)
def test_a_failure_is_one_line_and_leaves_no_file(command, a, line, code, message):
    Path("ragged.csv").write_text("x,y\n1,2\n3\n")
    outcome = command(line)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert message in outcome.err
    assert sorted(os.listdir()) == ["a.npy", "ragged.csv"]


def test_a_failed_write_leaves_the_old_file(command, a, monkeypatch):
    def fill_the_disk(file, **arrays):
        file.write(b"part")
        raise OSError(28, "No space left on device")

    Path("f.npz").write_text("old")
    monkeypatch.setattr(np, "savez", fill_the_disk)
    assert command("svd a.npy -o f.npz") == (
        1,
        "",
        "pysvd: error: f.npz: No space left on device\n",
    )
    assert Path("f.npz").read_text() == "old"
    assert sorted(os.listdir()) == ["a.npy", "f.npz"]


def test_a_picture_without_matplotlib(command, a, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    outcome = command("svd a.npy --plot p.png")
    assert outcome.code == 1
    assert "pip install matplotlib" in outcome.err


def test_help_version_and_wrong_usage(command):
    assert command("--version").out == f"pysvd {pysvd.__version__}\n"
    assert "--max-entries" in command("svd --help").out
    assert "--lapack" in command("compare --help").out
    for line in ("", "svd a --driver none", "svd a --encoding none", "svd a --skip-rows -1"):
        assert command(line).code == 2


def test_the_installed_command_reads_standard_input():
    script = Path(sysconfig.get_path("scripts"), "pysvd")
    done = subprocess.run([script, "svd"], input=b"x;y\r\n0;2,5\r\n-3;0\r\n", capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"3.0\n2.5\n")
    assert b"skipped line 1" in done.stderr


def test_importing_loads_no_optional_library():
    optional = {"matplotlib", "dask", "pandas", "pyarrow", "openpyxl", "h5py"}
    code = f"import sys, pysvd._command; sys.exit(bool({optional} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("terminal", [False, True])
def test_a_bar_is_shown_on_a_terminal_alone(command, monkeypatch, terminal):
    np.save("a.npy", np.ones((250, 250)))
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    outcome = command("svd a.npy")
    assert outcome.values[0] == pytest.approx(250)
    assert ("SVD: 100%" in outcome.err) == terminal

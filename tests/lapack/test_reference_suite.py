"""Reference LAPACK's own test programs, and Debian's NumPy, with the drop-in preloaded."""

import re
import sysconfig
from pathlib import Path

import pytest
from lapack.installed import (
    DROP_IN,
    LAPACK,
    TARGET,
    needs,
    needs_libraries,
    only_elf,
    only_native,
    run_watched,
)
from lapack.routines import JOBS

SUITE = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or "", "lapack")
INPUTS = {"svd.in": SUITE / "svd.in", "large.in": Path(__file__).with_name("large.in")}
if TARGET:  # An emulator is too slow for those.
    SUITE, INPUTS = LAPACK, {"reduced.in": Path(__file__).with_name("reduced.in")}
pytestmark = only_elf


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize("p", "sdcz")
def test_lapacks_test_programs_pass(p, name, tmp_path):
    needs_libraries()
    program = SUITE / f"xeigtst{p}"
    needs(program.exists(), "Debian's liblapack-test")
    script = INPUTS[name].read_text()
    output, bound = run_watched(tmp_path, program.name, program, stdin=script, LD_PRELOAD=DROP_IN)

    assert bound == {f"{p}{routine}_" for routine in [*JOBS, "gesvdx"]}
    assert not re.search(r"fail|\*\*\*|returned|invalid", output, re.IGNORECASE), output
    assert output.count("passed the tests of the error exits") == 6
    counts = re.findall(r"passed the threshold \( *(\d+) tests run\)", output)
    assert len(counts) == 2 * int(script.splitlines()[4].split()[0])
    if name == "svd.in":  # As many as LAPACK 3.11 has, which is 435,050 in all.
        assert sum(map(int, counts)) >= (125_400 if p in "sd" else 92_125)
    if name == "reduced.in":
        assert sum(map(int, counts)) >= (18_480 if p in "sd" else 13_690)


@pytest.mark.parametrize("p", "sdcz")
def test_lapacks_tests_of_least_squares_pass(p, tmp_path):
    needs_libraries()
    program = SUITE / f"xlintst{p}"
    needs(program.exists(), "Debian's liblapack-test")
    lines = (SUITE / f"{p}test.in").read_text().splitlines(keepends=True)
    if TARGET:
        lines[1:5] = ["6\n", "0 1 2 3 5 12\n"] * 2  # The values of M, and those of N.
    paths = [i for i, line in enumerate(lines) if re.match(rf"{p.upper()}[A-Z]\w\s", line)]
    script = "".join(lines[: paths[0]] + [lines[i] for i in paths if lines[i][1:3] == "LS"])
    output, bound = run_watched(tmp_path, program.name, program, stdin=script, LD_PRELOAD=DROP_IN)

    assert bound >= {f"{p}gelsd_", f"{p}gelss_"}
    assert not re.search(r"fail|\*\*\*|error code|invalid", output, re.IGNORECASE), output
    assert "LS routines passed the tests of the error exits" in output
    counts = re.findall(r"LS drivers +passed the threshold \( *(\d+) tests run\)", output)
    assert int(counts[0]) >= (84_240 if TARGET else 114_660)  # As many as LAPACK 3.11 has.


NUMPY_USER = """
import numpy as np
rng = np.random.default_rng(0)
for dtype in (float, complex):
    left, right = (np.linalg.qr(rng.standard_normal((n, 150)))[0] for n in (200, 150))
    values = np.arange(150.0, 0, -1)
    a = (left * values @ right.T).astype(dtype)
    u, s, vh = np.linalg.svd(a, full_matrices=False)
    print(abs(s - values).max(), abs(u * s @ vh - a).max(), abs(u.conj().T @ u - np.eye(150)).max())
    last = np.linalg.svd(np.eye(30) + 10 * np.eye(30, k=-1, dtype=dtype))[1][-1]
    assert abs(last / 9.9e-30 - 1) < 1e-12, "LAPACK would have lost this value"
"""


@only_native
def test_debians_numpy_uses_the_drop_in(tmp_path):
    needs_libraries()
    needs(Path("/usr/lib/python3/dist-packages/numpy").exists(), "Debian's python3-numpy")
    command = "/usr/bin/python3", "-I", "-c", NUMPY_USER
    output, bound = run_watched(tmp_path, "_umath_linalg", *command, LD_PRELOAD=DROP_IN)
    assert bound >= {"dgesdd_", "zgesdd_"}
    assert [float(error) < 1e-11 for error in output.split()] == [True] * 6


NUMPY_FITTER = """
import numpy as np
group = np.arange(1000) % 5
for dtype in (float, complex):
    a = np.column_stack([np.ones(1000), np.eye(5)[group]]).astype(dtype)
    b = group + np.where(np.arange(1000) // 5 % 2, 1, -1)
    x, _, rank, _ = np.linalg.lstsq(a, b, rcond=-1)
    print(rank, *np.round(3 * x.real, 9), *np.round(np.linalg.lstsq(a[:, 1:], b, rcond=-1)[1], 9))
"""


@only_native
def test_debians_numpy_fits_with_the_drop_in(tmp_path):
    needs_libraries()
    needs(Path("/usr/lib/python3/dist-packages/numpy").exists(), "Debian's python3-numpy")
    command = "/usr/bin/python3", "-I", "-c", NUMPY_FITTER
    output, bound = run_watched(tmp_path, "_umath_linalg", *command, LD_PRELOAD=DROP_IN)
    assert bound >= {"dgelsd_", "zgelsd_"}
    assert [float(x) for x in output.split()] == [5, 5, -5, -2, 1, 4, 7, 1000] * 2

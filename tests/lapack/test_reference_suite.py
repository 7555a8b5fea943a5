"""Reference LAPACK's own test programs, and Debian's NumPy, with the drop-in preloaded."""

import re
import sysconfig
from pathlib import Path

import pytest
from lapack.entry_points import JOBS
from lapack.installed import DROP_IN, needs, needs_libraries, run_watched

SUITE = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or "", "lapack")
INPUTS = {"svd.in": SUITE / "svd.in", "large.in": Path(__file__).with_name("large.in")}


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize("p", "sdcz")
def test_lapacks_test_programs_pass(p, name, tmp_path):
    needs_libraries()
    program = SUITE / f"xeigtst{p}"
    needs(program.exists(), "Debian's liblapack-test")
    script = INPUTS[name].read_text()
    output, bound = run_watched(tmp_path, program.name, program, stdin=script, LD_PRELOAD=DROP_IN)

    assert bound == {f"{p}{routine}_" for routine in JOBS}
    assert not re.search(r"fail|\*\*\*|returned|invalid", output, re.IGNORECASE), output
    assert output.count("passed the tests of the error exits") == 6
    counts = re.findall(r"passed the threshold \( *(\d+) tests run\)", output)
    assert len(counts) == 2 * int(script.splitlines()[4].split()[0])
    if name == "svd.in":  # As many as LAPACK 3.11 has, which is 435,050 in all.
        assert sum(map(int, counts)) >= (125_400 if p in "sd" else 92_125)


NUMPY_USER = """
import numpy as np
rng = np.random.default_rng(0)
for dtype in (float, complex):
    left, right = (np.linalg.qr(rng.standard_normal((n, 150)))[0] for n in (200, 150))
    values = np.arange(150.0, 0, -1)
    a = (left * values @ right.T).astype(dtype)
    u, s, vh = np.linalg.svd(a, full_matrices=False)
    print(abs(s - values).max(), abs(u * s @ vh - a).max(), abs(u.conj().T @ u - np.eye(150)).max())
    peaks = vh[np.arange(150), abs(vh).argmax(axis=1)]
    assert np.all(peaks.real > 0), "LAPACK would not have followed pysvd's rule for signs"
"""


def test_debians_numpy_uses_the_drop_in(tmp_path):
    needs_libraries()
    needs(Path("/usr/lib/python3/dist-packages/numpy").exists(), "Debian's python3-numpy")
    command = "/usr/bin/python3", "-I", "-c", NUMPY_USER
    output, bound = run_watched(tmp_path, "_umath_linalg", *command, LD_PRELOAD=DROP_IN)
    assert bound >= {"dgesdd_", "zgesdd_"}
    assert [float(error) < 1e-11 for error in output.split()] == [True] * 6

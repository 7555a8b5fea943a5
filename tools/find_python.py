"""Prints the path of a Python for the newest or the oldest releases of NumPy and SciPy.

It looks on the PATH and among pyenv's versions. If none there will do, conda-forge provides one.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# The minor versions of Python 3 for which those releases have wheels, the best first.
SUITABLE = {"newest": range(99, 11, -1), "oldest": range(10, 13)}
IN_WORDS = {"newest": "3.12 or later", "oldest": "3.10, 3.11 or 3.12"}
FROM_CONDA_FORGE = {"newest": "python-gil", "oldest": "python=3.10"}

PROBE = """
import ensurepip, os, sys, sysconfig, venv
assert sys.implementation.name == "cpython" and sys.version_info.releaselevel == "final"
assert not sysconfig.get_config_var("Py_GIL_DISABLED")
assert os.path.exists(os.path.join(sysconfig.get_path("include"), "Python.h"))
"""


def installed() -> list[tuple[int, Path]]:
    """Each program with a name like python3.12, after its minor version."""
    folders = [Path(folder) for folder in os.get_exec_path()]
    if shutil.which("pyenv"):
        pyenv = subprocess.run(["pyenv", "root"], capture_output=True, text=True).stdout.strip()
        folders += sorted(Path(pyenv).glob("versions/*/bin"))
    return [
        (int(name[1]), path)
        for folder in folders
        for path in folder.glob("python3.*")
        if (name := re.fullmatch(r"python3\.(\d+)", path.name))
    ]


def can_build(python: Path) -> bool:
    """A shim of pyenv's, for a version that is not selected, does not even start."""
    try:
        return subprocess.run([python, "-c", PROBE], capture_output=True).returncode == 0
    except OSError:
        return False


def find(stack: str) -> Path:
    candidates = installed()
    for wanted in SUITABLE[stack]:
        for minor, python in candidates:
            if minor == wanted and can_build(python):
                return python
    folder = ROOT / "build" / f"{stack}-python"
    script = ROOT / "tools" / "conda_forge.sh"
    if subprocess.run(["sh", script, folder, FROM_CONDA_FORGE[stack]]).returncode:
        sys.exit(
            f"The {stack} NumPy and SciPy need Python {IN_WORDS[stack]}, with its headers and "
            f"venv. Install one, or name one: make test-{stack} {stack.upper()}_PYTHON=PATH"
        )
    return folder / "bin" / "python"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stack", choices=SUITABLE)
    print(find(parser.parse_args().stack))

"""Installs pysvd as users do, each way in a new environment outside the checkout, and tries it.

    python tools/check_install.py [wheel] [sdist] [git] [pip's options, such as -Csetup-args=...]

It takes the wheel and the sdist from dist, and runs each Python example of the README.
"""

import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WAYS = ("wheel", "sdist", "git")

INSTALLED_ALONE = """
import importlib.resources, sys, pysvd
assert pysvd.__file__.startswith(sys.prefix), pysvd.__file__
assert (importlib.resources.files("pysvd") / "py.typed").is_file()
assert not {"matplotlib", "dask"} & set(sys.modules)
assert all(row.failure is None for row in pysvd.compare([[3, 1], [4, 5]]).rows)
"""
BRINGS_ITS_RUNTIMES = """
import re, sys, pysvd
loaded = open("/proc/self/maps").read()
runtimes = set(re.findall(r"/\\S*/lib(?:gfortran|quadmath)\\S*", loaded))
assert runtimes and all(path.startswith(sys.prefix) for path in runtimes), runtimes
"""


def requirement(way: str) -> str:
    if way == "git":
        return f"git+{ROOT.as_uri()}"
    found = list(ROOT.glob("dist/*.whl" if way == "wheel" else "dist/*.tar.gz"))
    if len(found) != 1:
        sys.exit(f"dist should hold one {way}: run `make {way}`")
    return found[0].as_uri()


def check(way: str, pip_options: list[str], folder: Path) -> None:
    venv.create(folder / "env", with_pip=True)
    programs = folder / "env" / "bin"
    # The checkout's own environment must lend neither its build tools nor its packages.
    path = [entry for entry in os.get_exec_path() if not Path(entry).is_relative_to(ROOT)]
    environment = os.environ | {"PATH": os.pathsep.join([str(programs), *path]), "PYTHONPATH": ""}

    def run(program: str, *arguments: str, text: str = "") -> str:
        options = {"cwd": folder, "env": environment, "input": text, "text": True}
        command = [programs / program, *arguments]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout

    run("pip", "install", "--quiet", *pip_options, requirement(way))
    run("python", "-c", INSTALLED_ALONE)
    if way == "wheel":
        run("python", "-c", BRINGS_ITS_RUNTIMES)
    if run("pysvd", "svd", text="0 2\n-3 0\n") != "3.0\n2.0\n":
        sys.exit(f"{way}: the command printed wrong values")

    run("pip", "install", "--quiet", "pysvd-fortran[plot,dask]")
    run("python", "-c", INSTALLED_ALONE)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    if not examples:
        sys.exit("the README has no Python examples")
    run("python", "-", text="\n".join(examples))
    print(f"{way}: installed, and ran the README's {len(examples)} examples")


if __name__ == "__main__":
    for way in [word for word in sys.argv[1:] if word in WAYS] or WAYS:
        with tempfile.TemporaryDirectory() as name:
            check(way, [word for word in sys.argv[1:] if word not in WAYS], Path(name).resolve())

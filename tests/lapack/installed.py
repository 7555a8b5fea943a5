"""The libraries that `make test` installs, and programs built against them."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LIB = ROOT / "build" / "prefix" / "lib"
DROP_IN = LIB / "libpysvd_lapack.so"


def needs(present, what):
    """Skips without something, except in CI, which must have it all."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def needs_libraries():
    needs(DROP_IN.exists(), "the libraries, which `make test` installs in build/prefix")
    needs(shutil.which("pkg-config"), "pkg-config")


def run(*command, stdin="", **variables):
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    done = subprocess.run(
        command, input=stdin, env=environment, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, f"status {done.returncode}: {done.stdout}{done.stderr}"
    return done.stdout


def flags(package, *options):
    found = run(
        "pkg-config", "--cflags", "--libs", *options, package, PKG_CONFIG_PATH=LIB / "pkgconfig"
    )
    return [*shlex.split(found), f"-Wl,-rpath,{LIB}"]


def build(source, folder, *options):
    compiler = "cc" if source.suffix == ".c" else "gfortran"
    program = folder / source.stem
    modules = [] if compiler == "cc" else [f"-J{folder}"]
    run(compiler, "-Wall", "-Werror", *modules, source, "-o", program, *options)
    return program


def run_watched(folder, caller, *command, **options):
    """The output, and the symbols of `caller` that the dynamic linker bound to the drop-in."""
    output = run(*command, LD_DEBUG="bindings", LD_DEBUG_OUTPUT=folder / "bindings", **options)
    log = "".join(path.read_text() for path in folder.glob("bindings.*"))
    bindings = re.findall(r"binding file (.+) \[\d+\] to (.+) \[\d+\]: normal symbol `(\w+)'", log)
    return output, {name for user, to, name in bindings if caller in user and DROP_IN.name in to}

"""The libraries that `make test` installs, and programs built against them.

With PYSVD_TEST_TARGET, they are those of `make test-aarch64` or `make test-windows` instead.
"""

import functools
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TARGET = os.environ.get("PYSVD_TEST_TARGET", "")
WINDOWS = TARGET == "windows"
TOOLS = {"": "", "aarch64": "aarch64-linux-gnu-", "windows": "x86_64-w64-mingw32-"}[TARGET]
BUILD = ROOT / "build" / TARGET
LIB = BUILD / "prefix" / "lib"
LAPACK = BUILD / "lapack"  # For another platform, its OpenBLAS and LAPACK's test programs.
LAPACK_FLAGS = [f"-L{LAPACK}", "-lopenblas"] if TARGET else ["-llapack", "-lblas"]

only_elf = pytest.mark.skipif(WINDOWS, reason="needs the dynamic linker of ELF")
only_native = pytest.mark.skipif(bool(TARGET), reason="needs this machine's own programs")


def shared_library(name):
    return LIB.with_name("bin") / f"lib{name}-0.dll" if WINDOWS else LIB / f"lib{name}.so"


DROP_IN = shared_library("pysvd_lapack")


def needs(present, what):
    """Skips without something, except in CI and for another platform, which must have it all."""
    if not present:
        (pytest.fail if os.environ.get("CI") or TARGET else pytest.skip)(f"needs {what}")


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


def execute(program, *arguments, stdin="", **variables):
    """Runs a program that was built for the target."""
    if TARGET == "aarch64":
        # The variables are for the guest: qemu's own dynamic linker must not see them.
        variables["LD_LIBRARY_PATH"] = LAPACK
        qemu = ["qemu-aarch64", "-cpu", "neoverse-n1", "-L", "/usr/aarch64-linux-gnu"]
        settings = [word for x, y in variables.items() for word in ("-E", f"{x}={y}")]
        return run(*qemu, *settings, program, *arguments, stdin=stdin)
    if WINDOWS:
        return run("wine", program, *arguments, stdin=stdin, **_wine_variables(), **variables)
    return run(program, *arguments, stdin=stdin, **variables)


@functools.cache
def _wine_variables():
    folders = [DROP_IN.parent, LAPACK]
    for name in ("libgfortran-5.dll", "libwinpthread-1.dll"):
        folders.append(Path(run(f"{TOOLS}gfortran", f"-print-file-name={name}").strip()).parent)
    return {
        "WINEPREFIX": BUILD / "wine",
        "WINEPATH": ";".join(map(str, folders)),
        "WINEDEBUG": "-all",
        # Or wine would offer to download the first two, write menus, and wait after a crash.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
    }


def flags(package, *options):
    found = run(
        "pkg-config", "--cflags", "--libs", *options, package, PKG_CONFIG_PATH=LIB / "pkgconfig"
    )
    return [*shlex.split(found), f"-Wl,-rpath,{LIB}", *([f"-L{LAPACK}"] if TARGET else [])]


def build(source, folder, *options):
    c_compiler = f"{TOOLS}gcc" if TARGET else "cc"
    compiler = [c_compiler] if source.suffix == ".c" else [f"{TOOLS}gfortran", f"-J{folder}"]
    program = folder / (source.stem + (".exe" if WINDOWS else ""))
    run(*compiler, "-Wall", "-Werror", source, "-o", program, *options)
    return program


def run_watched(folder, caller, *command, **options):
    """The output, and the symbols of `caller` that the dynamic linker bound to the drop-in."""
    output = execute(*command, LD_DEBUG="bindings", LD_DEBUG_OUTPUT=folder / "bindings", **options)
    log = "".join(path.read_text() for path in folder.glob("bindings.*"))
    bindings = re.findall(r"binding file (.+) \[\d+\] to (.+) \[\d+\]: normal symbol `(\w+)'", log)
    return output, {name for user, to, name in bindings if caller in user and DROP_IN.name in to}

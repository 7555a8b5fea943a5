"""Runs other projects with and without pysvd, and prints what fails. `make clients` sets it up."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build"
PACKAGES = BUILD / "clients" / "packages"
DROP_IN = BUILD / "prefix" / "lib" / "libpysvd_lapack.so"

Outcomes = dict[str, str]  # Why each test failed, or "" if it passed.


def output_of(*command: object, cwd: Path = HERE, worst: int = 0, **variables: object) -> str:
    # The matrices are small, and the idle threads of a BLAS would only be in the way.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    environment |= {name: str(value) for name, value in variables.items()}
    words = list(map(str, command))
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    if not 0 <= done.returncode <= worst:
        sys.exit(f"{' '.join(words)} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def python(ours: bool, *arguments: object, cwd: Path = HERE, worst: int = 0) -> str:
    command = [sys.executable, *(["-m", "pysvd", "run"] if ours else []), *arguments]
    path = f"{PACKAGES}{os.pathsep}{HERE}"
    return output_of(*command, cwd=cwd, worst=worst, PYTHONPATH=path, MPLBACKEND="agg")


def preloaded(ours: bool, *command: object) -> str:
    """With `ours`, the dynamic linker must bind some of the program's calls to the drop-in."""
    if not ours:
        return output_of(*command)
    with tempfile.TemporaryDirectory() as name:
        log = Path(name) / "log"
        text = output_of(*command, LD_PRELOAD=DROP_IN, LD_DEBUG="bindings", LD_DEBUG_OUTPUT=log)
        bindings = "".join(path.read_text() for path in Path(name).iterdir())
    pattern = rf"binding file (\S+) \S+ to {re.escape(str(DROP_IN))} \S+ normal symbol `(\w+)'"
    bound = {symbol for user, symbol in re.findall(pattern, bindings) if user != str(DROP_IN)}
    if not bound:
        sys.exit(f"{command[0]} does not use the drop-in")
    print("  bound to the drop-in:", *sorted(bound))
    return text


def pytest_outcomes(ours: bool, folder: Path, *arguments: str) -> Outcomes:
    report = BUILD / "clients" / f"{folder.name}-{'with' if ours else 'without'}.xml"
    report.unlink(missing_ok=True)
    options = ["-c", os.devnull, f"--rootdir={folder}", "-p", "seeded", "-p", "no:cacheprovider"]
    options += ["--continue-on-collection-errors", f"--junitxml={report}"]
    python(ours, "-m", "pytest", *options, *arguments, cwd=folder, worst=1)
    outcomes = {}
    for case in ElementTree.parse(report).iter("testcase"):
        if case.find("skipped") is None:
            causes = [x.text or x.tag for x in case if x.tag in ("failure", "error")]
            cause = " ".join(re.findall(r"^E +(\S.*)", "".join(causes), re.M)[:3] or causes)
            outcomes[f"{case.get('classname')}::{case.get('name')}"] = cause
    return outcomes


def pydmd(ours: bool) -> Outcomes:
    """The sdist lacks the tests' data. Most read one file, whose formula they give."""
    folder = BUILD / "clients" / "pydmd"
    x, t = np.linspace(-10, 10, 400)[:, np.newaxis], np.linspace(0, 4 * np.pi, 15)
    sample = np.exp(2.3j * t) / np.cosh(x + 3) + 2 * np.exp(2.8j * t) * np.tanh(x) / np.cosh(x)
    (data := folder / "tests" / "test_datasets").mkdir(exist_ok=True)
    np.save(data / "input_sample.npy", sample)
    slow = [f"--ignore=tests/test_{name}.py" for name in ("costs", "mrcosts", "havok", "lando")]
    return pytest_outcomes(ours, folder, "tests", *slow)


def fbdmd(ours: bool) -> Outcomes:
    return dict(line.split("\t") for line in python(ours, "oscillations.py").splitlines())


def statsmodels(ours: bool) -> Outcomes:
    return pytest_outcomes(ours, PACKAGES / "statsmodels" / "regression", "tests")


def octave(ours: bool) -> Outcomes:
    """Octave names no tests, so those that pass are only numbered."""
    text = preloaded(ours, "octave-cli", "--norc", "--no-history", "own_tests.m")
    outcomes = {}
    for log, name, passed, total in re.findall(
        r"(.*?)^counted (\w+) (\d+) (\d+)$", text, re.M | re.S
    ):
        if not int(total):
            sys.exit(f"Octave's tests of {name} are not installed")
        failures = [" ".join(x.split()) for x in re.findall(r"!!!!!(.*?)(?=\*{5}|\Z)", log, re.S)]
        for i in range(int(total) - int(passed)):
            outcomes[f"{name}, failure {i + 1}"] = failures[i]
        outcomes |= {f"{name} {i}": "" for i in range(int(passed))}
    return outcomes


def prcomp(ours: bool) -> Outcomes:
    """Each component is held to the one that R gives with the system's LAPACK."""

    def loadings(ours: bool) -> dict[str, np.ndarray]:
        rows = (x.split("\t") for x in preloaded(ours, "Rscript", "components.R").splitlines())
        return {name: np.array(numbers.split(), float) for name, numbers in rows}

    expected = loadings(False)
    return {
        name: "" if np.allclose(x, expected[name]) else f"cosine {x @ expected[name]:.3f}"
        for name, x in loadings(ours).items()
    }


CLIENTS = {client.__name__: client for client in (fbdmd, pydmd, statsmodels, octave, prcomp)}


def compare(client: Callable[[bool], Outcomes]) -> None:
    print(client.__name__, flush=True)
    theirs, ours = client(False), client(True)
    for label, outcomes in (("without", theirs), ("with", ours)):
        print(f"  {label} pysvd: {sum(map(bool, outcomes.values()))} of {len(outcomes)} fail")
    for label, these, those in (("with", ours, theirs), ("without", theirs, ours)):
        for name, cause in these.items():
            if cause and not those.get(name):
                print(f"  only {label} pysvd: {name}: {cause[:400]}")
    common = Counter(cause[:120] for name, cause in ours.items() if cause and theirs.get(name))
    for cause, count in common.most_common():
        print(f"  either way, {count}: {cause}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"only some of {', '.join(CLIENTS)}")
    names = parser.parse_args().names or CLIENTS
    if unknown := set(names) - set(CLIENTS):
        parser.error(f"{unknown.pop()!r} is not one of {', '.join(CLIENTS)}")
    for name in names:
        compare(CLIENTS[name])

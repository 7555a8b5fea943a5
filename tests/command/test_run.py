"""`pysvd run`, beside Python itself on the same programs."""

import py_compile
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

PYSVD = Path(sysconfig.get_path("scripts")) / "pysvd"

SURROUNDINGS = """
import atexit, pickle, sys
import __main__

class Thing:
    pass

print(sys.argv, sys.path, sorted(globals()), vars(__main__) is globals())
print(__name__, __file__, __package__, __spec__ and __spec__.name, type(__loader__))
atexit.register(lambda: print(sys.argv[0], pickle.dumps(Thing())))
sys.exit(7)
"""

# A background job of a shell inherits an ignored SIGINT.
INTERRUPTED = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.raise_signal(signal.SIGINT)
"""

CHILDREN = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
import numpy as np

def smallest():
    return f"{np.linalg.svd(np.eye(30) + 10 * np.eye(30, k=-1)).S[-1]:.3g}"

def in_child(method, function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        return pool.submit(function, *arguments).result()

if __name__ == "__main__":
    print(smallest(), in_child("fork", smallest))
    print(in_child("forkserver", in_child, "spawn", smallest))
"""

DRIVER_IN_FORCE = """
import multiprocessing, sys
from unittest import mock
import numpy as np
from pysvd._bridge.dense import Plan
from pysvd._tables.methods import NAMES

def driver():
    with mock.patch.object(Plan, "rows_of", autospec=True, side_effect=Plan.rows_of) as core:
        np.linalg.svd(np.eye(2))
    return NAMES[core.call_args.args[0].request.method]

if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(driver(), pool.apply(driver), *sys.argv[1:])
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "app").mkdir()


def outcome(*words):
    done = subprocess.run(words, capture_output=True, text=True, timeout=120)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("program", ["app/__main__.py", "-m app", "app.zip", "app.pyc"])
def test_a_program_finds_what_python_gives_it(program):
    Path("app/__main__.py").write_text(SURROUNDINGS)
    py_compile.compile("app/__main__.py", "app.pyc")
    with zipfile.ZipFile("app.zip", "w") as archive:
        archive.writestr("__main__.py", SURROUNDINGS)
    words = [*program.split(), "--", "-h", "--version", "-m", "a b", ""]
    expected = outcome(sys.executable, *words)
    assert expected[0] == 7
    assert outcome(PYSVD, "run", *words) == expected


@pytest.mark.parametrize(
    ("source", "program"),
    [
        ("def f():\n    1 / 0\nf()", "app/a.py"),
        ("raise OSError(2, 'its own')", "-m app.a"),
        ("x = (", "app/a.py"),
        (INTERRUPTED, "app/a.py"),
        ("import sys\nsys.excepthook = lambda *x: print(x[2].tb_lineno)\n1 / 0", "app/a.py"),
        ("", "-m app.absent"),
    ],
    ids=["traceback", "in a module", "syntax", "interrupt", "its own hook", "no module"],
)
def test_a_program_fails_as_under_python(source, program):
    Path("app/a.py").write_text(source)
    expected = outcome(sys.executable, *program.split())
    assert expected[0]
    assert outcome(sys.executable, "-m", "pysvd", "run", *program.split()) == expected


def test_the_program_and_its_descendants_are_patched():
    Path("a.py").write_text(CHILDREN)
    assert outcome(PYSVD, "run", "a.py") == (0, "9.9e-30 9.9e-30\n9.9e-30\n", "")


@pytest.mark.parametrize("words", ["--driver gesvj a.py", "--driver=gesvj -m a"])
def test_the_driver_reaches_the_program_and_its_workers(words):
    Path("a.py").write_text(DRIVER_IN_FORCE)
    done = outcome(sys.executable, "-m", "pysvd", "run", *words.split(), "--driver", "its own")
    assert done == (0, "gesvj gesvj --driver its own\n", "")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run", "name a script"),
        ("run --driver gesdd", "name a script"),
        ("run --driver", "expected one argument"),
        ("run --driver fast a.py", "invalid choice: 'fast'"),
        ("run -m", "expected one argument"),
        ("run -u a.py", "unrecognized arguments: -u"),
        ("run absent.py", "absent.py: No such file"),
        ("run -- -a.py", "-a.py: No such file"),
    ],
)
def test_wrong_usage_names_the_cause(command, line, cause):
    code, _, err = command(line)
    assert code == 2
    assert cause in err

from typing import NamedTuple

import numpy as np
import pytest

from pysvd._command import main
from pysvd._read.files import read_matrix
from pysvd._read.options import ReadOptions


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def values(self):
        assert self.code == 0, self.err
        return np.array([line.split() for line in self.out.splitlines()], float).squeeze()


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def read(tmp_path):
    """The matrix in a file with the given contents. What was noted is left in `read.notes`."""

    def run(contents, name="a.csv", **options):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        run.notes = []
        with path.open("rb") as file:
            return read_matrix(file, name, ReadOptions(run.notes.append, **options))

    return run

from typing import NamedTuple

import numpy as np
import pytest

from pysvd._command import main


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

import pytest

from pysvd._read.files import read_matrix
from pysvd._read.options import ReadOptions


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

"""Fuzzes the readers of all formats that are text. The arguments are libFuzzer's.

Whatever the bytes, a reader must give a finite matrix or refuse them in one line of its own.
"""

import io
import sys

import atheris
import numpy as np

with atheris.instrument_imports(include=["pysvd"]):
    from pysvd._read.files import read_matrix
    from pysvd._read.options import BadFile, ReadOptions

# The first byte chooses a beginning and flags, so that the deeper code is reached early.
STARTS = (
    b"",
    b"1,2\n3,4\n",
    b'"a";"b"\r\n1,5;2,5\r\n',
    b"1.0D+00\t2\n",
    "title\n\nx 1 2\n".encode("utf-16"),
    b",a,b\n#1,True,2020Q1\n",
    b'"x" "y"\n"1" 2 3\n',
    b"[[1. 2.]\n [",
    b"A = [1 2;",
    b'{"a": [',
    b'[{"a": 1}',
    b"title\n3 1 1 1\nrsa 2 2 2\n(3I1) (3I1) (2E8.1)\n",
    b"%%MatrixMarket matrix coordinate real general\n2 2 2\n",
    b"%%MatrixMarket matrix coordinate complex hermitian\n",
    b"%%MatrixMarket matrix array integer skew-symmetric\n2 2\n",
)
FLAGS = ({}, {}, {"fill": 0.0}, {"skip_rows": 1, "skip_footer": 1}, {"skip_columns": 1})


def read(data: bytes) -> None:
    choice = data[0] % len(STARTS) if data else 0
    form = "mtx" if b"Market" in STARTS[choice] else "hb" if b"rsa" in STARTS[choice] else "text"
    flags = FLAGS[data[0] // len(STARTS) % len(FLAGS) if data else 0]
    options = ReadOptions(note=lambda message: None, format=form, max_entries=10_000, **flags)
    try:
        matrix = read_matrix(io.BytesIO(STARTS[choice] + data[1:]), "input", options)
    except BadFile as refusal:
        # With a cause, it stands for an exception that the reader did not expect.
        if "\n" in str(refusal) or (refusal.__cause__ and "damaged" in str(refusal)):
            raise
    else:
        if matrix.ndim != 2 or not np.isfinite(matrix).all():
            raise AssertionError(f"not a finite matrix: {matrix!r}")


if __name__ == "__main__":
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()

"""Matrices in brackets, and JSON."""

import json

import numpy as np
import pandas as pd
import pytest

from pysvd._read.options import BadFile

A = [[1.5, -2, 3], [4, 5.25, 6e3]]
WRITERS = {
    "print": str,
    "repr": repr,
    "list": lambda a: str(a.tolist()),
    "scalars": lambda a: str([list(x) if a.ndim == 2 else x for x in a]),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("shape", [(2, 3), (3, 41), (1, 2), (4, 1), (5,), (43,)], ids=str)
@pytest.mark.parametrize("kind", [float, np.float32, int, complex, bool])
def test_what_numpy_prints(read, rng, writer, shape, kind):
    parts = rng.integers(-99, 99, (2, *shape)) / 8
    a = parts[0] > 0 if kind is bool else parts[0].astype(kind)
    if kind is complex:
        a += 1j * parts[1]
    np.testing.assert_array_equal(read(WRITERS[writer](a)), a.reshape(len(a), -1))


@pytest.mark.parametrize(
    "contents",
    [
        "[1.5 -2 3; 4 5.25 6e3]",
        "A = [1.5, -2, 3;\n  4, 5.25, 6d3;];  % a note",
        ">> A = [\n1.5 -2 3\n4 5.25 6000\n];",
        "[1.5 -2 ...\n 3; 4 5.25 6000]",
        "```python\na = np.array([[1.5, -2, 3],  # first\n [4, 5.25, 6e3],], dtype=float)\n```",
        "tensor([[1.5, -2, 3], [4, 5.25, 6e3]], device='cuda:0')",
        str(list(np.float32(A))),
        "[1.5, -2, 3]\n[4, 5.25, 6000]",
        json.dumps(A, indent=2).encode("utf-16"),
        json.dumps({"name": "a", "matrix": A}),
        *(
            pd.DataFrame(A, [7, 9]).to_json(orient=orient)
            for orient in ("values", "split", "records", "columns", "table")
        ),
        pd.DataFrame(A).assign(name=["x", "y"]).to_json(orient="records", lines=True),
    ],
)
def test_other_notations(read, contents):
    assert read(contents).tolist() == A


def test_matlab_tells_a_sum_from_two_entries(read):
    assert read("[1 -2i; 3 + 4i 5-6i]").tolist() == [[1, -2j], [3 + 4j, 5 - 6j]]


@pytest.mark.parametrize("writer", [str, repr])
@pytest.mark.parametrize("shape", [(2000,), (2, 900), (900, 2), (40, 40)], ids=str)
def test_an_ellipsis_is_refused(read, rng, writer, shape):
    with pytest.raises(BadFile, match="ellipsis"):
        read(writer(rng.standard_normal(shape)), fill=0)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("[[1, 2], [3, 2*2]]", "'2\\*2' is not a number, and nothing is evaluated"),
        ("[[1, exit()]]", "nothing is evaluated"),
        ("[1 - 2; 3 4 5]", "nothing is evaluated"),
        ("[1 2; 3 4]'", "follows the brackets"),
        ("np.array([[1, 2]]).T", "follows the brackets"),
        ("[[1, 2],\n [3]]", "line 2: a row has 1 entries"),
        ("[[1, 2],\n [3, 4]", "do not match"),
        ("[[1,, 2]]", "missing before a comma"),
        (str(np.ones((2, 2, 2))), "nested too deeply"),
        (str(np.arange(100, 136)), "vector that NumPy wrapped, or MATLAB's rows"),
        ("[[1, null]]", "missing value.*--fill"),
        ('[{"a": 1}, {"a": "x"}]', "row 2, column 1: 'x' is not a number"),
        ('{"a": [[1, 2], [3, 4]], "b": [[1, 2], [3, 4]]}', "--variable"),
        ('{"a": [[1, 2],]}', "not valid JSON"),
    ],
)
def test_bad_brackets(read, contents, message):
    with pytest.raises(BadFile, match=message):
        read(contents)


def test_the_limit_on_entries(read):
    for contents in (str(A), json.dumps({"a": A})):
        with pytest.raises(BadFile, match="--max-entries"):
            read(contents, max_entries=5)

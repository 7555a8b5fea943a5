import io

import numpy as np
import pytest
import scipy.io
from public_data import reported_file

from pysvd._read.libraries import from_scipy


def numbers(name, header, index, delimiter=","):
    lines = reported_file(name).decode().replace("True", "1").replace("False", "0").splitlines()
    return [list(map(float, line.split(delimiter)[index:])) for line in lines[header:]]


@pytest.mark.parametrize(
    ("name", "header", "index", "note"),
    [
        ("quarters.csv", 1, 1, "column 1: labels"),
        ("quoted_row_names.txt", 0, 1, "column 1: an index"),
        ("time_index.csv", 1, 1, "column 1: an index"),
        ("numbered_header_and_index.csv", 1, 1, "line 1: title or header"),
        ("flags.csv", 1, 0, "as 1 and 0"),
        ("labels_like_comments.csv", 1, 1, "lines 3, 4 as data"),
        ("numbered_header.csv", 0, 0, "--skip-rows 1"),
        ("named_index.csv", 1, 0, "--skip-columns 1"),
    ],
)
def test_tables(read, name, header, index, note):
    expected = numbers(name, header, index, "," if name.endswith("csv") else " ")
    assert read(reported_file(name), name).tolist() == expected
    assert note in "\n".join(read.notes)


@pytest.mark.parametrize("name", ["printed_array.txt", "problem_struct.mat", "harwell_boeing.rb"])
def test_matrices(read, name):
    text = io.StringIO(reported_file("harwell_boeing.rb").decode())
    expected = from_scipy(scipy.io.hb_read, text).toarray()
    np.testing.assert_array_equal(read(reported_file(name), name), expected)

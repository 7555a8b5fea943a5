import io
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from writing import saved

from pysvd._read.options import BadFile

A = np.array([[1.5, 0, 3], [0, -5, 6e10]])
BANNER = "%%MatrixMarket matrix "
MTX = BANNER + "coordinate real general\n% note\n2 3 4\n1 1 1.5\n1 3 3\n2 2 -5\n2 3 6e+10\n"


def harwell_boeing(a):
    scipy.io.hb_write(file := io.StringIO(), scipy.sparse.csc_matrix(a))
    return file.getvalue()


PROBLEM = {"name": "a/b", "A": scipy.sparse.csc_array(A), "b": np.eye(2), "aux": {"x": np.eye(3)}}
SYMMETRIC = """A title
 3 1 1 1 1
rsa 2 2 3 0
(3I1) (3I1) (1P,3D8.1) (2F4.1)
F 1
134
122
 1.0D+01-2.0D+00 3.0D 00
 1.0 2.0
"""


FILES = {
    "a.npy": saved(np.save, A),
    "swapped.NPY": saved(np.save, np.asfortranarray(A, ">f8")),
    "a.npz": saved(np.savez_compressed, A, rank=2, name="text"),
    "sparse.npz": saved(scipy.sparse.save_npz, scipy.sparse.csr_array(A)),
    "a.mat": saved(scipy.io.savemat, {"A": A, "n": 2, "name": "text"}, do_compression=True),
    "sparse.mat": saved(scipy.io.savemat, {"A": scipy.sparse.csc_array(A)}),
    "old.MAT": saved(scipy.io.savemat, {"A": A}, format="4"),
    "problem.mat": saved(scipy.io.savemat, {"Problem": PROBLEM}, do_compression=True),
    "nested.mat": saved(scipy.io.savemat, {"s": {"n": 2, "t": {"x": A}}}),
    "a.rb": harwell_boeing(A),
    "text.mat": saved(np.savetxt, A),
    "array.mtx": saved(scipy.io.mmwrite, A),
    "a.mtx": MTX,
    "windows.MTX": MTX.replace("\n", "\r\n\r\n").upper().encode("utf-16"),
    "fortran.mtx": MTX.replace("e+", "D+"),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format(read, name):
    np.testing.assert_array_equal(read(FILES[name], name), A)
    if name != "old.MAT":
        np.testing.assert_array_equal(read(FILES[name], "nameless"), A)


@pytest.mark.parametrize("name", FILES)
def test_the_limit_on_entries(read, name):
    with pytest.raises(BadFile, match=r"limit of 5: .*--max-entries"):
        read(FILES[name], name, max_entries=5)


@pytest.mark.parametrize("name", [name for name in FILES if name != "text.mat"])
def test_a_file_cut_short(read, name):
    with pytest.raises(BadFile):
        read(FILES[name][: len(FILES[name]) * 5 // 8], name)


def test_a_declared_size_is_refused_before_it_is_allocated(read):
    header = {"shape": (10**7, 10**7), "descr": "<f8", "fortran_order": False}
    npy = saved(np.lib.format.write_array_header_1_0, header)
    with zipfile.ZipFile(npz := io.BytesIO(), "w") as archive:
        archive.writestr("a.npy", npy)
    sparse = scipy.sparse.coo_array(([1.0], ([0], [0])), shape=(10**9, 2))
    for contents in (
        npy,
        npz.getvalue(),
        saved(scipy.sparse.save_npz, sparse),
        saved(scipy.io.savemat, {"A": sparse}),
        saved(scipy.io.savemat, {"Problem": {"A": sparse}}),
        SYMMETRIC.replace("2 2 3", "9999999 9999999 3"),
        BANNER + "array real general\n9999999 9999999\n1",
        BANNER + "coordinate real general\n9999999 9999999 1\n1 1 1",
    ):
        with pytest.raises(BadFile, match="--max-entries"):
            read(contents, "large")


@pytest.mark.parametrize("save", [np.save, np.savez])
def test_objects_are_never_unpickled(read, save):
    with pytest.raises(BadFile, match="never unpickled"):
        read(saved(save, A.astype(object)), "objects")


def test_a_choice_among_arrays(read):
    for contents in (saved(np.savez, A=A, B=2 * A), saved(scipy.io.savemat, {"A": A, "B": 2 * A})):
        with pytest.raises(BadFile, match=r"'A', 'B'.*--variable"):
            read(contents, "both")
        with pytest.raises(BadFile, match="no variable 'C'"):
            read(contents, "both", variable="C")
        np.testing.assert_array_equal(read(contents, "both", variable="B"), 2 * A)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("array real symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
        ("array integer skew-symmetric\n2 2\n+4", [[0, -4], [4, 0]]),
        ("coordinate complex hermitian\n2 2 1\n2 1 1 2", [[0, 1 - 2j], [1 + 2j, 0]]),
        ("coordinate pattern general\n1 2 1\n1 2", [[0, 1]]),
        ("coordinate real general\n1 2 0", [[0, 0]]),
    ],
)
def test_kinds_of_matrix_market(read, text, expected):
    assert read(BANNER + text).tolist() == expected


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (MTX.replace("1.5", "1,5"), "line 4: '1,5'.*--decimal"),
        (MTX.replace("1.5", "1.5x"), "line 4: '1.5x' is not a number"),
        (MTX.replace("1.5", "1.5 2"), "line 4 has 4 fields"),
        (MTX.replace("1 1 1.5", "0 1 1.5"), "line 4: the index '0'"),
        (MTX.replace("1.5", "NaN"), "row 1, column 1: nan"),
        (MTX + "1 2 3", "line 3 declares 4 entries, but 5 follow"),
        (MTX.replace("general", "symmetric"), "must be square"),
        ("1 2\n3 4", "not the first line of a Matrix Market"),
        (saved(np.save, np.ones((2, 2, 2))), "not a matrix"),
        (saved(np.savez), "no NumPy arrays"),
    ],
)
def test_bad_files(read, contents, message):
    with pytest.raises(BadFile, match=message):
        read(contents, "a.mtx")


def test_fields_of_a_structure(read):
    assert read(FILES["problem.mat"], variable="Problem").tolist() == A.tolist()
    assert read(FILES["problem.mat"], variable="Problem.aux.x").tolist() == np.eye(3).tolist()
    with pytest.raises(BadFile, match="holds no numbers"):
        read(FILES["problem.mat"], variable="Problem.name")
    large = saved(scipy.io.savemat, {"s": {"A": A, "b": np.zeros(10**5)}}, do_compression=True)
    with pytest.raises(BadFile, match=r"unpacks to more.*--max-entries"):
        read(large, max_entries=100)


def test_doubles_that_matlab_stores_as_bytes_stay_doubles(read):
    contents = bytearray(saved(scipy.io.savemat, {"A": np.eye(2, dtype=np.uint8)}))
    assert read(bytes(contents)).dtype == np.uint8
    contents[144] = 6  # The class in the array's flags.
    assert scipy.io.whosmat(io.BytesIO(contents))[0][2] == "double"
    assert read(bytes(contents)).dtype == np.float64


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("rsa", [[10, -2], [-2, 3]]),
        ("RRA", [[10, 0], [-2, 3]]),
        ("PSA", [[1, 1], [1, 1]]),
    ],
)
def test_kinds_of_harwell_boeing(read, kind, expected):
    assert read(SYMMETRIC.replace("rsa", kind)).tolist() == expected


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (SYMMETRIC.replace("rsa", "CUA"), "type CUA is not supported"),
        (SYMMETRIC.replace("122", "123"), "3 row indices between 1 and 2"),
        (SYMMETRIC.replace("134", "314"), "pointers do not rise"),
        (SYMMETRIC.replace("3.0D 00", "3,0"), "'3,0' is not a number"),
        (b"\x80\x04\x95\x05", "pickle, which is never unpickled"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls workbook"),
        (b"ARROW1\0\0", "Feather"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "nor a known format"),
    ],
)
def test_other_files_are_refused_by_name(read, contents, message):
    with pytest.raises(BadFile, match=message):
        read(contents)

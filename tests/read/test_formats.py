import io
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from pysvd._read.options import BadFile

A = np.array([[1.5, 0, 3], [0, -5, 6e10]])
BANNER = "%%MatrixMarket matrix "
MTX = BANNER + "coordinate real general\n% note\n2 3 4\n1 1 1.5\n1 3 3\n2 2 -5\n2 3 6e+10\n"


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


FILES = {
    "a.npy": saved(np.save, A),
    "swapped.NPY": saved(np.save, np.asfortranarray(A, ">f8")),
    "a.npz": saved(np.savez_compressed, A, rank=2, name="text"),
    "sparse.npz": saved(scipy.sparse.save_npz, scipy.sparse.csr_array(A)),
    "a.mat": saved(scipy.io.savemat, {"A": A, "n": 2, "name": "text"}, do_compression=True),
    "sparse.mat": saved(scipy.io.savemat, {"A": scipy.sparse.csc_array(A)}),
    "old.MAT": saved(scipy.io.savemat, {"A": A}, format="4"),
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

"""Workbooks, Parquet and HDF5, written by the libraries that own them."""

import datetime
import decimal
import io
import sys
import zipfile

import h5py
import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse
from writing import saved

from pysvd._read.options import BadFile

A = np.array([[1.234, 0, 3], [0, -5, 6e10]])


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def edited(contents, old, new):
    with zipfile.ZipFile(io.BytesIO(contents)) as source:
        members = {name: source.read(name) for name in source.namelist()}
    assert any(old in data for data in members.values())
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data.replace(old, new))
    return file.getvalue()


def parquet(**columns):
    pq.write_table(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


def hdf5(datasets, attributes=(), matlab=False):
    with h5py.File(file := io.BytesIO(), "w", userblock_size=512 * matlab) as root:
        for path, data in datasets.items():
            root[path] = data
        for path, name, value in attributes:
            root[path].attrs[name] = value
    header = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" if matlab else b""
    return header + file.getvalue()[len(header) :]


def matlab_class(path, name="double"):
    return path, "MATLAB_class", np.bytes_(name)


SPARSE = scipy.sparse.csc_array(A)
DAY = datetime.date(2024, 1, 1)
FILES = {
    "bare.xlsx": workbook(a=A.tolist()),
    "report.xlsx": workbook(
        cover=[["Made in", 2024]],
        data=[["Title"], [], [None, "day", *"xyz"], *([None, DAY, *x] for x in A), [], ["Source"]],
        empty=[],
    ),
    "text.xlsx": workbook(a=[[1.234, " 0 ", "3,0"], [0, "\u22125", 6e10]]),
    "formula.xlsx": edited(
        workbook(a=[[1.234, 0, "=1+2"], [0, -5, 6e10]]), b"1+2</f><v", b"1+2</f><v>3</v><x"
    ),
    "understated.xlsx": edited(workbook(a=A.tolist()), b'ref="A1:C2"', b'ref="A1:A1"'),
    "a.parquet": parquet(
        name=["a", "b"], x=A[:, 0], y=[0, -5], z=[decimal.Decimal(x) for x in A[:, 2]]
    ),
    "a.h5": hdf5({"run/a": A.astype(">f8"), "run/t": [1, 2], "title": "text"}),
    "octave.h5": hdf5({"A/value": A.T, "A/type": "matrix"}, [("A", "OCTAVE_NEW_FORMAT", 1)]),
    "dense.mat": hdf5(
        {"A": A.T, "name": np.ones((4, 2), "u2"), "#refs#/a": A},
        [matlab_class("A"), matlab_class("name", "char")],
        matlab=True,
    ),
    "problem.mat": hdf5(
        {
            "Problem/A/data": SPARSE.data,
            "Problem/A/ir": SPARSE.indices.astype("u8"),
            "Problem/A/jc": SPARSE.indptr.astype("u8"),
            "Problem/b": np.eye(2),
        },
        [matlab_class("Problem/A"), matlab_class("Problem/b"), ("Problem/A", "MATLAB_sparse", 2)],
        matlab=True,
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format(read, name):
    np.testing.assert_array_equal(read(FILES[name], "nameless"), A)
    with pytest.raises(BadFile, match=r"limit of 5: .*--max-entries"):
        read(FILES[name], name, max_entries=5)
    with pytest.raises(BadFile, match="cut short"):
        read(FILES[name][: len(FILES[name]) * 5 // 8], name)


@pytest.mark.parametrize(
    ("name", "module"),
    [("bare.xlsx", "openpyxl"), ("a.parquet", "pyarrow.parquet"), ("dense.mat", "h5py")],
)
def test_a_missing_extra_is_named(read, monkeypatch, name, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(BadFile, match=f"'formats'.*pip install {module.partition('.')[0]}$"):
        read(FILES[name], name)


def test_complex_numbers_of_matlab(read):
    parts = np.rec.fromarrays([A.T, -A.T], names="real,imag")
    np.testing.assert_array_equal(read(hdf5({"Z": parts}, [matlab_class("Z")], True)), A - 1j * A)


def test_a_choice_among_sheets_or_datasets(read):
    for contents in (workbook(a=A.tolist(), b=(2 * A).tolist()), hdf5({"a": A, "b/x": 2 * A})):
        with pytest.raises(BadFile, match=r"several.*'a', 'b.*--variable"):
            read(contents)
        np.testing.assert_array_equal(read(contents, variable="b"), 2 * A)


def test_a_decimal_comma_leaves_stored_numbers_alone(read):
    assert read(workbook(a=[[1.234, "1,234"]]), decimal=",").tolist() == [[1.234, 1.234]]


def test_flags_drop_the_rows_and_columns_of_a_table(read):
    table = np.pad(A, ((1, 1), (1, 0)))
    for contents in (
        workbook(a=table.tolist()),
        parquet(**dict(zip("ixyz", table.T, strict=True))),
    ):
        np.testing.assert_array_equal(read(contents, skip_rows=1, skip_footer=1, skip_columns=1), A)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (workbook(a=[[1, "=A1"], [2, "=A2"]]), "cell B1 has the formula '=A1', but no result"),
        (workbook(a=[[1, 2], [3, "#DIV/0!"]]), "line 2, column 2: .*missing value"),
        (workbook(a=[[1, 2], [3, DAY], [5, 6]]), "line 2, column 2: '2024-01-01"),
        (workbook(a=[["x"]], b=[]), "no numeric sheet"),
        (parquet(x=[1, 2], y=[3, None]), "row 2, column 'y' is a missing value"),
        (parquet(x=["a"]), "no columns of numbers"),
        (hdf5({"a": "text"}), "holds no numbers"),
        (hdf5({"X/data": [1.0], "X/indices": [0], "X/indptr": [0, 1]}), "'X' is sparse"),
        (hdf5({"df/block0_values": A}, [("df", "pandas_type", "frame")]), "to_parquet"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_bad_files(read, contents, message):
    with pytest.raises(BadFile, match=message):
        read(contents)


def test_hdf5_opens_no_other_file(read, tmp_path):
    A.tofile(other := tmp_path / "other")
    with h5py.File(file := io.BytesIO(), "w") as root:
        root.create_dataset("a", A.shape, A.dtype, external=str(other))
    with pytest.raises(BadFile, match="other files"):
        read(file.getvalue())


def test_sizes_are_refused_before_the_data_is_read(read):
    with h5py.File(file := io.BytesIO(), "w") as root:
        root.create_dataset("a", (10**7, 10**7), float, chunks=(10, 10))
    padded = edited(FILES["bare.xlsx"], b"<sheetData>", b"<sheetData>" + b" " * 2**22)
    for contents in (file.getvalue(), padded):
        with pytest.raises(BadFile, match="--max-entries"):
            read(contents, max_entries=100)

import bz2
import gzip
import io
import lzma
import os
import tarfile
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
from writing import saved

from pysvd._read.options import BadFile

A = np.array([[1.5, 0, 3], [0, -5, 6e10]])
CONTENTS = {
    "a.csv": saved(np.savetxt, A, delimiter=","),
    "a.npy": saved(np.save, A),
    "a.mat": saved(scipy.io.savemat, {"A": A}, format="4"),
    "a.mtx": saved(scipy.io.mmwrite, A),
    "a.xlsx": saved(pd.DataFrame(A).to_excel, engine="openpyxl"),
}


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return file.getvalue()


def tarred(members):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as archive:
        for name, contents in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(contents)
            archive.addfile(member, io.BytesIO(contents))
    return file.getvalue()


PACKERS = {
    ".gz": lambda name, contents: gzip.compress(contents),
    ".bz2": lambda name, contents: bz2.compress(contents),
    ".xz": lambda name, contents: lzma.compress(contents, preset=0),
    ".zip": lambda name, contents: zipped({name: contents, f"__MACOSX/._{name}": b"\0\5"}),
    ".tgz": lambda name, contents: tarred({f"../{name}": contents, "README.txt": b"1 2"}),
}


@pytest.mark.parametrize("suffix", PACKERS)
@pytest.mark.parametrize("name", CONTENTS)
def test_any_format_in_any_packing(read, tmp_path, name, suffix):
    packed = PACKERS[suffix](name, CONTENTS[name])
    np.testing.assert_array_equal(read(packed, name + suffix), A)
    assert os.listdir(tmp_path) == [name + suffix]
    with pytest.raises(BadFile, match="--max-entries"):
        read(packed, name + suffix, max_entries=5)
    with pytest.raises(BadFile, match="cut short"):
        read(packed[:-6], name + suffix)


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_choice_among_files(read, pack):
    both = pack({"d/a.csv": CONTENTS["a.csv"], "d/b.csv": b"7"})
    with pytest.raises(BadFile, match=r"'d/a.csv', 'd/b.csv'.*--variable"):
        read(both)
    assert read(both, variable="b.csv").tolist() == [[7]]
    np.testing.assert_array_equal(read(pack({"x/x_b.mtx": b"", "x/x.mtx": CONTENTS["a.mtx"]})), A)


def test_endless_packing(read):
    contents = b"7"
    for _ in range(9):
        contents = gzip.compress(contents)
    with pytest.raises(BadFile, match="packed more than"):
        read(contents)


@pytest.mark.parametrize("compress", [gzip.compress, lambda x: lzma.compress(x, preset=0)])
@pytest.mark.parametrize(
    ("start", "unit", "limit"),
    [
        (b"", b"0,0,0,0,0,0,0,1\n", 10**6),
        (b"", b"1\n", 10**6),
        (b"", b",", 10**6),
        (b"", b"\0", 10**8),
        (b"", b"\n", 10**8),
        (b"PAR1\x15", b"\0", 10**5),
    ],
)
def test_ten_gigabytes_are_refused_in_little_memory(read, compress, start, unit, limit):
    contents = compress(start) + compress(unit * (2**21 // len(unit))) * 5000
    tracemalloc.start()
    try:
        with pytest.raises(BadFile, match="--max-entries"):
            read(contents, max_entries=limit)
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()

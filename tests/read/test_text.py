import gzip

import numpy as np
import pytest

from pysvd._read.options import BadFile

MATRIX = [[1.5, -2, 3], [4, 5.25, 6e3]]
CLEAN = "1.5,-2,3\n4,5.25,6000\n"

QUIET = [
    CLEAN,
    CLEAN.strip(),
    CLEAN + "\n\n",
    *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", " \t\n")),
    *(CLEAN.replace(",", mark) for mark in (";", "\t", " ", "   ", ", ", " ; ", "|", "\xa0")),
    *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    gzip.compress(CLEAN.encode(), mtime=0),
    "sep=;\n1.5;-2;3\n4;5.25;6000",
    '"1.5","-2","3"\n"4","5.25","6,000.0"',
    "  1.5\t-2   3\n  4 5.25\t\t6000",
    "0.15D+01 -2.d0 +3\n4. 525Q-2 0.6+004",
    "1.5;\u22122;3\n4;5.25;6'000",
]
NOTED = {
    "1,5;-2;3\n4;5,25;6000": "decimal",
    "1,5 -2 3\n4 5,25 6000": "decimal",
    "1,500\t-2\t3\n4\t5,25\t6.000,0": "decimal",
    '"1,5",-2,3\n4,"5,25",6000': "decimal",
    "1,5;-2;3\n4;5,25;6 000": "decimal",
    "x,y,z\n" + CLEAN: "line 1: title or header",
    '"two\nlines",y,z\n' + CLEAN: "line 1: title or header",
    "Run 3; May 2024\n\nx1,x2,x3\n" + CLEAN: "lines 1, 3: title or header",
    "Results,,\n,,\n" + CLEAN: "line 2: empty",
    "Exported,2024\n" + CLEAN: "line 1: title",
    "Table 1\n" + CLEAN.replace(",", " "): "line 1: title",
    "# made by hand, 1, 2\n" + CLEAN: "line 1: comment",
    CLEAN.replace("\n", "\n\n", 1): "line 2: empty",
    CLEAN + "Source: a survey": "line 3: footnote",
    "a,1.5,-2,3\nb,4,5.25,6000": "column 1: labels",
    "name\tx\ty\tz\nSite 1\t1.5\t-2\t3\nSite 2\t4\t5.25\t6000": "column 1: labels",
    "2024-01-01,1.5,-2,3\n2024-01-02,4,5.25,6000": "column 1: labels",
    "1.5,-2,3,cat\n4,5.25,6000,dog": "column 4: labels",
    ",1.5,-2,3\n,4,5.25,6000": "column 1: empty",
    CLEAN.replace("\n", ",\n"): "column 4: empty",
    f"```csv\n{CLEAN}```": "line 4: footnote",
    "甲,1.5,-2,3\n北,4,5.25,6000".encode("gbk"): "column 1: labels",
    ",0,1,2\n0,1.5,-2,3\n1,4,5.25,6000": "column 1: an index",
    '"","V1","V2","V3"\n"1",1.5,-2,3\n"2",4,5.25,6000': "column 1: an index",
    ",2020,2021,2022\na,1.5,-2,3\nb,4,5.25,6000": "line 1: title or header",
    ("Größe,µ,…\n" + CLEAN).encode("cp1252"): "Windows-1252",
    ("рост,вес,год\n" + CLEAN).encode("cp1251"): "line 1: title or header",
}


@pytest.mark.parametrize("contents", QUIET)
def test_other_spellings_of_the_same_table(read, contents):
    assert read(contents, "A.CSV").tolist() == MATRIX
    assert not read.notes


@pytest.mark.parametrize(("contents", "note"), NOTED.items())
def test_what_is_skipped_or_assumed_is_said(read, contents, note):
    assert read(contents).tolist() == MATRIX
    assert any(note in line for line in read.notes), read.notes


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        ("7", [[7]]),
        ("1,2\n3,4", [[1, 2], [3, 4]]),
        ("x,y\n1,234\n5,678", [[1, 234], [5, 678]]),
        ("1 234\n5 678", [[1, 234], [5, 678]]),
        ("x\n1.234\n2.500", [[1.234], [2.5]]),
        ("0,125;1,234", [[0.125, 1.234]]),
        (" (1+2j) (3-1e-100j)\n 2i 4", [[1 + 2j, 3 - 1e-100j], [2j, 4]]),
    ],
)
def test_small_tables(read, contents, expected):
    assert read(contents).tolist() == expected


@pytest.mark.parametrize(
    ("contents", "message", "flags", "expected"),
    [
        ("1,2\n3,", "line 2, column 2: .*empty.*--fill", {"fill": 0}, [[1, 2], [3, 0]]),
        (",2\n3,4", "line 1, column 1: .*empty.*--fill", {"fill": 0}, [[0, 2], [3, 4]]),
        ("1\t\t2\n3\t4\t5", "line 1, column 2: .*--fill", {"fill": 9}, [[1, 9, 2], [3, 4, 5]]),
        ("NA,NaN\n3,4", "line 1, column 1: .*missing", {"fill": 0}, [[0, 0], [3, 4]]),
        ("#N/A,2\n3,4", "line 1, column 1: .*missing", {"fill": 0}, [[0, 2], [3, 4]]),
        ("1 2\n3\n4 5", "line 2 has 1 cell,.*--fill", {"fill": 0}, [[1, 2], [3, 0], [4, 5]]),
        ("2\n1 2\n3 4", "line 1 has 1 cell,.*--skip-rows", {"skip_rows": 1}, [[1, 2], [3, 4]]),
        ("1,234;5", "line 1, column 1: '1,234'.*--decimal", {"decimal": ","}, [[1.234, 5]]),
        ('"1,234",0.5', "line 1, column 1: '1,234'.*--decimal", {"decimal": "."}, [[1234, 0.5]]),
        ("1.234;0,5", "line 1, column 1: '1.234'.*--decimal", {"decimal": ","}, [[1234, 0.5]]),
        ("1,234\n5,678", "line 1: '1,234'.*--decimal", {"decimal": ","}, [[1.234], [5.678]]),
        ("1,5\n2,05", "line 2: '2,05'.*--delimiter", {"delimiter": ","}, [[1, 5], [2, 5]]),
        ("x,2\n3,4\n5,6", "line 1, column 1: .*--skip-rows 1", {"skip_rows": 1}, [[3, 4], [5, 6]]),
        ("7,1\nb,2\n9,3", "line 2, column 1: .*--skip-col", {"skip_columns": 1}, [[1], [2], [3]]),
        ("a,1\nb,2\nTotal,3", "line 3: .*--skip-footer", {"skip_footer": 1}, [[1], [2]]),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(read, contents, message, flags, expected):
    with pytest.raises(BadFile, match=message):
        read(contents)
    assert read(contents, **flags).tolist() == expected


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "empty"),
        ("\n\n", "no rows of numbers"),
        ("a,b\nc,d", "no rows of numbers"),
        ("1,2,3\n4,5,x\n7,8,9", "line 2, column 3: 'x' is not a number"),
        ("1,2,x\n4,5,6", "line 1, column 3: 'x' is not a number"),
        ("1,2\n3,4,5\n6,7", "line 2 has 3 cells, but line 1 has 2"),
        ("1,2\n3,4,x\n6,7", "line 2 has 3 cells"),
        ("1,5%\n2,6%", "line 1, column 2: '5%' is not a number"),
        ("1,5 kg\n2,6 kg", "line 1, column 2: '5 kg' is not a number"),
        ("1_0,2\n3,4", "'1_0' is not a number"),
        ("1,2\n3,inf", "line 2, column 2: 'inf' is not a finite number"),
        ("1,2\n3,1e999", "line 2, column 2: '1e999' is not a finite number"),
        ("1,5;2.5", "decimal comma, but line 1, column 2"),
        ('1,2\n3,"4\n5,6\n', "line 2: a quotation mark is never closed"),
        (bytes(range(256)), "neither text nor"),
    ],
)
def test_bad_tables(read, contents, message):
    with pytest.raises(BadFile, match=message):
        read(contents)


def test_saved_numbers_come_back_exactly(read, rng, tmp_path):
    a = rng.standard_normal((200, 7)) * 10.0 ** rng.integers(-300, 300, (200, 7))
    np.savetxt(tmp_path / "saved", a)
    text = (tmp_path / "saved").read_text()
    for contents in (text, text.replace("e", "D"), text.replace(".", ",")):
        np.testing.assert_array_equal(read(contents), a)

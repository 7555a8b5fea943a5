"""Headers, indices and labels, as pandas and R write them."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from writing import saved

from pysvd._read.options import BadFile

A = [[1.5, -2, 3], [4, 5.25, 6e3], [7, 8, 0.125]]
PAIRS = [(1, 5), (1, 6), (2, 5)]
INDICES = {
    "default": None,
    "filtered": [9, 2, -4],
    "seconds": [0, 0.5, 1],
    "quarters": pd.period_range("2020Q1", periods=3, freq="Q"),
    "dates": pd.date_range("2024-01-01", periods=3),
    "marks": ["#1", "% change", "#ff0000"],
    "mixed": ["a", "2", "3D1"],
    "intervals": pd.interval_range(0, 3),
    "two levels": pd.MultiIndex.from_tuples(PAIRS),
}
COLUMNS = {
    "names": ["a", "b", "c"],
    "default": None,
    "quarters": ["2020Q1", "2020Q2", "2020Q3"],
    "mixed": ["a", 0, 1],
}
WRITERS = {
    "csv": pd.DataFrame.to_csv,
    "tabs": lambda frame: frame.to_csv(sep="\t"),
    "decimal commas": lambda frame: frame.to_csv(sep=";", decimal=","),
    "quoted text": lambda frame: frame.to_csv(quoting=2),
    "saved again": lambda frame: pd.read_csv(io.StringIO(frame.to_csv())).to_csv(),
    "read and saved": lambda frame: pd.read_csv(io.StringIO(frame.to_csv())).to_csv(index=False),
    "xlsx": lambda frame: saved(frame.to_excel, engine="openpyxl"),
    "parquet": lambda frame: saved(frame.rename(columns=str).to_parquet),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("columns", COLUMNS)
def test_any_unnamed_index_of_pandas(read, writer, columns):
    for name, index in INDICES.items():
        contents = WRITERS[writer](pd.DataFrame(A, index, COLUMNS[columns]))
        assert read(contents).tolist() == A, name
        assert read(contents, fill=9).tolist() == A, name


@pytest.mark.parametrize("writer", ["csv", "decimal commas", "xlsx", "parquet"])
def test_flags_and_labels_among_the_numbers(read, writer):
    frame = pd.DataFrame(A, columns=list("abc"))
    frame.insert(1, "quarter", ["1Q20", "2Q20", "3Q20"])
    frame["flag"] = pd.array([True, None, False])
    contents = WRITERS[writer](frame)
    with pytest.raises(BadFile, match="--fill"):
        read(contents)
    assert read(contents, fill=9).tolist() == np.column_stack([A, [1, 9, 0]]).tolist()


PRINTED_INDICES = INDICES | {
    "named": pd.Index([3, 9, 1], name="k"),
    "named levels": pd.MultiIndex.from_tuples(PAIRS, names=["plot", "year"]),
    "durations": pd.to_timedelta(range(3), "h"),
    "spaces": ["New York", "Rome", "San José"],
    "numbered": ["Run 1", "Run 2", "Run 3"],
    "remarks": ["# 1", "# 2", "% of all"],
}
PRINTED_COLUMNS = COLUMNS | {"spaces": ["day 1", "a very long name", "day 3"]}


@pytest.mark.parametrize("columns", PRINTED_COLUMNS)
def test_a_printed_frame_is_cut_where_it_is_aligned(read, columns):
    for name, index in PRINTED_INDICES.items():
        contents = pd.DataFrame(A, index, PRINTED_COLUMNS[columns]).to_string()
        assert read(contents).tolist() == A, name
        assert read(contents, fill=9).tolist() == A, name


def test_a_printed_cross_table(read):
    table = pd.crosstab(pd.Series([5, 5, 9, 9], name="age"), pd.Series([7, 3, 3, 3], name="dose"))
    assert read(str(table)).tolist() == [[1, 1], [2, 0]]


@pytest.mark.parametrize("title", ["      Weights", "          Foo"])
@pytest.mark.parametrize("first", ["x", "7"])
def test_a_title_that_ends_with_the_rows_names_no_column(read, title, first):
    expected = [[7, 1.5, 2.5], [7, 3.5, 4.5]] if first == "7" else [[1.5, 2.5], [3.5, 4.5]]
    assert read(f"{title}\n{first}   1.5   2.5\n{first}   3.5   4.5").tolist() == expected
    assert read("   data\n-7.5  9\n   2  5").tolist() == [[-7.5, 9], [2, 5]]


@pytest.mark.parametrize("columns", ["names", "default"])
def test_a_frame_that_was_printed_in_part(read, columns):
    with pytest.raises(BadFile, match="left out"):
        read(str(pd.DataFrame(np.ones((99, 3)), columns=COLUMNS[columns])), skip_columns=1)


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        ('"","x","f"\n"1",1.5,TRUE\n"3",7,FALSE', [[1.5, 1], [7, 0]]),
        ('"";"x";"y"\n"1";1,5;2\n"3";7;8', [[1.5, 2], [7, 8]]),
        ('"x" "y"\n"1" 1.5 2\n"3" 7 8', [[1.5, 2], [7, 8]]),
        ('"2020" "2021"\n"1" 1.5 2\n"3" 7 8', [[1.5, 2], [7, 8]]),
        ('"2020","2021"\n1.5,2\n7,8', [[1.5, 2], [7, 8]]),
        ('"","5","10"\n"4",1.5,2\n"6",7,8', [[1.5, 2], [7, 8]]),
        ("     [,1] [,2]\n[1,]  1.5    2\n[2,]  7.0    8", [[1.5, 2], [7, 8]]),
        ("   0  1\n0  5  6\n1  7  8", [[5, 6], [7, 8]]),
        ('"1,5",2\n"7,25",8', [[1.5, 2], [7.25, 8]]),
        ("x,y\n,m\n1.5,2\n7,8", [[1.5, 2], [7, 8]]),
        ("True,False\nFalse,False", [[1, 0], [0, 0]]),
        ("g,False,True\nx,3,4\ny,5,6", [[3, 4], [5, 6]]),
        ("2020Q1,2020Q2\n1,5\n3,4", [[1, 5], [3, 4]]),
        ("well,x\n1D1,5\n2D4,6", [[5], [6]]),
        ("2020Q1 1.5D+00\n2020Q2 2D3", [[1.5], [2000]]),
        ("1d0 2d1\n3d0 4d2", [[1, 20], [3, 400]]),
        ("1.5 2\n2d3 4", [[1.5, 2], [2000, 4]]),
        ("2020M01,5\n2020M02,6", [[5], [6]]),
        ("a,5,6\nb,7,8\n,,\nSource,,", [[5, 6], [7, 8]]),
        (",x,y\n0,5,\n1,7,", [[5], [7]]),
        (",2020,2021\n0.5,5,6\n1.5,7,8", [[5, 6], [7, 8]]),
        (",a,a\n,x,y\nid,,\n4,5,6\n9,7,8", [[5, 6], [7, 8]]),
        ("[1] Results\n5 6 1\n7 8 1", [[5, 6, 1], [7, 8, 1]]),
        ("% change,5,6\nb,7,8", [[5, 6], [7, 8]]),
        ("#1,5,6\n#2,7,8", [[5, 6], [7, 8]]),
        ("n,x\n% a,5\nb,7\n# the end, 2 rows", [[5], [7]]),
        ("# made,2024\nn,x\na,5\nb,7", [[5], [7]]),
        ("# version,2\na,5\nb,7", [[5], [7]]),
        ("5,6\n#1,2\n7,8", [[5, 6], [7, 8]]),
        ("# 2 2\na 5 6\nb 7 8", [[5, 6], [7, 8]]),
        ("# size,2\n5\n7", [[5], [7]]),
    ],
)
def test_what_a_column_is_follows_from_all_of_it(read, contents, expected):
    assert read(contents).tolist() == expected


@pytest.mark.parametrize(
    ("contents", "flag"),
    [
        ("0,1,2\n5,7,3\n2,2,8", "--skip-rows 1"),
        ("Title\n\nname,2020,2021\na,7,3\nb,2,8", "--skip-rows 3"),
        ("well,x\n1E1,5\n2E3,6", "--skip-columns 1"),
        ("n,x\n1,5.5\n2,7\n3,2", "--skip-columns 1"),
        ("name,id,x\na,17,5.5\nb,4,7", "--skip-columns 2"),
        ("x y\n1 5.5 2\n3 7 4", "--skip-columns 1"),
    ],
)
def test_a_probable_counter_is_kept_with_a_note(read, contents, flag):
    kept = read(contents)
    assert flag in "\n".join(read.notes)
    name, count = flag[2:].replace("-", "_").split()
    rest = kept[1:] if name == "skip_rows" else kept[:, 1:]
    assert read(contents, **{name: int(count)}).tolist() == rest.tolist()
    assert flag not in "\n".join(read.notes)


@pytest.mark.parametrize(
    "contents",
    [
        ",10,20\n0.5,5,6\n1.5,7,8",
        "id,0,1\n3,5,6\n9,7,8",
        "a,5,6\nb,7,8\nSource,,",
        "x,y\n-,-\n5,6\n7,8",
        "  10 20\n0 5 6\n1 7 8",
        "a,5,6\nb,7,8\nSum,12,14\nMean,6,7\n\nSource: a survey",
    ],
)
def test_the_first_advice_gives_the_matrix(read, contents):
    with pytest.raises(BadFile) as refusal:
        read(contents)
    advice = next(x for x in re.split(r"; |, or ", str(refusal.value)) if "--" in x)
    flags = {f"skip_{what}": int(n) for what, n in re.findall(r"--skip-(\w+) (\d+)", advice)}
    assert read(contents, **flags).tolist() == [[5, 6], [7, 8]]


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("2020Q1,5\n2020,6\n2021,7", "'2020Q1' is not a number"),
        ("1,5\nTrue,6\n3,7", "'True' is not a number"),
        ("A =\n\n   1.0e+03 *\n\n  0.1 0.2\n  0.3 0.4", "MATLAB's display"),
        ("# name: A\n 1 2\n\n# name: B\n 3 4\n# type: matrix", "Octave's text"),
        (" Columns 1 through 2:\n1 2\n Columns 3 and 4:\n3 4", "MATLAB's display"),
    ],
)
def test_what_has_no_safe_reading(read, contents, message):
    with pytest.raises(BadFile, match=message):
        read(contents)


def test_an_index_that_is_not_first_gets_a_note(read):
    assert read("x,y,Unnamed: 0\n5,6,0\n7,8,1").shape == (2, 3)
    assert "column 3 has no name" in "\n".join(read.notes)


def test_a_gap_on_the_diagonal_is_no_corner(read):
    contents = ",1,2,3\n1,,4,5\n2,4,,6\n3,5,6,"
    assert read(contents, fill=0).shape == (4, 4)
    assert "--skip-rows 1 --skip-columns 1" in "\n".join(read.notes)


def test_the_margins_of_a_cross_table_get_notes(read):
    assert read(
        pd.crosstab(pd.Series([*"aab"]), pd.Series([*"xyx"]), margins=True).to_csv()
    ).shape == (3, 3)
    assert re.search("'All' may sum up.*line 4.*--skip-footer", " ".join(read.notes))

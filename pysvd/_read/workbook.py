"""Excel's workbooks, through openpyxl. A sheet is laid out as a table in text would be."""

import contextlib
import datetime
import warnings
import zipfile
from collections.abc import Iterator
from typing import IO, Any

from numpy.typing import NDArray

from .cells import Row, Stored, without_empty_rows
from .decoding import plain_text
from .libraries import from_extra
from .numerals import may_be_number
from .options import BadFile, ReadOptions, quoted
from .table import read_rows
from .variables import Shape, choose

_SAMPLE = 200  # Rows that show whether a sheet holds a matrix.
_SPARE_CELLS = 2**16  # For titles, headers and labels.


def read_workbook(file: IO[bytes], options: ReadOptions) -> NDArray[Any]:
    with zipfile.ZipFile(file) as archive:  # Half, since XML is wordier than any other format.
        options.check_bytes(sum(member.file_size for member in archive.infolist()) // 2)
    with _opened(file, results=False) as book:
        sheets = [
            sheet
            for sheet in book.worksheets
            if sheet.sheet_state == "visible" or sheet.title == options.variable
        ]
        name = choose({sheet.title: _extent(sheet) for sheet in sheets}, options, "sheet")
        rows, formulas = _rows(book[name], options)
    if formulas:
        with _opened(file, results=True) as book:
            _enter_results(book[name], rows, formulas)

    width = max((len(row.cells) for row in rows), default=0)
    options.check_bytes(8 * width * len(rows))
    last = len(rows) - (options.skip_footer or 0)
    kept = [
        Row(line, cells + [""] * (width - len(cells)))
        for line, cells in rows[options.skip_rows : max(last, 0)]
    ]
    return read_rows(without_empty_rows(kept, options), len(rows), options)


@contextlib.contextmanager
def _opened(file: IO[bytes], results: bool) -> Iterator[Any]:
    """With its formulas, or with their results."""
    openpyxl = from_extra("openpyxl", "a workbook")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # Of styles that it would not save.
        book = openpyxl.load_workbook(file, read_only=True, data_only=results, keep_links=False)
        with contextlib.closing(book):
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs declare too few cells.
            yield book


def _extent(sheet: Any) -> Shape | None:
    """How many of the first rows have numbers, and the most numbers in one."""
    counts = []
    for cells in sheet.iter_rows():
        if count := sum(x.data_type == "f" or may_be_number(_text(x.value)) for x in cells):
            counts.append(count)
        if len(counts) == _SAMPLE or (len(counts) > 1 and max(counts) > 1):
            break
    return (len(counts), max(counts)) if counts else None


def _rows(sheet: Any, options: ReadOptions) -> tuple[list[Row], dict[int, list[Any]]]:
    """All rows up to the last that is filled, and by line the cells that hold formulas."""
    rows: list[Row] = []
    formulas: dict[int, list[Any]] = {}
    size = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        texts = [_text(cell.value) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        size += sum(isinstance(text, Stored) for text in texts[1:]) or bool(texts)
        if size > options.max_entries + _SPARE_CELLS:
            options.check_size((line, len(texts)))
        rows.append(Row(line, texts))
        if found := [cell for cell in cells if cell.data_type == "f"]:
            formulas[line] = found
    while rows and not rows[-1].cells:
        rows.pop()
    return rows, formulas


def _enter_results(sheet: Any, rows: list[Row], formulas: dict[int, list[Any]]) -> None:
    for line, cells in enumerate(sheet.iter_rows(), 1):
        for formula in formulas.get(line, ()):
            result = cells[formula.column - 1]
            if result.value is None and result.data_type == "n":
                raise BadFile(
                    f"cell {formula.coordinate} has the formula {quoted(str(formula.value))}, but "
                    "no result: open the workbook in a spreadsheet and save it again"
                )
            rows[line - 1].cells[formula.column - 1] = _text(result.value)


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(value)
    if isinstance(value, datetime.timedelta):
        return f"duration {value}"
    return "" if value is None else plain_text(str(value)).strip()

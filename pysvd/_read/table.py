"""From the cells of a table to its matrix."""

import contextlib
import dataclasses
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .cells import Row, Stored, kept_lines, split_rows
from .layout import Layout, find_layout
from .numerals import CODE, decimal_marks, is_label, is_missing, is_number, value
from .options import BadFile, ReadOptions, quoted
from .words import settle_words

_EITHER_MARK = "pass --decimal . or --decimal ,"
_DISPLAY = re.compile(
    r"\s*(1\.0+e[+-]\d+ \*|Common scale factor is .*|Columns? 1( (through|and) \d+:?|:))\s*"
)


class _Cell(NamedTuple):
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column + 1}: {quoted(self.text)}"


def read_table(lines: list[str], options: ReadOptions) -> NDArray[Any]:
    for number, line in kept_lines(lines[:20], dataclasses.replace(options, skip_footer=0)):
        if _DISPLAY.fullmatch(line):
            raise BadFile(
                f"line {number}: {quoted(line.strip())} is from MATLAB's display, which scales "
                "and splits a matrix: paste what mat2str gives, or use save"
            )
    return read_rows(split_rows(lines, options), len(lines), options)


def read_rows(rows: list[Row], last_line: int, options: ReadOptions) -> NDArray[Any]:
    """The matrix in rows of cells that may also hold titles, headers and labels."""
    settle_words(rows, options)
    return read_cells(find_layout(rows, last_line, options), options)


def read_cells(layout: Layout, options: ReadOptions) -> NDArray[Any]:
    shape = len(layout.rows), len(layout.columns)
    options.check_size(shape)
    for line, cells in layout.rows:
        if "..." in cells[layout.columns[0] : layout.columns[-1] + 1]:
            raise BadFile(f"line {line}: '...' stands for numbers that were left out of the table")
    if options.fill is None:
        _refuse_ragged_rows(layout)
    if options.decimal != "," and (plain := _plain_numbers(layout)) is not None:
        return plain
    decimal = options.decimal or _detect_decimal_mark(layout, options)
    entries = [_entry(cell, decimal, layout, options) for cell in _cells(layout)]
    return np.array(entries).reshape(shape)


def _refuse_ragged_rows(layout: Layout) -> None:
    lengths = [min(len(row.cells), layout.columns[-1] + 1) for row in layout.rows]
    usual = Counter(lengths).most_common(1)[0][0]
    for row, length in zip(layout.rows, lengths, strict=True):
        if length != usual:
            other = layout.rows[lengths.index(usual)]
            advice = (
                "if short rows lack only their last cells, pad them with --fill 0; or drop lines "
                "with --skip-rows or --skip-footer, or name the --delimiter"
            )
            if set(lengths[1:]) == {lengths[0] + 1} and len(lengths) > 2:
                advice = (
                    f"if it is a header, pass --skip-rows {row.line}, and --skip-columns 1 if "
                    "column 1 is an index; if it lacks only its last cell, pass --fill"
                )
            raise BadFile(
                f"line {row.line} has {len(row.cells)} cell{'s' * (len(row.cells) > 1)}, but line "
                f"{other.line} has {len(other.cells)}: {advice}"
            )


def _plain_numbers(layout: Layout) -> NDArray[Any] | None:
    """The quick way, for tables in which Python reads each cell as `value` would."""
    with contextlib.suppress(ValueError, IndexError):
        table = [[row.cells[j] for j in layout.columns] for row in layout.rows]
        if not any("_" in "".join(cells) for cells in table):
            matrix = np.array([list(map(float, cells)) for cells in table])
            if np.isfinite(matrix).all():
                return matrix
    return None


def _cells(layout: Layout) -> Iterator[_Cell]:
    for line, cells in layout.rows:
        for j in layout.columns:
            yield _Cell(line, j, cells[j] if j < len(cells) else "")


def _detect_decimal_mark(layout: Layout, options: ReadOptions) -> str:
    """The mark that some cells prove. Thousands are believed only where a cell proves them too."""
    proofs: dict[str, _Cell] = {}
    doubts: dict[str, _Cell] = {}  # Such as 1,234 and 1.234, by the mark that they hold.
    has_thousands = False
    for cell in _cells(layout):
        held = [mark for mark in ".," if mark in cell.text]
        marks = decimal_marks(cell.text) if held and not isinstance(cell.text, Stored) else ""
        if len(marks) == 1:
            proofs.setdefault(marks, cell)
            has_thousands |= held != [marks]
        elif marks:
            doubts.setdefault(held[0], cell)
    if len(proofs) > 1:
        raise BadFile(
            f"{proofs[',']} has a decimal comma, but {proofs['.']} a decimal point: "
            "make them the same"
        )
    decimal = next(iter(proofs), ".")
    doubt = doubts.get("," if decimal == "." else ".")
    if doubt and not has_thousands:
        raise BadFile(f"{doubt} can have a decimal mark or a thousands separator: {_EITHER_MARK}")
    if decimal == ",":
        options.note("commas are read as decimal marks")
    return decimal


def _entry(cell: _Cell, decimal: str, layout: Layout, options: ReadOptions) -> float | complex:
    if isinstance(cell.text, Stored):
        decimal = "."
    marks = "" if CODE.fullmatch(cell.text) else decimal_marks(cell.text)
    if decimal in marks:
        number = value(cell.text, decimal)
        if np.isfinite(number):
            return number
        if cell.text.lower() != "nan":
            raise BadFile(f"{cell} is not a finite number in double precision")
    elif marks:
        raise BadFile(f"{cell} is not a number with --decimal {decimal}")
    elif not is_missing(cell.text):
        raise BadFile(f"{cell} is not a number{_advice(cell, layout)}")
    if options.fill is None:
        what = f"{cell} is a missing value" if cell.text else f"{str(cell)[:-2]}the cell is empty"
        raise BadFile(
            f"{what}: {_other_readings(cell, layout)}give it a value with --fill, such as --fill 0"
        )
    return options.fill


def _other_readings(cell: _Cell, layout: Layout) -> str:
    """What a gap may be, if it is not a missing value that --fill should replace."""
    first, last = layout.rows[0], layout.rows[-1]
    if layout.corner and (cell.line, cell.column) == (first.line, layout.columns[0]):
        return f"{layout.corner}; otherwise "
    for row, what, flag in (
        (first, "header", f"--skip-rows {first.line}"),
        (last, "footer", f"--skip-footer {layout.footer}"),
    ):
        if layout.footer and cell.line == row.line and not any(map(is_number, row.cells)):
            return f"if the line is a {what}, pass {flag}; otherwise "
    return ""


def _advice(cell: _Cell, layout: Layout) -> str:
    below = [x for row in layout.rows[1:] for x in row.cells[cell.column : cell.column + 1]]
    leads = cell.column == layout.columns[0] and len(layout.columns) > 1
    labels = f"--skip-columns {cell.column + 1} if the column holds labels"
    if not layout.footer:
        return ""
    if not is_label(cell.text):
        if leads and not any(map(is_number, below)):
            return f": correct it, name the --delimiter, or pass {labels}"
        return ": correct it, or name the --delimiter"
    flags = []
    if cell.line == layout.rows[0].line:
        flags.append(f"--skip-rows {cell.line} if the line is a header")
        if leads and all(map(is_number, below)):  # Without the column, the header would be data.
            return f": correct it, or pass {flags[0]}, and with it {labels}"
    elif cell.line == layout.rows[-1].line:
        flags.append(f"--skip-footer {layout.footer} if the line is a footer")
    if leads:
        flags.append(labels)
    return f": correct it, or pass {', or '.join(flags)}" if flags else ""

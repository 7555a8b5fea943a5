"""Delimited text."""

import contextlib
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .cells import split_rows
from .layout import Layout, find_layout
from .numerals import decimal_marks, is_label, is_missing, value
from .options import BadFile, ReadOptions, quoted

_EITHER_MARK = "pass --decimal . or --decimal ,"


class _Cell(NamedTuple):
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column + 1}: {quoted(self.text)}"


def read_table(lines: list[str], options: ReadOptions) -> NDArray[Any]:
    layout = find_layout(split_rows(lines, options), options)
    shape = len(layout.rows), len(layout.columns)
    options.check_size(shape)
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
            raise BadFile(
                f"line {row.line} has {len(row.cells)} cell{'s' * (len(row.cells) > 1)}, but line "
                f"{other.line} has {len(other.cells)}: pad short rows with --fill 0, drop lines "
                "with --skip-rows or --skip-footer, or name the --delimiter"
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
        marks = decimal_marks(cell.text) if held else ""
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
    marks = decimal_marks(cell.text)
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
        raise BadFile(f"{what}: give it a value with --fill, such as --fill 0")
    return options.fill


def _advice(cell: _Cell, layout: Layout) -> str:
    if not is_label(cell.text):
        return ": correct it, or name the --delimiter"
    flags = []
    if cell.line == layout.rows[0].line:
        flags.append(f"--skip-rows {cell.line} if the line is a header")
    elif cell.line == layout.rows[-1].line:
        flags.append("--skip-footer 1 if the line is a footer")
    if cell.column == layout.columns[0]:
        flags.append(f"--skip-columns {cell.column + 1} if the column holds labels")
    return f": pass {', or '.join(flags)}" if flags else ""

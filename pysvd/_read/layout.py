"""Finding the numbers in a table, among its titles, headers and labels."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

from .cells import Quoted, Row, name_lines
from .counters import counts, note_counters
from .numerals import UNNAMED, is_label, is_missing, is_number
from .options import BadFile, ReadOptions, quoted

_TOTALS = {"total", "totals", "sum", "grand total", "mean", "average"}
_QUANTITY = re.compile(r"[+-]?[\d.,]+\s?\D+|[A-Z]{3}\s[+-]?[\d.,]+")  # 5 kg, or EUR 5.
_SAMPLE = 40  # Rows from the end that show what a row of data looks like.


class Layout(NamedTuple):
    rows: list[Row]
    columns: list[int]
    footer: int = 0
    """The --skip-footer that drops the last row, or 0 if no flag drops rows or columns."""
    corner: str = ""
    """What to do if an empty first cell is the corner of a header."""


def find_layout(rows: list[Row], last_line: int, options: ReadOptions) -> Layout:
    """The rows and columns that should hold numbers. All others are noted as skipped."""
    model = _RowModel(rows, options.skip_columns or 0)
    first, last = 0, len(rows)
    while first < last and model.is_heading(rows[first]):
        first += 1
    while last > first and model.is_footnote(rows[last - 1]):
        last -= 1
    if first == last:
        raise BadFile("no rows of numbers were found")
    named = any(_width(row) == model.width and row.cells[0] for row in rows[:first])
    numbered = options.skip_rows != 0 and _starts_with_numbered_header(rows[first:last], named)
    first += numbered
    headings, body = rows[:first], rows[first:last]
    if headings:
        lines = name_lines([row.line for row in headings])
        keep = "; --skip-rows 0 keeps a row of numbers" * numbered
        options.note(f"skipped {lines}: title or header, {quoted(_text(rows[0]))}{keep}")
    if last < len(rows):
        lines = name_lines([row.line for row in rows[last:]])
        options.note(f"skipped {lines}: footnote, {quoted(_text(rows[last]))}")
    if options.skip_footer is None:
        _refuse_totals(body, last_line)

    start = options.skip_columns
    if start is None and (start := _index_width(body, headings, numbered, options)):
        which = "column 1" if start == 1 else f"columns 1 to {start}"
        options.note(f"skipped {which}: an index; --skip-columns 0 keeps it")
    columns = _number_columns(body, start or 0, options)
    headers = [row for row in headings if len(row.cells) > columns[-1] and _width(row) > 1]
    note_counters(body, columns, headers[-1] if headers else None, options)
    corner = ""
    if not headers and len(body) > 1 and _corner_width(body[0]) == columns[0] + 1:
        corner = (
            f"if line {body[0].line} is a header over an index, pass --skip-rows {body[0].line} "
            f"--skip-columns {columns[0] + 1}"
        )
        if options.fill is not None and options.skip_rows is None:
            options.note(f"the empty first cell is filled; {corner}")
    return Layout(body, columns, last_line - body[-1].line + 1, corner)


class _RowModel:
    """The usual width of the rows of data, and the columns in which they have labels."""

    def __init__(self, rows: list[Row], skipped: int) -> None:
        sample = [row for row in reversed(rows[-_SAMPLE:]) if any(map(is_number, row.cells))]
        lines, self.gap = {row.line for row in rows[-_SAMPLE:]}, sample[0].line if sample else 0
        while self.gap in lines:  # To the first line after the numbers that is no row.
            self.gap += 1
        widths = Counter(map(_width, sample))
        self.width = max(widths, key=widths.__getitem__, default=0)
        sample = [row for row in sample if _width(row) == self.width]
        labelled = Counter(j for row in sample for j, x in enumerate(row.cells) if is_label(x))
        self.labels = {j for j, count in labelled.items() if 2 * count > len(sample)}
        self.labels.update(range(min(skipped, self.width)))

    def is_heading(self, row: Row) -> bool:
        """A row of data with a mistake in it must not pass for one."""
        cells = [cell for j, cell in enumerate(row.cells) if j not in self.labels]
        numbers, words = sum(map(is_number, cells)), sum(map(is_label, cells))
        if words > numbers:
            return True
        if _width(row) == self.width:
            return not any(is_missing(x) or is_number(x) or _has_digit(x) for x in cells)
        if not numbers:
            return not (self.labels and len(row.cells) == self.width and any(cells))
        return words == numbers or (not self.labels and is_label(row.cells[0]))

    def is_footnote(self, row: Row) -> bool:
        if any(map(is_number, row.cells)) or all(map(is_missing, row.cells)):
            return False
        if _has_digit(_text(row)) and not any(map(is_label, row.cells)):
            return False
        # A label with nothing but gaps beside it is a row of data, unless it stands apart.
        labelled = len(row.cells) == self.width and any(row.cells[j] for j in self.labels)
        return _width(row) != self.width and not (labelled and row.line < self.gap)


def _starts_with_numbered_header(rows: list[Row], named: bool) -> bool:
    """Whether the first row is a header in spite of its numbers. `named` says one came before."""
    if len(rows) < 2 or named:
        return False
    top, below = rows[0].cells[: _width(rows[0])], rows[1:]
    if _are_quoted(top) and any(_is_bare_number(cell) for cell in below[0].cells):
        return True
    if all(_width(row) == len(top) + 1 for row in below):  # As pandas prints a frame.
        return counts(top) == 0 and (len(top) > 2 or counts(_column(below, 0)) == 0)
    if not (corner := _corner_width(rows[0])):
        return False
    index, names = _column(below, corner - 1), top[corner:]
    if any(top[:corner]) or _are_labels(index):
        return True
    if not index:
        return False
    mixed = any(is_label(x) and not _are_labels(_column(below, j)) for j, x in enumerate(top))
    # With other gaps, as on a diagonal, the corner is likely to be one more.
    whole = all(all(row.cells[corner : len(top)]) for row in below)
    return mixed or _surely_counts(names, whole) or _surely_counts(index, whole)


def _surely_counts(cells: list[str], from_any_start: bool) -> bool:
    if (start := counts(cells)) is None or len(cells) < 2:
        return False
    return start == 0 or (from_any_start and (start > 999 or len(cells) > 2))


def _refuse_totals(body: list[Row], last_line: int) -> None:
    totals = list(itertools.takewhile(_is_total, reversed(body[1:])))
    if totals:
        row = totals[-1]
        raise BadFile(
            f"line {row.line}: {quoted(next(filter(None, row.cells)))} may sum up the rows above: "
            f"pass --skip-footer {last_line - row.line + 1} to drop it, or --skip-footer 0 to "
            "keep it"
        )


def _is_total(row: Row) -> bool:
    return next(filter(None, row.cells)).lower() in _TOTALS


def _index_width(body: list[Row], headings: list[Row], numbered: bool, options: ReadOptions) -> int:
    """The number of columns that pandas or R put first, and that the header does not name."""
    width, first = max(map(_width, body)), _column(body, 0)
    # Under a row of names, a row of units can also start with an empty cell.
    headers = [row for row in headings if width <= _width(row) <= max(width, len(body[0].cells))]
    if headers and all(UNNAMED.fullmatch(row.cells[0]) for row in headers):
        corner = _corner_width(headers[-1])
        while corner and any(not UNNAMED.fullmatch(row.cells[corner - 1]) for row in headers):
            corner -= 1
        if any(_column(body, j) for j in range(corner)):
            return corner
    if not any(map(is_number, first)):
        return 0
    if _are_quoted(first) and any(map(_is_bare_number, body[0].cells)):
        return 1
    if headings and not headers and _width(header := headings[-1]) == width - 1:
        if numbered:
            return 1
        doubt = (
            f"line {header.line} has one cell fewer than the rows, so column 1 may only number "
            "them: pass --skip-columns 1 to drop it, or --skip-columns 0 to keep it"
        )
        if width > 2 and len(body) > 2 and counts(first) in (0, 1):
            raise BadFile(doubt)
        options.note(doubt)
    return 0


def _number_columns(body: list[Row], start: int, options: ReadOptions) -> list[int]:
    columns: list[int] = []
    width = max(map(_width, body))
    if all(len(row.cells) > width for row in body):
        options.note(f"skipped column {width + 1}: empty")
    for j in range(start, width):
        cells = _column(body, j)
        if not cells and not columns:
            options.note(f"skipped column {j + 1}: empty")
        elif _are_labels(cells) and (2 * len(cells) > len(body) or not columns):
            options.note(f"skipped column {j + 1}: labels, {quoted(cells[0])}")
        else:
            columns.append(j)
            if j and _are_quoted(cells) and any(map(_is_bare_number, body[0].cells)):
                options.note(f"column {j + 1} is quoted as text would be, but is read as data")
    if not columns:
        raise BadFile("no columns of numbers were found")
    return columns


def _corner_width(row: Row) -> int:
    """The number of cells without a name at the start of a row whose other cells are filled."""
    cells = row.cells[: _width(row)]
    corner = len(list(itertools.takewhile(UNNAMED.fullmatch, cells)))
    return corner if cells[corner:] and all(cells[corner:]) else 0


def _column(rows: list[Row], j: int) -> list[str]:
    """Without its empty cells."""
    return [row.cells[j] for row in rows if j < len(row.cells) and row.cells[j]]


def _are_labels(cells: list[str]) -> bool:
    if any(map(is_number, cells)) or all(map(_QUANTITY.fullmatch, cells)):
        return False
    return any(map(is_label, cells))


def _are_quoted(cells: list[str]) -> bool:
    """Whether all are in quotation marks that no comma or space in a number made necessary."""
    return bool(cells) and all(
        isinstance(x, Quoted) and not (re.search("[, ]", x) and is_number(x)) for x in cells
    )


def _is_bare_number(cell: str) -> bool:
    return not isinstance(cell, Quoted) and is_number(cell)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdecimal, cell))


def _width(row: Row) -> int:
    """Without the empty cells at its end."""
    return next(j for j in range(len(row.cells), 0, -1) if row.cells[j - 1])


def _text(row: Row) -> str:
    return " ".join(filter(None, row.cells))

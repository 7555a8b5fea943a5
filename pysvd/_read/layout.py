"""Finding the numbers in a table, among its titles, headers and labels."""

import re
from collections import Counter
from typing import NamedTuple

from .cells import Row, name_lines
from .numerals import is_label, is_missing, is_number
from .options import BadFile, ReadOptions, quoted

_TOTALS = {"total", "totals", "sum", "grand total", "mean", "average"}
_QUANTITY = re.compile(r"[+-]?[\d.,]+\s?\D+|[A-Z]{3}\s[+-]?[\d.,]+")  # 5 kg, or EUR 5.
_SAMPLE = 40  # Rows from the end that show what a row of data looks like.


class Layout(NamedTuple):
    rows: list[Row]
    columns: list[int]


def find_layout(rows: list[Row], options: ReadOptions) -> Layout:
    """The rows and columns that should hold numbers. All others are noted as skipped."""
    model = _RowModel(rows, options.skip_columns or 0)
    first, last = 0, len(rows)
    while first < last and model.is_heading(rows[first]):
        first += 1
    while last > first and model.is_footnote(rows[last - 1]):
        last -= 1
    if (
        options.skip_rows is None
        and options.fill is None
        and _numbers_the_columns(rows[first:last])
    ):
        first += 1
    if first == last:
        raise BadFile("no rows of numbers were found")
    body = rows[first:last]
    if first:
        lines = name_lines([row.line for row in rows[:first]])
        options.note(f"skipped {lines}: title or header, {quoted(_text(rows[0]))}")
    if last < len(rows):
        lines = name_lines([row.line for row in rows[last:]])
        options.note(f"skipped {lines}: footnote, {quoted(_text(rows[last]))}")
    if options.skip_footer is None and len(body) > 1 and body[-1].cells[0].lower() in _TOTALS:
        raise BadFile(
            f"line {body[-1].line}: {quoted(body[-1].cells[0])} may sum up the rows above: "
            "pass --skip-footer 1 to drop it, or --skip-footer 0 to keep it"
        )
    if options.skip_rows is None and _counts_from(body[0].cells, 0) and _has_fractions(body[1:]):
        options.note(f"line {body[0].line} is read as data; if it is a header, pass --skip-rows")
    return Layout(body, _number_columns(body, rows[first - 1] if first else None, options))


class _RowModel:
    """The usual width of the rows of data, and the columns in which they have labels."""

    def __init__(self, rows: list[Row], skipped: int) -> None:
        sample = [row for row in reversed(rows[-_SAMPLE:]) if any(map(is_number, row.cells))]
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
        return _width(row) != self.width and not (self.labels and len(row.cells) == self.width)


def _number_columns(body: list[Row], header: Row | None, options: ReadOptions) -> list[int]:
    first = options.skip_columns
    if first is None:
        first = int(header is not None and _has_index(body, header))
        if first:
            options.note("skipped column 1: an index with no name; --skip-columns 0 keeps it")
    columns: list[int] = []
    width = max(map(_width, body))
    if all(len(row.cells) > width for row in body):
        options.note(f"skipped column {width + 1}: empty")
    for j in range(first, width):
        cells = [row.cells[j] for row in body if j < len(row.cells) and row.cells[j]]
        if not cells and not columns:
            options.note(f"skipped column {j + 1}: empty")
        elif _are_labels(cells) and (2 * len(cells) > len(body) or not columns):
            options.note(f"skipped column {j + 1}: labels, {quoted(cells[0])}")
        else:
            columns.append(j)
    if not columns:
        raise BadFile("no columns of numbers were found")
    return columns


def _are_labels(cells: list[str]) -> bool:
    if any(map(is_number, cells)) or all(map(_QUANTITY.fullmatch, cells)):
        return False
    return any(map(is_label, cells))


def _has_index(body: list[Row], header: Row) -> bool:
    """Whether the first column is one that pandas or R adds, of which the header says nothing."""
    first, width = [row.cells[0] for row in body], _width(body[0])
    if _width(header) == width > 1 and header.cells[0] in ("", "Unnamed: 0"):
        return all(header.cells[1:width]) and all(cell.isdigit() for cell in first)
    if _width(header) == width - 1 > 1 and len(body) > 2 and _counts_from(first, 0, 1):
        raise BadFile(
            f"line {header.line} has one cell fewer than the rows, so column 1 may only number "
            "them: pass --skip-columns 1 to drop it, or --skip-columns 0 to keep it"
        )
    return False


def _numbers_the_columns(rows: list[Row]) -> bool:
    """Whether the first row is a header of numbers, as an empty corner above labels shows."""
    if len(rows) < 2 or rows[0].cells[0] or not all(rows[0].cells[1:]):
        return False
    first = [row.cells[0] for row in rows[1:]]
    return _are_labels(first) or (_counts_from(first, 0) and _counts_from(rows[0].cells[1:], 0))


def _counts_from(cells: list[str], *starts: int) -> bool:
    return any(all(cell == str(i) for i, cell in enumerate(cells, start)) for start in starts)


def _has_fractions(rows: list[Row]) -> bool:
    return bool(rows) and len(rows[0].cells) > 2 and all("." in cell for cell in rows[0].cells)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdecimal, cell))


def _width(row: Row) -> int:
    """Without the empty cells at its end."""
    return next(j for j in range(len(row.cells), 0, -1) if row.cells[j - 1])


def _text(row: Row) -> str:
    return " ".join(filter(None, row.cells))

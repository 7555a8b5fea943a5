"""Rows and columns that may only number or sum the others. They are kept, with a note."""

import re
from collections.abc import Sequence

from .cells import Row
from .numerals import UNNAMED
from .options import ReadOptions

_INDEX_NAME = re.compile(r"(.*[ _.])?(id|idx|index|row|no\.?|nr\.?|year|time)|level_0", re.I)
_CODE = re.compile(r"0\d+|\d+[eE]\d+")  # Such as 007, or the well 1E5.
_SUM_NAME = re.compile("all|totals?|sum|grand total", re.IGNORECASE)
_WHOLE = re.compile(r"(\d{1,18})(?:[.,]0*)?", re.ASCII)


def counts(cells: Sequence[str]) -> int | None:
    """The first of the cells, if they are whole numbers that rise by one."""
    start = None
    for i, cell in enumerate(cells):
        if not (whole := _WHOLE.fullmatch(cell)):
            return None
        start = int(whole[1]) if start is None else start
        if int(whole[1]) != start + i:
            return None
    return start


def note_counters(
    body: list[Row], columns: list[int], header: Row | None, options: ReadOptions
) -> None:
    if len(body) < 2:
        return
    top, j = body[0], columns[0]
    if header is None and options.skip_rows is None:
        names = [top.cells[k] for k in columns if k < len(top.cells)]
        start = counts(names)
        # A matrix of small integers often starts with 1 2 3, or with 0 1.
        likely = (start == 0 and len(names) + len(body) > 4) or (start or 0) > 999
        fractions = any(re.search(r"[.,]0*[1-9]", cell) for cell in body[1].cells)
        if likely or (start is not None and len(names) > 2 and fractions):
            options.note(
                f"line {top.line} is read as data; if it is a header, pass --skip-rows {top.line}"
            )
    if options.skip_columns is None and len(columns) > 1:
        cells = [row.cells[j] if j < len(row.cells) else "" for row in body]
        note_index(j, header.cells[j] if header else "", cells, options)
    if header and len(columns) > 1 and _SUM_NAME.fullmatch(name := header.cells[columns[-1]]):
        options.note(f"the column {name!r} may sum up the others, but is read as data")
    if options.skip_footer is None and body[-1].cells[0] == "All":
        options.note(f"line {body[-1].line} is read as data; if it is a sum, pass --skip-footer")
    for k in columns[1:]:
        unnamed = header and not any(UNNAMED.sub("", x) for x in header.cells[k : k + 1])
        if unnamed and counts(["".join(row.cells[k : k + 1]) for row in body]) is not None:
            options.note(f"column {k + 1} has no name and counts, but is read as data")


def note_index(column: int, name: str, cells: Sequence[str], options: ReadOptions) -> None:
    """Of the first column that is read."""
    start = counts(cells)
    rises = start is not None and (len(cells) > 2 or (name and not 1 < start < 1000))
    if rises or _INDEX_NAME.fullmatch(name) or all(map(_CODE.fullmatch, cells)):
        options.note(
            f"column {column + 1} is read as data; if it is an index, pass "
            f"--skip-columns {column + 1}"
        )

"""First rows and columns that may only number the others. They are kept, with a note."""

import re
from collections.abc import Sequence

from .cells import Row
from .options import ReadOptions

_INDEX_NAME = re.compile(r"(.*[ _.])?(id|idx|index|row|no\.?|nr\.?|year|time)|level_0", re.I)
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


def note_index(column: int, name: str, cells: Sequence[str], options: ReadOptions) -> None:
    """Of the first column that is read."""
    start = counts(cells)
    rises = start is not None and (len(cells) > 2 or (name and not 1 < start < 1000))
    if rises or _INDEX_NAME.fullmatch(name) or all(re.fullmatch(r"0\d+", x) for x in cells):
        options.note(
            f"column {column + 1} is read as data; if it is an index, pass "
            f"--skip-columns {column + 1}"
        )

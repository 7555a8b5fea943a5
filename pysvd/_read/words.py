"""Cells such as True and 2020Q1, which are numbers in some columns and labels in others."""

import re
from collections import defaultdict

from .cells import Row
from .numerals import CODE, TRUTHS, is_missing, is_number, may_be_number
from .options import ReadOptions

_HINT = re.compile(r"\d[dq]\d|true|false", re.IGNORECASE)
_ANY_CODE = re.compile(r"\d+[deq]\d+", re.IGNORECASE)


def settle_words(rows: list[Row], options: ReadOptions) -> None:
    """Rewrite those that their columns show to be numbers. The rest count as labels."""
    truths: dict[int, int] = {}  # The row of the first in each column.
    codes: dict[int, list[int]] = defaultdict(list)
    for i, row in enumerate(rows):
        text = " ".join(row.cells).lower()
        if any(letter in text for letter in "dqus") and _HINT.search(text):
            for j, cell in enumerate(row.cells):
                if cell.lower() in TRUTHS:
                    truths.setdefault(j, i)
                elif CODE.fullmatch(cell):
                    codes[j].append(i)

    if codes:
        plain = (i for i, row in enumerate(rows) if any(map(_is_plain, row.cells)))
        first_plain = next(plain, None)
        for j, places in codes.items():
            for i in _exponents(rows, j, places, first_plain):
                rows[i].cells[j] = re.sub("[dDqQ]", "e", rows[i].cells[j])
    if [j for j, i in truths.items() if _settle_truths(rows[i:], j)]:
        options.note("True and False are read as 1 and 0")


def _exponents(rows: list[Row], j: int, places: list[int], first_plain: int | None) -> list[int]:
    """Those of the codes in column `j` that are Fortran's numbers."""
    codes = [rows[i].cells[j].lower() for i in places]
    letters = {letter for code in codes for letter in "dq" if letter in code}
    if all(code[-2:] in ("d0", "q0") for code in codes):
        return places
    if first_plain is None:
        return places if letters == {"d"} else []
    plain = [x.lower() for row in rows for x in row.cells[j : j + 1] if _is_plain(x)]
    if any(letter in x for x in plain for letter in letters):
        return places
    # Above the first plain number, a row of codes is a header.
    return [i for i in places if i >= first_plain] if plain and letters == {"d"} else []


def _is_plain(cell: str) -> bool:
    return is_number(cell) and not _ANY_CODE.fullmatch(cell)


def _settle_truths(rows: list[Row], j: int) -> bool:
    """Whether nothing but True, False and gaps follow in column `j`, which is then rewritten."""
    rows = [row for row in rows if j < len(row.cells) and any(map(may_be_number, row.cells))]
    cells = [row.cells[j].lower() for row in rows]
    if not all(cell in TRUTHS or cell == "nan" or is_missing(cell) for cell in cells):
        return False
    for row, cell in zip(rows, cells, strict=True):
        row.cells[j] = TRUTHS.get(cell, row.cells[j])
    return True

"""Matrix Market files.

SciPy's reader stops quietly at the first character that it does not expect, and so takes 1.0D+05
or 1,5 for 1. It is therefore given the file only after each line is checked and made plain.
"""

import io
import re
from typing import Any

import numpy as np
import scipy.io
from numpy.typing import NDArray

from .libraries import dense, from_scipy
from .numerals import decimal_marks, value
from .options import BadFile, ReadOptions, quoted

_BANNER = re.compile(r"\s*%+\s*MatrixMarket", re.IGNORECASE)
_KIND = re.compile(
    r"matrix (coordinate|array) (real|double|integer|complex|pattern) "
    r"(general|symmetric|skew-symmetric|hermitian)\b"
)
_PLAIN = re.compile(r"-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_WHOLE = re.compile(r"\d{1,30}", re.ASCII)


def is_matrix_market(lines: list[str]) -> bool:
    return bool(_BANNER.match(next(filter(str.strip, lines), "")))


def read_matrix_market(lines: list[str], options: ReadOptions) -> NDArray[Any]:
    first = next(filter(str.strip, lines), "")
    kind = _KIND.match(" ".join(_BANNER.sub("", first).lower().split()))
    if kind is None or kind.groups()[:2] == ("array", "pattern"):
        raise BadFile(f"{quoted(first)} is not the first line of a Matrix Market matrix")
    storage, field, symmetry = kind.groups()
    split = ((number, line.partition("%")[0].split()) for number, line in enumerate(lines, 1))
    rows = [(number, cells) for number, cells in split if cells]
    if not rows:
        raise BadFile("the line with the size of the matrix is missing")

    indexed = storage == "coordinate"
    shape, count = _declared_size(*rows[0], indexed, symmetry, options)
    if len(rows) - 1 != count:
        raise BadFile(f"line {rows[0][0]} declares {count} entries, but {len(rows) - 1} follow")
    if count == 0:
        return np.zeros(shape)
    parts = {"pattern": 0, "complex": 2}.get(field, 1)
    plain = [
        f"%%MatrixMarket matrix {storage} {'real' if parts == 1 else field} {symmetry}",
        " ".join(rows[0][1]),
        *(_plain_entry(*row, shape if indexed else (), parts, options) for row in rows[1:]),
        "",
    ]
    return dense(from_scipy(scipy.io.mmread, io.BytesIO("\n".join(plain).encode())), options)


def _declared_size(
    line: int, cells: list[str], indexed: bool, symmetry: str, options: ReadOptions
) -> tuple[tuple[int, int], int]:
    """The shape, and the number of entries that the file must list."""
    if len(cells) != 2 + indexed or not all(map(_WHOLE.fullmatch, cells)):
        wanted = "rows, columns and entries" if indexed else "rows and columns"
        raise BadFile(f"line {line}: {quoted(' '.join(cells))} is not the number of {wanted}")
    m, n, *count = map(int, cells)
    options.check_size((m, n))
    if symmetry != "general" and m != n:
        raise BadFile(f"line {line}: a {symmetry} matrix must be square, not {m} x {n}")
    in_array = {"general": m * n, "skew-symmetric": n * (n - 1) // 2}
    return (m, n), count[0] if indexed else in_array.get(symmetry, n * (n + 1) // 2)


def _plain_entry(
    line: int, cells: list[str], limits: tuple[int, ...], parts: int, options: ReadOptions
) -> str:
    if len(cells) != len(limits) + parts:
        raise BadFile(f"line {line} has {len(cells)} fields, and not {len(limits) + parts}")
    for cell, limit in zip(cells, limits, strict=False):
        if not (_WHOLE.fullmatch(cell) and 1 <= int(cell) <= limit):
            raise BadFile(f"line {line}: the index {quoted(cell)} is not between 1 and {limit}")
    decimal = options.decimal or "."
    for j, cell in enumerate(cells[len(limits) :], len(limits)):
        if _PLAIN.fullmatch(cell):
            continue
        if "," in cell and options.decimal is None:
            raise BadFile(f"line {line}: {quoted(cell)} has a comma: pass --decimal , if it is one")
        if decimal not in decimal_marks(cell) or isinstance(x := value(cell, decimal), complex):
            raise BadFile(f"line {line}: {quoted(cell)} is not a number")
        cells[j] = repr(x)
    return " ".join(cells)

"""A matrix in brackets, as NumPy, JSON, Python and MATLAB write it. Nothing is evaluated."""

import dataclasses
import re
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from .cells import Row, kept_lines
from .layout import Layout
from .numerals import CODE, TRUTHS, is_missing, may_be_number
from .options import BadFile, ReadOptions, quoted
from .table import read_cells

_ASIDE = re.compile(r"(#|%|//|```).*")
_OPENING = re.compile(
    r"\s*(?:>>>? *|Out ?\[\d+\]:\s*)?(?:[\w.]+ *[=:]\s*)?"
    r"(?P<call>(?:(?:np|numpy|torch)\.)?(?:array|asarray|matrix|tensor)\(\s*)?(?=\[)"
)
# Neither R's row name [1,] nor a title such as [1] Results opens a matrix.
_FIRST = re.compile(r'(?!\[\d+(?:,\]|\] *\w))[\[\s]+"?([^\s,;"\[\]]*)')
_CLOSING = re.compile(r"(\s*,\s*\w+=(\([\d, ]*\)|[\w.'\"<>:]+))*\s*\)?\s*;?\s*")
_SCALAR = re.compile(
    r"\b(?:np|numpy)\.(?:float|complex|u?int)\d+\(([^()]*)\)|\bnp\.(nan|inf|True|False)_?"
)
_ROW_ARRAY = re.compile(r"(?:np\.)?array\((\[[^\[\]]*\])(?:,\s*dtype=[\w.]+)?\)")
_UNSIGNED = r"[\d.]+(?:[eE][+-]?\d+)?"
_SPACED_SUM = re.compile(rf"(?<=[\d.]) +([+-]) +(?={_UNSIGNED}[ij])")
_PADDED_SUM = re.compile(rf"(?<=[\d.]) +([+-])(?={_UNSIGNED}j)")  # NumPy's 1. +2.j.
_INNER = re.compile(r"\[([^\[\]]*)\]")
_NUMPY_WIDTH = 75  # Of the lines into which NumPy breaks a vector.


def is_in_brackets(lines: list[str], options: ReadOptions) -> bool:
    start = "\n".join(_ASIDE.sub("", line[:200]) for line in lines[options.skip_rows :][:200])
    if not (opening := _OPENING.match(start)) or not (first := _FIRST.match(start, opening.end())):
        return False
    number = may_be_number(first[1]) or first[1].startswith(("np.", "array(", "null", "None"))
    return number or first[0].count("[") > 1 or bool(opening["call"])


def read_brackets(lines: list[str], options: ReadOptions) -> NDArray[Any]:
    text = "\n" * (options.skip_rows or 0)
    text += "\n".join(_ASIDE.sub("", line) for _, line in kept_lines(lines, options))
    opening, end = _OPENING.match(text), text.rfind("]")
    if opening is None or text.count("[") != text.count("]"):
        raise BadFile("the brackets do not match, so the matrix may be cut short")
    if not _CLOSING.fullmatch(text, end + 1):
        rest = quoted(text[end + 1 :].strip())
        raise BadFile(f"{rest} follows the brackets, and nothing is evaluated: remove it")
    line = text.count("\n", 0, opening.end()) + 1
    given = _ROW_ARRAY.sub(r"\1", text[opening.end() + 1 : end])
    inside = _SPACED_SUM.sub(r"\1", _SCALAR.sub(r"\1\2", given))
    if ";" in inside:  # MATLAB continues a line with dots. The form feed keeps the count of lines.
        inside = re.sub(r"\.\.\. *\n", "\f", inside)
    else:
        inside = _PADDED_SUM.sub(r"\1", inside)
    if "..." in inside or "\u2026" in inside:
        raise BadFile(
            "the array was printed with an ellipsis in place of some entries: "
            "save it with numpy.save, or print a.tolist()"
        )

    nested = "[" in inside
    rows = list(_inner_rows(inside, line) if nested else _flat_rows(inside, line))
    if not any(row.cells for row in rows):
        raise BadFile("there are no numbers in the brackets")
    vector = not nested and ";" not in inside and _is_vector(rows, given, opening["call"])
    if vector:
        rows = [Row(row.line, [cell]) for row in rows for cell in row.cells]
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise BadFile(
                f"line {row.line}: a row has {len(row.cells)} entries, but the first has "
                f"{len(rows[0].cells)}"
            )
    if not (columns := list(range(options.skip_columns or 0, len(rows[0].cells)))):
        raise BadFile("no columns of numbers were found")
    matrix = read_cells(Layout(rows, columns), dataclasses.replace(options, decimal="."))
    return matrix[:, 0] if vector else matrix


def _inner_rows(inside: str, line: int) -> Iterator[Row]:
    """Of [[1 2] [3 4]], or of [1 2] and [3 4] on lines of their own."""
    if not inside.lstrip().startswith("["):
        inside = f"[{inside}]"
    for i, piece in enumerate(_INNER.split(inside)):
        if i % 2 and ";" not in piece:
            yield Row(line, _cells(piece, line))
        elif "[" in piece or i % 2:
            raise BadFile(f"line {line}: the brackets are nested too deeply for a matrix")
        elif stray := piece.strip(",; \t\n\f"):
            raise BadFile(f"line {line}: {quoted(stray)} stands between the rows of the matrix")
        line += piece.count("\n") + piece.count("\f")


def _flat_rows(inside: str, first: int) -> Iterator[Row]:
    """MATLAB ends a row with a semicolon or with the line."""
    for line, text in enumerate(inside.split("\n"), first):
        for piece in text.split(";"):
            if cells := _cells(piece, line):
                yield Row(line, cells)


def _is_vector(rows: list[Row], inside: str, call: str | None) -> bool:
    """Whether lines without semicolons are one list that was wrapped, and not MATLAB's rows."""
    *lines, _ = inside.rstrip().lstrip("\n").split("\n")
    if call or all(line.rstrip().endswith(",") for line in lines):
        return True
    room = _NUMPY_WIDTH - 2 - len(inside.partition("\n")[0])
    if "," in inside or not -1 <= room <= len(lines[0]) / len(rows[0].cells) + 1:
        return False
    if len(rows[-1].cells) < len(rows[0].cells):
        return True
    raise BadFile(
        f"line {rows[0].line}: this can be a vector that NumPy wrapped, or MATLAB's rows: "
        "join the lines, or end each row with a semicolon"
    )


def _cells(text: str, line: int) -> list[str]:
    if re.search(r"(^|,)\s*,", text):
        raise BadFile(f"line {line}: an entry is missing before a comma")
    cells = [cell.strip('"') for cell in text.replace(",", " ").split()]
    for cell in cells:
        if cell == "-" or not (may_be_number(cell) or is_missing(cell)):
            raise BadFile(f"line {line}: {quoted(cell)} is not a number, and nothing is evaluated")
    return [
        re.sub("[dDqQ]", "e", x) if CODE.fullmatch(x) else TRUTHS.get(x.lower(), x) for x in cells
    ]

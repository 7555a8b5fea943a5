"""Harwell-Boeing and Rutherford-Boeing files.

SciPy's reader takes only the real unsymmetric kind with a header of full width, and stops quietly
at 1.0D+05. It is therefore given the file in that form, and symmetry is restored afterwards.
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

_HEADER = re.compile(
    r"\s*\d{1,14}\s+(\d{1,14})\s+(\d{1,14})\s+(\d{1,14})(?:\s+(\d{1,14}))?\s*\n"
    r"([rcpiq][surhz][ae])\s+(\d{1,14})\s+(\d{1,14})\s+(\d{1,14})(?:\s+\d+)?\s*\n"
    r"\s*\(\d*i(\d{1,2})\)\s*\(\d*i(\d{1,2})\)",
    re.IGNORECASE | re.ASCII,
)
_TOUCHING = re.compile(r"(?<=\d)(?=[+-]\d*\.)")  # A full field leaves no space before a sign.


def is_harwell_boeing(lines: list[str]) -> bool:
    return bool(_HEADER.match("\n".join(lines[1:4])))


def read_harwell_boeing(lines: list[str], options: ReadOptions) -> NDArray[Any]:
    if not (header := _HEADER.match("\n".join(lines[1:4]))):
        raise BadFile("lines 2 to 4 are not the header of a Harwell-Boeing matrix")
    kind = header[5].upper()
    if kind[0] in "CQ" or kind[2] == "E":
        raise BadFile(f"Harwell-Boeing's type {kind} is not supported: use Matrix Market")
    m, n, count = map(int, header.group(6, 7, 8))
    options.check_size((m, n))
    if kind[1] in "SHZ" and m != n:
        raise BadFile(f"line 3: a matrix of type {kind} must be square, not {m} x {n}")

    sections, start = [], 4 + bool(int(header[4] or 0))  # Right-hand sides add a line.
    for length in map(int, header.group(1, 2, 3)):
        sections.append(lines[start : start + length])
        start += length
    starts = _integers(sections[0], int(header[9]), n + 1, count + 1, "column pointers")
    rows = _integers(sections[1], int(header[10]), count, m, "row indices")
    if starts != sorted(starts) or (starts[0], starts[-1]) != (1, count + 1):
        raise BadFile(f"the column pointers do not rise from 1 to {count + 1}")
    if count == 0:
        return np.zeros((m, n))
    values = [1.0] * count if kind[0] == "P" else _reals(sections[2], count)
    plain = [
        "".ljust(80),
        f"{3:14}{1:14}{1:14}{1:14}",
        f"{'RUA':14}{m:14}{n:14}{count:14}{0:14}",
        "(1I20) (1I20) (1E25.16)",
        *(" ".join(map(str, part)) for part in (starts, rows, values)),
    ]
    matrix = dense(from_scipy(scipy.io.hb_read, io.StringIO("\n".join(plain))), options)
    if kind[1] in "SHZ":
        if np.triu(matrix, 1).any() and np.tril(matrix, -1).any():
            raise BadFile(f"line 3 declares the type {kind}, but both triangles are stored")
        mirror = matrix.T - np.diag(matrix.diagonal())
        return np.asarray(matrix - mirror if kind[1] == "Z" else matrix + mirror)
    return matrix


def _integers(lines: list[str], width: int, count: int, largest: int, what: str) -> list[int]:
    cells = " ".join(lines).split()
    if len(cells) != count and width:  # Full fields touch.
        cells = [x.strip() for line in lines for x in re.findall(f".{{{width}}}", line.rstrip())]
    numbers = [int(x) for x in cells if re.fullmatch(r"[0-9]{1,14}", x) and 1 <= int(x) <= largest]
    if not len(cells) == len(numbers) == count:
        raise BadFile(f"the header calls for {count} {what} between 1 and {largest}")
    return numbers


def _reals(lines: list[str], count: int) -> list[float]:
    cells = _TOUCHING.sub(" ", re.sub(r"(?<=[EeDd]) (?=\d)", "+", " ".join(lines))).split()
    if len(cells) != count:
        raise BadFile(f"line 3 declares {count} entries, but {len(cells)} values follow")
    numbers = []
    for cell in cells:
        if "." not in decimal_marks(cell) or isinstance(x := value(cell, "."), complex):
            raise BadFile(f"the value {quoted(cell)} is not a number")
        numbers.append(x)
    return numbers

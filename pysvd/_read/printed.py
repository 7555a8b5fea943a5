"""Data frames as pandas and R print them, where only the alignment shows what belongs together."""

import itertools
import re

from .numerals import is_number

_CORNER = re.compile(r"\S+( \S+)*")


def printed_cells(lines: list[str]) -> list[list[str]] | None:
    """The cells of each line, with the whole index as the first, or None if this is no such frame.

    The header is blank above the index, and each of its names ends where its column does. A second
    line may hold nothing but the names of the index, and then the header may start with a name too.
    """
    if len(lines) < 2 or not (lines[0].startswith(" ") or len(lines[1].rstrip()) < len(lines[0])):
        return None
    header, *body = (line.rstrip() for line in lines)
    names = [body.pop(0)] if len(body) > 1 and len(body[0]) < len(header) else []
    if names and (corner := _CORNER.match(header)):
        header = " " * corner.end() + header[corner.end() :]
    if any(len(line) != len(header) or "\t" in line or '"' in line for line in body):
        return None

    indent = len(header) - len(header.lstrip())
    gaps = (j for j in range(indent - 1, 0, -1) if all(line[j] == " " for line in body))
    start = next(gaps, 0)
    if not start or all(line[0] == " " for line in body):
        return None
    ends = (word.end() for word in re.finditer(r"\S+", header))
    edges = [0, start, *(j for j in ends if all(_word_ends_at(line, j) for line in body))]
    if len(edges) < 3 or any(len(x) > start or any(map(is_number, x.split())) for x in names):
        return None
    rows = [
        [line[left:right].strip() for left, right in itertools.pairwise(edges)]
        for line in (header, *names, *body)
    ]
    # A title can end above the last column by chance. It must neither join columns, nor make an
    # index of all the others.
    index, *columns = zip(*rows[-len(body) :], strict=True)
    doubtful = [cell for column in columns for cell in column if " " in cell]
    if len(columns) == 1 and not names:
        doubtful += filter(None, index)
    return None if any(is_number(cell.split()[-1]) for cell in doubtful) else rows


def _word_ends_at(line: str, j: int) -> bool:
    return line[j - 1] != " " and line[j : j + 1] in ("", " ")

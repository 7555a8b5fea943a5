"""Cutting lines of text into cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .numerals import is_number
from .options import BadFile, ReadOptions

# A spreadsheet's error value, such as #N/A, starts no comment.
_COMMENT = re.compile(r"\s*(%|//|#(?!(N/A|[A-Z/0]+[!?]|#{2,})[,;\t ]+\S*\d))")
_DECLARATION = re.compile(r'"?sep=(.)"?', re.IGNORECASE)  # Excel's.
_SPACED_CELL = re.compile(r'"([^"]*)"|((?:\d\xa0(?=\d{3}(?!\d))|\S)+)')
_SEPARATORS = re.compile(r"[\s,;|]+")
_SAMPLE = 40  # Lines from each end that decide the delimiter.
_SAMPLE_CELLS = 50


class Row(NamedTuple):
    line: int
    cells: list[str]


def split_rows(lines: list[str], options: ReadOptions) -> list[Row]:
    """The rows that are neither empty nor comments."""
    delimiter, first = options.delimiter, options.skip_rows or 0
    if declared := _DECLARATION.fullmatch(lines[0]):
        delimiter, first = delimiter or declared[1], max(first, 1)
    while lines and not lines[-1].strip():
        lines.pop()
    last = max(0, len(lines) - (options.skip_footer or 0))
    numbered = list(enumerate(lines[:last], 1))[first:]
    if comments := [number for number, line in numbered if _COMMENT.match(line)]:
        options.note(f"skipped {name_lines(comments)}: comment")
        numbered = [pair for pair in numbered if not _COMMENT.match(pair[1])]

    detected = delimiter is None
    delimiter = delimiter or _detect_delimiter([line for _, line in numbered if line.strip()])
    rows = list(_split(numbered, delimiter))
    filled = [row for row in rows if any(row.cells)]
    if empty := [row.line for row in rows if not any(row.cells)]:
        options.note(f"skipped {name_lines(empty)}: empty")
    if detected and delimiter == "," and options.decimal != ".":
        return _settle_lone_commas(filled, numbered, options)
    return filled


def name_lines(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 5} more" if len(numbers) > 5 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{more}"


def _split(numbered: list[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in numbered:
            plain = line.isascii() and '"' not in line
            cells = (
                line.split() if plain else [a.strip() + b for a, b in _SPACED_CELL.findall(line)]
            )
            yield Row(number, cells)
        return
    lines = (line + "\n" for _, line in numbered)
    reader, start = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for cells in reader:
            if reader.line_num == len(numbered) > start + 1 and cells[-1].endswith("\n"):
                raise csv.Error("a quotation mark is never closed")
            yield Row(numbered[start][0], [cell.strip() for cell in cells])
            start = reader.line_num
    except csv.Error as error:
        raise BadFile(f"line {numbered[start][0]}: {error}") from None


def _detect_delimiter(lines: list[str]) -> str:
    """The one that cuts the most lines into numbers. Spaces also pad, so they come last."""
    sample = lines if len(lines) <= 2 * _SAMPLE else lines[:_SAMPLE] + lines[-_SAMPLE:]
    verdicts = {mark: [_verdict(line, mark) for line in sample] for mark in "\t;|, "}
    if -1 in verdicts["\t"] and -1 not in verdicts[" "]:
        del verdicts["\t"]  # Tabs and spaces are mixed.
    by_spaces = verdicts.pop(" ").count(1)
    best = max(verdicts, key=lambda mark: verdicts[mark].count(1))
    return best if 2 * verdicts[best].count(1) >= max(by_spaces, 1) else " "


def _verdict(line: str, delimiter: str) -> int:
    """1 if the delimiter cuts out a number, -1 if it leaves numbers joined, and otherwise 0."""
    cells = [cell for row in _split([(0, line[:2000])], delimiter) for cell in row.cells if cell]
    if len(cells) < 2 and delimiter != " ":
        return 0
    verdict = 0
    for cell in cells[:_SAMPLE_CELLS]:
        if is_number(cell) and not (" " in cell and delimiter == "," and '"' not in line):
            verdict = 1
        elif len(pieces := _SEPARATORS.split(cell)) > 1 and all(map(is_number, pieces)):
            return -1
    return verdict


def _settle_lone_commas(
    rows: list[Row], numbered: list[tuple[int, str]], options: ReadOptions
) -> list[Row]:
    """Lines such as 1,5 are two columns, unless they look like one number each."""
    text = dict(numbered)
    body = [text[row.line].strip() for row in rows if is_number(row.cells[0])]
    if not body or not all(map(is_number, body)):
        return rows
    if options.decimal == ",":
        return [Row(row.line, [text[row.line].strip()]) for row in rows]
    has_two_names = len(rows) > len(body) and len(rows[-len(body) - 1].cells) > 1
    suspects = [line for line in body if re.search(r",0\d", line)]
    if all(re.fullmatch(r"[+-]?\d{1,3},\d{3}", line) for line in body):
        suspects = body
    if suspects and not has_two_names:
        line = next(number for number, content in numbered if content.strip() == suspects[0])
        raise BadFile(
            f"line {line}: {suspects[0]!r} can be one number or two: pass --delimiter , for two, "
            "--decimal , for a decimal comma, or --delimiter space --decimal . for thousands"
        )
    return rows

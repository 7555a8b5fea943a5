"""Cutting lines of text into cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .numerals import UNNAMED, is_missing, is_number, may_be_number
from .options import BadFile, ReadOptions
from .printed import printed_cells

# A spreadsheet's error value, such as #N/A, starts no comment.
_COMMENT = re.compile(r"\s*(%|//|#(?!(N/A|[A-Z/0]+[!?]|#{2,})[,;\t ]+\S*\d))")
_DECLARATION = re.compile(r'"?sep=(.)"?', re.IGNORECASE)  # Excel's.
_SPACED_CELL = re.compile(r'"([^"]*)"|((?:\d\xa0(?=\d{3}(?!\d))|\S)+)')
_QUOTATION = re.compile(r'"([^"]*)"')
_SEPARATORS = re.compile(r"[\s,;|]+")
_SAMPLE = 40  # Lines from each end that decide the delimiter.
_SAMPLE_CELLS = 50


class Quoted(str):
    """A cell that stood in quotation marks, which R puts around all but numbers."""


class Stored(str):
    """A number that the file stores as one, so that no decimal mark is in doubt."""


class Row(NamedTuple):
    line: int
    cells: list[str]


def kept_lines(lines: list[str], options: ReadOptions) -> list[tuple[int, str]]:
    """The lines that the flags do not drop, with their numbers."""
    last = max(0, len(lines) - (options.skip_footer or 0))
    return list(enumerate(lines[:last], 1))[options.skip_rows :]


def split_rows(lines: list[str], options: ReadOptions) -> list[Row]:
    """The rows that are neither empty nor comments."""
    delimiter, numbered = options.delimiter, kept_lines(lines, options)
    if lines and (declared := _DECLARATION.fullmatch(lines[0])):
        delimiter, numbered = delimiter or declared[1], [x for x in numbered if x[0] > 1]
    marked = {number: line for number, line in numbered if _COMMENT.match(line)}
    others = [pair for pair in numbered if pair[0] not in marked and pair[1].strip()]

    detected = delimiter is None
    if delimiter is None:
        telling = [line for _, line in others]
        words = _SEPARATORS.split(UNNAMED.sub("", telling[0]).replace('"', "")) if telling else []
        if len(telling) < 2 and not any(map(may_be_number, words)):
            telling += marked.values()  # Under a header, every label may start like a comment.
        delimiter = _detect_delimiter(telling)
    if delimiter == " " and (frame := _printed_frame(numbered, options)):
        return frame
    if comments := _comments(marked, others, delimiter, options):
        options.note(f"skipped {name_lines(sorted(comments))}: comment")
        numbered = [pair for pair in numbered if pair[0] not in comments]
    rows = without_empty_rows(list(_split(numbered, delimiter)), options)
    if detected and delimiter == "," and options.decimal != ".":
        return _settle_lone_commas(rows, numbered, options)
    return rows


def without_empty_rows(rows: list[Row], options: ReadOptions) -> list[Row]:
    if empty := [row.line for row in rows if not any(row.cells)]:
        options.note(f"skipped {name_lines(empty)}: empty")
    return [row for row in rows if any(row.cells)]


def _printed_frame(numbered: list[tuple[int, str]], options: ReadOptions) -> list[Row]:
    """Its rows as a delimited file would have them, or none if the lines are no such frame."""
    filled = {number: line for number, line in numbered if line.strip()}
    if not (cells := printed_cells(list(filled.values()))):
        return []
    rows = list(map(Row, filled, cells))
    if not any(cells[1][1:]):  # What stands above the names of the index is surely a header.
        options.note(f"skipped line {rows.pop(1).line}: the name of the index")
        cells[0][:] = map(Quoted, cells[0])
    return rows


def _comments(
    marked: dict[int, str], others: list[tuple[int, str]], delimiter: str, options: ReadOptions
) -> set[int]:
    """The lines that start like comments, less those that are rows with such labels as #7."""

    def cells_of(line: str) -> list[str]:
        return next(_split([(0, line)], delimiter)).cells

    def pattern(line: str) -> list[bool]:
        """Which cells are for numbers, if the first is a label and some other is a number."""
        label, *cells = cells_of(line)
        bare = delimiter == " " and not label.strip("#%/")
        if bare or is_number(label) or not any(map(may_be_number, cells)):
            return []
        return [may_be_number(cell) or is_missing(cell) for cell in cells]

    if not marked:
        return set()
    header, models = 0, []
    for number, line in others[:_SAMPLE]:
        cells = cells_of(line)
        if not UNNAMED.fullmatch(cells[0]) and any(map(may_be_number, cells)):
            models.append(pattern(line))
        elif not models and len(cells) > 1:
            header = number
    # A remark at the very top can have the pattern of a row by chance.
    top = others[0][0] if others else 0
    rows = {
        n: pattern(line)
        for n, line in marked.items()
        if n > header and (n > top or not _is_prose(line, delimiter))
    }
    if not models and len(others) < _SAMPLE:  # Every label starts so.
        models = list(rows.values())[-1:]
    if labelled := [n for n, shape in rows.items() if shape and shape in models]:
        options.note(f"read {name_lines(labelled)} as data with a label, and not as a comment")
    return marked.keys() - labelled


def _is_prose(line: str, delimiter: str) -> bool:
    tight = delimiter != " " and line.count(delimiter) > 1 and delimiter + " " not in line
    return bool(re.match(r"\s*[#%/]+\s", line)) and not tight


def name_lines(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 5} more" if len(numbers) > 5 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{more}"


def _split(numbered: list[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in numbered:
            if line.isascii() and '"' not in line:
                yield Row(number, line.split())
            else:
                yield Row(number, [b or Quoted(a.strip()) for a, b in _SPACED_CELL.findall(line)])
        return
    # The csv module does not say which cells were quoted, so they get a mark that no text has.
    alike = all(x.count('"') == 2 * x.count(delimiter) + 2 for _, x in numbered)
    lines = ((x if alike else _QUOTATION.sub('"\1\\1"', x)) + "\n" for _, x in numbered)
    reader, start = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for cells in reader:
            if reader.line_num == len(numbered) > start + 1 and cells[-1].endswith("\n"):
                raise csv.Error("a quotation mark is never closed")
            yield Row(numbered[start][0], [_unmarked(x) if "\1" in x else x.strip() for x in cells])
            start = reader.line_num
    except csv.Error as error:
        raise BadFile(f"line {numbered[start][0]}: {error}") from None


def _unmarked(cell: str) -> str:
    return Quoted(cell.replace("\1", "").strip())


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
        if may_be_number(cell) and not (" " in cell and delimiter == "," and '"' not in line):
            verdict = 1
        elif len(pieces := _SEPARATORS.split(cell)) > 1 and all(map(may_be_number, pieces)):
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

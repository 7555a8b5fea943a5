"""From bytes to lines, whatever the encoding and the line ends."""

import codecs
import re
from typing import IO

from .options import BadFile, ReadOptions

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark starts this one.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029\f]")
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
# Look-alikes of ASCII become ASCII, all fixed spaces one kind, and invisible marks nothing.
_PLAIN = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013"), ord("-"))
    | dict.fromkeys(map(ord, "\u2007\u2009\u202f\u3000"), 0xA0)
    | dict.fromkeys(map(ord, "\u201c\u201d\u201e"), ord('"'))
    | dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
)
_GAPS = bytes(ord(" " if byte in b" \t\r\n,;|" else "x") for byte in range(256))
_LABELS_PER_LINE = 3
_SPARE_CELLS = 2**17  # For titles, headers and comments.


def read_lines(file: IO[bytes], options: ReadOptions) -> list[str]:
    _check_length(file, options)
    data = file.read()
    encoding = options.encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise BadFile(
                f"byte {error.start + 1} is not valid {encoding}: name the encoding with --encoding"
            ) from None
        # Digits and separators are the same in all the usual code pages.
        text = data.decode("cp1252", errors="replace")
        options.note("not UTF-8, so read as Windows-1252; --encoding names another")
    if control := _CONTROL.search(text := text.rstrip("\0")):
        line = len(_LINE_END.findall(text, 0, control.start())) + 1
        raise BadFile(
            f"line {line} holds the control character {control[0]!r}, so this is neither text nor "
            "a known format: see --encoding and --format"
        )
    lines = _LINE_END.split(plain_text(text))
    while lines and not lines[-1].strip():
        lines.pop()
    return lines


def plain_text(text: str) -> str:
    return text.translate(_PLAIN)


def _check_length(file: IO[bytes], options: ReadOptions) -> None:
    """Count the cells roughly, in constant memory, since compressed text can be of any length."""
    size = cells = lines = filled = 0
    while piece := file.read(2**20):
        size += len(piece)
        # Beside semicolons and tabs, a comma is part of a number.
        delimiter = next((mark for mark in (b";", b"\t") if mark in piece), b",")
        words = piece.translate(_GAPS, b"\0" if delimiter == b"," else b"\0,").count(b" x")
        cells += max(words, piece.count(delimiter))
        lines += (ends := piece.count(b"\n") or piece.count(b"\r"))
        filled += min(words, ends)
        if max(cells - _LABELS_PER_LINE * lines, filled) > options.max_entries + _SPARE_CELLS:
            raise BadFile(
                f"there are more cells than the limit of {options.max_entries}: "
                "raise it with --max-entries"
            )
        if size > 2**22 + 1024 * cells:
            raise BadFile(
                f"the first {size} bytes hold next to no cells, so this is neither a table nor a "
                "known format, whatever --max-entries allows"
            )
    file.seek(0)


def _marked_encoding(data: bytes) -> str | None:
    """By the byte-order mark, or by the zero bytes that wide encodings put beside ASCII."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    mostly_zero = tuple(2 * start[i::4].count(0) > len(start[i::4]) for i in range(4))
    wide: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return wide.get(mostly_zero)

"""Numbers as people and programs write them, with a decimal point or a decimal comma."""

import re

_SPACERS = " \xa0'\u2019"  # Between thousands.


def _unsigned(decimal: str, thousands: str) -> str:
    mark = re.escape(decimal)
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_SPACERS}]\d{{3}})+)"
    return rf"(?:(?:{whole}(?:{mark}\d*)?|{mark}\d+)(?:[edq][+-]?\d+)?|infinity|inf|nan)"


def _number(decimal: str, thousands: str) -> re.Pattern[str]:
    x = _unsigned(decimal, thousands)
    real = rf"[+-]?(?:{x}|\d?{re.escape(decimal)}\d+[+-]\d{{3}})"  # Fortran drops the E of E-100.
    complex_ = rf"(?:[+-]?{x} ?[+-] ?|[+-]?){x}[ij]"
    return re.compile(rf"{real}|{complex_}|\({complex_}\)", re.IGNORECASE | re.ASCII)


_NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
_TO_PYTHON = {
    decimal: str.maketrans(f"{decimal}dq", ".ee", f"{thousands}{_SPACERS}()")
    for decimal, thousands in (".,", ",.")
}
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3}$)")
_MISSING = re.compile(
    r"|[-?.]|n/?a|<na>|null|none|missing|#n/?[a-z]|#[a-z/0]+[!?]|#{3,}", re.IGNORECASE
)
# A word, a code such as 2020M01, one of R's [1,], or an interval.
_WORD = re.compile(
    r"^[^\W\d]|[^\W\d]{2}|[^\0-\x7f]{2}|^[#%]|^\d+[-:/ ]?[A-Za-z]\d+$|^[\[(][-\d.]*,.*[\])]$"
)
_DATE_OR_TIME = re.compile(r"\d+([-/])\d+\1\d+|\d\d?\.\d\d?\.\d{4}|\d{4}-\d\d$|\d+:\d\d")

CODE = re.compile(r"\d+[dq]\d+", re.IGNORECASE | re.ASCII)
"""Such as 2020Q1, which is a label unless its column shows it to be Fortran's 2020e1."""
UNNAMED = re.compile(r"|Unnamed: \d+(\.\d+|_level_\d+)?|\.\.\.\d+|__index_level_\d+__")
"""What pandas and R's readr call a column that had no name."""
TRUTHS = {"true": "1", "false": "0"}


def decimal_marks(cell: str) -> str:
    """Those of "." and "," under which the cell is a number."""
    return "".join(mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell))


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _NUMBER.values()) and not CODE.fullmatch(cell)


def may_be_number(cell: str) -> bool:
    """Whether the cell is a number, or would be one in the right column."""
    return bool(decimal_marks(cell)) or cell.lower() in TRUTHS


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_label(cell: str) -> bool:
    """Whether the cell is a name or a date, and so no attempt at a number."""
    looks_so = _WORD.search(cell) or _DATE_OR_TIME.match(cell)
    return bool(looks_so) and not is_number(cell) and not is_missing(cell)


def value(cell: str, decimal: str) -> float | complex:
    """Of a cell that is a number under this decimal mark."""
    text = cell.lower().translate(_TO_PYTHON[decimal])
    if text.endswith(("i", "j")):
        return complex(text[:-1] + "j")
    return float(_BARE_EXPONENT.sub("e", text))

"""JSON with objects in it, as pandas and R write a table: records, columns, or a named matrix."""

import json
import re
from typing import Any

from numpy.typing import NDArray

from .cells import Row, Stored
from .layout import Layout
from .numerals import is_missing, is_number
from .options import BadFile, ReadOptions, quoted
from .table import read_cells
from .variables import choose

_START = re.compile(r'\s*(\[\s*)?\{\s*"')


def is_json_object(lines: list[str]) -> bool:
    """A table may also start with a line of JSON, as its title."""
    return bool(_START.match("".join(lines[:5]))) and lines[-1].rstrip().endswith(("}", "]"))


def read_records(lines: list[str], options: ReadOptions) -> NDArray[Any]:
    data = _parsed(lines)
    if isinstance(data, dict):
        data = _rows_of_object(data, options)
    if data and all(isinstance(row, dict) for row in data):
        names = list({name: None for row in data for name in row})
        options.check_bytes(8 * len(data) * len(names))
        data = [[row.get(name) for name in names] for row in data]
    elif data and all(isinstance(row, list) and len(row) == len(data[0]) for row in data):
        names = [str(j + 1) for j in range(len(data[0]))]
    else:
        raise BadFile("the JSON holds no rows of one length")

    rows = [Row(i, list(map(_text, row))) for i, row in enumerate(data, 1)]
    columns = []
    for j, name in list(enumerate(names))[options.skip_columns :]:
        cells = [row.cells[j] for row in rows]
        if any(map(is_number, cells)) or all(map(is_missing, cells)):
            columns.append(j)
        else:
            options.note(f"skipped column {quoted(name)}: labels, {quoted(cells[0])}")
    if not columns:
        raise BadFile("no columns of numbers were found")
    try:
        return read_cells(Layout(rows, columns), options)
    except BadFile as error:
        raise BadFile(re.sub("^line ", "row ", str(error))) from None


def _parsed(lines: list[str]) -> Any:
    try:
        if len(lines) > 1 and all(x[:1] + x.rstrip()[-1:] == "{}" for x in lines):
            return json.loads("[" + ",\n".join(lines) + "]", parse_int=float)
        return json.loads("\n".join(lines), parse_int=float)
    except json.JSONDecodeError as error:
        raise BadFile(f"line {error.lineno} is not valid JSON: {error.msg}") from None
    except RecursionError:
        raise BadFile("the JSON is nested too deeply for a matrix") from None


def _rows_of_object(data: dict[str, Any], options: ReadOptions) -> list[Any]:
    """The member that is a list of rows, or else all members, as columns."""
    tables = {
        name: (len(x), len(x[0]))
        for name, x in data.items()
        if x and isinstance(x, list) and isinstance(x[0], list | dict)
    }
    if tables:
        rows: list[Any] = data[choose(tables, options)]
        index = data["schema"].get("primaryKey", []) if isinstance(data.get("schema"), dict) else []
        if isinstance(index, list) and index and all(isinstance(row, dict) for row in rows):
            options.note("skipped the index that the schema names")
            return [{k: v for k, v in row.items() if k not in index} for row in rows]
        return rows
    columns = {k: dict(enumerate(x)) if isinstance(x, list) else x for k, x in data.items()}
    if not all(isinstance(column, dict) for column in columns.values()):
        raise BadFile("the JSON object holds neither a list of rows nor only columns")
    options.note("each member of the JSON object is read as a column")
    keys = {key: None for column in columns.values() for key in column}
    options.check_bytes(8 * len(keys) * len(columns))
    return [{name: column.get(key) for name, column in columns.items()} for key in keys]


def _text(value: object) -> str:
    if isinstance(value, bool | float):
        return Stored(float(value))
    return "null" if value is None else str(value)

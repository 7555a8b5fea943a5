"""The command from start to end: read, act, write, and turn each failure into one line."""

import contextlib
import dataclasses
import os
import sys
import warnings
from argparse import Namespace
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._read.files import read_matrix
from .._read.options import BadFile, ReadOptions
from ..plot._figures import new_figure
from .actions import run_compare, run_svd
from .arguments import parse
from .output import whole_file
from .program import CannotOpen, run_program

_BAD_INPUT, _BAD_USAGE, _NOT_COMPUTED, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 3, 130, 141


class _UsageError(Exception):
    pass


def main(argv: list[str] | None = None) -> int:
    flags = parse(argv)
    if flags.command == "run":
        try:
            run_program(flags.program, flags.is_module, flags.arguments, flags.driver)
        except CannotOpen as error:
            return _fail(str(error), _BAD_USAGE)
        return 0
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(str(message))
            text = _run(flags)
        print(text, end="\n" if text else "", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes it at exit.
        return _PIPE_CLOSED
    except KeyboardInterrupt:
        return _INTERRUPTED
    except _UsageError as error:
        return _fail(str(error), _BAD_USAGE)
    except (np.linalg.LinAlgError, MemoryError) as error:
        return _fail(str(error) or "not enough memory", _NOT_COMPUTED)
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return _fail(cause, _BAD_INPUT)
    except (ValueError, ImportError) as error:
        return _fail(str(error), _BAD_INPUT)
    return 0


def _run(flags: Namespace) -> str:
    archive_name = getattr(flags, "output", None)
    _refuse_clashes(flags.file, archive_name, flags.plot)
    picture_format = flags.plot and _picture_format(flags.plot)
    a = _read(flags)
    # The files are opened before the work, so that a bad path wastes none of it.
    with contextlib.ExitStack() as files:
        picture = files.enter_context(whole_file(flags.plot)) if flags.plot else None
        archive = files.enter_context(whole_file(archive_name)) if archive_name else None
        text, figure = (
            run_svd(a, flags, archive) if flags.command == "svd" else run_compare(a, flags)
        )
        if picture is not None:
            figure.savefig(picture, format=picture_format)
    if archive_name and not archive_name.lower().endswith((".npz", ".mat")):
        _say(f"{archive_name}: written in NumPy's .npz format; a name in .mat gets MATLAB's")
    return text


def _refuse_clashes(*names: str | None) -> None:
    if "-" in names[1:]:
        raise _UsageError("standard output is for the values: name a file")
    paths = [os.path.realpath(name) for name in names if name]
    if len(set(paths)) < len(paths):
        raise _UsageError("the input, --output and --plot must be different files")


def _picture_format(name: str) -> str:
    extension = PurePath(name).suffix[1:].lower()
    if extension not in new_figure().canvas.get_supported_filetypes().keys() - {"pgf"}:
        raise _UsageError(f"--plot {name}: the name must end in .png, .svg, .pdf or the like")
    return extension


def _read(flags: Namespace) -> NDArray[Any]:
    """The matrix. Notes are held back until it is read, so that a refusal is a single line."""
    notes: list[str] = []
    given = {
        field.name: getattr(flags, field.name) for field in dataclasses.fields(ReadOptions)[1:]
    }
    options = ReadOptions(notes.append, **given)
    name = "standard input" if flags.file == "-" else flags.file
    if flags.file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise _UsageError("name a file, or pipe a matrix to standard input")
    try:
        if flags.file == "-":
            a = read_matrix(sys.stdin.buffer, "", options)
        else:
            with open(flags.file, "rb") as file:
                a = read_matrix(file, name, options)
    except BadFile as error:
        raise BadFile(f"{name}: {error}") from None
    for note in notes:
        _say(f"{name}: {note}")
    return a


def _say(message: str) -> None:
    print(f"pysvd: {message}", file=sys.stderr)


def _fail(message: str, code: int) -> int:
    _say(f"error: {message}")
    return code

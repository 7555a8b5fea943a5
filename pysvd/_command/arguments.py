"""The command's flags."""

import argparse
import math
import re
import sys

from .._bridge.config import __version__
from .._compare.comparison import ALL_DRIVERS, TIMEOUT, TRUTH_LIMIT
from .._read.files import FORMATS
from .._read.options import MAX_ENTRIES
from .._tables.methods import DRIVERS

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
_EXIT_CODES = (
    "exit codes: 0 success, 1 a file or its matrix is unusable, 2 wrong usage, "
    "3 no convergence or not enough memory"
)


def parse(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "pysvd", description="Singular values of a matrix in a file.", epilog=_EXIT_CODES
    )
    parser.add_argument("--version", action="version", version=f"pysvd {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    svd = _command(commands, "svd", "print the singular values, one a line", "the spectrum")
    _add_svd_flags(svd)
    compare = _command(
        commands, "compare", "set pysvd beside LAPACK", "each value's correct digits"
    )
    _add_compare_flags(compare)
    for command in (svd, compare):
        _add_reading_flags(command)
    run = _run_command(commands)

    words = sys.argv[1:] if argv is None else argv
    if words[:1] == ["run"]:
        return _parse_run(run, words[1:])
    flags = parser.parse_args(words)
    if flags.delimiter == flags.decimal == ".":
        parser.error("a point cannot be both the delimiter and the decimal mark")
    if flags.command == "svd" and flags.full_matrices and not flags.output:
        svd.error("--full-matrices needs --output")
    if flags.command == "svd":
        _check_truncation(svd, flags)
    return flags


def _check_truncation(parser: argparse.ArgumentParser, flags: argparse.Namespace) -> None:
    flags.truncated = any(x is not None for x in (flags.rank, flags.rtol, flags.max_error))
    others = {
        "--driver": flags.driver != "auto",
        "--refine": flags.refine,
        "--full-matrices": flags.full_matrices,
        "--subset-by-index": flags.subset_by_index,
        "--subset-by-value": flags.subset_by_value,
    }
    for name, given in others.items():
        if flags.truncated and given:
            parser.error(f"{name} does not go with --rank, --rtol or --max-error")


def _command(
    commands: "argparse._SubParsersAction[argparse.ArgumentParser]",
    name: str,
    purpose: str,
    picture: str,
) -> argparse.ArgumentParser:
    description = f"{purpose[0].upper()}{purpose[1:]}. Notes go to standard error."
    parser = commands.add_parser(
        name, help=purpose, description=description, epilog=_EXIT_CODES, allow_abbrev=False
    )
    parser.add_argument(
        "file",
        nargs="?",
        default="-",
        metavar="FILE",
        help="a table or matrix in any usual format; standard input if - or left out",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--plot", metavar="FILE", help=f"draw {picture}: .png, .svg or .pdf")
    return parser


def _run_command(
    commands: "argparse._SubParsersAction[argparse.ArgumentParser]",
) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "run",
        help="run a Python program with pysvd as NumPy's and SciPy's SVD",
        usage="%(prog)s [-h] [--driver NAME] (SCRIPT | -m MODULE) [ARG ...]",
        description="Run an unchanged Python program under pysvd.patch().",
        epilog="All that follows SCRIPT or MODULE belongs to the program, as does the exit code.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    _add_driver_flag(parser)
    add("script", nargs="?", metavar="SCRIPT", help="a file, or a folder or zip with __main__.py")
    add("-m", dest="module", metavar="MODULE", help="a module, as for python -m")
    return parser


def _parse_run(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """The parser sees no more than the program's name, since it would drop a later ``--``."""
    ours = 0
    while ours < len(words) and words[ours].partition("=")[0] == "--driver":
        ours += 1 if "=" in words[ours] else 2
    ours += 2 if words[ours : ours + 1] in (["-m"], ["--"]) else 1
    flags = parser.parse_args(words[:ours])
    if not (name := flags.module or flags.script):
        parser.error("name a script, or a module with -m")
    return argparse.Namespace(
        command="run",
        program=name,
        is_module=bool(flags.module),
        arguments=words[ours:],
        driver=flags.driver,
    )


def _add_driver_flag(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--driver", choices=DRIVERS, default="auto", metavar="NAME", help=", ".join(DRIVERS))


def _add_svd_flags(parser: argparse.ArgumentParser) -> None:
    _add_driver_flag(parser)
    add = parser.add_argument
    add("--refine", action="store_true", help="find every digit of every value")
    add("--bounds", action="store_true", help="print a proved bound on the error beside each value")
    add("-o", "--output", metavar="FILE", help="save U, S and Vh as .npz, or as .mat if so named")
    add("--full-matrices", action="store_true", help="save square U and Vh, not thin ones")
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--subset-by-index",
        nargs=2,
        type=int,
        metavar=("LO", "HI"),
        help="only these values, inclusive; 0 is the largest and -1 the smallest",
    )
    add(
        "--subset-by-value",
        nargs=2,
        type=float,
        metavar=("LO", "HI"),
        help="only the values above LO and up to HI",
    )
    add = parser.add_argument_group("truncation", "The rule that keeps fewest wins.").add_argument
    add("--rank", type=_count, metavar="K", help="at most the K largest values")
    add("--rtol", type=_share, metavar="X", help="only the values above X times the largest")
    add(
        "--max-error",
        type=_share,
        metavar="X",
        help="the fewest values that leave at most the share X of the Frobenius norm",
    )


def _add_compare_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--lapack", metavar="LIBRARY", help="a shared library to use in place of SciPy's")
    add("--drivers", type=_drivers, metavar="A,B", help=f"only some of {', '.join(ALL_DRIVERS)}")
    add("--digits", action="store_true", help="also list the correct digits of every value")
    add(
        "--truth-limit",
        type=_count,
        default=TRUTH_LIMIT,
        metavar="N",
        help="the largest order that is judged in quadruple precision (default: %(default)s)",
    )
    add(
        "--timeout",
        type=_finite,
        default=TIMEOUT,
        metavar="SECONDS",
        help="for each of LAPACK's drivers (default: %(default)g)",
    )


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading", "What is not given is detected.").add_argument
    add("--format", choices=FORMATS)
    add("--variable", metavar="NAME", help="the array, dataset, sheet or archived file to take")
    add("--encoding", type=_encoding, metavar="NAME", help="such as utf-16 or cp1251")
    add("--delimiter", type=_delimiter, metavar="CHAR", help="a character, or tab or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--skip-rows", type=_count, metavar="N", help="drop the first N lines")
    add("--skip-footer", type=_count, metavar="N", help="drop the last N lines")
    add("--skip-columns", type=_count, metavar="N", help="drop the first N columns")
    add("--fill", type=_finite, metavar="X", help="for empty or missing cells, and short rows")
    add(
        "--max-entries",
        type=_count,
        default=MAX_ENTRIES,
        metavar="N",
        help="refuse a larger matrix (default: %(default)s)",
    )


def _count(text: str) -> int:
    if not re.fullmatch(r"\d+(e\d\d?)?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 0 or more")
    digits, _, exponent = text.partition("e")
    return int(digits + "0" * int(exponent or 0))


def _finite(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a finite number")


def _share(text: str) -> float:
    if (number := _finite(text)) < 0:
        raise argparse.ArgumentTypeError(f"{text!r} is negative")
    return number


def _delimiter(text: str) -> str:
    if len(delimiter := _DELIMITERS.get(text, text)) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError(f"{text!r} is not a character, tab or space")
    return delimiter


def _encoding(name: str) -> str:
    try:
        "1".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"{name!r} is not a known encoding") from None
    return name


def _drivers(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if unknown := [name for name in names if name not in ALL_DRIVERS]:
        raise argparse.ArgumentTypeError(f"{unknown[0]!r} is not one of {', '.join(ALL_DRIVERS)}")
    return names

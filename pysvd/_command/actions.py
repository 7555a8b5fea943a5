"""What `pysvd svd` and `pysvd compare` do with a matrix. Each returns the text to print."""

import json
import math
import sys
from argparse import Namespace
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from .. import plot
from .._bridge.dense import decompose
from .._bridge.progress import watching
from .._bridge.request import with_subset
from .._bridge.truncated import truncate
from .._compare.comparison import compare
from .._compare.report import Comparison
from .._svd.bounds import refined_svd, svdvals_with_bounds
from .._svd.truncated import checked_rule
from .._tables.methods import DRIVERS
from .._tables.records import Request
from .output import save_arrays

Array = NDArray[Any]
_BAR_FROM = 10**7  # Multiply-adds below which a progress bar would only flicker.


def run_svd(a: Array, flags: Namespace, archive: IO[bytes] | None) -> tuple[str, Any]:
    """The text, and the figure if one was asked for."""
    subset = (flags.subset_by_index, flags.subset_by_value)
    request = with_subset(Request(DRIVERS[flags.driver]), *subset, min(a.shape))
    vectors = archive is not None
    with watching(sys.stderr.isatty() and a.size * min(a.shape) >= _BAR_FROM) as callback:
        watched = request._replace(callback=callback)
        if flags.truncated:
            rule = checked_rule(flags.rank, None, flags.rtol, flags.max_error)
            result = truncate(a, rule, vectors, vectors, watched)
        else:
            solve = refined_svd if flags.refine else decompose
            result = solve(a, watched, vectors, vectors, flags.full_matrices)
    u, s, vh = result
    if np.isinf(s).any():
        raise ValueError(f"the largest singular value is too large for {s.dtype}")
    first, error = 0, None
    if flags.bounds or flags.plot:
        first, error = _bounds(a, s, request, proved=flags.bounds or flags.refine)
    columns: dict[str, Any] = {"S": s} | ({"error": error} if flags.bounds else {})

    if archive is not None:
        save_arrays(archive, flags.output, {"U": u, "Vh": vh} | columns)
    figure = plot.spectrum(s, error, first=first) if flags.plot else None
    if flags.json:
        facts: dict[str, Any] = {
            "shape": a.shape,
            "dtype": s.dtype.name,
            "driver": result.info.driver,
        }
        if flags.truncated:
            facts["discarded"] = result.info.error if math.isfinite(result.info.error) else None
        return json.dumps(facts | {name: x.tolist() for name, x in columns.items()}), figure
    rows = zip(*(x.tolist() for x in columns.values()), strict=True)
    return "\n".join(" ".join(map(repr, row)) for row in rows), figure


def _bounds(a: Array, s: Array, request: Request, proved: bool) -> tuple[int, Array]:
    """Where `s` starts among all values, and bounds that hold for it whichever driver gave it."""
    centres, radii = svdvals_with_bounds(a, refine=proved)
    first = request.first - 1
    if request.upper > request.lower:
        first = min(int((centres > request.upper).sum()), len(centres) - len(s))
    part = slice(first, first + len(s))
    distance = abs(s - centres[part])
    return first, np.where(distance > 0, np.nextafter(radii[part] + distance, np.inf), radii[part])


def run_compare(a: Array, flags: Namespace) -> tuple[str, Any]:
    """The text, and the figure if one was asked for."""
    report = compare(
        a,
        lapack=flags.lapack,
        drivers=flags.drivers,
        truth_limit=flags.truth_limit,
        timeout=flags.timeout,
    )
    figure = plot.digits(report) if flags.plot else None
    if flags.json:
        return report.to_json(), figure
    return str(report) + ("\n\n" + _digits_table(report) if flags.digits else ""), figure


def _digits_table(report: Comparison) -> str:
    rows = report._headline_rows()
    lines = [
        f"{'Correct digits of':24}" + "".join(f"{row.library:>9}" for row in rows),
        f"{'the singular value':24}" + "".join(f"{row.driver:>9}" for row in rows),
    ]
    for i, value in enumerate(report.truth):
        if value is not None:
            lines.append(f"{value:<24.16e}" + "".join(f"{row.digits[i]:9.1f}" for row in rows))
    return "\n".join(lines)

"""The result of `compare`, as data, as a table and as JSON."""

import dataclasses
import json
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ComparisonRow:
    """What one driver made of the matrix. After a failure, all figures are ``None``.

    Attributes
    ----------
    library : str
        ``"pysvd"`` or ``"LAPACK"``.
    driver : str
    method : str or None
        For pysvd, the method that ran.
    values : tuple of float
        The singular values.
    digits : tuple of float or None
        The correct digits of each, ``-log10`` of its relative error, from 0 to all that the
        precision has. ``None`` where there is no truth.
    fewest_digits : float or None
    residual : float or None
        The Frobenius norm of ``a - U @ diag(S) @ Vh``, over that of `a`.
    orthogonality : float or None
        The largest entry of ``U^H U - I`` and ``Vh Vh^H - I``.
    seconds : float or None
        The best time for the thin SVD with vectors.
    failure : str or None
    """

    library: str
    driver: str
    method: str | None = None
    values: tuple[float, ...] = field(default=(), repr=False)
    digits: tuple[float | None, ...] = field(default=(), repr=False)
    fewest_digits: float | None = None
    residual: float | None = None
    orthogonality: float | None = None
    seconds: float | None = None
    failure: str | None = None


@dataclass(frozen=True, repr=False)
class Comparison:
    """The report of `compare`. It prints as a table.

    Attributes
    ----------
    shape : (int, int)
    dtype : str
        The precision in which all drivers ran.
    lapack : str
        Which LAPACK was used.
    truth : tuple of float or None
        The exact singular values, rounded. ``None`` for each that is in doubt or not computed.
    truth_source : str
        How they were found, or why they were not.
    rows : tuple of ComparisonRow
    """

    shape: tuple[int, int]
    dtype: str
    lapack: str
    truth: tuple[float | None, ...]
    truth_source: str
    rows: tuple[ComparisonRow, ...]

    def row(self, library: str, driver: str) -> ComparisonRow:
        """The row of one driver, such as ``row("LAPACK", "gesdd")``."""
        return {(row.library, row.driver): row for row in self.rows}[library, driver]

    def to_json(self) -> str:
        """All attributes, as strict JSON."""
        return json.dumps(dataclasses.asdict(self), allow_nan=False)

    def _headline_rows(self) -> list[ComparisonRow]:
        """Those with results, leaving out pysvd's other drivers if its default is there."""
        rows = [row for row in self.rows if row.failure is None]
        if any(row.driver == "auto" for row in rows):
            return [row for row in rows if row.driver == "auto" or row.library != "pysvd"]
        return rows

    def __repr__(self) -> str:
        known = [value for value in self.truth if value is not None]
        lines = [
            f"matrix: {self.shape[0]} x {self.shape[1]}, {self.dtype}",
            f"LAPACK: {self.lapack}",
            f"truth:  {self.truth_source}",
        ]
        if known:
            lines.append(f"values: from {known[0]:.15e} to {known[-1]:.15e}")
        if 0 < len(known) < len(self.truth):
            doubtful = len(self.truth) - len(known)
            lines.append(
                f"doubt:  {doubtful} of the {len(self.truth)} values cannot be settled even so "
                "(they may be zero), and are not judged"
            )
        heading = _line("driver", "correct digits", "residual", "orthogonality", "time")
        lines += ["", heading, *map(_row_line, self.rows)]
        if known:
            lines += ["", "Correct digits are those of the worst singular value."]
        return "\n".join(lines)


def _line(name: str, digits: str, residual: str, orthogonality: str, time: str) -> str:
    return f"{name:22}{digits:>15}{residual:>11}{orthogonality:>15}{time:>11}"


def _row_line(row: ComparisonRow) -> str:
    name = f"{row.library} {row.driver}"
    if row.driver == "auto" and row.method:
        name += f" ({row.method})"
    if row.seconds is None:
        return f"{name:22} failed: {row.failure}"
    digits = "unknown" if row.fewest_digits is None else f"{row.fewest_digits:.1f}"
    time = f"{row.seconds:.2f} s" if row.seconds >= 0.9995 else f"{1000 * row.seconds:.3g} ms"
    return _line(name, digits, f"{row.residual:.1e}", f"{row.orthogonality:.1e}", time)


# Pickles name only what is public.
Comparison.__module__ = ComparisonRow.__module__ = "pysvd"

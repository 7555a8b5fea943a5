"""The methods. A row gives the code, the names and the place in the dispatch, in both languages."""

from typing import NamedTuple


class Method(NamedTuple):
    name: str
    """What ``info.driver`` shows, and for a driver what ``lapack_driver`` takes."""
    code: int
    """Below 31. When several methods ran, their names are joined in this order."""
    constant: str
    """The name of the code in Fortran."""
    file: str = ""
    """For a driver: the file <file>.fypp in fortran/, whose routine is <file>_svd."""
    bidiagonal_name: str = ""
    """What ``bidiagonal_svd(method=...)`` takes. Such a driver does not reduce a bidiagonal, and
    finds subsets by itself."""
    work: str = "30*m*n*n"
    """The usual sum of its checkpoints, in Fortran. ``u`` and ``v`` count the vectors wanted, and
    ``vectors`` is the work of transforming them back."""
    remaining: str = "the remaining error measure is {:.3g}"
    """What is left when its sweeps run out."""


_REDUCTION = "m*n*n + n**3/3"
_PIVOTED = "4*m*n*n + 6*n**3 + vectors"
_DIVIDE_CONQUER = f"{_REDUCTION} + 1.6_dp*vectors"
_ENTRIES = "{:.0f} off-diagonal entries of the bidiagonal are still not negligible"
_COSINES = "columns still have cosines of up to {:.3g}"

METHODS = (
    Method("auto", 0, "automatic", "automatic", "auto", _DIVIDE_CONQUER),
    Method("gesdd", 2, "by_divide_conquer", "classical", "divide_conquer", _DIVIDE_CONQUER),
    Method(
        "gesvd",
        1,
        "by_bidiagonal_qr",
        "classical",
        "qr",
        work=f"{_REDUCTION} + vectors + 3*n*n*(min(n, u) + v)",
        remaining=_ENTRIES,
    ),
    Method("dqds", 4, "by_dqds", bidiagonal_name="dqds", remaining=_ENTRIES),
    Method("bisection", 3, "by_bisection", bidiagonal_name="bisection"),
    Method("gesvdq", 5, "by_pivoted_bidiagonal_qr", "pivoted", work=_PIVOTED),
    Method("gesvj", 6, "by_jacobi", "jacobi", remaining=_COSINES),
    Method(
        "gejsv",
        7,
        "by_preconditioned_jacobi",
        "pivoted",
        work=_PIVOTED,
        remaining=_COSINES,
    ),
    Method(
        "kogbetliantz",
        8,
        "by_kogbetliantz",
        "kogbetliantz",
        remaining="the off-diagonal part still has the norm {:.3g}",
    ),
    Method(
        "triangular_qr",
        9,
        "by_triangular_qr",
        "triangular_qr",
        remaining="a block has not split, and its smallest R12 has the norm {:.3g}",
    ),
    Method("lanczos", 12, "by_lanczos"),
)

# What ``info.route`` shows. A step's code is its place here, counted from 1.
STEPS = (
    "blocks",
    "bidiagonal input",
    "lanes",
    "lanczos",
    "low rank",
    "tridiagonalisation",
    "cholesky qr",
    "householder qr",
    "pivoted qr",
    "bidiagonalisation",
    "stop at noise",
    "jacobi",
    "kogbetliantz",
    "triangular qr",
    "examine",
    "mend",
    "refine",
)
STEP_BITS, STEPS_IN_A_NUMBER = 5, 10

CODES = {method.name: method.code for method in METHODS}
NAMES = {code: name for name, code in CODES.items()}
DRIVERS = {method.name: method.code for method in METHODS if method.file}
BIDIAGONAL_METHODS = {x.bidiagonal_name: x.code for x in METHODS if x.bidiagonal_name}

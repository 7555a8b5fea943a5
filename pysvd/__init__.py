"""An accurate and fast singular value decomposition, with the interface of ``scipy.linalg``."""

from importlib.util import find_spec as _find_spec

if _find_spec("pysvd._core") is None:
    raise ImportError(
        f"pysvd was imported from the source folder {__path__[0]}, which has no compiled core. "
        "Run `make build` in the checkout and use `.venv/bin/python`, or run `pip install .` and "
        "start Python from another folder."
    )

from . import lapack, plot
from ._bridge.config import __version__, show_config
from ._bridge.result import SVDInfo, SVDResult
from ._bridge.sweeps import (
    BidiagonalSweep,
    HandOver,
    JacobiSweep,
    KogbetliantzSweep,
    TriangularSweep,
)
from ._compare.comparison import compare
from ._compare.report import Comparison, ComparisonRow
from ._dispatch import svd, svdvals
from ._family.conditioning import cond, matrix_rank
from ._family.factors import diagsvd, orthogonal_procrustes, pinv, polar
from ._family.least_squares import lstsq
from ._family.subspaces import null_space, orth, subspace_angles
from ._patch.install import patch, unpatch
from ._rank.factorisations import RRQRResult, rrqr, ulv, urv
from ._rank.utv import SubspaceBounds, UTVDecomposition
from ._svd.bidiagonal import bidiagonal_svd, bidiagonalize
from ._svd.bounds import svdvals_with_bounds
from ._svd.methods import jacobi_svd, kogbetliantz_svd, triangular_qr_svd
from ._truncated import truncated_svd

__all__ = [
    "BidiagonalSweep",
    "Comparison",
    "ComparisonRow",
    "HandOver",
    "JacobiSweep",
    "KogbetliantzSweep",
    "RRQRResult",
    "SVDInfo",
    "SVDResult",
    "SubspaceBounds",
    "TriangularSweep",
    "UTVDecomposition",
    "__version__",
    "bidiagonal_svd",
    "bidiagonalize",
    "compare",
    "cond",
    "diagsvd",
    "jacobi_svd",
    "kogbetliantz_svd",
    "lapack",
    "lstsq",
    "matrix_rank",
    "null_space",
    "orth",
    "orthogonal_procrustes",
    "patch",
    "pinv",
    "plot",
    "polar",
    "rrqr",
    "show_config",
    "subspace_angles",
    "svd",
    "svdvals",
    "svdvals_with_bounds",
    "triangular_qr_svd",
    "truncated_svd",
    "ulv",
    "unpatch",
    "urv",
]

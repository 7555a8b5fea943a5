"""The public names of what is built on the SVD."""

from . import plot
from ._compare.comparison import compare
from ._compare.report import Comparison, ComparisonRow
from ._family.conditioning import cond, matrix_rank
from ._family.factors import diagsvd, orthogonal_procrustes, pinv, polar
from ._family.least_squares import lstsq
from ._family.subspaces import null_space, orth, subspace_angles
from ._patch import patch, unpatch

__all__ = [
    "Comparison",
    "ComparisonRow",
    "compare",
    "cond",
    "diagsvd",
    "lstsq",
    "matrix_rank",
    "null_space",
    "orth",
    "orthogonal_procrustes",
    "patch",
    "pinv",
    "plot",
    "polar",
    "subspace_angles",
    "unpatch",
]

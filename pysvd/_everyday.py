"""The public names of what is built on the SVD."""

from ._family.conditioning import cond, matrix_rank
from ._family.factors import diagsvd, orthogonal_procrustes, pinv, polar
from ._family.least_squares import lstsq
from ._family.subspaces import null_space, orth, subspace_angles
from ._patch import patch, unpatch

__all__ = [
    "cond",
    "diagsvd",
    "lstsq",
    "matrix_rank",
    "null_space",
    "orth",
    "orthogonal_procrustes",
    "patch",
    "pinv",
    "polar",
    "subspace_angles",
    "unpatch",
]

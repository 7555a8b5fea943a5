"""The routines that use one-sided Jacobi."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import REAL_PART
from ._calls import (
    AMPLE,
    Array,
    as_input,
    as_length,
    call,
    is_real,
    job,
    new_matrix,
    with_stride,
    workspace,
)


def gesvj(
    char: str,
    a: ArrayLike,
    joba: int | str = "G",
    jobu: int | str = "U",
    jobv: int | str = "V",
    v: ArrayLike | None = None,
    ctol: float | None = None,
    overwrite_a: int = 0,
) -> tuple[Array, Array, Array, Array, int]:
    """The SVD ``u @ diag(work[0] * sva) @ v.conj().T`` of a tall matrix, by one-sided Jacobi.

    Parameters
    ----------
    a : (m, n) array_like
    joba : {"L", "U", "G"}
        Whether `a` is lower triangular, upper triangular or general. A job may also be given by
        its place in the list.
    jobu : {"U", "C", "N"}
        With "C", columns count as orthogonal at a cosine of `ctol` roundoffs. With "N", the result
        `u` is multiplied by ``diag(sva)``.
    jobv : {"V", "A", "N"}
        With "A", the result is the given `v`, which has n columns, times the right singular
        vectors. With "N" it is empty.

    Returns
    -------
    sva, u, v, work, info
        `work` holds the scale, the counts of nonzero and of normal singular values, the number of
        sweeps, and the largest cosine and a bound on the largest sine of the last sweep.
    """
    jobs = job("joba", joba, "LUG"), job("jobu", jobu, "UCN"), job("jobv", jobv, "VAN")
    if (jobs[1] == "C") != (ctol is not None):
        raise ValueError('jobu="C" and ctol go together')
    if (jobs[2] == "A") != (v is not None):
        raise ValueError('jobv="A" and v go together')
    u = _as_tall(a, char, overwrite_a)
    m, n = u.shape
    if v is None:
        right = new_matrix("v", (n, n) if jobs[2] == "V" else (0, 0), char)
    elif (right := as_input(v, "v", char, 2, False)).shape[1] != n:
        raise ValueError(f"v must have {n} columns: {right.shape}")
    sva = np.zeros(n, REAL_PART[char])
    work, figures, _ = workspace(char)
    figures[0] = 1 if ctol is None else ctol
    arguments = m, n, *with_stride(u), sva, len(right), *with_stride(right), work, AMPLE
    info = call(char, "gesvj", *jobs, *arguments, *([] if is_real(char) else (figures, AMPLE)))
    return sva, u, right, figures[:6], info


def gejsv(
    char: str,
    a: ArrayLike,
    joba: int | str = 4,
    jobu: int | str = 0,
    jobv: int | str = 0,
    jobr: int | str = 1,
    jobt: int | str = 0,
    jobp: int | str = 1,
    lwork: int | None = None,
    overwrite_a: int = 0,
) -> tuple[Array, Array, Array, Array, Array, int]:
    """The SVD ``u @ diag(work[0] / work[1] * sva) @ v.conj().T``, by preconditioned Jacobi.

    Parameters
    ----------
    a : (m, n) array_like
        With m >= n.
    joba : {"C", "E", "F", "G", "A", "R"}
        "E" and "G" estimate the scaled condition number. "A", the default as in SciPy, and "R" set
        small singular values to zero. A job may also be given by its place in the list.
    jobu : {"U", "F", "W", "N"}
        n left vectors, all m, or none.
    jobv : {"V", "J", "W", "N"}
        The right vectors, or with the last two none.
    jobr, jobt, jobp : {"N", "R"}, {"N", "T"} and {"N", "P"}
        These do not change the factors.

    Returns
    -------
    sva, u, v, work, iwork, info
        ``work[2]`` is the condition number, and `iwork` holds the numerical rank, the count of
        nonzero singular values, and whether some column has a subnormal norm.
    """
    left, right = job("jobu", jobu, "UFWN"), job("jobv", jobv, "VJWN")
    if right == "J" and left in "WN":
        raise ValueError('jobv="J" needs the left singular vectors too')
    transpose = job("jobt", jobt, "NT")
    matrix = _as_tall(a, char, overwrite_a)
    m, n = matrix.shape

    # SciPy leaves out only the arrays that LAPACK could not want as workspace.
    u_shape = (0, 0) if left == transpose == "N" else (m, m if left == "F" else n)
    v_shape = (0, 0) if right == transpose == "N" else (n if n and right != "N" else 1, n)
    u, v = new_matrix("u", u_shape, char), new_matrix("v", v_shape, char)
    sva = np.zeros(n, REAL_PART[char])
    work, figures, counts = workspace(char)
    jobs = (
        job("joba", joba, "CEFGAR"),
        *(side.replace("W", "N") for side in (left, right)),
        job("jobr", jobr, "NR"),
        transpose,
        job("jobp", jobp, "NP"),
    )
    arguments = m, n, *with_stride(matrix), sva, *with_stride(u), *with_stride(v)
    rest = () if is_real(char) else (figures, AMPLE)
    info = call(char, "gejsv", *jobs, *arguments, work, as_length(lwork), *rest, counts)
    return sva, u, v, figures, counts[:3], info


def _as_tall(given: ArrayLike, char: str, overwrite: int) -> Array:
    a = as_input(given, "a", char, 2, overwrite)
    if a.shape[0] < a.shape[1]:
        raise ValueError(f"a has shape {a.shape}, but must have at least as many rows as columns")
    return a

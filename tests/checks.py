"""What the tests assert of a decomposition, and the references that they compare it with."""

import os
import subprocess
import sys

import mpmath
import numpy as np

from pysvd._tables.thresholds import SIGN_TIES

DTYPES = (np.float32, np.float64, np.complex64, np.complex128)
EPS = 2.0**-52

# A tuning under which matrices of order 10 reach every blocked and threaded path.
SMALL_BLOCKS = {
    "threads": 3,
    "work_per_thread": 1,
    "longest_product": 2000,
    "panel_width": 3,
    "blocked_from": 12,
    "reflector_block": 3,
    "block_reflectors_from": 3,
    "chunk_entries": 1,
    "recorded_sweeps": 5,
    "jacobi_block": 2,
    "leaf_order": 2,
    "two_stages_from": 5,
    "band_width": 3,
    "fast_start_from": 4,
    "noise_from": 5,
    "low_rank_from": 12,
    "pivot_block": 2,
    "multisection_from": 5,
    "cholesky_from": 2,
    "digit_tile": 3,
}


def python(code, *flags, cwd=None, **environment):
    """Runs code in a new interpreter."""
    return subprocess.run(
        [sys.executable, *flags, "-c", code],
        env=os.environ | environment,
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=120,
    )


def precise(x):
    return np.asarray(x).astype(np.complex128 if np.iscomplexobj(x) else np.float64)


def times_power_of_two(x, k):
    x = np.asarray(x)
    return np.ldexp(x.real, k) + 1j * np.ldexp(x.imag, k) if np.iscomplexobj(x) else np.ldexp(x, k)


def orthogonality(columns):
    """The departure from orthonormal columns, in the 1-norm."""
    q = precise(columns)
    return np.abs(q.conj().T @ q - np.eye(q.shape[1])).sum(axis=0).max(initial=0)


def residual(a, u, s, vh):
    """The 1-norm of a - u diag(s) vh, relative to that of a."""
    a, k = precise(a), len(s)
    shift = -np.frexp(max(np.abs(a.real).max(initial=0), np.abs(a.imag).max(initial=0)))[1]
    a = times_power_of_two(a, shift)
    product = precise(u[:, :k]) * np.ldexp(precise(s), shift) @ precise(vh[:k])
    norm = np.abs(a).sum(axis=0).max(initial=0)
    return np.abs(a - product).sum(axis=0).max(initial=0) / (norm or 1)


def column_residual(a, u, s, vh):
    """The largest norm of a column of a - u diag(s) vh, relative to that column of a."""
    difference = precise(a) - precise(u) * precise(s) @ precise(vh)
    return np.max(np.linalg.norm(difference, axis=0) / np.linalg.norm(precise(a), axis=0))


def limit(a):
    """What is allowed of the residual and of orthogonality."""
    return 30 * max(a.shape) * np.finfo(a.dtype).eps


def assert_sign_rule(rows):
    for row in rows:
        least, greatest = np.exp2(SIGN_TIES[row.real.dtype.char])
        sizes = np.abs(precise(row))
        surely_tied = np.argmax(sizes >= (1 - least / 2) * sizes.max())
        candidates = row[: surely_tied + 1][
            sizes[: surely_tied + 1] >= (1 - 1.01 * greatest) * sizes.max()
        ]
        assert np.any((candidates.real > 0) & (candidates.imag == 0))


def assert_svd(a, result, full=False):
    """All that is promised of a decomposition, short of relative accuracy."""
    u, s, vh = result
    m, n = a.shape
    k = min(m, n)
    assert (u.shape, s.shape, vh.shape) == ((m, m if full else k), (k,), (n if full else k, n))
    assert (u.dtype, s.dtype, vh.dtype) == (a.dtype, a.real.dtype, a.dtype)
    assert np.all(s[:-1] >= s[1:])
    assert not np.signbit(s).any()
    assert orthogonality(u) <= limit(a)
    assert orthogonality(vh.T) <= limit(a)
    assert residual(a, u, s, vh) <= limit(a)
    assert_sign_rule(vh[:k])


def relative_error(values, reference):
    """The worst over all values. A zero must be matched exactly."""
    values, reference = precise(values), precise(reference)
    assert values.shape == reference.shape
    assert np.all(values[reference == 0] == 0)
    nonzero = reference != 0
    return np.max(np.abs(values - reference)[nonzero] / reference[nonzero], initial=0)


def exact_values(a, digits=120):
    """Singular values from mpmath, right to `digits` digits of the largest."""
    with mpmath.workdps(digits):
        solve = mpmath.svd_c if np.iscomplexobj(a) else mpmath.svd_r
        values = solve(mpmath.matrix(precise(a).tolist()), compute_uv=False)
        return np.sort([float(value) for value in values])[::-1]

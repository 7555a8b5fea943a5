"""Exact counts of singular values, in integers, and varied matrices to try them on.

The characteristic polynomial of AᴴA has only real roots, so Descartes's rule of signs counts them.
"""

from fractions import Fraction
from itertools import pairwise

import numpy as np
from checks import DTYPES, times_power_of_two
from matrices import gaussian, unitary


def exactly(x):
    return Fraction(*(x if isinstance(x, np.floating) else int(x)).as_integer_ratio())


class Spectrum:
    def __init__(self, a):
        a = a if a.shape[0] >= a.shape[1] else a.T
        parts = [[[exactly(x) for x in row] for row in part] for part in (a.real, a.imag)]
        parts = np.array(parts, object)
        self.scale = max(x.denominator for x in parts.flat)
        re, im = np.frompyfunc(lambda x: int(x * self.scale), 1, 1)(parts)
        self.coefficients = _characteristic(re.T @ re + im.T @ im, re.T @ im - im.T @ re)

    def count(self, x):
        """How many values are above x, and how many are at least x."""
        n = len(self.coefficients) - 1
        if x < 0:
            return n, n
        p, q = ((x * self.scale) ** 2).as_integer_ratio()
        c = [y * q**k for k, y in enumerate(self.coefficients)]
        for end in range(n, 0, -1):
            for k in range(1, end + 1):
                c[k] += p * c[k - 1]
        above = sum(a != b for a, b in pairwise(y > 0 for y in c if y))
        return above, above + next(k for k, y in enumerate(reversed(c)) if y)

    def encloses(self, s, errors):
        """Whether each exact value is within its error of the one given."""
        for j, (value, error) in enumerate(zip(s, errors, strict=True)):
            if not np.isinf(error):
                value, error = exactly(value), exactly(error)
                if self.count(value + error)[0] > j or self.count(value - error)[1] <= j:
                    return False
        return True


def _characteristic(re, im):
    """Of a Hermitian matrix, from the highest power down, after Faddeev and Le Verrier."""
    identity, is_complex = np.eye(len(re), dtype=int).astype(object), im.any()
    coefficients, x, y = [1], 0 * identity, 0 * identity
    for k in range(1, len(re) + 1):
        x = x + coefficients[-1] * identity
        x, y = (re @ x - im @ y, re @ y + im @ x) if is_complex else (re @ x, y)
        coefficients.append(-x.trace() // k)
    return coefficients


def _with_spectrum(rng, m, n, dtype, values):
    return unitary(rng, m, n, dtype) * values @ unitary(rng, n, n, dtype).T


def _integers(rng, m, n, dtype):
    return np.round(4 * gaussian(rng, (m, n), dtype))


def _of_kind(kind, rng, m, n, dtype, decades):
    def scales(count):
        return 10.0 ** rng.uniform(-decades / 2, decades / 2, count)

    a, x, y = gaussian(rng, (m, n), dtype), rng.random((m, 1)), rng.random(n)
    rank = int(rng.integers(1, n + 1))
    singular = _integers(rng, m, rank, dtype) @ _integers(rng, rank, n, dtype)
    makers = {
        "gaussian": lambda: a,
        "geometric": lambda: _with_spectrum(rng, m, n, dtype, scales(n)),
        "clusters": lambda: _with_spectrum(rng, m, n, dtype, rng.choice(scales(2), n)),
        "rows": lambda: scales((m, 1)) * a,
        "columns": lambda: a * scales(n),
        "both sides": lambda: np.sqrt(scales((m, 1))) * a * np.sqrt(scales(n)),
        "entries": lambda: a * scales((m, n)),
        "sparse": lambda: a * scales((m, n)) * (rng.random((m, n)) < 0.3),
        "bidiagonal": lambda: np.triu(np.tril(a * scales((m, n)) ** 0.25, 1)),
        "cauchy": lambda: 1 / (x + y + a[0, 0] ** 2),
        "kernel": lambda: np.exp(-((x - y) ** 2) * a[0, 0]),
        "vandermonde": lambda: a[:, :1] ** np.arange(n),
        "singular": lambda: singular,
        "scaled singular": lambda: singular * np.exp2(np.round(np.log2(scales(n)))),
        "nearly singular": lambda: singular + (singular == 0) * a / scales(1) ** 0.5 * 1e-9,
        "equal tiny": lambda: np.kron(np.eye(m), a[:3, :3] * scales(a[:3, :3].shape))[:m, :n],
        "signs": lambda: np.sign(np.round(a.real)).astype(dtype),
    }
    return list(makers.values())[kind % len(makers)]()


@np.errstate(all="ignore")
def varied_matrix(seed):
    """Of any kind, shape, precision, range of scales and place in the range of exponents."""
    rng = np.random.default_rng(seed)
    dtype = DTYPES[seed % 4]
    limits = np.finfo(dtype)
    wide = rng.random() < 0.15
    n = int(rng.integers(1, 6 if wide else 9 if rng.random() < 0.97 else 20))
    m = n + int(rng.choice([0, 0, 1, 4, 20]))
    decades = rng.uniform(0, 0.55 * limits.maxexp if wide else 0.06 * limits.maxexp + 5)
    a = _of_kind(seed // 4, rng, m, n, np.result_type(dtype, float), decades)
    a = rng.permutation(rng.permutation(np.nan_to_num(a, posinf=1, neginf=1)), axis=1)
    top = np.frexp(np.maximum(abs(a.real), abs(a.imag)).max())[1]
    ends = [limits.maxexp - 5, limits.minexp + int(rng.integers(-20, 60))]
    target = rng.choice([np.clip(top, -99, limits.maxexp - 5), *ends], p=[0.8, 0.1, 0.1])
    a = times_power_of_two(a, int(target - top)).astype(dtype)
    return a.T if rng.random() < 0.4 else a


@np.errstate(all="ignore")
def check_refinement(a, s, errors):
    """The bounds hold and are tight, and the values are right to 4 eps."""
    spectrum, limits = Spectrum(a), np.finfo(s.dtype)
    tiny = 4 * limits.smallest_subnormal
    assert spectrum.encloses(s, errors), "an enclosure fails"
    assert spectrum.encloses(s, np.where(s > 0, 4 * limits.eps * s, 0) + tiny), "a value is off"
    assert np.all(s[:-1] >= s[1:])
    radii = np.where(s > 0, max(1e-13, limits.eps) * s, 1e-30 * s[0])
    assert np.all(errors <= radii + tiny), "a bound is loose"

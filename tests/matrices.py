"""Generated test matrices."""

import numpy as np


def gaussian(rng, shape, dtype=np.float64):
    a = rng.standard_normal(shape)
    if np.dtype(dtype).kind == "c":
        a = a + 1j * rng.standard_normal(shape)
    return a.astype(dtype)


def unitary(rng, m, n, dtype=np.float64):
    return np.linalg.qr(gaussian(rng, (m, n), np.result_type(dtype, np.float64)))[0]


def with_values(rng, shape, values, dtype=np.float64):
    u, v = (unitary(rng, length, len(values), dtype) for length in shape)
    return (u * values @ v.conj().T).astype(dtype)


def bidiagonal(d, e, lower=False):
    return np.diag(d) + np.diag(e, -1 if lower else 1)


def awkward(rng, shape, dtype):
    """Named matrices of the kinds that break an SVD."""
    m, n = shape
    k, info = min(shape), np.finfo(dtype)
    decades = info.maxexp // 4

    def plain():
        return gaussian(rng, shape, dtype)

    def weights(length):
        return (10.0 ** rng.uniform(-decades / 2, decades / 2, length)).astype(info.dtype)

    kinds = {
        "gaussian": plain(),
        "zero": np.zeros(shape),
        "ones": np.ones(shape),
        "half rank": with_values(rng, shape, np.ones((k + 1) // 2), dtype),
        "clustered": with_values(rng, shape, 1 + info.eps * rng.integers(0, 4, k), dtype),
        "decaying": with_values(rng, shape, np.logspace(0, -20, k), dtype),
        "huge": plain() * (info.max / (8 * (m + n))),
        "tiny": plain() * (info.tiny * 64),
        "graded rows": plain() * weights(m)[:, None],
        "graded columns": plain() * weights(n),
        "graded twice": plain() * weights(m)[:, None] * weights(n),
        "sparse": plain() * (rng.random(shape) < 0.15),
        "triangular": np.triu(plain()),
        "upper bidiagonal": np.triu(np.tril(plain(), 1)),
        "lower bidiagonal": np.tril(np.triu(plain(), -1)),
    }
    return {name: a.astype(dtype) for name, a in kinds.items()}


def demmel_kahan_classes(rng):
    """The twelve classes of bidiagonals (d, e) in section 7 of Demmel and Kahan."""
    ratios = [ratio ** -np.arange(10.0) for ratio in (1e10, 1e5, 1e2, 10)]
    graded = [(d, d[:-1]) for d in ratios + [np.repeat(d, 2) for d in ratios]]

    def turned(matrices):
        return [(d[::-1], e[::-1]) for d, e in matrices]

    def abutted(upper, lower):
        pairs = zip(upper, lower, strict=True)
        return [(np.r_[d, f], np.r_[e, d[-1], g]) for (d, e), (f, g) in pairs]

    def scattered(decades):
        entries = (rng.random((10, 39)) - 0.5) * 10.0 ** -rng.integers(0, decades + 1, (10, 39))
        return [(row[::2], row[1::2]) for row in entries]

    crossed = [(d, e[::-1]) for d, e in graded]
    small = 10.0 ** -np.arange(2, 17, 2)
    dense = 10.0 ** (-0.1 * np.arange(41))
    return {
        1: graded,
        2: turned(graded),
        3: abutted(turned(graded), graded),
        4: abutted(graded, turned(graded)),
        5: crossed,
        6: turned(crossed),
        7: [(np.full(10, x), np.ones(9)) for x in small]
        + [(np.full(20, x), np.r_[np.ones(9), 1e-15 * x, np.ones(9)]) for x in small],
        8: scattered(15),
        9: scattered(10),
        10: scattered(5),
        11: scattered(0),
        12: [(dense, dense[1:])],
    }


def scaled_gaussian(rng, shape, kind, decades, dtype=np.float64):
    """A Gaussian matrix of condition below 1000, scaled in no order by up to 10**decades."""
    while np.linalg.cond(a := gaussian(rng, shape, np.result_type(dtype, float))) >= 1000:
        pass
    if kind in ("rows", "both"):
        a *= 10 ** rng.uniform(0, decades, (shape[0], 1))
    if kind in ("columns", "both"):
        a *= 10 ** rng.uniform(-decades, 0, shape[1])
    if kind == "heavy rows":
        a[rng.choice(shape[0], min(3, shape[0]), replace=False)] *= 10**decades
    return a.astype(dtype)


def kahan(n, theta=1.2):
    upper = np.eye(n) - np.cos(theta) * np.triu(np.ones((n, n)), 1)
    return np.sin(theta) ** np.arange(n)[:, None] * upper


def hard_bidiagonals(seed, n, dtype):
    """One (d, e) with values bunched near 1 and near 0, and one with scattered exponents."""
    rng, info = np.random.default_rng(seed), np.finfo(dtype)

    def scattered(length, bits):
        return np.ldexp(rng.random(length), -rng.integers(0, bits, length)).astype(dtype)

    bunched = np.where(rng.random(n) < 0.5, 1, 10 * info.eps * rng.random(n)).astype(dtype)
    bits = info.nmant - 5
    return [(bunched, scattered(n - 1, bits)), (scattered(n, bits), scattered(n - 1, bits))]


def shuffled(rng, a):
    return a[rng.permutation(a.shape[0])][:, rng.permutation(a.shape[1])]


def low_rank_family(rng, shape, dtype):
    """Named matrices of low numerical rank, evenly scaled and not."""
    m, n = shape
    rows, columns = np.arange(1.0, m + 1), np.arange(1.0, n + 1)
    decades = np.finfo(dtype).precision / 2

    def product(rank):
        wide = np.result_type(dtype, float)
        return gaussian(rng, (m, rank), wide) @ gaussian(rng, (rank, n), wide)

    def weights(length):
        return 10 ** rng.uniform(-decades, decades, length)

    rank = int(rng.integers(2, max(3, min(shape) // 5)))
    kinds = {
        "ones": np.ones(shape),
        "multiplication table": np.outer(rows, columns),
        "product": product(rank),
        "half rank": product(min(shape) // 2),
        "projector": with_values(rng, shape, np.ones(min(rank, *shape)), dtype),
        "scaled columns": product(rank) * weights(n),
        "scaled rows": product(rank) * weights(m)[:, None],
        "scaled both ways": product(rank) * np.outer(weights(m), weights(n)),
        "Hilbert": 1 / (rows[:, None] + columns - 1),
        "Gaussian kernel": np.exp(-30 * np.subtract.outer(rng.random(m), rng.random(n)) ** 2),
        "damped Hankel": np.real(np.exp((0.3j - 0.02) * np.add.outer(rows, columns))),
        "huge": product(rank) * (np.finfo(dtype).max / (64 * rank * (m + n))),
    }
    return {name: a.astype(dtype) for name, a in kinds.items()}

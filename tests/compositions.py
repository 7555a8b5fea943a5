"""Matrices as users compose them, with the symmetry, repetition and spikes that random ones lack.

A matrix is a random expression. Its leaves are `PIECES` and its inner nodes are `JOINS`, and each
fills exactly the shape that it is given, so that they nest freely.
"""

from typing import NamedTuple

import numpy as np
from checks import DTYPES
from matrices import gaussian

PIECES, JOINS, HERMITIAN = [], [], []


class Composition(NamedTuple):
    a: np.ndarray
    recipe: str
    has_noise_floor: bool = False  # Low rank, under noise of 5 or more units in the last place.


def listed_in(table, weight=1):
    def register(function):
        table.extend([function] * weight)
        return function

    return register


def log_uniform(rng, low, high):
    """An integer from `low` to `high` inclusive."""
    return min(int(low * ((high + 1) / low) ** rng.random()), high)


def pick(rng, options):
    return options[rng.integers(len(options))]


class Composer:
    """Draws one expression, and spells it in `recipe`."""

    def __init__(self, rng, is_complex):
        self.rng, self.is_complex, self.recipe = rng, is_complex, ""
        self.joins_left = pick(rng, [0, 1, 1, 2, 2, 3])

    def matrix(self, m, n):
        if self.joins_left and min(m, n) > 1:
            self.joins_left -= 1
            return self.apply(pick(self.rng, JOINS), m, n)
        return self.apply(pick(self.rng, PIECES), m, n)

    def apply(self, step, *shape):
        """The result of a step, scaled exactly so that its largest entry is near 1."""
        self.recipe += ", " * (self.recipe[-1:] not in "(") + step.__name__ + "("
        a = step(self, *shape)
        self.recipe = (self.recipe + ")").removesuffix("()")
        return a * 2.0 ** (1 - int(np.frexp(abs(a).max())[1]))

    def numbers(self, *shape):
        """Gaussian, positive or small whole numbers."""
        rng = self.rng
        draw = pick(rng, [rng.standard_normal, rng.random, lambda x: rng.integers(-2, 4, x) * 1.0])
        return draw(shape) + 1j * draw(shape) if self.is_complex else draw(shape)

    def labels(self, length, count):
        """A group for each of `length` items: in turn, in runs, or at random."""
        items = np.arange(length)
        at_random = self.rng.integers(count, size=length)
        return pick(self.rng, [items % count, items * count // length, at_random])

    def cut(self, length):
        """Where to split a length: in the middle, near an end, or anywhere."""
        near = log_uniform(self.rng, 1, length - 1)
        return pick(self.rng, [length // 2, near, length - near])

    def scales(self, length):
        """Falling steadily, scattered, or of two sizes."""
        rng = self.rng
        shapes = [np.linspace(0, 1, length), rng.random(length), rng.random(length) < 0.3]
        return 10.0 ** (-pick(rng, [1, 2, 4, 9]) * pick(rng, shapes))


def _lags(m, n):
    return np.subtract.outer(np.arange(m), np.arange(n))


@listed_in(PIECES, 2)
def entries(c, m, n):
    return c.numbers(m, n)


@listed_in(PIECES)
def constant(c, m, n):
    return np.full((m, n), pick(c.rng, [1, 0.1, 1 / 3]), float)


@listed_in(PIECES, 2)
def few_factors(c, m, n):
    rank = log_uniform(c.rng, 1, max(1, min(m, n) // 3))
    return c.numbers(m, rank) * pick(c.rng, [1, 0.5]) ** np.arange(rank) @ c.numbers(rank, n)


@listed_in(PIECES, 2)
def balanced_design(c, m, n):
    """Full sets of dummies for crossed factors, until the columns are used up."""
    a, rows, first, run = np.zeros((m, n)), np.arange(m), 0, 1
    while first < n:
        levels = min(log_uniform(c.rng, 2, max(2, n // 2)), n - first)
        a[rows, first + rows // run % levels] = 1
        first, run = first + levels, run * levels if 2 * run * levels <= m else 1
    return a


@listed_in(PIECES)
def contrasts(c, m, n):
    """Columns of a Hadamard matrix: the main effects and interactions of factors at two levels."""
    shared = np.arange(m)[:, None] & np.arange(n)
    return 1 - 2.0 * (np.bitwise_count(shared) % 2)


@listed_in(PIECES)
def groups(c, m, n):
    """One entry in each row, so that the columns are exactly orthogonal."""
    return (c.labels(m, n)[:, None] == np.arange(n)) * c.numbers(m, 1)


@listed_in(PIECES)
def incidence(c, m, n):
    """A row for each edge of a graph."""
    tails = c.labels(m, n)
    heads = (tails + pick(c.rng, [1, c.rng.integers(n, size=m)])) % n
    return (tails[:, None] == np.arange(n)) * 1.0 - (heads[:, None] == np.arange(n))


@listed_in(PIECES)
def circulant(c, m, n):
    taps = c.numbers(n) * (np.arange(n) < log_uniform(c.rng, 1, n))
    return (taps - pick(c.rng, [0, taps.mean()]))[_lags(m, n) % n]


@listed_in(PIECES)
def stencil(c, m, n):
    weights = pick(c.rng, [(1, -1), (1, -2, 1), (1, 4, 1), (1, -4, 6, -4, 1), (1, 2), (1,)])
    lags = _lags(m, n) + c.rng.integers(len(weights))
    return sum(weight * (lags == lag) for lag, weight in enumerate(weights)) * 1.0


@listed_in(PIECES)
def delayed_signal(c, m, n):
    """The Hankel matrix of a few damped oscillations."""
    count, time = c.rng.integers(1, 5), np.arange(m + n)[:, None]
    rates = 1j * c.rng.uniform(0, 3, count) - c.rng.uniform(0, 30, count) / (m + n)
    signal = np.exp(time * rates).sum(1)
    return (signal if c.is_complex else signal.real)[np.add.outer(np.arange(m), np.arange(n))]


@listed_in(PIECES, 5)
def smooth_function(c, m, n):
    x, y = (np.arange(m)[:, None] + 0.5) / m, (np.arange(n) + 0.5) / n
    sharpness = 3000 ** c.rng.random()
    functions = [
        lambda: 1 / (x + y + 1 / sharpness),
        lambda: (1 + sharpness * x) ** -np.arange(n),
        lambda: x ** np.arange(n),
        lambda: np.cos(np.arange(n) * np.arccos(x)),
        lambda: np.exp(-x * sharpness**y),
        lambda: 0.5 ** (sharpness * x * np.arange(n) / 8),
        lambda: np.exp(-sharpness * (x - y) ** 2),
        lambda: np.tanh(sharpness * (x - y)),
        lambda: np.maximum(x - y, 0) ** 3,
        lambda: np.minimum(x, y),
        lambda: (x >= y) * 1.0,
    ]
    return pick(c.rng, functions)()


@listed_in(JOINS, 2)
def side_by_side(c, m, n):
    left = c.cut(n)
    return np.hstack([c.matrix(m, left), c.matrix(m, n - left)])


@listed_in(JOINS)
def one_above_another(c, m, n):
    top = c.cut(m)
    return np.vstack([c.matrix(top, n), c.matrix(m - top, n)])


@listed_in(JOINS, 2)
def independent_blocks(c, m, n):
    i, j = c.cut(m), c.cut(n)
    upper, lower = c.matrix(i, j), c.matrix(m - i, n - j) * pick(c.rng, [1, 1, 1e-2, 1e-6])
    return np.block([[upper, np.zeros((i, n - j))], [np.zeros((m - i, j)), lower]])


@listed_in(JOINS)
def coupled_blocks(c, m, n):
    links = c.rng.random((m, n)) < pick(c.rng, [1, 3 / (m * n)])
    return independent_blocks(c, m, n) + links * 10 ** c.rng.uniform(-12, -1)


@listed_in(JOINS)
def kronecker(c, m, n):
    i, j = log_uniform(c.rng, 1, m), log_uniform(c.rng, 1, n)
    return np.kron(c.matrix(i, j), c.matrix(-(-m // i), -(-n // j)))[:m, :n]


@listed_in(JOINS)
def product(c, m, n):
    inner = log_uniform(c.rng, 1, min(m, n))
    return c.matrix(m, inner) @ c.matrix(inner, n)


@listed_in(JOINS)
def perturbed(c, m, n):
    return c.matrix(m, n) + c.matrix(m, n) * 10.0 ** -c.rng.integers(13)


@listed_in(JOINS)
def repeated_rows(c, m, n):
    distinct = c.cut(m)
    return c.matrix(distinct, n)[c.labels(m, distinct)]


@listed_in(JOINS)
def repeated_columns(c, m, n):
    distinct = c.cut(n)
    return c.matrix(m, distinct)[:, c.labels(n, distinct)]


@listed_in(JOINS)
def nearly_repeated_column(c, m, n):
    a, (i, j) = c.matrix(m, n), c.rng.choice(n, 2, replace=False)
    a[:, i] = a[:, j] * (1 + 10 ** c.rng.uniform(-9, -1) * c.rng.standard_normal(m))
    return a


@listed_in(JOINS)
def reflected(c, m, n):
    """Even or odd under a reversal of the rows, of the columns, or of both."""
    a = c.matrix(m, n)
    return a + pick(c.rng, [1, -1]) * np.flip(a, pick(c.rng, [0, 1, (0, 1)]))


@listed_in(JOINS)
def zero_lines(c, m, n):
    rows, columns = (c.labels(x, 5) >= c.rng.integers(3) for x in (m, n))
    return c.matrix(m, n) * np.outer(rows, columns)


@listed_in(JOINS)
def spikes(c, m, n):
    a, count = c.matrix(m, n), c.rng.integers(1, 4)
    a[c.rng.integers(m, size=count), c.rng.integers(n, size=count)] = 10.0 ** c.rng.integers(7)
    return a


@listed_in(JOINS, 2)
def indicators(c, m, n):
    """Columns that mark a single row, or a short run of rows."""
    a = c.matrix(m, n)
    for column in c.rng.integers(n, size=c.rng.integers(1, 3)):
        first = c.rng.integers(m)
        a[:, column] = 0
        a[first : first + pick(c.rng, [1, 1, 5]), column] = 1
    return a


@listed_in(JOINS)
def offset(c, m, n):
    level = pick(c.rng, [1, c.rng.random(n), c.rng.random((m, 1))])
    return c.matrix(m, n) + level * 1e6 ** c.rng.random()


@listed_in(JOINS)
def centred(c, m, n):
    a = c.matrix(m, n)
    for axis in pick(c.rng, [[0], [1], [0, 1]]):
        a = a - a.mean(axis, keepdims=True)
    return a


@listed_in(JOINS, 2)
def patterned(c, m, n):
    """Triangular, Hessenberg, banded, an arrow, a saddle point or a chessboard."""
    rows, columns = np.ogrid[:m, :n]
    lags, width = rows - columns, c.rng.integers(1, 5)
    masks = [lags <= 0, lags >= 0, lags <= 1, abs(lags) <= width, lags % 2 == 0]
    masks.append((lags == 0) | (rows < width) | (columns < width))
    masks.append((rows < c.cut(m)) | (columns < c.cut(n)))
    return c.matrix(m, n) * pick(c.rng, masks)


@listed_in(JOINS, 2)
def scaled(c, m, n):
    rows, columns = c.scales(m)[:, None], c.scales(n)
    return c.matrix(m, n) * pick(c.rng, [rows, columns, rows * columns])


@listed_in(JOINS)
def shuffled(c, m, n):
    return c.matrix(m, n)[np.ix_(c.rng.permutation(m), c.rng.permutation(n))]


@listed_in(JOINS)
def quantised(c, m, n):
    return np.round(c.matrix(m, n) * pick(c.rng, [1, 10, 255, 1e4]))


@listed_in(HERMITIAN)
def symmetrised(c, n):
    return c.matrix(n, n)


@listed_in(HERMITIAN)
def gram(c, n):
    a = c.matrix(log_uniform(c.rng, 1, 2 * n), n)
    return a.conj().T @ a


@listed_in(HERMITIAN)
def laplacian(c, n):
    weights = abs(c.matrix(n, n))
    weights = pick(c.rng, [weights, 1.0 * (weights > np.median(weights)), np.ones((n, n))])
    weights = weights + weights.T
    return np.diag(weights.sum(1)) - weights


@listed_in(HERMITIAN)
def projector(c, n):
    q = np.linalg.qr(c.matrix(n, log_uniform(c.rng, 1, n - 1)))[0]
    return pick(c.rng, [0, 1]) * np.eye(n) - q @ q.conj().T


@listed_in(HERMITIAN)
def saddle_point(c, n):
    free = c.cut(n)
    constraints, zeros = c.matrix(n - free, free), np.zeros((n - free, n - free))
    return np.block([[c.matrix(free, free), constraints.conj().T], [constraints, zeros]])


def _phases(rng, length):
    """Quarter turns, which keep every exact relation, or any turns."""
    quarters = np.array([1, 1j, -1, -1j])[rng.integers(4, size=length)]
    return pick(rng, [quarters, np.exp(2j * np.pi * rng.random(length))])


def _noise_floor(c, m, n, dtype):
    rank = log_uniform(c.rng, 1, max(1, min(m, n) // 8))
    a = c.matrix(m, rank) @ c.matrix(rank, n) + pick(c.rng, [0, 0, 3, 300])
    units = log_uniform(c.rng, 5, 500)
    c.recipe = f"noise of {units} ulp over rank {rank}({c.recipe})"
    last_place = float(np.spacing(np.finfo(dtype).dtype.type(abs(a).max() or 1)))
    return a + units * last_place * gaussian(c.rng, (m, n), dtype)


def compose(rng, m, n, dtype):
    """An m by n matrix that is not zero. Many of the square ones are exactly Hermitian."""
    c = Composer(rng, np.dtype(dtype).kind == "c")
    if rng.random() < 0.12:
        return Composition(_noise_floor(c, m, n, dtype).astype(dtype), c.recipe, True)
    hermitian = m == n and rng.random() < 0.55
    a = c.apply(pick(rng, HERMITIAN), n) if hermitian else c.matrix(m, n)
    if c.is_complex and rng.random() < 0.7:
        right = _phases(rng, n)
        a = (right.conj() if hermitian else _phases(rng, m))[:, None] * a * right
    a = (a + a.conj().T if hermitian else a) * pick(rng, [1, 1, 1, 1e-3, 7, 1e5])
    if abs(a).max() < 1e-20:
        return compose(rng, m, n, dtype)
    return Composition(a.astype(dtype), c.recipe)


def _dtype(rng):
    return DTYPES[rng.choice(4, p=[0.35, 0.4, 0.125, 0.125])]


def _shape(rng):
    n = log_uniform(rng, *[(2, 24), (24, 72), (72, 330)][rng.choice(3, p=[0.52, 0.44, 0.04])])
    if rng.random() < 0.35:
        return n, n
    most = max(2 * n, min(400 * n, 60_000 // n))
    m = log_uniform(rng, pick(rng, [n + 1, most // 2]), most)
    return pick(rng, [m, m, max(n, m - m % 12), max(n, m - m % n)]), n


def one_matrix(rng, rows=None):
    """Of any precision and memory order, tall or wide. `rows` is the longer side."""
    m, n = (rows, log_uniform(rng, 3, min(40, 5_000_000 // rows))) if rows else _shape(rng)
    found = compose(rng, m, n, _dtype(rng))
    a = found.a.T if rng.random() < 0.25 else found.a
    return found._replace(a=np.asarray(a, order=pick(rng, "CF")))


def small_matrices(rng):
    """Enough of one shape and precision to be factored across the vector lanes."""
    n, dtype = log_uniform(rng, 2, 20), _dtype(rng)
    longer = log_uniform(rng, n, 8 * n)
    shape = pick(rng, [(n, n), (n, n), (longer, n), (n, longer)])
    return [compose(rng, *shape, dtype) for _ in range(rng.integers(16, 25))]

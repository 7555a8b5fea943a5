"""Everyday kinds of matrix, each of any shape with at least as many rows as columns."""

from collections.abc import Callable

import numpy as np
import scipy.linalg
from numpy.random import Generator
from workloads import Array

Kind = Callable[[Generator, int, int], Array]


def noise(rng: Generator, m: int, n: int) -> Array:
    return rng.normal(size=(m, n))


def signal_and_noise(rng: Generator, m: int, n: int) -> Array:
    rank = int(rng.integers(1, n // 3 + 2))
    return noise(rng, m, rank) @ noise(rng, rank, n) + noise(rng, m, n) / 10 ** rng.uniform(0, 4)


def deficient(rng: Generator, m: int, n: int) -> Array:
    rank = int(rng.integers(1, n))
    return noise(rng, m, rank) @ noise(rng, rank, n)


def ill_conditioned(rng: Generator, m: int, n: int) -> Array:
    return noise(rng, m, n) * np.geomspace(1, 10 ** -rng.uniform(2, 12), n) @ noise(rng, n, n)


def measurements(rng: Generator, m: int, n: int) -> Array:
    """Each column has its own offset and its own unit."""
    return (noise(rng, m, n) + rng.exponential(3, n)) * rng.lognormal(0, 3, n)


def weighted_fit(rng: Generator, m: int, n: int) -> Array:
    return noise(rng, m, n) * rng.lognormal(0, 1.5, n) / rng.lognormal(0, 2, (m, 1))


def counts(rng: Generator, m: int, n: int) -> Array:
    """Of words in documents, by Zipf's law."""
    rates = rng.lognormal(2, 1, (m, 1)) / rng.permutation(np.arange(1, n + 1))
    return rng.poisson(rates).astype(float)


def categories(rng: Generator, m: int, n: int) -> Array:
    """Two factors, each with its full set of dummies."""
    return np.hstack([np.eye(k)[rng.integers(k, size=m)] for k in (n // 3, n - n // 3)])


def random_walks(rng: Generator, m: int, n: int) -> Array:
    return noise(rng, m, n).cumsum(axis=0)


def delays(rng: Generator, m: int, n: int) -> Array:
    series = np.sin(rng.random() * np.arange(m + n)) + rng.normal(0, 0.1, m + n)
    return scipy.linalg.hankel(series[:m], series[m - 1 : -1])


def kernel(rng: Generator, m: int, n: int) -> Array:
    dimensions = int(rng.integers(1, 6))
    steps = noise(rng, m, dimensions)[:, None] - noise(rng, n, dimensions)
    return np.exp(-np.square(steps).sum(axis=2) / dimensions)


def graph(rng: Generator, m: int, n: int) -> Array:
    return (rng.random((m, n)) * n < rng.uniform(2, 10)).astype(float)


def band(rng: Generator, m: int, n: int) -> Array:
    return noise(rng, m, n) * (abs(np.subtract.outer(range(m), range(n))) <= rng.integers(1, 6))


def triangle(rng: Generator, m: int, n: int) -> Array:
    return np.tril(noise(rng, m, n))


def outliers(rng: Generator, m: int, n: int) -> Array:
    return rng.standard_cauchy((m, n))


KINDS: tuple[Kind, ...] = (
    noise,
    signal_and_noise,
    deficient,
    ill_conditioned,
    measurements,
    weighted_fit,
    counts,
    categories,
    random_walks,
    delays,
    kernel,
    graph,
    band,
    triangle,
    outliers,
)

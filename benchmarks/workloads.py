"""Matrices of the kinds that people factor, by family. Each is made from a seed and a size."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[Any]


class Maker:
    """Random parts for the workloads. Calling it scales one of their usual dimensions."""

    def __init__(self, seed: int, size: float) -> None:
        self.rng: Generator = np.random.default_rng(seed)
        self.size = size

    def __call__(self, usual: int) -> int:
        return round(usual * self.size)

    def real(self, *shape: int) -> Array:
        return self.rng.standard_normal(shape)

    def complex(self, *shape: int) -> Array:
        return self.real(*shape) + 1j * self.real(*shape)

    def scales(self, decades: float, count: int) -> Array:
        return self.rng.permutation(np.logspace(0, decades, count))


def picture(n: Maker) -> Array:
    """Eight bits of a random field whose spectrum falls as a power."""
    shape = n(600), n(800)
    frequencies = np.meshgrid(np.fft.rfftfreq(shape[1]), np.fft.fftfreq(shape[0]))
    amplitude = (np.hypot(*frequencies) + 1e-3) ** -1.5
    field = np.fft.irfft2(amplitude * n.complex(*amplitude.shape), shape)
    return np.interp(field, (field.min(), field.max()), (0, 255)).round()


def covariance(n: Maker) -> Array:
    samples = n.real(n(2000), n(800))
    return samples.T @ samples / len(samples)


def snapshots(n: Maker) -> Array:
    return n.real(n(20_000), 10) @ n.real(10, 200) + n.real(n(20_000), 200) / 1000


def gaussian_kernel(n: Maker) -> Array:
    points = np.sort(n.rng.random(n(1000)))
    return np.exp(-100 * np.subtract.outer(points, points) ** 2)


def damped_hankel(n: Maker) -> Array:
    order, modes = n(800), np.arange(1, 6)[:, None]
    t = np.linspace(0, 16, 2 * order, endpoint=False)
    signal = (np.cos(3 * modes * t + n.rng.random((5, 1))) * np.exp(-modes * t / 10)).sum(axis=0)
    return scipy.linalg.hankel(signal[:order], signal[order - 1 :])


def product_state(n: Maker) -> Array:
    qubits = round(np.log2(n(512)))
    halves = (n.complex(qubits, 2) for _ in range(2))
    bits = np.arange(2**qubits)[:, None] >> np.arange(qubits) & 1
    return np.outer(*(half[np.arange(qubits), bits].prod(axis=1) for half in halves))


def diffusing_pulse(n: Maker) -> Array:
    x, t = np.linspace(-10, 10, n(5000))[:, None], np.linspace(0, 5, n(400))
    return np.exp(-((x - t) ** 2) / (1 + t)) * (1 + t) ** -0.5


def two_site_tensor(n: Maker, bond: int) -> Array:
    """What a tensor network truncates, with Schmidt values on both sides."""
    schmidt = np.tile(np.exp(-24 * np.arange(n(bond)) / n(bond)), 2)
    return np.outer(schmidt, schmidt) * n.complex(len(schmidt), len(schmidt))


def word_counts(n: Maker) -> Array:
    lengths, frequencies = n.rng.lognormal(0, 1, (n(2000), 1)), n.rng.lognormal(-2, 2, n(600))
    return n.rng.poisson(lengths * frequencies).astype(float)


def bundled(name: str) -> Array:
    """Real data that scikit-learn ships, at its own size."""
    from sklearn import datasets

    if name == "photograph":
        return datasets.load_sample_image("china.jpg").mean(axis=2)
    return np.ascontiguousarray(getattr(datasets, f"load_{name}")().data)


def digits_kernel(_: Maker) -> Array:
    digits = bundled("digits")[:1000]
    return digits @ digits.T


FAMILIES: dict[str, dict[str, Callable[[Maker], Array]]] = {
    "full rank": {
        "Gaussian": lambda n: n.real(n(1000), n(1000)),
        "Gaussian, complex": lambda n: n.complex(n(700), n(700)),
        "oblong": lambda n: n.real(n(1500), n(750)),
        "picture": picture,
        "covariance": covariance,
    },
    "tall": {
        "point cloud": lambda n: n.real(n(500_000), 3) * [5, 2, 0.1],
        "features in mixed units": lambda n: (n.real(n(50_000), 50) + 3) * n.scales(6, 50),
        "polynomial design": lambda n: np.vander(n.rng.uniform(0, 100, n(100_000)), 8),
        "snapshots with noise": snapshots,
    },
    "low rank": {
        "multiplication table": lambda n: np.outer(*[np.arange(n(800)) + 1.0] * 2),
        "rank 2": lambda n: n.real(n(800), 2) @ n.real(2, n(800)),
        "rank 20": lambda n: n.real(n(1000), 20) @ n.real(20, n(1000)),
        "Gaussian kernel": gaussian_kernel,
        "Hilbert": lambda n: scipy.linalg.hilbert(n(1000)),
        "damped Hankel": damped_hankel,
        "product state": product_state,
    },
    "graded": {
        "diffusing pulse": diffusing_pulse,
        "scaled columns": lambda n: n.real(n(1000), n(1000)) * n.scales(-12, n(1000)),
        "scaled both ways": lambda n: (
            n.real(n(800), n(800)) * np.outer(n.scales(-15, n(800)), n.scales(-15, n(800)))
        ),
        "two-site tensor": lambda n: two_site_tensor(n, 200),
        "small two-site tensor": lambda n: two_site_tensor(n, 48),
        "word counts": word_counts,
    },
    "stack": {
        "deformation gradients": lambda n: np.eye(3) + n.real(n(50_000), 3, 3) / 5,
        "homography systems": lambda n: (
            n.real(n(4000), 8, 9) * 1e3 ** np.array([1, 1, 0, 1, 1, 0, 2, 2, 1])
        ),
        "planar neighbourhoods": lambda n: n.real(n(10_000), 20, 2) @ n.real(n(10_000), 2, 3),
        "channel matrices": lambda n: n.complex(n(5000), 8, 4),
    },
    "real data": {
        "photograph": lambda _: bundled("photograph"),
        "digits": lambda _: bundled("digits"),
        "digits, linear kernel": digits_kernel,
        "digits as a stack": lambda _: bundled("digits").reshape(-1, 8, 8),
        "breast cancer": lambda _: bundled("breast_cancer"),
        "diabetes": lambda _: bundled("diabetes"),
    },
}

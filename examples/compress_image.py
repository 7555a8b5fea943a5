"""Compress an image by keeping its largest singular values.

    python examples/compress_image.py OUTPUT.png [IMAGE]

Without an image, it draws a Julia set to work on. It needs matplotlib.
"""

import sys
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.image import imread
from numpy.typing import NDArray

import pysvd

RANKS = (5, 20, 60)


def julia_set(height: int = 400, width: int = 600) -> NDArray[Any]:
    z = np.linspace(-1.6, 1.6, width) + 1j * np.linspace(-1, 1, height)[:, None]
    steps = np.zeros(z.shape)
    for _ in range(60):
        inside = abs(z) < 4
        z[inside] = z[inside] ** 2 - 0.78 + 0.2j
        steps += inside
    return colormaps["magma"](np.sqrt(steps / steps.max()))[..., :3]


def read(path: str) -> NDArray[Any]:
    """Red, green and blue, from 0 to 1."""
    image = np.atleast_3d(imread(path))
    image = image / np.iinfo(image.dtype).max if image.dtype.kind == "u" else image
    return image[..., :3] if image.shape[2] >= 3 else image[..., [0, 0, 0]]


def main(output: str, source: str | None = None) -> None:
    image = read(source) if source else julia_set()
    m, n, _ = image.shape
    colours = np.moveaxis(image, 2, 0)  # A batch of three matrices.

    panels = {f"original\n{m} x {n}": image}
    for k in (k for k in RANKS if k < min(m, n)):
        u, s, vh = result = pysvd.truncated_svd(colours, k)
        kept = u * s[:, None] @ vh
        size = k * (m + n) / (m * n)
        error = np.linalg.norm(result.info.error) / (np.linalg.norm(image) or 1)
        panels[f"rank {k}\n{size:.0%} of the numbers, error {error:.0%}"] = np.moveaxis(kept, 0, 2)

    figure = Figure((2.6 * len(panels), 2.5 * m / n + 0.55), layout="constrained")
    for i, (title, picture) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(1, len(panels), i)
        axes.imshow(picture.clip(0, 1))
        axes.set_title(title, fontsize="medium")
        axes.set_axis_off()
    figure.savefig(output)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])

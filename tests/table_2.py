"""The measure of work in Table 2 of Demmel and Kahan."""

import numpy as np
from matrices import demmel_kahan_classes

from pysvd import bidiagonal_svd

# The means of Demmel and Kahan's Table 2, for classes 1 to 12, without and with vectors.
TABLE_2 = {
    False: [0.36, 0.36, 0.82, 0.58, 0.54, 0.54, 1.04, 0.47, 0.73, 1.19, 2.20, 2.96],
    True: [0.49, 0.49, 0.82, 0.60, 0.57, 0.57, 1.04, 0.49, 0.75, 1.22, 2.20, 2.96],
}


def mean_passes(number, **options):
    """Inner loops over n(n+1)/2. Ten draws of a random class vary too much, so take a hundred."""
    seeds = range(10 if 8 <= number <= 11 else 1)
    matrices = [
        b for seed in seeds for b in demmel_kahan_classes(np.random.default_rng(seed))[number]
    ]
    return np.mean(
        [
            bidiagonal_svd(d, e, method="qr", **options).info.rotations
            / (d.size * (d.size + 1) / 2)
            for d, e in matrices
        ]
    )

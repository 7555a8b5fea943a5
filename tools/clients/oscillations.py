"""Prints, for each of 100 clean oscillations, whether PyDMD's FbDMD finds its eigenvalues."""

import warnings

import numpy as np
from pydmd import FbDMD

warnings.filterwarnings("ignore", "Input data condition number")  # The data have rank 2.
rng = np.random.default_rng(0)
for number in range(100):
    step = rng.uniform(0.05, 0.3)
    t = step * np.arange(100) + rng.uniform(0, 6)
    x = rng.standard_normal((20, 2)) @ np.stack([np.cos(t), np.sin(t)])
    found = FbDMD(svd_rank=2).fit(x).eigs
    error = abs(found[np.argsort(found.imag)] - np.exp([-1j * step, 1j * step])).max()
    print(f"signal {number}", "" if error < 1e-3 else "wrong eigenvalues", sep="\t")

import subprocess
import sys
from pathlib import Path

import numpy as np
from matplotlib.image import imread, imsave

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def run(script, *arguments):
    command = [sys.executable, EXAMPLES / script, *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def test_the_demo_shows_digits_that_gesdd_loses():
    table = np.loadtxt(run("demo.py").splitlines()[-12:])
    assert table[:, 1].min() > 13
    assert table[:, 2].min() < 3


def test_an_image_is_compressed(tmp_path, rng):
    imsave(tmp_path / "in.png", rng.random((30, 40, 3)))
    run("compress_image.py", tmp_path / "out.png", tmp_path / "in.png")
    assert imread(tmp_path / "out.png").shape[1] == 3 * 260  # The original, and ranks 5 and 20.

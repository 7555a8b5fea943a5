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


def test_moving_sources_are_counted_and_located():
    rows = [line.split() for line in run("subspace_tracking.py").splitlines()[-12:]]
    assert {int(row[1]) for row in rows} == {1, 2, 3, 4}
    for row in rows:
        one, other = np.array(row[2:-2], float).reshape(2, int(row[1]))
        assert np.abs(one - other).max() < 0.5


def test_the_pictures_of_the_manual_are_drawn(tmp_path):
    run("pictures.py", tmp_path)
    drawn = [path.name for path in tmp_path.iterdir() if imread(path).std() > 0]
    assert len(drawn) == 4
    assert all((EXAMPLES.parent / "docs" / "images" / name).exists() for name in drawn)

import json

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def matrix(command):
    np.save("a.npy", np.diag([3.0, 12.0, 4.0, 84.0])[::-1])


@pytest.mark.parametrize(
    "rule", ["--rank 2", "--rtol 0.1", "--max-error 0.06", "--rank 3 --rtol 0.1 --max-error 0"]
)
def test_each_rule_truncates(command, rule):
    facts = json.loads(command(f"svd a.npy {rule} --json -o usv.npz").out)
    assert [*facts["S"], facts["discarded"]] == pytest.approx([84, 12, 5])
    with np.load("usv.npz") as saved:
        kept = saved["U"] * saved["S"] @ saved["Vh"]
    np.testing.assert_allclose(kept, np.diag([0, 12, 0, 84])[::-1], atol=1e-13)


def test_bounds_belong_to_the_values_that_are_kept(command):
    s, error = command("svd a.npy --rank 2 --bounds").values.T
    assert np.all(abs(s - [84, 12]) <= error)
    assert error.max() < 1e-12


def test_a_rule_may_keep_nothing(command):
    assert command("svd a.npy --rank 0").values.size == 0


@pytest.mark.parametrize(
    "flags",
    ["--rtol -1", "--rank 1.5", "--rank 1 --refine", "--rank 1 --subset-by-index 0 1"],
)
def test_wrong_usage(command, flags):
    assert command(f"svd a.npy {flags}").code == 2

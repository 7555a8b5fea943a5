"""The check of `make lint` on the Fortran folders can fail."""

import runpy
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
violations = runpy.run_path(str(ROOT / "tools" / "check_layers.py"))["violations"]


@pytest.mark.parametrize(
    ("folder", "line", "complaint"),
    [
        ("reduce", "use pysvd_classical_${p}$, only: classical_svd", "which is in methods"),
        ("module", "use pysvd_conventions, only: among", "which is in lapack"),
        ("runtime", "@:kernel(isa, mix_pair, n, x, y, q)", "which is in kernels"),
        ("unlisted", "use pysvd_kinds, only: dp", "not among the layers"),
    ],
)
def test_a_use_against_the_order_is_found(folder, line, complaint, tmp_path):
    copy = shutil.copytree(ROOT / "fortran", tmp_path / "fortran")
    (copy / folder).mkdir(exist_ok=True)
    (copy / folder / "stray.fypp").write_text(f"    {line}\n")
    (found,) = violations(copy)
    assert found.startswith(f"{folder}/stray.fypp")
    assert complaint in found

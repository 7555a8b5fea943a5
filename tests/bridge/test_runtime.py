"""Instruction sets, the build and the borrowed BLAS."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from checks import python

from pysvd._bridge.blas import check_signature


def test_pysvd_isa_lowers_the_instruction_set():
    shown = python("import pysvd; pysvd.show_config()", PYSVD_ISA="baseline").stdout
    assert "instruction set: baseline" in shown
    assert all(word in shown for word in ("threads", "BLAS", "GCC"))


def test_the_instruction_set_is_the_best_that_numpy_finds():
    has = np._core._multiarray_umath.__cpu_features__
    best = "x86-64-v4" if has.get("AVX512_SKX") else "x86-64-v3" if has.get("AVX2") else "baseline"
    shown = python("import pysvd; pysvd.show_config()", PYSVD_ISA="").stdout
    assert f"instruction set: {best}" in shown


def test_an_unknown_instruction_set_is_reported():
    assert "PYSVD_ISA='sse9' is ignored" in python("import pysvd", PYSVD_ISA="sse9").stderr


def test_an_unbuilt_checkout_says_what_to_run(tmp_path):
    shutil.copytree(Path(__file__).parents[2] / "pysvd", tmp_path / "pysvd")
    assert "Run `make build`" in python("import pysvd", "-S", cwd=tmp_path).stderr


def test_a_blas_with_wide_integers_is_refused():
    narrow = "void (int *, int *, double *, int *, double *, int *, int *)"
    check_signature("dgeqrt3", "iixixii", narrow)
    with pytest.raises(ImportError, match="32-bit"):
        check_signature("dgeqrt3", "iixixii", narrow.replace("int", "int64_t"))

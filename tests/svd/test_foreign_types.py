"""Entries that are not NumPy's own numbers, but that NumPy or SciPy take."""

import warnings
from fractions import Fraction

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import scipy.linalg

import pysvd

A = np.array([[1, 0, 1], [0, 1, 1], [1, 1, 0]])
EXTENSIONS = ["bfloat16", "float8_e4m3fn", "float8_e4m3fnuz", "float8_e5m2", "float4_e2m1fn"]
EXTENSIONS += ["float8_e4m3b11fnuz", "int4", "uint2", "uint1"]
OTHERS = ["U3", "S3", "m8[s]", "M8[D]", [("x", "f4")]]

CALLS = {
    **{
        name: getattr(pysvd, name)
        for name in [
            "svd",
            "svdvals",
            "svdvals_with_bounds",
            "pinv",
            "orth",
            "null_space",
            "polar",
            "matrix_rank",
            "cond",
            "jacobi_svd",
            "kogbetliantz_svd",
            "triangular_qr_svd",
            "bidiagonalize",
        ]
    },
    "refine": lambda a: pysvd.svd(a, refine=True),
    "truncated_svd": lambda a: pysvd.truncated_svd(a, 2),
    "lstsq": lambda a: pysvd.lstsq(a, a[0]),
    "angles": lambda a: pysvd.subspace_angles(a[:, :2], a[:, 1:]),
    "procrustes": lambda a: pysvd.orthogonal_procrustes(a, a[::-1]),
    "diagsvd": lambda a: pysvd.diagsvd(a[0], 3, 4),
    "bidiagonal_svd": lambda a: pysvd.bidiagonal_svd(a[0], a[1, 1:]),
    "rrqr": lambda a: pysvd.rrqr(a).R,
    "ulv": lambda a: pysvd.ulv(a).rank,
    "urv": lambda a: pysvd.urv(a).rank,
    "dgesvd": pysvd.lapack.dgesvd,
    "dask": lambda a: pysvd.svdvals(da.from_array(a, (2, 3))).compute(),
    "truncated dask": lambda a: pysvd.truncated_svd(da.from_array(a, 2), 2).S.compute(),
}


def extension(name):
    dtype = getattr(pytest.importorskip("ml_dtypes"), name, None)
    return dtype or pytest.skip(f"this ml_dtypes has no {name}")


@pytest.fixture(params=EXTENSIONS + OTHERS, ids=str)
def a(request):
    return A.astype(extension(request.param) if request.param in EXTENSIONS else request.param)


def test_our_functions_compute_with_them_in_double_precision(a):
    for name, call in CALLS.items():
        np.testing.assert_equal(call(a), call(A.astype(float)), err_msg=name)


@pytest.mark.parametrize(
    "call",
    [
        scipy.linalg.svd,
        np.linalg.svd,
        lambda a: [scipy.linalg.svdvals(a)],
        lambda a: [np.linalg.svdvals(a), np.linalg.cond(a)],
        lambda a: np.linalg.svd(a, hermitian=True),
    ],
)
def test_patch_takes_and_refuses_them_as_the_original_does(call, a):
    def outcome():
        try:
            return [x.dtype for x in call(a)]
        except TypeError:
            return TypeError

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            expected = outcome()
        except ValueError:
            pytest.skip("this version of the library has stopped taking the type")
    with pysvd.patch():
        assert outcome() == expected


def test_the_values_of_bfloat16():
    bfloat16 = extension("bfloat16")
    a = np.diag([3, 2, 1]).astype(bfloat16)
    with pysvd.patch():
        for s in np.linalg.svd(a).S, scipy.linalg.svd(a)[1], pysvd.svdvals(pd.DataFrame(a)):
            assert s.tolist() == [3, 2, 1]
    assert pysvd.matrix_rank(a, rtol=bfloat16(0.5)) == 2
    a[1, 1] = np.nan
    with pytest.raises(ValueError, match="infs or NaNs"):
        pysvd.svd(a)


@pytest.mark.parametrize("name", ["complex32", "bcomplex32"])
def test_small_complex_types_keep_their_imaginary_parts(name):
    a = (A * [1, 1j, 1 + 1j]).astype(np.complex64)
    np.testing.assert_equal(pysvd.svd(a.astype(extension(name))), pysvd.svd(a.astype(complex)))


def test_objects_are_taken_where_the_originals_take_them():
    half = Fraction(1, 2)
    assert pysvd.diagsvd([half], 1, 2).tolist() == [[half, 0]]
    assert pysvd.matrix_rank([half, 0]) == 1
    assert pysvd.lapack.dgesvd([[half]])[1] == [0.5]
    assert pysvd.pinv(np.diag([3, 1]), rtol=half, return_rank=True)[1] == 1

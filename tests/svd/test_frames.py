"""Data frames, and advice on what else NumPy turns into objects."""

import decimal
import fractions

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.linalg
from scipy.sparse.linalg import aslinearoperator

import pysvd

FRAME = pd.DataFrame(
    {
        "plain": [1.5, -2, 3, 4, 0.25, 1, 9],
        "flag": [True, False, True, True, False, False, True],
        "nullable": pd.array([3, 1, 4, 1, 5, 9, 2], "Int64"),
        "maybe": pd.array([False, False, True, False, True, True, True], "boolean"),
        "arrow": pd.array([2, 7, 1, 8, 2, 8, 1.5], "float64[pyarrow]"),
        "decimal": pd.array(
            list(map(decimal.Decimal, "1618033")), pd.ArrowDtype(pa.decimal128(5, 2))
        ),
    }
)
A = np.array([[float(x) for x in FRAME[name]] for name in FRAME]).T


def appended(rows):
    factors = pysvd.ulv(A)
    factors.append_row(rows.iloc[0] if isinstance(rows, pd.DataFrame) else rows[0])
    return factors.T


FUNCTIONS = {
    f.__name__: f
    for f in (
        *(pysvd.svd, pysvd.svdvals, pysvd.svdvals_with_bounds, pysvd.bidiagonalize),
        *(pysvd.jacobi_svd, pysvd.kogbetliantz_svd, pysvd.triangular_qr_svd),
        *(pysvd.pinv, pysvd.polar, pysvd.orth, pysvd.null_space, pysvd.matrix_rank, pysvd.cond),
    )
} | {
    "truncated_svd": lambda a: pysvd.truncated_svd(a, 2),
    "lstsq": lambda a: pysvd.lstsq(a, a),
    "subspace_angles": lambda a: pysvd.subspace_angles(a, a),
    "orthogonal_procrustes": lambda a: pysvd.orthogonal_procrustes(a, a),
    "rrqr": lambda a: pysvd.rrqr(a).R,
    "ulv": lambda a: pysvd.ulv(a).solve(a),
    "urv": lambda a: pysvd.urv(a).solve(a),
    "append_row": appended,
    "compare": lambda a: pysvd.compare(a, drivers=["auto"]).truth,
    "dgesvj": pysvd.lapack.dgesvj,
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_takes_a_frame(name):
    results = [FUNCTIONS[name](a) for a in (FRAME, A)]
    np.testing.assert_equal(*(tuple(x) if isinstance(x, tuple) else x for x in results))


@pytest.mark.parametrize("name", FRAME)
def test_a_series_is_a_vector(name):
    column, vector = FRAME[name], A[:, list(FRAME).index(name)]
    np.testing.assert_equal(pysvd.lstsq(FRAME, column)[0], pysvd.lstsq(A, vector)[0])
    np.testing.assert_allclose(
        pysvd.bidiagonal_svd(column, vector[1:]).S, pysvd.bidiagonal_svd(vector, vector[1:]).S
    )


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]", "Sparse[float32]"])
def test_single_precision_is_kept(dtype):
    frame = pd.DataFrame(A).astype(dtype).assign(flag=True)
    assert pysvd.svdvals(frame).dtype == np.float32


def test_wide_integers_stay_exact():
    frame = pd.DataFrame([[2**60 + 1, 2**60], [2**60, 2**60 - 1]], dtype="Int64")
    assert np.prod(pysvd.svdvals(frame, refine=True)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ([1, np.nan], "missing value or NaN, at index 'y'"),
        (pd.array([None, 1], "Int64"), "missing value or NaN, at index 'x'"),
        (pd.array([True, None], "bool[pyarrow]"), "missing value"),
        (["1", "2"], "not numeric"),
        (["a", None], "not numeric"),
        (pd.Categorical(["a", "b"]), "not numeric"),
        (pd.date_range("2024", periods=2), "not numeric"),
    ],
)
def test_a_bad_column_is_refused_by_name(column, message):
    frame = pd.DataFrame({"good": [1.0, 2.0], "bad": column}, ["x", "y"])
    with pytest.raises(ValueError, match=f"column 'bad' of a .*{message}"):
        pysvd.svd(frame)
    with pytest.raises(ValueError, match=rf"b \('bad'\) .*{message}"):
        pysvd.lstsq(np.eye(2), frame["bad"])
    with pytest.raises(ValueError, match=rf"S \('bad'\) .*{message}"):
        pysvd.plot.spectrum(frame["bad"])


@pytest.mark.parametrize("svdvals", [scipy.linalg.svdvals, np.linalg.svdvals])
@pytest.mark.parametrize("frame", [FRAME, pd.DataFrame(A), pd.DataFrame([[1, np.nan]])])
def test_patch_takes_the_frames_that_the_original_takes(svdvals, frame):
    def outcome():
        try:
            return svdvals(frame).round(9).tolist()
        except (ValueError, TypeError) as error:
            return isinstance(error, ValueError), "column" in str(error)

    expected = outcome()
    with pysvd.patch():
        assert outcome() == expected


@pytest.mark.parametrize(
    "a",
    [
        np.diag([3, 2]).astype(object),
        np.diag([3j, 2]).astype(object),
        [[fractions.Fraction(3), 0], [0, 2]],
        pd.Series([np.array([3, 0]), np.array([0, 2])]).to_numpy(),
        aslinearoperator(np.diag([3, 2])),
    ],
)
def test_the_advice_works(a):
    with pytest.raises(ValueError, match="so pass") as refusal:
        pysvd.svdvals(a)
    advice = str(refusal.value).partition("so pass ")[2].partition(", or ")[0]
    assert pysvd.svdvals(eval(advice, {"np": np, "a": a})).tolist() == [3, 2]


def test_objects_that_are_no_numbers_get_no_advice():
    with pytest.raises(ValueError, match="NoneType is not a number"):
        pysvd.svdvals([[1, None]])

"""The one way from Python to the dense drivers: allocate the results, call, present."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import REAL_PART, as_buffer, check_shape, working_type
from .._tables.records import Request, Subset
from .calls import NOTHING, call, routines, run
from .exchange import Packed, packed_request
from .report import report_of
from .request import room
from .result import SVDResult, make_result

_SVD = routines("svd")
_WIDENED = {"d": "fil", "D": "F"}  # Common types whose conversion stays within range.
NOT_WORTH_SAVING = 1000  # Entries that are copied faster than a request is changed.


class Plan:
    """All that can be settled without the entries, which for a small matrix is most of the time."""

    def __init__(
        self,
        shape: tuple[int, ...],
        char: str,
        request: Request,
        left: bool,
        right: bool,
        full: bool,
    ) -> None:
        batch, (m, n) = shape[:-2], shape[-2:]
        count = math.prod(batch)
        k = room(request, min(m, n))
        full = full and not request.subset
        u_columns = (m if full else k) if left else 0
        w_columns = (n if full else k) if right else 0
        check_shape(shape, u_columns, w_columns)
        if request.trace and batch:
            raise ValueError("trace=True takes a single matrix, not a batch")

        self.request, self.packed, self.batch = request, packed_request(request), batch
        self.dtype, self.real = np.dtype(char), np.dtype(REAL_PART[char])
        self.routine, self.nothing = _SVD[char], NOTHING[char]
        self.widened = _WIDENED.get(char, "")
        self.sizes, self.columns = (count, m, n), (k, u_columns, w_columns)
        self.integers = [(*self.sizes, transposed, *self.columns) for transposed in (0, 1)]
        self.work = count * (m * n * min(m, n) + 200) + m * u_columns + n * w_columns
        self.s_shape = (*batch, k)
        self.u_shape = (*batch, u_columns, m) if left else None
        self.vh_shape = (*batch, w_columns, n) if right else None
        self.is_plain = request == Request(
            request.method, hermitian=request.hermitian, lapack_signs=request.lapack_signs
        )
        self.is_plain &= 0 not in shape

    def execute(self, a: NDArray[Any]) -> SVDResult:
        u, s, vh, outcome = self.rows_of(a)
        if self.is_plain:
            return make_result(None if u is None else u.mT, s, vh, outcome)
        return present(u, s, vh, self.request, outcome)

    def rows_of(self, a: NDArray[Any]) -> tuple[Any, NDArray[Any], Any, Any]:
        """The arrays that the core fills, in which each vector is a row, and its outcome."""
        s = np.empty(self.s_shape, self.real)
        u = np.empty(self.u_shape, self.dtype) if self.u_shape else None
        vh = np.empty(self.vh_shape, self.dtype) if self.vh_shape else None
        left, right = self.nothing if u is None else u, self.nothing if vh is None else vh
        if (
            a.dtype is not self.dtype
            and a.size <= NOT_WORTH_SAVING
            and a.dtype.char in self.widened
        ):
            a = a.astype(self.dtype)
        if self.is_plain and a.dtype is self.dtype and (flags := a.flags).forc and flags.aligned:
            if flags.c_contiguous:
                arguments = (*self.integers[1], a, s, left, right)
                return u, s, vh, call(self.routine, arguments, self.packed, self.work, self.batch)
            if not self.batch:
                arguments = (*self.integers[0], a.T, s, left, right)
                return u, s, vh, call(self.routine, arguments, self.packed, self.work, self.batch)
        if a.size == 0:
            _set_identities(u, vh)
            return u, s, vh, None

        request = self.request
        buffer, transposed, is_copy = as_buffer(a, self.dtype.char)
        if request.overwrite or (is_copy and a.size > NOT_WORTH_SAVING):
            request = request._replace(overwrite=buffer.flags.writeable and not request.trace)
        arguments = (*self.integers[transposed], buffer, s, left, right)
        return u, s, vh, run(self.routine, arguments, request, self.work, self.batch)


def decompose(a: NDArray[Any], request: Request, left: bool, right: bool, full: bool) -> SVDResult:
    """The SVD of each matrix in `a`, with the vectors of the sides that are wanted."""
    return Plan(a.shape, working_type(a.dtype), request, left, right, full).execute(a)


def present(
    u: Any, s: NDArray[Any], vh: Any, request: Request, outcome: Packed | None
) -> SVDResult:
    """The result from the core's arrays, in which each vector is a row."""
    if request.subset == Subset.VALUE_RANGE and outcome is not None:
        found = report_of(outcome).found
        if found < 0:
            raise ValueError(
                "the matrices of the batch have different numbers of singular values in "
                "subset_by_value: factor them one at a time, or use subset_by_index"
            )
        s = s[..., :found].copy()
        u, vh = (None if x is None else x[..., :found, :].copy() for x in (u, vh))
    return make_result(None if u is None else u.mT, s, vh, outcome)


def _set_identities(*factors: Any) -> None:
    for vectors in factors:
        if vectors is not None and vectors.size:
            vectors[...] = np.eye(*vectors.shape[-2:], dtype=vectors.dtype)

"""The object that `ulv` and `urv` return."""

import math
import numbers
import operator
import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import as_numbers, check_size, working_type
from .._bridge.calls import routines, run
from .._bridge.exchange import packed, unpacked
from .._bridge.request import choice
from .._tables.records import Enclosure, RankState, Request
from .locking import locked
from .rule import buffer, check_range, default_tolerance, finite_copy

_DECOMPOSE = routines("utv_decompose")
_REFINE = routines("utv_refine")
_APPEND = routines("utv_append")
_REMOVE = routines("utv_remove")
_BOUNDS = routines("utv_bounds")
_SOLVE = routines("utv_solve")

# The backward error of one update, in units of eps times the Frobenius norm, and the factor by
# which `bounds` allows for more than the typical error.
_STEP_ERROR = 4
_MARGIN = 4
# One append in so many restores the orthogonality of a column of U and of V.
_CLEANING_PERIOD = 4
# The keys of a pickle, where they differ from the fields of the state.
_STORED_AS = {"row_errors": "wear"}


class SubspaceBounds(NamedTuple):
    """How far a ULV or URV decomposition of rank k is from the SVD."""

    sin_left: float
    """At least the sine of the largest angle from ``U[:, :k]`` to the left singular subspace."""
    sin_right: float
    """The same for ``V[:, :k]`` and the right one, and so for the null space."""
    sigma_k: tuple[float, float]
    """An interval that holds the k-th singular value; ``(inf, inf)`` if k is 0."""
    sigma_next: tuple[float, float]
    """An interval that holds the next one; ``(0.0, 0.0)`` if there is none."""


class _State(NamedTuple):
    """All that a decomposition holds. Its arrays are never written to: a change makes new ones."""

    upper: bool
    u: NDArray[Any]
    """It has no rows if U is not kept."""
    c: NDArray[Any]
    """Lower triangular: T, or its adjoint."""
    v: NDArray[Any]
    has_u: bool
    rows: int
    rank: int
    rank_by: str
    """``"rank"``, ``"tol"`` or ``"default"``."""
    tolerance: float
    lanczos: bool
    row_errors: NDArray[np.float64]
    """For each row, the rounding error gathered since it came; without U, for the oldest alone."""
    weights: NDArray[np.float64]
    """For each row, what `forget` has left of it; without U, their sum alone."""
    appended: int = 0


class UTVDecomposition:
    """``A = U @ T @ V.conj().T``, where the triangular `T` shows the numerical rank of A.

    `ulv` and `urv` make one. `refine`, `append_row` and `remove_row` change it in place, and leave
    it as it was if they raise. The factors are read-only, and those read earlier do not change.
    Threads may share one, and their calls then take turns.
    """

    __slots__ = ("_lock", "_state")
    _lock: threading.RLock
    _state: _State

    def __init__(self) -> None:
        raise TypeError("a UTVDecomposition is made by pysvd.ulv or pysvd.urv")

    @property
    def U(self) -> Any:
        """The (m, n) factor with orthonormal columns, or ``None`` with ``compute_u=False``."""
        return _read_only(self._state.u) if self._state.has_u else None

    @property
    def T(self) -> NDArray[Any]:
        """The (n, n) triangle: lower from `ulv`, upper from `urv`."""
        return _read_only(self._state.c.conj().T if self._state.upper else self._state.c)

    @property
    def V(self) -> NDArray[Any]:
        """The (n, n) unitary factor."""
        return _read_only(self._state.v)

    @property
    def rank(self) -> int:
        """The order of the leading block of `T`, which holds the large singular values."""
        return self._state.rank

    @property
    def tol(self) -> float | None:
        """The tolerance that decided the rank, or ``None`` if the rank is fixed."""
        return None if self._state.rank_by == "rank" else self._state.tolerance

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of A."""
        return self._state.rows, len(self._state.v)

    @locked
    def refine(self, method: str | None = None, steps: int = 1) -> None:
        """Bring the two subspaces nearer to those of the SVD.

        Parameters
        ----------
        method : {"barlow", "qr"}, optional
            ``"barlow"``, the default for ULV, is Barlow, Erbay and Slapničar's O(mn) step. It
            improves one direction, and raises the rank if that proves to be above `tol`. ``"qr"``,
            the default for URV, is Mathias and Stewart's O(mk(n − k)) step at rank k. It shrinks
            the whole off-diagonal block by about (σₖ₊₁/σₖ)².
        steps : int
        """
        state = self._state
        by_qr = state.upper
        if method is not None:
            by_qr = choice("method", method, {"barlow": False, "qr": True})
        if not (isinstance(steps, numbers.Integral) and 0 <= steps < 2**31):
            raise ValueError(f"steps must be an integer, 0 or more, not {steps!r}")
        if steps:
            state = state._replace(u=state.u.copy("F"))
            passes = 1 + by_qr * min(state.rank, len(state.v) - state.rank)
            self._state = _changed(
                state, _REFINE, (by_qr, int(steps)), steps=int(steps), passes=passes
            )

    @locked
    def append_row(self, x: ArrayLike, forget: float = 1.0) -> None:
        """Replace A by ``vstack([forget * A, x])``, in O(mn), or O(n²) without U.

        Parameters
        ----------
        x : (n,) array_like
            It is rounded to the precision of the factors.
        forget : float
            The weight of the old rows, above 0 and at most 1.

        Raises
        ------
        ValueError
            If `x` has NaN, Inf or the wrong shape, or is complex while the factors are real.
        """
        state, (m, n) = self._state, self.shape
        row = as_numbers(x, "x")
        if row.shape not in ((n,), (1, n)):
            raise ValueError(f"expected a row of length {n}, but x has shape {row.shape}")
        if row.dtype.kind == "c" and state.c.dtype.kind != "c":
            raise ValueError("x is complex and the factors are real: start from a complex matrix")
        if not (isinstance(forget, numbers.Real) and 0 < forget <= 1):
            raise ValueError(f"forget must be above 0 and at most 1, not {forget!r}")
        row = finite_copy(row, state.c.dtype.char, "x")
        u = state.u
        row_errors, weights = float(forget) * state.row_errors, float(forget) * state.weights
        weights = np.append(weights, 1.0) if state.has_u else weights + 1
        if state.has_u:
            check_size("U", m + 1, n, "; remove rows, or pass compute_u=False")
            u, row_errors = np.empty((m + 1, n), u.dtype, "F"), np.append(row_errors, 0.0)
            u[:m], u[m] = state.u, 0
        turns, waiting = divmod(state.appended, _CLEANING_PERIOD)
        turn = 0 if waiting or not n else turns % n + 1
        state = state._replace(
            u=u, rows=m + 1, row_errors=row_errors, weights=weights, appended=state.appended + 1
        )
        self._state = _changed(state, _APPEND, (turn, buffer(row)), forget=float(forget))

    @locked
    def remove_row(self, index: int = 0) -> None:
        """Delete a row of A, by default the oldest, in O(mn).

        Raises
        ------
        IndexError
            If there is no such row. A negative `index` counts from the newest.
        ValueError
            If U is not kept, or A would have fewer rows than columns.
        """
        state, (m, n) = self._state, self.shape
        self._need_u("remove_row", "only U says what the row adds to T")
        index = operator.index(index)
        if not -m <= index < m:
            raise IndexError(f"row {index} is out of range for a matrix of {m} rows")
        if m == n:
            raise ValueError(f"a matrix of {n} columns must keep {n} rows: append a row first")
        index %= m
        u = np.empty((m, n), state.u.dtype, "F")
        u[:index], u[index:-1], u[-1] = state.u[:index], state.u[index + 1 :], state.u[index]
        row_errors, weights = np.delete(state.row_errors, index), np.delete(state.weights, index)
        state = state._replace(u=u, rows=m - 1, row_errors=row_errors, weights=weights)
        self._state = _changed(state, _REMOVE, ())._replace(u=u[:-1])

    @locked
    def bounds(self) -> SubspaceBounds:
        """Bounds on the angles to the singular subspaces, and on σₖ and σₖ₊₁, in O(n³).

        They allow for rounding errors. If `T` shows no gap at the rank, both sines are 1.
        """
        found, intervals = self._enclosure()
        left, right = found.sin_left, found.sin_right
        if self._state.upper:
            left, right = right, left
        ends = [(math.inf, math.inf), *map(tuple, intervals.tolist()), (0.0, 0.0)]
        return SubspaceBounds(left, right, ends[self.rank], ends[self.rank + 1])

    def value_bounds(self) -> NDArray[np.float64]:
        """An interval for every singular value, largest first, as an (n, 2) array, in O(n³).

        Where `T` shows a gap at the rank, the relative width of each is about half the square of
        the larger sine of `bounds`, plus the allowance for rounding errors.
        """
        return self._enclosure()[1]

    def _enclosure(self) -> tuple[Enclosure, NDArray[np.float64]]:
        state, n = self._state, self.shape[1]
        intervals = np.zeros((n, 2))
        if n == 0:
            return Enclosure(), intervals
        underflow = n * float(np.finfo(state.c.dtype).smallest_subnormal)
        exchanged = packed(Enclosure(_MARGIN * (state.row_errors.max() + underflow)))
        arguments = (n, state.rank, buffer(state.c.copy("F")), intervals, exchanged)
        run(_BOUNDS[state.c.dtype.char], arguments, Request(), n**3)
        return unpacked(Enclosure, exchanged), intervals

    @locked
    def null_space(self) -> NDArray[Any]:
        """An orthonormal basis of the numerical null space: a copy of ``V[:, rank:]``."""
        return self._state.v[:, self.rank :].copy("F")

    @locked
    def solve(self, b: ArrayLike) -> NDArray[Any]:
        """The truncated least squares solution of ``A @ x = b``, which has the least norm.

        It is ``V[:, :k] @ inv(T[:k, :k]) @ U[:, :k].conj().T @ b``, for k = `rank`.

        Parameters
        ----------
        b : (m,) or (m, count) array_like

        Raises
        ------
        ValueError
            If U is not kept, or `b` has NaN, Inf or the wrong shape.
        numpy.linalg.LinAlgError
            If a fixed rank is more than the matrix has, so that ``T[:k, :k]`` is singular.
        """
        state, (m, n), k = self._state, self.shape, self.rank
        self._need_u("solve", "b must be projected on its columns")
        given = as_numbers(b, "b")
        if given.ndim not in (1, 2) or len(given) != m:
            raise ValueError(f"expected b of shape ({m},) or ({m}, count), not {given.shape}")
        char = np.promote_types(state.c.dtype, working_type(given.dtype)).char
        columns = given[:, None] if given.ndim == 1 else given
        check_size("b", *columns.shape)
        sides = finite_copy(columns, char, "b")
        if not state.c.diagonal()[:k].all():
            raise np.linalg.LinAlgError(f"the matrix has a rank below the {k} that was asked for")
        x = np.zeros((n, sides.shape[1]), char, "F")
        u1, v1 = (np.asfortranarray(factor[:, :k], char) for factor in (state.u, state.v))
        arrays = (u1, v1, np.array(state.c[:k, :k], char, order="F"), sides, x)
        arguments = (m, n, k, state.upper, x.shape[1], *map(buffer, arrays))
        run(_SOLVE[char], arguments, Request(), k * sides.size)
        return x[:, 0] if given.ndim == 1 else x

    def _need_u(self, name: str, reason: str) -> None:
        if not self._state.has_u:
            raise ValueError(f"{name} needs U, because {reason}: decompose with compute_u=True")

    def __repr__(self) -> str:
        kind, dtype = "URV" if self._state.upper else "ULV", self._state.c.dtype
        return f"<{kind} decomposition: shape {self.shape}, rank {self.rank}, {dtype}>"

    def __getstate__(self) -> dict[str, Any]:
        return {_STORED_AS.get(name, name): x for name, x in self._state._asdict().items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "weights" not in state:  # Version 0.1 counted every row in full.
            state = state | {"weights": _full_weights(state["rows"], state["has_u"])}
        self._state = _State(*(state[_STORED_AS.get(name, name)] for name in _State._fields))
        self._lock = threading.RLock()


def decompose(a: NDArray[Any], upper: bool, rule: RankState, has_u: bool) -> UTVDecomposition:
    """The decomposition of a working matrix, which is destroyed."""
    m, n = a.shape
    if m < n:
        raise ValueError(
            f"a has shape {a.shape}, and needs at least as many rows as columns: "
            "decompose its transpose, or pad it with rows of zeros"
        )
    u, c, v = (np.empty((rows, n), a.dtype, "F") for rows in (m if has_u else 0, n, n))
    exchanged = packed(rule)
    if n:
        arguments = (len(u), n, upper, m, *map(buffer, (a, u, c, v)), exchanged)
        run(_DECOMPOSE[a.dtype.char], arguments, Request(), m * n * n)
        check_range(c)
    outcome = unpacked(RankState, exchanged)
    result = object.__new__(UTVDecomposition)
    result._lock = threading.RLock()
    result._state = _State(
        upper=upper,
        u=u,
        c=c,
        v=v,
        has_u=has_u,
        rows=m,
        rank=outcome.rank,
        rank_by="rank" if rule.fixed else "default" if rule.relative else "tol",
        tolerance=outcome.tolerance,
        lanczos=bool(rule.lanczos),
        row_errors=np.full(m if has_u else 1, (_STEP_ERROR + math.sqrt(m)) * outcome.rounding),
        weights=_full_weights(m, has_u),
    )
    return result


def _changed(
    state: _State,
    routine: dict[str, Any],
    inputs: tuple[Any, ...],
    forget: float = 1.0,
    steps: int = 1,
    passes: int = 1,
) -> _State:
    """The state after a routine has worked on its U, which must be new, and copies of the rest.

    Each of its steps costs about as much as so many passes over the factors.
    """
    u, c, v = state.u, state.c.copy("F"), state.v.copy("F")
    n = len(v)
    if n == 0:
        return state
    rule = RankState(
        state.rank, state.rank_by == "rank", state.tolerance, lanczos=state.lanczos, forget=forget
    )
    if state.rank_by == "default":
        # The errors of a large row stay in the others after it has gone, and are not rank.
        relative = default_tolerance(max(float(state.weights.sum()), n), c.dtype)
        rule = rule._replace(tolerance=state.row_errors.max(), relative=relative)
    exchanged = packed(rule)
    arguments = (len(u), n, state.upper, *inputs, *map(buffer, (u, c, v)), exchanged)
    run(routine[c.dtype.char], arguments, Request(), steps * passes * (u.size + c.size))
    outcome = unpacked(RankState, exchanged)
    info = np.finfo(c.dtype)
    if outcome.rounding > float(info.eps) * float(info.max) / 2:  # The norm is near overflow.
        check_range(c)
    row_errors = np.hypot(state.row_errors, _STEP_ERROR * math.sqrt(steps) * outcome.rounding)
    return state._replace(
        c=c, v=v, rank=outcome.rank, tolerance=outcome.tolerance, row_errors=row_errors
    )


def _full_weights(rows: int, has_u: bool) -> NDArray[np.float64]:
    return np.ones(rows) if has_u else np.array([float(rows)])


def _read_only(x: NDArray[Any]) -> NDArray[Any]:
    view = x.view()
    view.flags.writeable = False
    return view


# Pickles name only what is public.
SubspaceBounds.__module__ = UTVDecomposition.__module__ = "pysvd"

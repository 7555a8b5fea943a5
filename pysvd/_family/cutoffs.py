"""The tolerances below which singular values count as zero, and warnings where they mislead."""

import contextlib
import math

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Array, warn
from .._arrays.scaling import svd_in_range
from .._svd.conventions import numpy_values
from .units import by_both_sides, by_columns, is_uneven

_FAR_ABOVE = 1000  # A value this many times another is far above it.
_FEW_ROUNDINGS = 8  # What a few operations on the entries leave, in eps times the largest value.


def tolerance(name: str, given: ArrayLike | None, default: float) -> Array:
    """A tolerance, or one for each matrix, ready to be compared with singular values."""
    if given is None:
        return np.array([default], np.float64)
    value = np.asarray(given)
    if value.dtype.kind in "fiubVO":
        with contextlib.suppress(TypeError, ValueError):
            if not np.isnan(value := value.astype(np.float64)).any():
                return value[..., np.newaxis]
    raise ValueError(f"{name} must be a real number, not {given!r}")


def rounding_level(shape: tuple[int, ...], s: Array) -> float:
    """The usual relative cutoff for the singular values `s` of matrices of this shape."""
    return max(shape[-2:]) * float(np.finfo(s.dtype).eps)


def signal_level(shape: tuple[int, ...], eps: float) -> float:
    """The fraction of the largest value above which another is far above the rounding errors.

    Those of long sums grow like the root of their length, and not like the usual cutoff.
    """
    return max(_FAR_ABOVE, 4 * math.sqrt(max(shape[-2:]))) * eps


def relative_values(a: Array) -> Array:
    """The singular values as fractions of the largest, computed in double precision."""
    s = svd_in_range(numpy_values, a)[0].astype(np.float64)
    with np.errstate(under="ignore"):
        return np.asarray(s / np.where(s[..., :1] > 0, s[..., :1], 1))


def warn_of_dropped_signal(function: str, keyword: str, a: Array, s: Array) -> None:
    """Warn if the default cutoff drops one of the values `s` that is far above rounding errors."""
    if max(a.shape[-2:]) <= _FAR_ABOVE:
        return
    cutoff, signal = rounding_level(a.shape, s), signal_level(a.shape, float(np.finfo(s.dtype).eps))
    with np.errstate(over="ignore", under="ignore"):
        largest = s[..., :1].astype(np.float64)
        dropped = (s <= cutoff * largest) & (s > signal * largest)
    if not dropped.any():
        return
    # The value may be an error of the method that found it, above all in single precision.
    suspects = dropped.any(-1)
    worst = relative_values(a[suspects])[dropped[suspects]].max()
    if worst > signal:
        widen = ", or convert the matrix to double precision" if s.dtype.char == "f" else ""
        warn(
            f"{function} dropped a singular value of {worst:.1e} times the largest, which is far "
            f"above the rounding errors, because the default cutoff grows with the size of the "
            f"matrix and is {cutoff:.1e} here. Pass {keyword}={_rounded_down(signal)} to keep it"
            f"{widen}; any {keyword} ends this warning"
        )


def is_cut_by_units(a: Array, rank: Array, cutoff: float) -> bool:
    """Whether `pinv` with `equilibrate` would keep more values, and by a wide margin.

    Where the values decay smoothly, any scaling may carry one more across the cutoff.
    """
    (m, n), eps = a.shape[-2:], float(np.finfo(a.dtype).eps)
    clear = max(cutoff, min(_FAR_ABOVE * cutoff, math.sqrt(eps)))
    cut = rank < min(m, n)
    a, rank = a[cut], rank[cut]
    uneven = is_uneven(a, -2)
    trials = [(by_columns, uneven)]
    if m <= n:
        trials.append((by_both_sides, uneven | is_uneven(a, -1)))
    return any(
        (np.count_nonzero(relative_values(scale(a[tried]).matrix) > clear, -1) > rank[tried]).any()
        for scale, tried in trials
        if tried.any()
    )


def warn_of_kept_noise(a: Array, s: Array, rank: Array, equilibrated: bool) -> None:
    """Warn if `lstsq` kept a value that looks like rounding error, however `a` is scaled."""
    eps = float(np.finfo(s.dtype).eps)
    faint = eps**0.75
    if not s.size or (s.ndim == 1 and s.item(int(rank) - 1) > faint * s.item(0)):
        return
    kept = np.arange(s.shape[-1]) < rank[..., np.newaxis]
    with np.errstate(under="ignore"):
        suspects = (kept & (s <= faint * s[..., :1])).any(-1)
    if suspects.any() and a.shape[-2] >= a.shape[-1]:
        suspects &= ~(kept.all(-1) & _unit_columns_stay_above(a, s, faint))
    if not suspects.any():
        return
    a, kept = np.broadcast_to(a, rank.shape + a.shape[-2:])[suspects], kept[suspects]
    of_columns = relative_values(by_columns(a).matrix)
    noise = kept & _looks_like_noise(of_columns, eps, faint)
    if (suspects := noise.any(-1)).any():
        of_both = relative_values(by_both_sides(a[suspects]).matrix)
        noise[suspects] &= _looks_like_noise(of_both, eps, faint)
    if noise.any():
        worst = max((of_columns if equilibrated else relative_values(a))[noise].max(), eps)
        warn(
            f"lstsq kept a singular value of {worst:.1e} times the largest, which may be only "
            "rounding error, as when columns or rows depend on others after centring. The solution "
            f"can then be huge. Pass cond={10 * worst:.0e} to drop it; any cond ends this warning"
        )


@np.errstate(all="ignore")
def _unit_columns_stay_above(a: Array, s: Array, level: float) -> Array:
    """A cheap proof that, with columns of norm 1, no relative value of a tall matrix is that low.

    Scaling divides the product of the values by that of the norms. The squares of the new values
    add up to n, so the largest is at most √n, and all but the last have a product below √e.
    """
    limits, squares = np.finfo(s.dtype), np.einsum("...ij,...ij->...j", a.conj(), a).real
    in_range = (squares > limits.tiny / limits.eps).all(-1)
    log_product = (np.log(s) - np.log(squares) / 2).sum(-1)
    needed = math.log(level * math.sqrt(math.e * s.shape[-1]))
    return np.asarray(in_range & np.isfinite(log_product) & (log_product > needed))


def _looks_like_noise(s: Array, eps: float, faint: float) -> Array:
    """Which relative values are within a few roundings of zero, or faint and below a wide gap.

    Cancellation, as in centring, leaves errors of many eps, which only such a gap gives away.
    """
    last_clear = s.min(-1, keepdims=True, where=s > faint, initial=1)
    first_faint = s.max(-1, keepdims=True, where=s <= faint, initial=0)
    below_gap = (s <= faint) & (first_faint <= math.sqrt(eps) * last_clear)
    return np.asarray(below_gap | (s <= _FEW_ROUNDINGS * eps))


def _rounded_down(x: float) -> str:
    """To one digit."""
    unit = 10.0 ** math.floor(math.log10(x))
    return f"{x // unit * unit:.0e}"

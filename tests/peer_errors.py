"""The errors of a result, and the rule that judges them beside a peer's on the same matrix."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.linalg
from checks import precise
from numpy.linalg import norm

import pysvd

FACTOR = 10

# An error up to its floor is never a fault, however lucky the peer was.
FLOORS = {
    "residual": 100,  # In eps, of the norm of the matrix.
    "orthogonality": 100,  # In eps, the worst entry.
    "values": 100,  # In eps, of the largest value.
    "solution": 100,  # In eps, of what the condition number allows.
    "noise floor": 0.02,  # Of the smaller half of the values, relative to their own norm.
    "fit": 1.5,  # The residual of least squares, over that of x = 0.
    "length": 30,  # Of a shortest solution, over that of a known solution.
    "rank": 0.5,
    "shape": 0.5,
}


class Error(NamedTuple):
    kind: str
    ours: float
    theirs: float

    @property
    def ratio(self):
        """To the peer's error, or to a tenth of the floor if that is more. Infinite for NaN."""
        peer = np.fmax(self.theirs, FLOORS[self.kind] / FACTOR)
        return float(self.ours / peer) if np.isfinite(self.ours) else np.inf

    @property
    def is_fault(self):
        return self.ratio > FACTOR


def inner(x, y):
    """xᴴy, with rounding errors that do not grow with the rows even if all the terms are equal."""
    if len(x) <= 512:
        return x.conj().T @ y
    whole = len(x) - len(x) % 128
    left, right = (z[:whole].reshape(whole // 128, 128, z.shape[1]) for z in (x, y))
    parts = np.moveaxis(left.conj().mT @ right, 0, -1).copy()  # Contiguous sums are pairwise.
    return parts.sum(-1) + x[whole:].conj().T @ y[whole:]


def _peak(x):
    return abs(x).max(initial=0)


class Judge:
    """Measures results for one matrix. Each method gives errors by their kind in `FLOORS`."""

    def __init__(self, a, has_noise_floor=False):
        self.a, self.precise = a, precise(a)
        self.k, self.eps = min(a.shape), float(np.finfo(a.dtype).eps)
        self.has_noise_floor = has_noise_floor and self.k >= 16
        self.size = norm(self.precise)
        self.values = self.reference[1]
        self.values_are_exact = self.eps > 1e-10

    @cached_property
    def reference(self):
        """An SVD in double precision, with rounding errors other than the peer's.

        Were they the same, a peer in double precision would seem to have no error at all.
        """
        rng = np.random.default_rng(0)
        rows, columns = (rng.permutation(length) for length in self.a.shape)
        moved = self.precise[rows][:, columns] * 0.7
        try:
            u, s, vh = np.linalg.svd(moved, full_matrices=False)
        except np.linalg.LinAlgError:
            u, s, vh = scipy.linalg.svd(moved, full_matrices=False, lapack_driver="gesvd")
        left, right = np.empty_like(u), np.empty_like(vh)
        left[rows], right[:, columns] = u, vh
        return left, s / 0.7, right

    @cached_property
    def peer_svd(self):
        return scipy.linalg.svd(self.a, full_matrices=False)

    def compare(self, measure, ours, theirs):
        """The errors of two results. Refined values settle a doubt in double precision."""
        found = measure(*ours)
        doubted = any(found.get(kind, 0) > FLOORS[kind] for kind in ("values", "noise floor"))
        if doubted and not self.values_are_exact:
            self.values, self.values_are_exact = pysvd.svdvals(self.a, refine=True), True
            found = measure(*ours)
        peer = measure(*theirs)
        return [Error(kind, error, peer.get(kind, 0)) for kind, error in found.items()]

    def rank_at(self, cutoff):
        """The rank at a relative cutoff, or None if rounding errors could change it."""
        relative = self.values / self.values[0]
        if cutoff < 16 * self.eps:
            return self.k if relative[-1] > 200 * self.eps else None
        near = (relative > cutoff / 4) & (relative < 2 * cutoff + 200 * self.eps)
        return None if near.any() else int((relative > cutoff).sum())

    def clear_cutoffs(self):
        """Relative cutoffs in wide gaps of the values, well above the rounding errors."""
        relative = self.values / self.values[0]
        below = np.maximum(np.r_[relative[1:], 0], 100 * self.eps)
        return np.sqrt(relative * below)[relative > 20 * below]

    def orthogonality(self, columns):
        q = precise(columns)
        return _peak(inner(q, q) - np.eye(q.shape[1])) / self.eps

    def of_values(self, s, wanted=slice(None)):
        true = self.values[wanted]
        if s.shape != true.shape:
            return {"shape": 1}
        errors = {"values": _peak(s - true) / (self.eps * self.values[0])}
        if self.has_noise_floor and len(s) == self.k:
            half = slice(self.k // 2, None)
            errors["noise floor"] = norm(s[half] - true[half]) / norm(true[half])
        return errors

    def of_factors(self, u, s, vh, wanted=slice(None)):
        """Of the triplets `wanted`. Either factor may be None, or have further vectors."""
        errors = self.of_values(s, wanted)
        if "shape" in errors:
            return errors
        a, s = self.precise, precise(s)
        u, v = (None if x is None else precise(x) for x in (u, vh if vh is None else vh.conj().T))
        errors["orthogonality"] = np.max([self.orthogonality(x) for x in (u, v) if x is not None])
        u, v = (None if x is None else x[:, : len(s)] for x in (u, v))
        if u is None or v is None:
            # These images are the other vectors times s, if the given ones are right.
            images = inner(a.conj().T, v) if u is None else inner(a, u)
            sizes = np.add.outer(s, s) + FLOORS["residual"] * self.eps * self.size
            residual = _peak((inner(images, images) - np.diag(s**2)) / sizes)
        elif len(s) == self.k:
            residual = norm(a - u * s @ v.conj().T)
        else:
            residual = np.hypot(norm(inner(a.conj().T, v) - u * s), norm(inner(a, u) - v * s))
        return errors | {"residual": residual / (self.eps * self.size)}

    def of_discarded_norm(self, error, rank):
        return {"values": abs(error - norm(self.values[rank:])) / (self.eps * self.size)}

    def of_condition(self, condition):
        return {"values": abs(1 / condition - self.values[-1] / self.values[0]) / self.eps}

    def of_basis(self, q, rank, null):
        """Of an orthonormal basis of the null space, or else of the range."""
        a, q = self.precise, precise(q)
        if q.shape[1] != (a.shape[1] - rank if null else rank):
            return {"rank": 1}
        left_over = norm(a @ q if null else a - q @ inner(q, a)) - norm(self.values[rank:])
        return {
            "residual": max(left_over, 0) / (self.eps * self.size),
            "orthogonality": self.orthogonality(q),
        }

    def of_polar(self, u, p):
        """With `p` on the shorter side."""
        u, p, is_tall = precise(u), precise(p), len(u) >= u.shape[1]
        residual = norm(self.precise - (u @ p if is_tall else p @ u))
        negative = -np.linalg.eigvalsh(p)[0]
        return {
            "residual": np.maximum(residual, negative) / (self.eps * self.size),
            "orthogonality": self.orthogonality(u if is_tall else u.T),
        }

    def _truncated_reference(self, rank):
        """The leading triplets, and eps times their condition number."""
        u, s, vh = self.reference
        return u[:, :rank], s[:rank], vh[:rank].conj().T, self.eps * self.size / s[rank - 1]

    def of_inverse(self, x, rank):
        u, s, v, unit = self._truncated_reference(rank)
        return {"solution": norm(x - v / s @ u.conj().T) / (unit * norm(1 / s))}

    def of_solution(self, x, b, rank):
        """Of least squares at a known rank, in units of Wedin's bound."""
        u, s, v, unit = self._truncated_reference(rank)
        b = precise(b)
        along = inner(u, b)
        true = v / s @ along
        allowed = unit * (norm(true, axis=0) + norm(b - u @ along, axis=0) / s[-1])
        return {"solution": _peak(norm(x - true, axis=0) / np.where(allowed, allowed, 1))}

    def of_fit(self, x, b, known):
        """What holds at any rank. Column 0 of `b` is the matrix times `known`; column 1 is not."""
        x = precise(x)
        residuals = norm(inner(self.precise.conj().T, x) - b, axis=0)
        return {
            "residual": residuals[0] / (self.eps * self.size * norm(known)),
            "length": norm(x[:, 0]) / norm(known),
            "fit": residuals[1] / norm(precise(b[:, 1])),
        }

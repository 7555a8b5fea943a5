"""The case of each seed: a composed matrix or stack, and calls on it beside SciPy's or NumPy's.

A call takes a `Judge` and a generator, and returns its errors: none if it does not suit the matrix.
"""

import warnings
import zlib
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy.linalg
from compositions import log_uniform, one_matrix, pick, small_matrices
from lapack import entry_points
from matrices import gaussian
from peer_errors import FLOORS, Error, Judge, inner

import pysvd

MILLION_ROWS_EVERY, MANY_ROWS_EVERY, STACK_EVERY = 1000, 200, 16  # Seeds.
DRAWN_CALLS = 3  # For each matrix, beyond those in `ALWAYS`.
LONGEST_FULL = 400  # The order of a square factor.
NUMPY_CUTOFF = 1e-15
REORDERINGS = [
    *(partial(np.flip, axis=axis) for axis in [(0, 1), 0, 1]),
    *(partial(np.roll, shift=shift, axis=(0, 1)) for shift in (1, -1, 7)),
]


def patched(function):
    def run(*arguments, **options):
        with pysvd.patch():
            return function(*arguments, **options)

    return run


def _beside_svd(judge, result, wanted=slice(None)):
    """Beside the same part of SciPy's thin SVD."""
    u, s, vh = judge.peer_svd
    theirs = (None if result[0] is None else u[:, wanted]), s[wanted]
    theirs += (None if result[2] is None else vh[wanted],)
    return judge.compare(partial(judge.of_factors, wanted=wanted), result, theirs)


def thin(judge, rng, function=pysvd.svd, **options):
    return _beside_svd(judge, function(judge.a, full_matrices=False, **options))


def full(judge, rng):
    if max(judge.a.shape) > LONGEST_FULL:
        return []
    return judge.compare(judge.of_factors, pysvd.svd(judge.a), scipy.linalg.svd(judge.a))


def one_sided(judge, rng):
    return thin(judge, rng, compute_uv=pick(rng, ["left", "right"]))


def hermitian(judge, rng):
    if not np.array_equal(judge.a, judge.a.conj().T):
        return []
    alone = partial(pysvd.svd, compute_uv=False, hermitian=True)
    return thin(judge, rng, hermitian=True) + values(judge, rng, alone)


def values(judge, rng, ours=pysvd.svdvals, theirs=scipy.linalg.svdvals):
    return judge.compare(judge.of_values, [ours(judge.a)], [theirs(judge.a)])


def _some_triplets(judge, rng):
    count = log_uniform(rng, 1, judge.k)
    first = pick(rng, [0, 0, judge.k - count, int(rng.integers(judge.k - count + 1))])
    return slice(first, first + count)


def by_index(judge, rng):
    wanted = _some_triplets(judge, rng)
    result = pysvd.svd(judge.a, subset_by_index=(wanted.start, wanted.stop - 1))
    return _beside_svd(judge, result, wanted)


def _clear_cutoff(judge, rng):
    """A relative cutoff, and the rank there."""
    cutoff = float(pick(rng, [*judge.clear_cutoffs()] or [100 * judge.eps]))
    return cutoff, judge.rank_at(cutoff)


def _any_cutoff(judge, rng):
    """As `_clear_cutoff`, or None for the default of `pinv` and its kin if the rank is clear."""
    rank = judge.rank_at(max(judge.a.shape) * judge.eps)
    return (None, rank) if rank and rng.random() < 0.7 else _clear_cutoff(judge, rng)


def by_value(judge, rng):
    cutoff, rank = _clear_cutoff(judge, rng)
    if not rank:
        return []
    result = pysvd.svd(judge.a, subset_by_value=(cutoff * judge.values[0], np.inf))
    return _beside_svd(judge, result, slice(rank))


def truncated(judge, rng):
    cutoff, rank = _clear_cutoff(judge, rng)
    if rank and rng.random() < 0.3:
        result = pysvd.truncated_svd(judge.a, rtol=cutoff)
    else:
        rank = log_uniform(rng, 1, max(1, judge.k // 2))
        result = pysvd.truncated_svd(judge.a, rank)
    theirs = np.linalg.norm(judge.peer_svd[1][rank:].astype(float))
    discarded = judge.compare(judge.of_discarded_norm, (result.info.error, rank), (theirs, rank))
    return _beside_svd(judge, result, slice(rank)) + discarded


def _right_sides(judge, rng):
    """One in the range of the matrix and one at random, and a solution for the first."""
    m, n = judge.a.shape
    known = pick(rng, [np.ones((n, 1)), gaussian(rng, (n, 1), judge.precise.dtype)])
    b = np.c_[inner(judge.precise.conj().T, known), gaussian(rng, m, judge.a.dtype)]
    return b.astype(judge.a.dtype), known


def _solution_errors(judge, b, rank, x, found_rank):
    return judge.of_solution(x, b, rank) | {"rank": abs(found_rank - rank)}


def least_squares(judge, rng, solve=pysvd.lstsq):
    """At the default cutoff, where the rank may be anyone's guess, and at a clear one."""
    a, (b, known) = judge.a, _right_sides(judge, rng)
    results = (f(a, b)[:1] for f in (solve, scipy.linalg.lstsq))
    errors = judge.compare(partial(judge.of_fit, b=b, known=known), *results)
    cutoff, rank = _clear_cutoff(judge, rng)
    if rank:
        results = (f(a, b, cutoff)[:3:2] for f in (solve, scipy.linalg.lstsq))
        errors += judge.compare(partial(_solution_errors, judge, b, rank), *results)
    return errors


def inverse(judge, rng, ours=pysvd.pinv):
    cutoff, rank = _any_cutoff(judge, rng)
    if not rank:
        return []
    results = ([f(judge.a, rtol=cutoff)] for f in (ours, scipy.linalg.pinv))
    return judge.compare(partial(judge.of_inverse, rank=rank), *results)


def numpy_inverse(judge, rng):
    """NumPy's default cutoff is so low that its own zeros pass it at times.

    So a fault counts only if they stay under half of it, in other orders of the rows too.
    """
    a, relative = judge.a, judge.values / judge.values[0]
    rank = int((relative > NUMPY_CUTOFF).sum())
    if relative[rank - 1] < 1000 * judge.eps:
        return []

    def keeps_a_zero(reorder):
        s = np.linalg.svd(reorder(a), full_matrices=False).S
        return (s[rank:] > NUMPY_CUTOFF / 2 * s[0]).any()

    results = ([f(a)] for f in (patched(np.linalg.pinv), np.linalg.pinv))
    (error,) = judge.compare(partial(judge.of_inverse, rank=rank), *results)
    is_wrong = error.is_fault or error.theirs > FLOORS[error.kind]
    return [] if is_wrong and any(map(keeps_a_zero, [np.conj, *REORDERINGS])) else [error]


def numpy_svd(judge, rng):
    results = (f(judge.a, full_matrices=False) for f in (patched(np.linalg.svd), np.linalg.svd))
    alone = values(judge, rng, patched(np.linalg.svdvals), np.linalg.svdvals)
    return judge.compare(judge.of_factors, *results) + alone


def matrix_rank(judge, rng, ours=pysvd.matrix_rank):
    cutoff, rank = _any_cutoff(judge, rng)
    if not rank:
        return []
    ranks = (f(judge.a, rtol=cutoff) for f in (ours, np.linalg.matrix_rank))
    return [Error("rank", *(abs(found - rank) for found in ranks))]


def basis(judge, rng, ours, null):
    cutoff, rank = _any_cutoff(judge, rng)
    if not rank or (null and judge.a.shape[1] > LONGEST_FULL):
        return []
    if not null:
        theirs = scipy.linalg.orth(judge.a, cutoff)
    elif len(judge.a) <= LONGEST_FULL:
        theirs = scipy.linalg.null_space(judge.a, cutoff)
    else:  # SciPy's function would form the whole of U.
        theirs = judge.peer_svd[2][rank:].conj().T
    measure = partial(judge.of_basis, rank=rank, null=null)
    return judge.compare(measure, [ours(judge.a, cutoff)], [theirs])


def polar(judge, rng):
    side = "right" if len(judge.a) >= judge.a.shape[1] else "left"
    results = (f(judge.a, side) for f in (pysvd.polar, scipy.linalg.polar))
    return judge.compare(judge.of_polar, *results)


def procrustes(judge, rng):
    """The rotation that takes the identity nearest to a matrix is that matrix's polar factor."""
    if judge.a.shape != (judge.k, judge.k):
        return []

    def measure(rotation, _):
        p = rotation.conj().T @ judge.precise
        return judge.of_polar(rotation, (p + p.conj().T) / 2)

    functions = pysvd.orthogonal_procrustes, scipy.linalg.orthogonal_procrustes
    identity = np.eye(judge.k, dtype=judge.a.dtype)
    return judge.compare(measure, *(f(identity, judge.a) for f in functions))


def condition(judge, rng):
    s = scipy.linalg.svdvals(judge.a)
    return judge.compare(judge.of_condition, [pysvd.cond(judge.a)], [s[0] / s[-1]])


def _succeeded(result):
    if result.info:
        raise np.linalg.LinAlgError(f"INFO = {result.info}")
    return result


def entry_point(judge, rng, routine):
    """The routines that take only tall matrices get the transpose of a wide one."""
    turned = routine not in ("gesdd", "gesvd") and len(judge.a) < judge.a.shape[1]
    r = _succeeded(entry_points.whole_svd(routine, judge.a.T if turned else judge.a))
    u, s, vh = r.u, r.s * r.scale, r.vh
    return _beside_svd(judge, (vh.T, s, u.T) if turned else (u, s, vh))


def _with_workspace(routine, a, jobs, arrays, **scalars):
    """Calls an entry point on `a`, with the workspace that it asks for."""
    (m, n), k = a.shape, min(a.shape)
    arrays = arrays | {"a": a, "s": (k,), "work": (1,), "rwork": (17 * k * k,), "iwork": (99 * k,)}
    run = partial(entry_points.call, routine, a.dtype, jobs, m=m, n=n, **scalars)
    asked = _succeeded(run(arrays, lwork=-1))
    return _succeeded(run(arrays | {"work": (int(asked.work[0].real),)}))


def gesvdx(judge, rng):
    (m, n), wanted = judge.a.shape, _some_triplets(judge, rng)
    count = wanted.stop - wanted.start
    arrays = {"ns": (1,), "u": (m, count), "vt": (count, n)}
    limits = {"vl": 0.0, "vu": 0.0, "il": wanted.start + 1, "iu": wanted.stop}
    r = _with_workspace("gesvdx", judge.a, "VVI", arrays, **limits)
    return _beside_svd(judge, (r.u, r.s[: r.ns[0]], r.vt), wanted)


def _lapack_lstsq(routine, a, b, cutoff=None):
    (m, n), nrhs = a.shape, b.shape[1]
    arrays = {"b": np.pad(b, [(0, max(n - m, 0)), (0, 0)]), "numrank": (1,)}
    rcond = cutoff or float(np.finfo(a.dtype).eps)
    r = _with_workspace(routine, a, "", arrays, nrhs=nrhs, rcond=rcond)
    return r.b[:n], None, r.numrank[0]


CALLS = {
    "svd": thin,
    "svdvals": values,
    "svd hermitian": hermitian,
    "svd full": full,
    "svd one-sided": one_sided,
    "svd by index": by_index,
    "svd by value": by_value,
    "svd signs": partial(thin, signs="lapack"),
    **{f"svd {x}": partial(thin, lapack_driver=x) for x in ("gesdd", "gejsv", "gesvj")},
    "truncated_svd": truncated,
    "lstsq": least_squares,
    "pinv": inverse,
    "matrix_rank": matrix_rank,
    "orth": partial(basis, ours=pysvd.orth, null=False),
    "null_space": partial(basis, ours=pysvd.null_space, null=True),
    "polar": polar,
    "orthogonal_procrustes": procrustes,
    "cond": condition,
    "patch numpy svd": numpy_svd,
    "patch numpy pinv": numpy_inverse,
    "patch numpy matrix_rank": partial(matrix_rank, ours=patched(np.linalg.matrix_rank)),
    "patch scipy svd": partial(thin, function=patched(scipy.linalg.svd)),
    "patch scipy pinv": partial(inverse, ours=patched(scipy.linalg.pinv)),
    **{f"?{x.upper()}": partial(entry_point, routine=x) for x in entry_points.DENSE},
    "?GESVDX": gesvdx,
    "?GELSD": partial(least_squares, solve=partial(_lapack_lstsq, "gelsd")),
    "?GELSS": partial(least_squares, solve=partial(_lapack_lstsq, "gelss")),
}
ALWAYS = ("svd", "svdvals", "svd hermitian", "lstsq", "patch numpy pinv")


def _stacked(judges):
    return np.stack([judge.a for judge in judges])


def stack_svd(judges, rng, function=pysvd.svd, **options):
    results = zip(*function(_stacked(judges), rng.random() < 0.3, **options), strict=True)
    return [_beside_svd(*pair) for pair in zip(judges, results, strict=True)]


def stack_values(judges, rng):
    pairs = zip(judges, pysvd.svdvals(_stacked(judges)), strict=True)
    return [judge.compare(judge.of_values, [s], [judge.peer_svd[1]]) for judge, s in pairs]


def stack_truncated(judges, rng):
    rank = log_uniform(rng, 1, judges[0].k)
    results = zip(*pysvd.truncated_svd(_stacked(judges), rank), strict=True)
    return [_beside_svd(*pair, slice(rank)) for pair in zip(judges, results, strict=True)]


def stack_inverse(judges, rng):
    cutoff = judges[0].eps ** rng.uniform(0.2, 0.6)

    def errors(judge, x):
        rank, theirs = judge.rank_at(cutoff), scipy.linalg.pinv(judge.a, rtol=cutoff)
        return judge.compare(partial(judge.of_inverse, rank=rank), [x], [theirs]) if rank else []

    return list(map(errors, judges, pysvd.pinv(_stacked(judges), rtol=cutoff)))


def stack_least_squares(judges, rng):
    sides, known = zip(*(_right_sides(judge, rng) for judge in judges), strict=True)

    def errors(judge, x, b, known):
        theirs = scipy.linalg.lstsq(judge.a, b)[0]
        return judge.compare(partial(judge.of_fit, b=b, known=known), [x], [theirs])

    return list(map(errors, judges, pysvd.lstsq(_stacked(judges), sides)[0], sides, known))


# These take a judge for each matrix of a stack, and return a list of errors for each.
STACK_CALLS = {
    "stack svd": stack_svd,
    "stack svdvals": stack_values,
    "stack svd signs": partial(stack_svd, signs="lapack"),
    "stack truncated_svd": stack_truncated,
    "stack pinv": stack_inverse,
    "stack lstsq": stack_least_squares,
    "stack patch numpy svd": partial(stack_svd, function=patched(np.linalg.svd)),
}


class Outcome(NamedTuple):
    """The worst ratio of one call to its peer, and a line for each matrix with a fault.

    A fault is excused if the peer comes near it on the same matrix in another order.
    """

    call: str
    ratio: float
    faults: list[str]
    excused: list[str]


def compositions_of(seed):
    """The matrices of a case: one, or those of a stack."""
    rng = np.random.default_rng(seed)
    if seed % MILLION_ROWS_EVERY == 0:
        return [one_matrix(rng, 1_000_000)]
    if seed % MANY_ROWS_EVERY == 0:
        return [one_matrix(rng, log_uniform(rng, 10_000, 500_000))]
    return small_matrices(rng) if seed % STACK_EVERY == 1 else [one_matrix(rng)]


def _drawn_calls(seed):
    others = [name for name in CALLS if name not in ALWAYS]
    drawn = np.random.default_rng([seed, 1]).permutation(others)[:DRAWN_CALLS]
    return [*ALWAYS, *STACK_CALLS, *drawn]


def _errors(seed, name, judges):
    """A list for each matrix. A generator of its own keeps a call apart from the others."""
    rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
    return STACK_CALLS[name](judges, rng) if name in STACK_CALLS else [CALLS[name](*judges, rng)]


def _with_peers_worst(errors, others):
    def worst(error):
        return max([error.theirs, *(x.theirs for x in others if x.kind == error.kind)])

    return [error._replace(theirs=worst(error)) for error in errors]


def _without_luck(seed, name, judges, found):
    """Holds a fault to the peer's worst error with the rows and columns in a few other orders.

    On about one composed matrix in 300, LAPACK's errors in two such orders differ tenfold.
    """
    for reorder in REORDERINGS:
        if not any(error.is_fault for errors in found for error in errors):
            break
        others = [Judge(reorder(judge.a).copy("K"), judge.has_noise_floor) for judge in judges]
        found = list(map(_with_peers_worst, found, _errors(seed, name, others)))
    return found


def _outcome(seed, name, compositions, judges):
    a = judges[0].a
    where = f"seed {seed}, {name}, {a.shape[0]}x{a.shape[1]} {a.dtype}"
    try:
        found = _errors(seed, name, judges)
        settled = _without_luck(seed, name, judges, found)
    except Exception as error:
        return Outcome(name, np.inf, [f"{where}: raised {error!r}"], [])
    faults, excused = [], []
    for index, (errors, verdicts) in enumerate(zip(found, settled, strict=True)):
        if bad := [f"{x.kind} {x.ours:.3g} against {x.theirs:.3g}" for x in errors if x.is_fault]:
            matrix = f", matrix {index}" if name in STACK_CALLS else ""
            lines = faults if any(x.is_fault for x in verdicts) else excused
            lines.append(f"{where}{matrix}: {'; '.join(bad)}: {compositions[index].recipe}")
    ratios = [error.ratio for errors in settled for error in errors]
    return Outcome(name, max(ratios), faults, excused) if ratios else None


def run_case(seed, calls=None):
    """The outcomes of the calls that the seed draws, or of those named, where they suit."""
    compositions = compositions_of(seed)
    suited = STACK_CALLS if len(compositions) > 1 else CALLS
    names = [name for name in calls or _drawn_calls(seed) if name in suited]
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        judges = [Judge(x.a, x.has_noise_floor) for x in compositions] if names else []
        outcomes = [_outcome(seed, name, compositions, judges) for name in names]
    return [outcome for outcome in outcomes if outcome]

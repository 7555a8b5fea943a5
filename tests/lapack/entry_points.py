"""Calls to the entry points with all of LAPACK's arguments, on arrays surrounded by guards."""

import bisect
import ctypes
import functools
import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from lapack.routines import ARGUMENTS, JOBS
from scipy.linalg import cython_lapack

from pysvd._bridge import calls

GUARD = -777
MARGIN = 16

DENSE = [name for name in JOBS if name != "bdsqr"]


def every_job(routine):
    return ["".join(jobs) for jobs in itertools.product(*JOBS[routine])]


@functools.cache
def argument_names(routine, dtype):
    listed = ARGUMENTS[routine].split()
    return [x.strip("[]") for x in listed if np.dtype(dtype).kind == "c" or "[" not in x]


def illegal(routine, dtype, name):
    """The INFO that blames an argument."""
    return -1 - argument_names(routine, dtype).index(name)


_routines = functools.cache(calls.routines)


def ours(routine, dtype, arguments):
    _routines(f"lapack_{routine}")[np.dtype(dtype).char](*arguments)


def lapack(routine, dtype, arguments):
    """The LAPACK in SciPy's wheels, whose XERBLA does not stop the process."""
    prefix = "sdcz"["fdFD".index(np.dtype(dtype).char)]
    function = getattr(_scipy_library(), f"scipy_{prefix}{routine}_", None)
    if function is None:
        pytest.skip("this SciPy does not bundle a LAPACK to compare with")
    types = {str: "S1", float: np.finfo(dtype).dtype}
    held = [np.array(x, types.get(type(x), np.int32)) if np.isscalar(x) else x for x in arguments]
    lengths = [ctypes.c_size_t(1) for x in arguments if isinstance(x, str)]
    function(*(ctypes.c_void_p(x.ctypes.data) for x in held), *lengths)


@functools.cache
def _scipy_library():
    return ctypes.CDLL(cython_lapack.__file__)


class Guarded:
    """A matrix or vector, with guard values before it, after it and between its columns."""

    def __init__(self, shape, dtype, padding, slack):
        rows, columns = (*shape, 1)[:2]
        self.ld = max(1, rows + padding)
        self.all = np.full(self.ld * columns + 2 * MARGIN + slack, GUARD, dtype)
        self.flat = self.all[MARGIN:]
        view = self.flat[: self.ld * columns].reshape((self.ld, columns), order="F")[:rows]
        self.view = view if len(shape) == 2 else view[:, 0]

    def intact(self):
        return np.count_nonzero(self.all != GUARD) == np.count_nonzero(self.view != GUARD)


def call(routine, dtype, jobs, arrays, library=ours, padding=3, **scalars):
    """Runs a routine on `arrays`, each a shape or a value, and returns what they then hold."""
    names = argument_names(routine, dtype)
    real = np.finfo(dtype).dtype
    types = {} if routine == "svdc" else dict.fromkeys(("d", "e", "s", "rwork"), real)
    types |= dict.fromkeys(("iwork", "numrank", "ns", "info"), np.int32)
    values, guarded = dict(zip(names, jobs, strict=False)), {}
    for name, given in (arrays | {"info": (1,)}).items():
        shape = given if isinstance(given, tuple) else given.shape
        # LAPACK itself overruns some of the lengths that it accepts.
        slack = 1024 if library is lapack else 0
        guarded[name] = array = Guarded(shape, types.get(name, dtype), padding, slack)
        if not isinstance(given, tuple):
            array.view[...] = given
        values |= {name: array.flat, f"ld{name}": array.ld, f"l{name}": shape[0]}
    library(routine, dtype, [(values | scalars)[name] for name in names])
    results = {name: array.view for name, array in guarded.items()}
    for name, array in guarded.items():
        assert library is not ours or array.intact(), f"wrote outside {name}"
    return SimpleNamespace(**results | {"info": int(results["info"][0])})


def shapes(routine, jobs, m, n, is_complex):
    """The arrays other than A, no larger than LAPACK's documentation asks."""
    k, unused = min(m, n), (0, 0)
    jobs = jobs.upper()
    if routine == "gesdd":
        jobs = {"O": "OS" if m >= n else "SO"}.get(jobs, 2 * jobs)
    if routine in ("gesvd", "gesdd"):
        u = {"A": (m, m), "S": (m, k)}.get(jobs[0], unused)
        vt = {"A": (n, n), "S": (k, n)}.get(jobs[1], unused)
        return {"s": (k,), "u": u, "vt": vt, "rwork": (5 * k,), "iwork": (8 * k,)}
    if routine == "gesvdq":
        u = {"A": (m, m), "F": (n, n), "N": unused}.get(jobs[3], (m, n))
        v = unused if jobs[4] == "N" and jobs[0] != "E" else (n, n)
        return {"s": (n,), "u": u, "v": v, "numrank": (1,)}
    if routine == "gesvj":
        return {"s": (n,), "v": unused if jobs[2] == "N" else (n, n)}
    u = {"F": (m, m), "N": unused}.get(jobs[1], (m, n))
    iwork = (max(4, n) if is_complex else m + 3 * n,)
    return {"s": (n,), "u": u, "v": unused if jobs[2] == "N" else (n, n), "iwork": iwork}


def attempt(routine, jobs, a, lengths, library=ours, v=None, ctol=4, padding=3, **scalars):
    """Runs a dense routine with workspace of the given lengths."""
    m, n = a.shape
    is_complex = np.iscomplexobj(a)
    arrays = shapes(routine, jobs, m, n, is_complex) | {"a": a} | ({} if v is None else {"v": v})
    arrays |= {name[1:]: np.full(length, ctol) for name, length in lengths.items()}
    scalars = {"m": m, "n": n, "mv": len(v) if v is not None else n} | scalars
    result = call(routine, a.dtype, jobs, arrays, library, padding, **scalars)
    result.figures = result.rwork if is_complex or routine == "gesvdq" else result.work
    return result


def ample_lengths(routine, dtype, m, n):
    names = [x for x in argument_names(routine, dtype) if x in ("lwork", "lrwork", "liwork")]
    return dict.fromkeys(names, 6 * min(m, n) ** 2 + 12 * (m + n) + 16)


@functools.cache
def least_lengths(routine, dtype, jobs, m, n):
    """The shortest workspace that is accepted, found by bisection. NaN makes each trial short."""
    ample = ample_lengths(routine, dtype, m, n)
    least = {}

    def search(routine, dtype, arguments):
        for name, high in ample.items():
            rejection = illegal(routine, dtype, name)

            def accepted(length, at=-1 - rejection, rejection=rejection):
                ours(routine, dtype, [*arguments[:at], length, *arguments[at + 1 :]])
                return arguments[-1][0] != rejection

            least[name] = bisect.bisect_left(range(high), True, key=accepted)

    attempt(routine, jobs, np.full((m, n), np.nan, dtype), ample, search)
    return least


def factor(routine, jobs, a, **options):
    """Runs a dense routine with the least workspace that it accepts."""
    lengths = least_lengths(routine, a.dtype, jobs.upper(), *a.shape)
    return attempt(routine, jobs, a, lengths, **options)


def whole_svd(routine, a, **options):
    """The result of the routine's usual jobs, with thin `u`, `s` and `vh` in the same form."""
    jobs = "".join(letters[0] for letters in JOBS[routine])
    lengths = ample_lengths(routine, a.dtype, *a.shape)
    result = attempt(routine, jobs, a, lengths, **options)
    if routine == "gesvj":
        result.u = result.a
    if routine in ("gesvj", "gejsv"):
        result.vh, result.scale = result.v.conj().T, result.figures[0]
    else:
        result.vh, result.scale = result.v if routine == "gesvdq" else result.vt, 1
    return result

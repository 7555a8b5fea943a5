"""LAPACK's SVD routines, computed by pysvd.

``?gesvd``, ``?gesdd``, their ``_lwork`` queries and ``?gejsv`` take and return what their namesakes
in ``scipy.linalg.lapack`` do; ``?bdsqr`` and ``?gesvj`` are in the same manner. The prefix s, d, c
or z gives the precision, to which the input is converted.

The last result is LAPACK's ``info``, which the caller must check: it is 0 on success, positive
without convergence, minus the argument's position in the Fortran routine for NaN, Inf or too
small an `lwork`, and -1010 if memory runs out.

Examples
--------
>>> from pysvd import lapack
>>> u, s, vt, info = lapack.dgesdd([[3.0, 0.0], [4.0, 5.0]])
>>> s**2, info
(array([45.,  5.]), 0)
"""

from . import _bidiagonal, _jacobi
from ._calls import in_each_precision as _each

sbdsqr, dbdsqr, cbdsqr, zbdsqr = _each(_bidiagonal.bdsqr)
sgesvd, dgesvd, cgesvd, zgesvd = _each(_bidiagonal.gesvd)
sgesdd, dgesdd, cgesdd, zgesdd = _each(_bidiagonal.gesdd)
sgesvd_lwork, dgesvd_lwork, cgesvd_lwork, zgesvd_lwork = _each(_bidiagonal.gesvd_lwork)
sgesdd_lwork, dgesdd_lwork, cgesdd_lwork, zgesdd_lwork = _each(_bidiagonal.gesdd_lwork)
sgesvj, dgesvj, cgesvj, zgesvj = _each(_jacobi.gesvj)
sgejsv, dgejsv, cgejsv, zgejsv = _each(_jacobi.gejsv)

__all__ = [name for name in dir() if not name.startswith("_")]

"""The routines that the core borrows from the BLAS and LAPACK."""

# Argument types: c is a character, i a 32-bit integer, x the routine's scalar, r its real part.
_ARGUMENTS = {
    "gemm": "cciiixxixixxi",
    "gemv": "ciixxixixxi",
    "trmm": "cccciixxixi",
    "trsm": "cccciixxixi",
    "herk": "cciirxirxi",
    "geqrt3": "iixixii",
}
_REAL_NAMES = {"herk": "syrk"}


def full_name(prefix: str, name: str) -> str:
    return prefix + (_REAL_NAMES.get(name, name) if prefix in "sd" else name)


ROUTINES = {full_name(p, name): types for name, types in _ARGUMENTS.items() for p in "sdcz"}

from collections.abc import Callable
from typing import Any

# The routines are declared in fortran/python/signatures.fypp.
def __getattr__(name: str) -> Callable[..., Any]: ...

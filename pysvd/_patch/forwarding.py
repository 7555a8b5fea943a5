"""Code that makes an existing function call another.

Numba, astropy, pickle and every ``from ... import`` hold the function itself, so its body is all
that can change. The new body still has the function's globals, and leaves them alone: it carries
its target as a constant. One assignment to ``__code__`` thus makes or undoes the whole change.

Without the GIL, another thread may be entering the function at that moment, and may see both codes.
So the cache keeps both alive for good, and the new one lays out its arguments like the old.
"""

import functools
import inspect
from collections.abc import Callable
from types import CodeType
from typing import Any

_PLACEHOLDER = "target"


@functools.cache
def forwarding_code(original: CodeType, target: Callable[..., Any]) -> CodeType:
    """Code that can replace `original` in its function, and passes the arguments to `target`."""
    names = list(inspect.signature(target).parameters)
    if inspect.getargs(original) == (names, None, None):
        # The function keeps its defaults and its signature, and a call packs no arguments.
        arguments = ", ".join(names)
        if original.co_posonlyargcount:
            names.insert(original.co_posonlyargcount, "/")
        parameters = ", ".join(names)
    else:
        parameters = arguments = "*args, **kwargs"

    # A function accepts only code that has as many free variables as its closure has cells.
    cells = ", ".join(original.co_freevars)
    body = f"nonlocal {cells}; " if cells else ""
    body += f"_target = {_PLACEHOLDER!r}; return _target({arguments})"
    scope: dict[str, Any] = {}
    exec(f"def outer({cells}):\n def inner({parameters}): {body}\n return inner.__code__", scope)
    code: CodeType = scope["outer"](*original.co_freevars)
    return code.replace(
        co_consts=tuple(target if x == _PLACEHOLDER else x for x in code.co_consts),
        co_name=original.co_name,
        co_filename=original.co_filename,
        co_firstlineno=original.co_firstlineno,
    )

"""Holding our functions to the behaviour, and the installed tests, of other libraries."""

import functools

import numpy as np
import pytest

import pysvd


def needs(library, version, for_what):
    """Skip the test unless the library that it compares with is at least this version."""
    if np.lib.NumpyVersion(library.__version__) < version:
        pytest.skip(f"needs {library.__name__} {version} for {for_what}")


def leave_out(request, reasons):
    """Skip another library's test if `reasons` has its name, and a reason for these parameters."""
    why = reasons.get(request.function.__qualname__)
    if callable(why):
        why = why(**request.node.callspec.params)
    if why:
        pytest.skip(why)


def ours_in_place(monkeypatch, places):
    """The body of a fixture. `places` maps each module to the names to replace, if it has them."""
    calls = []

    def counted(name):
        @functools.wraps(getattr(pysvd, name))
        def call(*args, **options):
            calls.append(name)
            return getattr(pysvd, name)(*args, **options)

        return call

    for module, names in places.items():
        for name in set(names) & set(vars(module)):
            monkeypatch.setattr(module, name, counted(name))
    yield
    assert calls, "the test never reached pysvd"


def named(module, prefixes):
    """A module's members whose names start so, for pytest to find in another's globals."""
    return {name: x for name, x in vars(module).items() if name.startswith(prefixes)}

"""Running the installed tests of other libraries with our functions in place of theirs."""

import functools

import pysvd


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

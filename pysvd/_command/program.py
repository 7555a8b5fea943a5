"""`pysvd run`: a program as Python would run it, but under `patch`."""

import builtins
import io
import multiprocessing
import os
import pkgutil
import runpy
import sys
from collections.abc import Callable
from importlib.machinery import SourceFileLoader, SourcelessFileLoader
from types import ModuleType, TracebackType
from typing import Any

from .._patch.install import patch

# What `python -m` calls. The public functions put `__main__` back when the module's body ends.
_run_module: Callable[..., None] = vars(runpy)["_run_module_as_main"]


class CannotOpen(Exception):
    pass


def run_program(name: str, is_module: bool, arguments: list[str], driver: str) -> None:
    """Turn this process into the program.

    Nothing is put back afterwards, since its threads and exit handlers run on. Its exceptions pass
    through, so that the interpreter reports them and sets the exit status.
    """
    is_archive = not is_module and pkgutil.get_importer(os.path.abspath(name)) is not None
    content = b"" if is_module or is_archive else _read(name)
    sys.argv[:] = ["-m" if is_module else name, *arguments]
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(__builtins__=builtins, __annotations__={})
    _patch_with_children(driver)
    try:
        if is_module:
            _search_first(os.getcwd())
            _run_module(name)
        elif is_archive:
            _search_first(os.path.abspath(name), always=True)
            _run_module("__main__", alter_argv=False)
        else:
            _search_first(os.path.dirname(os.path.realpath(name)))
            _run_script(os.path.join(os.getcwd(), name), content, vars(main))
    except SystemExit:
        raise
    except BaseException:
        _hide_our_frames()
        raise


def _read(name: str) -> bytes:
    try:
        with io.open_code(os.path.abspath(name)) as file:
            return file.read()
    except OSError as error:
        raise CannotOpen(f"{name}: {error.strerror}") from None


def _search_first(folder: str, always: bool = False) -> None:
    """Replace the folder that Python put first for our own sake, unless told to put none."""
    if not (sys.flags.isolated or getattr(sys.flags, "safe_path", False)):
        sys.path[0] = folder
    elif always:
        sys.path.insert(0, folder)


def _run_script(path: str, content: bytes, namespace: dict[str, Any]) -> None:
    compiled = pkgutil.read_code(io.BytesIO(content))
    loader = (SourcelessFileLoader if compiled else SourceFileLoader)("__main__", path)
    namespace.update(__file__=path, __cached__=None, __loader__=loader)
    exec(compiled or compile(content, path, "exec", dont_inherit=True), namespace)


def _hide_our_frames() -> None:
    """Start the traceback that the interpreter is about to report at the program's first frame."""
    report = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, frames: TracebackType | None) -> None:
        sys.excepthook = report
        while frames and frames.tb_frame.f_globals is not globals():
            frames = frames.tb_next
        while frames and frames.tb_frame.f_globals is globals():
            frames = frames.tb_next
        report(kind, error.with_traceback(frames), frames)

    sys.excepthook = hook


class _Inheritance:
    """Patches the process that unpickles it."""

    def __init__(self, driver: str) -> None:
        self.driver = driver

    def __reduce__(self) -> tuple[Any, ...]:
        return _patch_with_children, (self.driver,)


def _patch_with_children(driver: str) -> _Inheritance:
    """A `multiprocessing.Process` copies its parent's settings, and takes them along if spawned."""
    patch(driver=driver)
    inheritance = _Inheritance(driver)
    vars(multiprocessing.current_process())["_config"]["pysvd"] = inheritance
    return inheritance

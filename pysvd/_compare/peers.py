"""Starting lapack_process.py, and making sense of how it ended."""

import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from . import lapack_process
from .lapack_process import CANNOT_LOAD, Array, Factors, Failure


def run_lapack(a: Array, driver: str, library: str, timeout: float) -> tuple[Factors, float]:
    """The thin factors and the time. Raises `Failure`, or `OSError` for an unusable library."""
    with tempfile.TemporaryDirectory(prefix="pysvd-") as name:
        folder = Path(name)
        np.save(folder / "a.npy", a)
        command = [sys.executable, lapack_process.__file__, name, driver, library]
        try:
            process = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, timeout=timeout
            )
        except subprocess.TimeoutExpired:
            raise Failure(f"no result within {timeout:g} s") from None
        if (failure := folder / "failure.txt").exists():
            cause = failure.read_text("utf-8")
            if process.returncode == CANNOT_LOAD:
                raise OSError(f"cannot load the LAPACK library: {cause}")
            raise Failure(cause)
        if process.returncode or not (folder / "result.npz").exists():
            raise Failure(_last_words(process))
        with np.load(folder / "result.npz") as result:
            return (result["u"], result["s"], result["vh"]), float(result["seconds"])


def _last_words(process: subprocess.CompletedProcess[bytes]) -> str:
    if process.returncode < 0:
        return f"crashed ({signal.strsignal(-process.returncode)})"
    lines = (process.stdout + process.stderr).decode(errors="replace").strip().splitlines()
    return "stopped the process" + (f": {' '.join(lines[-1].split())}" if lines else "")

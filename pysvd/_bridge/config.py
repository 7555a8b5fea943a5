"""What pysvd was built with and what it runs on."""

import re
from importlib.metadata import version

import numpy as np
import scipy
from threadpoolctl import threadpool_info

from .. import _core
from .._tables.thresholds import INSTRUCTION_SETS
from . import calls

__version__ = version("pysvd-fortran")
_BUNDLED = r"scipy(\.libs|/\.dylibs)"  # Where SciPy's wheels keep their BLAS.


def show_config() -> None:
    """Print the instruction set, threads, BLAS and compiler in use."""
    loaded = [blas for blas in threadpool_info() if blas["user_api"] == "blas"]
    bundled = [blas for blas in loaded if re.search(_BUNDLED, blas["filepath"])]
    libraries = [
        " ".join(blas[key] for key in ("internal_api", "version", "architecture") if blas.get(key))
        for blas in bundled or loaded
    ]
    if "accelerate" in scipy.show_config("dicts")["Build Dependencies"]["blas"]["name"].lower():
        libraries = ["Accelerate"]  # threadpoolctl does not know it.
    facts = {
        "pysvd": __version__,
        "instruction set": INSTRUCTION_SETS[calls.settings.tuning.isa],
        "threads": _core.available_threads(),
        "BLAS": f"{', '.join(libraries) or 'not identified'}, from SciPy {scipy.__version__}",
        "compiler": "gfortran, " + _core.compiler_name().tobytes().decode().strip(),
        "NumPy": np.__version__,
    }
    for name, value in facts.items():
        print(f"{name + ':':17}{value}")

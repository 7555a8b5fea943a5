"""An accurate and fast singular value decomposition, with the interface of ``scipy.linalg``."""

from importlib.util import find_spec as _find_spec

if _find_spec("pysvd._core") is None:
    raise ImportError(
        f"pysvd was imported from the source folder {__path__[0]}, which has no compiled core. "
        "Run `make build` in the checkout and use `.venv/bin/python`, or run `pip install .` and "
        "start Python from another folder."
    )

from . import _everyday, _methods, _rank_revealing, _sweeps
from ._bidiagonal import bidiagonal_svd, bidiagonalize
from ._bounds import svdvals_with_bounds
from ._config import __version__, show_config
from ._everyday import *  # noqa: F403
from ._methods import *  # noqa: F403
from ._rank_revealing import *  # noqa: F403
from ._result import SVDInfo, SVDResult
from ._svd import svd, svdvals
from ._sweeps import *  # noqa: F403

__all__ = [
    "SVDInfo",
    "SVDResult",
    "__version__",
    "bidiagonal_svd",
    "bidiagonalize",
    "show_config",
    "svd",
    "svdvals",
    "svdvals_with_bounds",
]
__all__ += _everyday.__all__ + _methods.__all__ + _sweeps.__all__ + _rank_revealing.__all__

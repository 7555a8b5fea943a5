"""Pictures of singular values, and of the methods that find them.

They need matplotlib, the extra ``plot``. Each function returns a `matplotlib.figure.Figure`, which
``savefig`` writes. For a window or a notebook, pass axes that come from pyplot.
"""

from ._iteration import convergence, entries
from ._values import digits, spectrum

__all__ = ["convergence", "digits", "entries", "spectrum"]

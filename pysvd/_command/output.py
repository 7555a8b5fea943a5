"""Output files, which are written whole or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np
import scipy.io

_MATLAB_LIMIT = 2**31  # Bytes in one variable.


def save_arrays(file: IO[bytes], name: str, arrays: dict[str, Any]) -> None:
    """For MATLAB if the name ends in .mat, and otherwise as .npz."""
    if not name.lower().endswith(".mat"):
        np.savez(file, **arrays)
    elif max(x.nbytes for x in arrays.values()) >= _MATLAB_LIMIT:
        raise ValueError(f"{name}: a factor is too large for MATLAB's format: save it as .npz")
    else:
        scipy.io.savemat(file, arrays, oned_as="column")


@contextlib.contextmanager
def whole_file(name: str) -> Iterator[IO[bytes]]:
    """A file that takes the place of the named one only if the block ends without an error."""
    if os.path.isdir(name):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), name)
    if os.path.exists(name) and not os.path.isfile(name):  # A pipe or a device is not replaced.
        with open(name, "wb") as stream:
            yield stream
        return
    path = Path(os.path.realpath(name))
    draft = path.with_name(f".pysvd-{secrets.token_hex(6)}.part")
    try:
        with open(draft, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        if error.errno and error.filename in (None, str(draft)):
            raise OSError(error.errno, error.strerror, name) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()

"""Compressed files and archives. They are opened as streams, and nothing is written to disk."""

import bz2
import contextlib
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import IO, Any

from .options import BadFile, ReadOptions, listed, quoted

_ASIDE = re.compile(r"(.*/)?(read_?me|licen[cs]e|copying)\b[^/]*|.*\.(md|pdf|html?)", re.IGNORECASE)
_HIDDEN = re.compile(r"(.*/)?(\.[^./]|__MACOSX/)")


def in_memory(stream: IO[bytes], options: ReadOptions) -> IO[bytes]:
    """For readers that jump about. It is measured first, so that a refusal costs no memory."""
    size = 0
    while piece := stream.read(2**20):
        options.check_bytes(size := size + len(piece))
    stream.seek(0)
    return io.BytesIO(stream.read())


def kind_of_zip(file: IO[bytes]) -> str:
    with zipfile.ZipFile(file) as archive:
        names = archive.namelist()
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise BadFile("the archive has a password: unpack it first")
    file.seek(0)
    if "xl/workbook.bin" in names or {"mimetype", "content.xml"} <= set(names):
        raise BadFile("the formats .xlsb and .ods are not supported: save it as .xlsx or CSV")
    if "xl/workbook.xml" in names:
        return "xlsx"
    if any(name.endswith("/data.pkl") for name in names):
        raise BadFile("PyTorch's files are never unpickled: save the matrix with numpy.save")
    arrays = [name for name in names if name.endswith(".npy")]
    return "npz" if arrays and not any(map(_HIDDEN.match, arrays)) else "zip"


@contextlib.contextmanager
def _zip_member(file: IO[bytes], options: ReadOptions) -> Iterator[tuple[str, IO[bytes]]]:
    with zipfile.ZipFile(file) as archive:
        name = _choose([x.filename for x in archive.infolist() if not x.is_dir()], options)
        options.check_bytes(archive.getinfo(name).file_size)
        with archive.open(name) as stream:
            yield name, stream


@contextlib.contextmanager
def _tar_member(file: IO[bytes], options: ReadOptions) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(fileobj=file, mode="r:") as archive:
        names = []
        for member in archive:
            options.check_bytes(member.offset_data + member.size)
            if member.isfile():
                names.append(member.name)
        while file.read(2**20):  # A compressed stream has its checksum at the end.
            options.check_bytes(file.tell())
        name = _choose(names, options)
        stream: Any = archive.extractfile(name)
        with stream:
            yield name, stream.raw  # NumPy would take a buffered reader for a file on disk.


def is_named(member: str, variable: str | None) -> bool:
    return variable in (member, PurePosixPath(member).name)


def _choose(names: list[str], options: ReadOptions) -> str:
    """The member that was asked for, or else the only one that can hold the matrix."""
    if not (names := [name for name in names if not _HIDDEN.match(name)]):
        raise BadFile("the archive holds no NumPy arrays and no other files")
    if asked := [name for name in names if is_named(name, options.variable)]:
        candidates = asked
    else:
        candidates = [name for name in names if not _ASIDE.fullmatch(name)] or names
        # The SuiteSparse collection has NAME/NAME.mtx, beside right-hand sides and the like.
        main = [x for x in candidates if re.fullmatch(r"(?:.*/)?([^/]+)/\1\.(mtx|rb)", x)]
        candidates = main or candidates
    if len(candidates) > 1:
        raise BadFile(f"there are several files ({listed(candidates)}): choose one with --variable")
    if len(names) > 1 and not asked:
        options.note(f"read {quoted(candidates[0])} of {listed(names)}; --variable chooses another")
    return candidates[0]


COMPRESSIONS: dict[str | None, Callable[[IO[bytes]], Any]] = {
    "gzip": gzip.open,
    "bzip2": bz2.open,
    "xz": lzma.open,
}
ARCHIVES = {"zip": _zip_member, "tar": _tar_member}

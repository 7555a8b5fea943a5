"""What a file's first bytes say of its format."""

import re
from typing import IO

from .options import BadFile, ReadOptions

_KNOWN = {
    rb"\x1f\x8b": "gzip",
    rb"BZh[1-9](1AY&SY|\x17rE8P)": "bzip2",
    rb"\xfd7zXZ\0": "xz",
    rb"PK(\x03\x04|\x05\x06)": "zip",
    rb"\x93NUMPY": "npy",
    rb"PAR1\x15": "parquet",
    rb"(|.{512}|.{1024}|.{2048})\x89HDF\r\n\x1a\n": "hdf5",  # Also MATLAB's format 7.3.
    rb".{257}ustar[\0 ][0 ][0\0]": "tar",
    rb".{124}(\0.|.\0)(IM|MI)": "mat",
}
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password: save it as .xlsx or CSV",
    rb"\x80[\x02-\x05]": "a pickle, which is never unpickled: save the matrix with numpy.save",
    rb"RD[XA][23]\n|X\n\0\0\0": "R's own format: write the matrix with write.csv",
    rb"ARROW1\0": "Feather: save the table as Parquet",
    rb"CDF[\x01\x02\x05]": "classic NetCDF: save it as NetCDF-4, which is HDF5",
    rb"\(\xb5/\xfd": "Zstandard: unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7-Zip or RAR archive: unpack it first",
    rb"%PDF-\d": "PDF: copy the table to a text file",
}


def binary_format(file: IO[bytes], suffix: str, options: ReadOptions) -> str | None:
    """The format, compression or archive, or ``None`` for what should be text."""
    start = file.read(4096)
    file.seek(0)
    if not start:
        raise BadFile("the file is empty")
    for signature, form in _KNOWN.items():
        if re.match(signature, start, re.DOTALL):
            return form
    # MATLAB's format 4 has no signature, and a .mat file may also be text.
    if suffix == ".mat" and b"\0\0" in start[:20]:
        return "mat"
    if options.format is None:
        for signature, what in _FOREIGN.items():
            if re.match(signature, start):
                raise BadFile(f"the format is not supported. It is {what}")
        if suffix in (".npy", ".npz"):
            raise BadFile(f"not a {suffix} file: name its format with --format")
    return None

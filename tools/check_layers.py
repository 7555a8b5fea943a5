"""Fails if a folder of fortran/ uses a module that fortran/meson.build does not put before it."""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

SUFFIXES = (".fypp", ".f90", ".F90", ".inc")
SHARED = ("include", "libraries")  # Text for templates, and names for the linker.

_MODULE = re.compile(r"^\s*module\s+(pysvd\S*)", re.MULTILINE | re.IGNORECASE)
_USE = re.compile(r"^\s*use\b[\s:]*(pysvd[^\s,]*)", re.MULTILINE | re.IGNORECASE)
_KERNEL = re.compile(r"@:kernel\([^,]+,\s*(\w+)")


def stem(name: str) -> str:
    """A module's name without its instruction set and precision."""
    return re.sub(r"(_\$\{(ISA|p|r)\}\$|_[sdcz])+$", "", name).lower()


def listed(name: str, build: str) -> list[str]:
    found = re.search(rf"^{name} = (\[.*?\])", build, re.MULTILINE | re.DOTALL)
    return list(ast.literal_eval(found[1])) if found else []


def violations(root: Path) -> Iterator[str]:
    build = (root / "meson.build").read_text()
    layers, faces = listed("layers", build), listed("faces", build)
    allowed = {folder: layers[: i + 1] for i, folder in enumerate(layers)}
    allowed |= {face: [*layers, face] for face in faces}
    sources = {
        path.relative_to(root): path.read_text()
        for path in sorted(root.rglob("*"))
        if path.suffix in SUFFIXES and path.parent.name not in SHARED
    }
    home = {stem(x): path.parts[0] for path, text in sources.items() for x in _MODULE.findall(text)}
    for path, text in sources.items():
        if path.parts[0] not in allowed:
            yield f"{path}: its folder is not among the layers of meson.build"
            continue
        for name in _USE.findall(text) + [f"pysvd_{x}" for x in _KERNEL.findall(text)]:
            # The dispatch takes its names from the table of methods.
            folder = "drivers" if "${" in stem(name) else home.get(stem(name), "no folder")
            if folder not in allowed[path.parts[0]]:
                yield f"{path}: {path.parts[0]} may not use {stem(name)}, which is in {folder}"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(__file__).resolve().parents[1] / "fortran")) or 0)

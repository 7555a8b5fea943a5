#!/bin/sh
# Puts the OpenBLAS of SciPy's Windows wheels into the given folder, with an import library that
# gives its routines their usual names.
set -eu
mkdir -p "$1"
cd "$1"
python -m pip install --quiet --upgrade --target unpacked --platform win_amd64 --only-binary :all: \
    'scipy-openblas32>=0.3.28'
cp unpacked/scipy_openblas32/lib/*.dll .
rm -r unpacked

dll=$(echo ./*openblas*.dll)
{
    echo EXPORTS
    x86_64-w64-mingw32-objdump -p "$dll" | sed -n 's/.* scipy_\([a-z0-9_]*\)$/\1 == scipy_\1/p'
} >openblas.def
x86_64-w64-mingw32-dlltool --input-def openblas.def --dllname "${dll#./}" --output-lib libopenblas.dll.a

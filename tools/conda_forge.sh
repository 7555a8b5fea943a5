#!/bin/sh
# Makes an environment of packages from conda-forge, unless it is there already:
#     sh tools/conda_forge.sh FOLDER PACKAGE...
set -eu
folder=$1
shift
[ "$(cat "$folder/packages" 2>/dev/null)" != "$*" ] || exit 0

for manager in micromamba mamba conda; do
    if command -v "$manager" >/dev/null 2>&1; then
        echo "Installing from conda-forge into $folder: $*" >&2
        rm -rf "$folder"
        "$manager" create --quiet --yes --prefix "$folder" --override-channels -c conda-forge "$@" >&2
        echo "$*" >"$folder/packages"
        exit 0
    fi
done
echo "This needs micromamba, mamba or conda on the PATH, to install from conda-forge: $*" >&2
exit 1

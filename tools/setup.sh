#!/bin/sh
# Provides the system tools that the build needs: installs them where apt-get can, and otherwise
# says what is missing and how to get it. The argument says what is to be built or run: the Python
# package (the default), the stand-alone libraries, the tests of those, their clients, or the
# libraries for aarch64 or windows.
set -eu
purpose=${1:-package}
python=${PYTHON:-python3}
packages=""

lacks() { ! command -v "$1" >/dev/null 2>&1; }
need() { packages="$packages $1"; }
installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }
has_lapack() {
    # shellcheck disable=SC2086
    echo 'void dgeqrt3_(void); int main(void) { dgeqrt3_(); }' |
        ${CC:-cc} ${LDFLAGS:-} -x c - -o /dev/null -llapack -lblas 2>/dev/null
}

case $purpose in
aarch64)
    if lacks aarch64-linux-gnu-gfortran; then need gfortran-aarch64-linux-gnu; fi
    if lacks aarch64-linux-gnu-gcc; then need gcc-aarch64-linux-gnu; fi
    if lacks qemu-aarch64; then need qemu-user; fi
    if lacks pkg-config; then need pkg-config; fi
    ;;
windows)
    if lacks x86_64-w64-mingw32-gfortran; then need gfortran-mingw-w64-x86-64; fi
    if lacks x86_64-w64-mingw32-gcc; then need gcc-mingw-w64-x86-64; fi
    if lacks wine; then need "wine wine64"; fi
    if lacks pkg-config; then need pkg-config; fi
    ;;
libraries | tests | clients)
    if [ -z "${LAPACK:-}" ] && ! has_lapack; then need libopenblas-dev; fi
    ;;
esac
if lacks "${FC:-gfortran}"; then need gfortran; fi
if lacks "${CC:-cc}"; then need gcc; fi
if lacks "$python"; then
    need "python3 python3-venv"
    [ "$purpose" != package ] || need python3-dev
else
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))' || {
        echo "pysvd needs Python 3.10 or later. Name one with: make PYTHON=python3.12" >&2
        exit 1
    }
    "$python" -c 'import ensurepip, venv' 2>/dev/null || need python3-venv
    headers=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
    [ "$purpose" != package ] || [ -f "$headers/Python.h" ] || need python3-dev
fi
# The tests that need these skip without them.
if [ "$purpose" = tests ]; then
    if lacks apt-get || { [ "$(id -u)" != 0 ] && lacks sudo; }; then exit 0; fi
    for package in liblapack3 liblapack-test pkg-config python3-numpy; do
        installed "$package" || need "$package"
    done
fi
if [ "$purpose" = clients ]; then
    if lacks octave-cli; then need octave; fi
    if lacks Rscript; then need r-base-core; fi
fi
[ -n "$packages" ] || exit 0

if lacks apt-get; then
    cat >&2 <<END
pysvd cannot be built yet. Missing, by their Debian names:$packages
  Fedora, RHEL:  sudo dnf install gcc-gfortran python3-devel
  Arch:          sudo pacman -S gcc-fortran python
  macOS:         brew install gcc python
  MSYS2:         pacman -S mingw-w64-ucrt-x86_64-gcc-fortran mingw-w64-ucrt-x86_64-python
  conda:         conda install -c conda-forge compilers python
For libopenblas-dev, any LAPACK from 3.4 will do: name its libraries, as in make lib LAPACK=openblas
END
    exit 1
fi

as_root=""
if [ "$(id -u)" != 0 ]; then
    if lacks sudo; then
        echo "pysvd cannot be built yet. As root, run: apt-get install$packages" >&2
        exit 1
    fi
    as_root=sudo
fi
echo "Installing with apt-get:$packages"
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages

#!/bin/sh
# Unpacks Debian's OpenBLAS and LAPACK's test programs for arm64 into the given folder. The lists of
# packages are kept there too, so the system gains no architecture.
set -eu
mkdir -p "$1/lists/partial"
cd "$1"
apt_for_arm() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
        -o Dir::State::lists="$PWD/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$PWD" "$@"
}
apt_for_arm update
apt_for_arm download libopenblas0-pthread liblapack-test libtmglib3
for package in ./*.deb; do dpkg-deb --extract "$package" unpacked; done

from=unpacked/usr/lib/aarch64-linux-gnu
cp -P "$from"/openblas-pthread/* "$from"/libtmglib* "$from"/lapack/xeigtst? "$from"/lapack/xlintst? .
cp "$from"/lapack/*.in .
ln -sf libopenblas.so.0 libopenblas.so
rm -r unpacked lists ./*.deb

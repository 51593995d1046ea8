#!/usr/bin/env bash
# usage: package.sh BUILD OUT
# Packs a finished build, configured for /usr, as a .deb, and src/qgis as a plugin.
set -euo pipefail
umask 022

root=$PWD
build=$root/$1
out=$2
version=$("$build/tinsmith" --version | grep -oEm1 '[0-9]+\.[0-9]+\.[0-9]+')
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The packages that hold the libraries we link, at the versions this system needs.
library_dependencies() {
    local file binaries=()
    while read -r file; do
        [[ $(head -c4 "$file" | tr -d '\0') != $'\x7fELF' ]] || binaries+=("$file")
    done < <(find debian/tinsmith -type f)
    touch debian/control
    dpkg-shlibdeps -O -xtinsmith --warnings=0 "${binaries[@]}" | sed 's/^shlibs:Depends=//'
}

make_deb() {
    local tree=debian/tinsmith architecture depends
    architecture=$(dpkg --print-architecture)
    meson install -C "$build" --destdir "$scratch/$tree" --no-rebuild --quiet --strip
    gzip -9n "$tree"/usr/share/man/man1/*.1
    chmod a-x "$tree"/usr/lib/*/libtinsmith.so.*
    install -Dm644 "$root/LICENSE" "$tree/usr/share/doc/tinsmith/copyright"
    cp -r --no-preserve=mode "$root/README.md" "$root/docs" "$tree/usr/share/doc/tinsmith/"

    mkdir "$tree/DEBIAN"
    echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"
    echo "libtinsmith ${version%%.*} tinsmith (>= $version)" >"$tree/DEBIAN/shlibs"
    depends=$(library_dependencies)
    cat >"$tree/DEBIAN/control" <<END
Package: tinsmith
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The Tinsmith project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: $depends
Suggests: qgis
Section: science
Priority: optional
Description: small, accurate TINs from elevation rasters and points
 Tinsmith turns a digital elevation model or a point survey into a triangulated
 irregular network, to a vertex budget or a guaranteed error. This package holds
 the command, the C library and its headers.
END
    dpkg-deb --root-owner-group --build "$tree" "$out/tinsmith_${version}_$architecture.deb" \
        >/dev/null
    echo "$out/tinsmith_${version}_$architecture.deb"
}

# QGIS takes the zip's one folder as the plugin's name.
make_plugin() {
    local zip=$out/tinsmith-qgis-$version.zip
    mkdir tinsmith
    cp -r "$root/src/qgis/." "$root/LICENSE" tinsmith/
    rm -f "$zip"
    zip -qrX "$zip" tinsmith -x '*/__pycache__/*'
    echo "$zip"
}

mkdir -p "$out"
cd "$scratch"
make_deb
make_plugin

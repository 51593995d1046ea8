# shellcheck shell=bash disable=SC2034 # the lists are read by ./run
# What each task needs, by Debian's names. PACKAGE:COMMAND is content with that command on PATH.

build_packages=(
    gcc g++ libc6-dev meson ninja-build pkgconf:pkg-config python3
    libgdal-dev libproj-dev libexpat1-dev
    libjson-c-dev
    libcairo2-dev fonts-dejavu-core
    minisat zlib1g-dev
)
packaging_packages=(dpkg-dev zip)
# With ccache, the lint, the tests, the package and the tests' clone compile each source once.
mpi_packages=(iproute2 libopenmpi-dev openmpi-bin)
unit_test_packages=(ccache libcmocka-dev libgmp-dev "${mpi_packages[@]}")
python_packages=(python3-gdal python3-numpy python3-scipy)
test_packages=(
    "${python_packages[@]}" python3-pytest python3-pil
    gdal-bin git locales time npm:npm
    chromium:chromium
    qgis python3-qgis qgis-providers
    "${packaging_packages[@]}" man-db
)
clang_packages=(clang libclang-rt-dev libomp-dev)
lint_packages=(clang-format clang-tidy libomp-dev flake8 git mypy shellcheck)
picture_packages=(python3-gdal python3-matplotlib)
bench_packages=("${python_packages[@]}" gdal-bin libcgal-dev libmpfr-dev npm:npm time)

# GDAL's and QGIS's bindings belong to the system's Python, which need not be first on PATH.
python=${PYTHON:-/usr/bin/python3}

is_installed() {
    if [[ $1 == *:* ]]; then
        command -v "${1#*:}" >/dev/null
    else
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
    fi
}

# require PACKAGE...
require() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu. If the next steps fail, install your system's" \
            "equivalents of: ${*%%:*}" >&2
        return
    fi
    local package missing=() as_root=()
    for package; do
        is_installed "$package" || missing+=("${package%%:*}")
    done
    ((${#missing[@]})) || return 0

    if (($(id -u) != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing: ${missing[*]}" >&2
    # One unreachable source fails the update, though the others may hold all that is needed.
    "${as_root[@]}" apt-get -qq update || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --yes --no-install-recommends "${missing[@]}" </dev/null
}

# The packages of tests/package.json, into tests/node_modules.
require_npm() {
    npm ls --prefix tests >/dev/null 2>&1 ||
        npm install --prefix tests --no-package-lock --ignore-scripts --no-audit --no-fund
}

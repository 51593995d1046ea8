#!/usr/bin/env bash
# Fuzzes one parser with libFuzzer, under ASan and UBSan. Needs clang, libclang-rt-dev and
# libomp-dev. What it finds stays in build/fuzz; keep a small failing input in tests/fuzz/corpus.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ $# -lt 1 || ! -d tests/fuzz/corpus/$1 ]]; then
    echo "usage: scripts/fuzz.sh NAME [SECONDS]; NAME is a folder of tests/fuzz/corpus" >&2
    exit 2
fi
name=$1
folder=build/fuzz

if [[ ! -e $folder/build.ninja ]]; then
    CC=clang CXX=clang++ meson setup "$folder" -Dbuildtype=debugoptimized -Db_lundef=false \
        -Db_sanitize=address,undefined -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
fi
ninja -C "$folder" "tests/fuzz/fuzz_$name"
mkdir -p "$folder/found/$name"
exec "$folder/tests/fuzz/fuzz_$name" -max_total_time="${2:-600}" -timeout=20 -max_len=4096 \
    -artifact_prefix="$folder/" "$folder/found/$name" "tests/fuzz/corpus/$name"

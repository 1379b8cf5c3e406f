#!/usr/bin/env bash
# Fuzzes the readers under ASan and UBSan, starting from samples/. Needs Clang and its run-time
# libraries (Debian: clang, libclang-rt-dev). A finding is saved in the build folder, and fails it.
# Usage: test/fuzz/run.sh [SECONDS_EACH [READER...]]
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$(realpath -m "${GRIDMEND_BUILD:-$here/../../build}/fuzz")
seconds=${1:-180}
readers=("${@:2}")
if ((${#readers[@]} == 0)); then mapfile -t readers < <(ls "$here/samples"); fi

cmake -S "$here/../.." -B "$build" -DCMAKE_CXX_COMPILER=clang++ -DGRIDMEND_TESTS=ON \
    -DGRIDMEND_FUZZ=ON >/dev/null
cmake --build "$build" --target fuzzers

for reader in "${readers[@]}"; do
    echo "== $reader"
    mkdir -p "$build/corpus/$reader"
    "$build/bin/${reader}_fuzz" -max_total_time="$seconds" -max_len=2048 -timeout=60 \
        -rss_limit_mb=4096 -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="$build/$reader-" \
        "$build/corpus/$reader" "$here/samples/$reader"
done

#!/usr/bin/env bash
# Usage: fuzz.sh BUILD SECONDS. The corpora, and any input that fails, stay in BUILD.
set -euo pipefail
build=$1 seconds=$2
cmake -S . -B "$build" --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
  -DRAP_BUILD_PROGRAMS=OFF -DRAP_BUILD_FUZZERS=ON \
  -DCMAKE_CXX_FLAGS="-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
cmake --build "$build"
for parser in catalog constraints formula heading instance structure workbook; do
  mkdir -p "$build/$parser"
  "$build/bin/fuzz-$parser" -max_total_time="$seconds" -max_len=1024 -timeout=5 \
    -dict=solver/fuzz/words.dict -artifact_prefix="$build/" "$build/$parser" solver/fuzz/seeds
done

#!/usr/bin/env bash
# Builds the library and its tests with Clang and libc++, and runs some that never reach CBC, which
# Debian builds against libstdc++. Usage: test-libcxx.sh BUILD JOBS
set -euo pipefail
build=$1 jobs=$2
CXX=clang++-16 cmake -S . -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None \
  -DRAP_BUILD_TESTS=ON -DRAP_WARNINGS_AS_ERRORS=ON -DCMAKE_CXX_FLAGS="-stdlib=libc++ -DFMT_HEADER_ONLY" \
  >/dev/null
cmake --build "$build" --parallel "$jobs" --target rap-tests
"$build/bin/rap-tests" --source-file='*/test_headings.cpp,*/test_readers.cpp'
"$build/bin/rap-tests" --test-case='all 52 known optima,the published frontier*'

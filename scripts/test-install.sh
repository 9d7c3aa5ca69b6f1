#!/usr/bin/env bash
# Uses the project as others do: from its .deb, through find_package, and through FetchContent.
# Usage: test-install.sh BUILD
set -euo pipefail
root=$PWD build=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CMAKE_GENERATOR=Ninja
cd "$scratch"

cpack --config "$build/CPackConfig.cmake" -G DEB -B package >/dev/null
dpkg-deb --field package/*.deb Depends | grep coinor-libcbc
dpkg-deb --extract package/*.deb unpacked
cmake --install "$build" --prefix installed >/dev/null
for prefix in installed unpacked/usr; do
  # A link back into the checkout would work here, and nowhere else.
  [[ -z $(find "$prefix/share/rap" -type l) ]]
  "$prefix/bin/rap" solve "$prefix/share/rap/instances/fyffe.csv" --limit cost=130 \
    --limit weight=191 | grep 'Reliability *0.98681102'
  "$prefix/bin/rap-experiment" run table2 2>/dev/null | grep '33 of 33 reproduced'
  "$prefix/bin/rap-experiment" certify berman-ashrafi | grep '^CONFIRMED'
  "$prefix/bin/rap-check" results/certificates/berman-ashrafi/1.json | grep '^CONFIRMED'
  "$prefix/bin/rap-check-rrap" --help | grep '^usage'
  "$prefix/bin/rap-experiment" score table2 coit-smith-1996 | grep ' 8/33 '
  solver="python3 $prefix/share/doc/rap/docs/your-algorithm/anneal.py {instance} {seed} {seconds}"
  "$prefix/bin/rap-experiment" compare table2-unmixed --select instance=1 --solver "SA=$solver" |
    grep -E '^1 .* 1/1 '
  { timeout 2 "$prefix/bin/rap" serve --no-open || true; } | grep 'token='
  zgrep 'mission\\-time' "$prefix"/share/man/man1/rap.1*
  zgrep 'resume' "$prefix"/share/man/man1/rap-experiment.1*
  PATH=$PWD/$prefix/bin:$PATH bash -c 'source "$0"; COMP_WORDS=(rap solve --mis) COMP_CWORD=2
    _rap rap --mis solve; [[ ${COMPREPLY[*]} == --mission-time ]]' \
    "$prefix/share/bash-completion/completions/rap"
done

run_example() {
  cmake -S "$root/docs/example" -B "$@" --log-level=WARNING >/dev/null
  cmake --build "$1" >/dev/null
  "$1/example" | grep 'optimal: 0.648'
}
run_example found -DCMAKE_PREFIX_PATH="$scratch/installed"
run_example fetched -DRAP_GIT_URL="file://$root" -DRAP_GIT_TAG="$(git -C "$root" rev-parse HEAD)"

# Where CBC is absent, a project that can do without rap must be able to go on.
mkdir optional
cat >optional/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.22)
project(optional CXX)
find_package(rap QUIET)
message(STATUS "rap found: ${rap_FOUND}")
END
PKG_CONFIG_LIBDIR=$scratch/optional cmake -S optional -B optional/build \
  -DCMAKE_PREFIX_PATH="$scratch/installed" | grep 'rap found: 0'

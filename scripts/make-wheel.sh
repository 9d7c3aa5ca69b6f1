#!/usr/bin/env bash
# Builds a wheel that carries its libraries and their licences, as BUILD/wheel/*.whl.
# Usage: make-wheel.sh BUILD PYTHON
set -euo pipefail
build=$1 python=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$python" -m venv "$scratch/tools"
export PATH=$scratch/tools/bin:$PATH
pip install --quiet auditwheel nanobind patchelf wheel
pip wheel --quiet --no-deps --wheel-dir="$scratch/plain" .
auditwheel repair --wheel-dir="$scratch/repaired" "$scratch"/plain/*.whl 2>"$scratch/log" ||
  { cat "$scratch/log" >&2 && exit 1; }

wheel unpack --dest="$scratch/open" "$scratch"/repaired/*.whl >/dev/null
contents=$(echo "$scratch"/open/*)
licences=$(echo "$contents"/*.dist-info)/licenses
mkdir -p "$licences"
cp -RL /usr/share/common-licenses "$licences"
# These two are headers, compiled in.
cp /usr/share/doc/nlohmann-json3-dev/copyright "$licences/nlohmann-json.txt"
cp "$(find "$scratch"/tools/lib/*/site-packages/nanobind-[0-9]*.dist-info -name LICENSE)" \
  "$licences/nanobind.txt"
# auditwheel puts a hash into each library's name.
for library in "$contents"/*.libs/*; do
  name=$(basename "$library" | sed -E 's/-[0-9a-f]{8}(\.|$)/\1/')
  package=$(dpkg-query --search "*/$name" | sed -n '1s/:.*//p')
  cp "/usr/share/doc/$package/copyright" "$licences/$package.txt"
done
rm -rf "$build/wheel"
mkdir -p "$build/wheel"
wheel pack --dest-dir="$build/wheel" "$contents"

#!/usr/bin/env bash
# Installs the checkout, or PACKAGE, into a new environment, and runs the Python tests outside it.
# Usage: test-python.sh PYTHON [OPTIONS OF PYTEST]
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$1" -m venv "$scratch/environment"
export PATH=$scratch/environment/bin:$PATH
cd "$scratch"
pip install --quiet "${PACKAGE:-$root}" --requirement "$root/solver/python/tests/requirements.txt"
pytest -q -p no:cacheprovider "$root/solver/python/tests" "${@:2}"

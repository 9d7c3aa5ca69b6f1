#!/usr/bin/env bash
# Runs the README's commands on the last commit, in a new minimal root of a Debian release, so that
# a missing package or a newer compiler shows. Exits with 77 where it lacks the rights or a mirror.
# With a wheel, it first tries that, while the root has only Python.
# Usage: test-bare-root.sh CODENAME [WHEEL]
set -euo pipefail
suite=$1 wheel=${2-}
skip() { echo "NOT TESTED in a bare Debian $suite root: $1." >&2 && exit 77; }

root=$(mktemp -d -p /var/tmp) # /tmp is often mounted without devices.
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
{ ((EUID == 0)) && unshare --mount --pid --fork mount -t proc proc "$root"; } 2>/dev/null ||
  skip "that takes root, with the right to mount"

scripts/install-packages.sh root
# shellcheck disable=SC2016 # The field is apt's, not the shell's.
find_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p; }
[[ -n $(find_mirror) ]] || apt-get update -qq
mirror=$(find_mirror)
[[ -n $mirror ]] || skip "apt's settings name no Debian mirror"
proxy=
eval "$(apt-config shell proxy Acquire::http::Proxy)"
[[ -z $proxy ]] || export http_proxy=$proxy

# In namespaces of their own, so that no mount or process outlives this script.
isolated() { unshare --mount --pid --kill-child "$@"; }
isolated --mount-proc debootstrap --variant=minbase --include=make "$suite" "$root" "$mirror" \
  >/dev/null
echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/scratch"
git clone --quiet . "$root/rap"
inside() {
  isolated --mount-proc="$root/proc" chroot "$root" env -i PATH=/usr/sbin:/usr/bin HOME=/root \
    ${http_proxy:+"http_proxy=$http_proxy"} ${RAP_FEWER_TRIALS:+RAP_FEWER_TRIALS=1} \
    CTEST_OPTIONS="${CTEST_OPTIONS-}" bash -eo pipefail -c "$1"
}
if [[ -n $wheel ]]; then
  inside 'apt-get update -qq && apt-get install -qq --no-install-recommends python3-venv &>/dev/null'
  # This machine's pip knows the way to PyPI, for the one package that the wheel depends on.
  /usr/bin/python3 -m venv "$root/fetch"
  "$root/fetch/bin/pip" download --quiet --only-binary=:all: --dest="$root/wheels" \
    --python-version="$(inside 'python3 --version | cut -d " " -f 2')" "$wheel"
  inside '
    python3 -m venv /environment && /environment/bin/pip install --quiet --no-index /wheels/*.whl
    /environment/bin/rap solve /rap/instances/fyffe.csv --limit cost=130 --limit weight=191 |
      grep 0.986811
    /environment/bin/python -c "import rap; print(rap.solve(\"/rap/instances/fyffe.csv\",
      limits=dict(cost=130, weight=191), method=\"p6\").reliability)" | grep 0.986811'
  echo "The wheel solves in a bare Debian $suite root with only Python."
fi
inside '
    cd /rap
    make table2 CMAKE_OPTIONS=-DRAP_WARNINGS_AS_ERRORS=ON 2>&1 | tee table2.log | grep -v "^\["
    grep -q "33 of 33 reproduced" table2.log
    make test | grep -Ev "^\[|^ +Start +[0-9]+:| Passed +[0-9.]+ sec$"
    { timeout 2 build/bin/rap serve --no-open || true; } | grep token='
echo "make table2 and make test pass in a bare Debian $suite root."

#!/usr/bin/env bash
# Runs the README's commands on the last commit, in a new minimal root of a Debian release, so that
# a missing package or a newer compiler shows. Exits with 77 where it lacks the rights or a mirror.
# Usage: test-bare-root.sh CODENAME
set -euo pipefail
suite=$1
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
isolated --mount-proc="$root/proc" chroot "$root" env -i PATH=/usr/sbin:/usr/bin HOME=/root \
  ${http_proxy:+"http_proxy=$http_proxy"} bash -eo pipefail -c '
    cd /rap
    make table2 CMAKE_OPTIONS=-DRAP_WARNINGS_AS_ERRORS=ON 2>&1 | tee table2.log | grep -v "^\["
    grep -q "33 of 33 reproduced" table2.log
    make test | tail -n 40'
echo "make table2 and make test pass in a bare Debian $suite root."

#!/usr/bin/env bash
# Installs what is missing of the named groups of Debian packages. With INSTALL_PACKAGES=0, or
# where there is no apt, it only lists them, since they may be installed in some other way.
set -euo pipefail

packages_of() {
  case $1 in
    build) echo g++ cmake ninja-build pkg-config coinor-libcbc-dev libboost-dev \
      libboost-program-options-dev libfmt-dev libgmp-dev libmd-dev libmpfr-dev nlohmann-json3-dev \
      libexpat1-dev libzip-dev zlib1g-dev libbz2-dev ;; # CBC links these two without depending on them.
    page) echo libcpp-httplib-dev ;;
    checkers) echo python3 ;;
    browser) echo chromium chromium-driver python3-selenium python3-openpyxl fonts-dejavu-core ;;
    test) echo doctest-dev python3-pytest python3-scipy coinor-cbc glpk-utils graphviz ;;
    lint) echo git clang-format clang-tidy shellcheck flake8 mypy eslint node-typescript ;;
    bench) echo libbenchmark-dev ;;
    peers) echo python3-venv ;;
    python) echo python3-venv python3-dev git ;;
    office) echo libreoffice-calc ;;
    writers) echo python3-openpyxl python3-xlsxwriter python3-pandas python3-odf ;;
    scale) echo time ;;
    plots) echo python3-matplotlib ;;
    tex) echo texlive-latex-base texlive-latex-recommended ;;
    fuzz) echo clang libclang-rt-dev ;;
    libcxx) echo clang-16 libc++-16-dev libc++abi-16-dev ;;
    root) echo git debootstrap debian-archive-keyring ;;
    package) echo dpkg-dev file ;;
    slurm) echo slurm-wlm munge ;;
    *) echo "unknown package group: $1" >&2 && return 2 ;;
  esac
}

wanted=()
for group in "$@"; do
  packages=$(packages_of "$group")
  read -ra names <<<"$packages"
  wanted+=("${names[@]}")
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "This needs your system's equivalents of these Debian packages: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  status=$(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null || true)
  [[ " $status" == *" installed "* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

if [[ ${INSTALL_PACKAGES:-1} == 0 ]]; then
  echo "Not installing these missing packages: ${missing[*]}" >&2
  exit 0
fi
echo "Installing with apt-get (INSTALL_PACKAGES=0 opts out): ${missing[*]}" >&2
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
((EUID == 0)) || apt=(sudo "${apt[@]}")
"${apt[@]}" update || echo "Could not update every package list; trying anyway." >&2
# Where there is no such package, as in Ubuntu 22.04, clang itself brings its runtime.
apt-cache show libclang-rt-dev >/dev/null 2>&1 || read -ra missing <<<"${missing[*]/libclang-rt-dev/}"
"${apt[@]}" install --no-install-recommends "${missing[@]}" >/dev/null

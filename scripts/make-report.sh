#!/usr/bin/env bash
# Rebuilds the tables, verdicts and plots from the records, and typesets RESULTS/report.pdf.
# Usage: make-report.sh PROGRAMS RESULTS PYTHON
set -euo pipefail
experiment=$1/rap-experiment results=$2 python=$3
root=$(dirname "$(realpath "$0")")/..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

publish() {
  local file partial
  file=$(realpath -m "$2/${1##*/}")
  partial=${file%/*}/.${file##*/}.partial-$$
  cp "$1" "$partial"
  [[ ! -e $file ]] || chmod --reference="$file" "$partial"
  mv "$partial" "$file"
}

# Only what the records still support goes into the report. A failed run is a row of it, and the
# exit status says so.
status=0
rebuild() {
  local name=$1 form=$2 ended=0
  "$experiment" report "${name%-literal}" --form="$form" --results="$results" >/dev/null || ended=$?
  ((ended <= 1)) || return "$ended"
  status=$((status | ended))
  cp "$results/$name".{csv,tex} "$scratch"
}
for name in table{1,2,3,4,5}; do rebuild "$name" extended; done
for name in rrap sweep {table{1,2,4,5},sweep}-literal; do
  [[ $name == *-literal ]] && form=literal || form=extended
  [[ ! -d $results/records/$name ]] || rebuild "$name" "$form" || echo "Leaving out $name." >&2
done
"$experiment" verdicts --results="$results" >/dev/null
"$python" "$root/scripts/plot_results.py" "$scratch"
mkdir -p "$results/plots"
for plot in "$scratch"/plots/*; do publish "$plot" "$results/plots"; done

# On copies, so that TeX never sees the name of the results folder.
cp "$results/verdicts.tex" "$scratch"/plots/*.pdf "$root/experiments/report.tex" "$scratch"
[[ ! -f $results/networks-summary.tex ]] || cp "$results/networks-summary.tex" "$scratch"
[[ ! -f $results/plots/peers.pdf ]] || cp "$results/plots/peers.pdf" "$scratch"
for _ in 1 2 3; do
  (cd "$scratch" && pdflatex -interaction=nonstopmode -halt-on-error report.tex >output) ||
    { tail -n 30 "$scratch/output" >&2 && exit 1; }
done
if grep -E '^Overfull|Float too large' "$scratch/report.log" >&2; then
  echo "Something in the report does not fit its page." >&2
  status=1
fi
publish "$scratch/report.pdf" "$results"
echo "Wrote $results/report.pdf"
exit "$status"

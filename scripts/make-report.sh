#!/usr/bin/env bash
# Rebuilds the tables, verdicts and plots from the records, and typesets RESULTS/report.pdf.
# Usage: make-report.sh PROGRAMS RESULTS PYTHON
set -euo pipefail
experiment=$1/rap-experiment results=$2 python=$3
root=$(dirname "$(realpath "$0")")/..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A failed run is a row of the report, and the exit status still says so.
status=0
rebuild() {
  "$experiment" report "$@" --results="$results" >/dev/null || status=$?
  ((status <= 1)) || exit "$status"
}
rebuild table1 table2 table3 table4 table5
[[ ! -d $results/records/sweep ]] || rebuild sweep
for table in table1 table2 table4 table5 sweep; do
  [[ ! -d $results/records/$table-literal ]] || rebuild "$table" --form=literal
done
"$experiment" verdicts --results="$results" >/dev/null
"$python" "$root/scripts/plot_results.py" "$results"

# On copies, so that TeX never sees the name of the results folder.
cp "$results"/*.tex "$results"/plots/*.pdf "$root/experiments/report.tex" "$scratch"
for _ in 1 2 3; do
  (cd "$scratch" && pdflatex -interaction=nonstopmode -halt-on-error report.tex >output) ||
    { tail -n 30 "$scratch/output" >&2 && exit 1; }
done
if grep -E '^Overfull|Float too large' "$scratch/report.log" >&2; then
  echo "Something in the report does not fit its page." >&2
  status=1
fi
cp "$scratch/report.pdf" "$results/.report.pdf.partial-$$"
mv "$results/.report.pdf.partial-$$" "$results/report.pdf"
echo "Wrote $results/report.pdf"
exit "$status"

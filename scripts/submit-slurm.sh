#!/usr/bin/env bash
# Submits one table or comparison as a Slurm job array, and a last job that merges its records into the tables.
# Prints that job's id. Slurm's own variables, such as SBATCH_PARTITION, apply.
# Usage: submit-slurm.sh PROGRAMS SET SHARDS RESULTS FORM [--OPTION=VALUE]...
# The options are those of `rap-experiment run`, or of `compare`, which any of its own selects.
set -euo pipefail
experiment=$(realpath "$1/rap-experiment") table=$2 shards=$3 results=$4 form=$5
shift 5
unset MAKELEVEL
logs=$results/logs
mkdir -p "$logs"
where=("$table" --results="$results" --form="$form")
[[ $table != networks ]] || where+=(--archive="${ARCHIVE:?name the archive of the networks}")
command=run running=()
for option in "$@"; do
  case $option in
    --solver=* | --seeds=* | --claims=* | --baseline=* | --name=* | --select=* | --hit-gap=* | --numbering=*)
      command=compare
      where+=("$option")
      ;;
    --solver | --seeds | --claims | --baseline | --name | --select | --hit-gap | --numbering)
      echo "Write $option=VALUE as one word." >&2 && exit 2
      ;;
    *) running+=("$option") ;;
  esac
done

# The words go to each job as arguments, so no shell parses them again.
array=$(sbatch --parsable --job-name=rap-run --array="0-$((shards - 1))" \
  --output="${logs//%/%%}/run-%A-%a.log" \
  /dev/stdin "$experiment" "$command" "${where[@]}" --jobs=1 --shards="$shards" "${running[@]}" <<'JOB'
#!/bin/sh
exec "$@" --shard="$SLURM_ARRAY_TASK_ID"
JOB
)
# After any ending: a failed shard's runs become rows of the table.
merge=$(sbatch --parsable --job-name=rap-merge --dependency="afterany:${array%%;*}" \
  --output="${logs//%/%%}/merge-%j.log" /dev/stdin "$experiment" report "${where[@]}" <<'JOB'
#!/bin/sh
exec "$@"
JOB
)
echo "Submitted $shards shards as job ${array%%;*}; logs are in $logs. The tables come with job:" >&2
echo "${merge%%;*}"

#!/usr/bin/env bash
# Starts a private one-node Slurm on loopback, runs Table 4 and a comparison on it in shards, and
# checks that the merged tables are those that a local run gives.
# Usage: test-slurm.sh PROGRAMS
set -euo pipefail
programs=$(realpath "$1")
PATH=$PATH:/usr/sbin
scratch=$(mktemp -d)
chmod 755 "$scratch"
daemons=()
stop() {
  status=$?
  ((status == 0)) || tail -n 20 "$scratch"/*.log "$scratch"/cluster*/logs/* >&2 || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$scratch"
}
trap stop EXIT

wait_for() {
  for _ in $(seq 300); do
    "$@" >/dev/null 2>&1 && return
    sleep 1
  done
  echo "Gave up waiting for: $*" >&2
  return 1
}

mungekey --create --keyfile="$scratch/munge.key"
munged --foreground --force --socket="$scratch/munge" --key-file="$scratch/munge.key" \
  --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" 2>"$scratch/munge.log" &
daemons+=($!)
wait_for test -S "$scratch/munge"

export SLURM_CONF=$scratch/slurm.conf
mkdir "$scratch/state" "$scratch/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=rap
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES
CONF
echo CgroupPlugin=cgroup/v1 >"$scratch/cgroup.conf"
slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$scratch/slurmd.log" 2>&1 &
daemons+=($!)
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
wait_for node_is_idle

cluster="$scratch/cluster 100%"
merge=$("$(dirname "$0")/submit-slurm.sh" "$programs" table4 5 "$cluster" extended)
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
wait_for queue_is_empty
scontrol show job "$merge" | grep JobState=COMPLETED

"$programs/rap-experiment" run table4 --results="$scratch/local" >/dev/null 2>&1
without_times() { cut -d, -f1-9,11-13 "$1/table4.csv"; }
diff <(without_times "$scratch/local") <(without_times "$cluster")

example=$(realpath "$(dirname "$0")/../docs/your-algorithm/anneal.py")
contest=(--solver="SA=python3 '$example' {instance} {seed} {seconds}" --solver=exact --seeds=2
  "--select=instance=1,17,33")
merge=$("$(dirname "$0")/submit-slurm.sh" "$programs" table2 3 "$cluster" extended "${contest[@]}")
wait_for queue_is_empty
scontrol show job "$merge" | grep JobState=COMPLETED
"$programs/rap-experiment" compare table2 "${contest[@]}" --results="$scratch/local" >/dev/null 2>&1
verdicts() { cut -d, -f1-7 "$1/table2-compare-runs.csv"; }
diff <(verdicts "$scratch/local") <(verdicts "$cluster")

"$programs/rap-experiment" verify --results="$cluster"
echo "Table 4 and a comparison from Slurm tasks equal the local ones in all but their times."

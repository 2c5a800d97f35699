#!/bin/sh
# Flies a campaign as a Slurm job array, and merges it when every job has succeeded.
#
#   sh submit.sh SHARDS FOLDER [arguments of radtriad simulate]
#   sh submit.sh 50 study geo-15-years --runs 100000 --set tiles.count=4,6,9
#
# The result is FOLDER/result. Every node needs radtriad on its PATH, and this folder.
# Set SBATCH_PARTITION, SBATCH_ACCOUNT or SBATCH_TIMELIMIT as your site requires, and CPUS for threads a job.
# To run failed jobs again, repeat the command with ONLY=3,17 in front.
# For your own controller set CONTROLLER=variant.js, since the merge needs it too.
set -eu

export SHARDS="$1" FOLDER="$2"
shift 2
mkdir -p "$FOLDER/logs"

array=$(
  sbatch --parsable --job-name=radtriad --array="${ONLY:-1-$SHARDS}" --cpus-per-task="${CPUS:-1}" \
    --export=ALL --output="$FOLDER/logs/shard-%a.log" "$(dirname "$0")/shard.sbatch" "$@"
)
sbatch --job-name=radtriad-merge --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes \
  --export=ALL --output="$FOLDER/logs/merge.log" \
  --wrap='radtriad merge "$FOLDER/shards" --out "$FOLDER/result" ${CONTROLLER:+--controller "$CONTROLLER"}'

#!/bin/sh
#SBATCH --ntasks=1
# One job of the array that submit.sh starts. `exec` lets Slurm's signals reach radtriad.
exec radtriad simulate "$@" ${CONTROLLER:+--controller "$CONTROLLER"} \
  --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --workers "$SLURM_CPUS_PER_TASK" --out "$FOLDER/shards"

#!/bin/bash
# One shard of a study in each element of a job array. Submit it with jobs/submit.sh --shards N.
# Arguments: N STUDY RESULT [options of gridmend run]
#SBATCH --job-name=gridmend-shard
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=4:00:00
# As in hybrid.sbatch, each element saves and requeues itself at the time limit.
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=gridmend-%A_%a.log
set -eo pipefail
# shellcheck source=jobs/common.sh
source "${GRIDMEND_JOBS:=${SLURM_GRIDMEND_JOBS:-$PWD/jobs}}/common.sh"

run_or_requeue "$2" --shard "$SLURM_ARRAY_TASK_ID/$1" \
    --output "$(shard_file "$3" "$SLURM_ARRAY_TASK_ID" "$1")" "${@:4}"

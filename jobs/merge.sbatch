#!/bin/bash
# Joins the shards of array.sbatch. jobs/submit.sh --shards N queues it to start when all are done.
# Arguments: N RESULT
#SBATCH --job-name=gridmend-merge
#SBATCH --ntasks=1
#SBATCH --time=1:00:00
#SBATCH --open-mode=append
#SBATCH --output=gridmend-%j.log
set -eo pipefail
# shellcheck source=jobs/common.sh
source "${GRIDMEND_JOBS:=${SLURM_GRIDMEND_JOBS:-$PWD/jobs}}/common.sh"

files=()
for ((shard = 0; shard < $1; shard++)); do
    files+=("$(shard_file "$2" "$shard" "$1")")
done
load_modules
"$gridmend" merge "${files[@]}" --output "$2"

#!/bin/bash
# One study as one job: MPI between nodes, TBB threads within each. Submit it with jobs/submit.sh.
# Arguments: STUDY RESULT [options of gridmend run]
#SBATCH --job-name=gridmend
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=12:00:00
# USR1 makes gridmend save and stop, two minutes before the limit. The job then requeues itself.
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=gridmend-%j.log
set -eo pipefail
# shellcheck source=jobs/common.sh
source "${GRIDMEND_JOBS:=${SLURM_GRIDMEND_JOBS:-$PWD/jobs}}/common.sh"

run_or_requeue "$1" --output "$2" "${@:3}"

# shellcheck shell=bash
# Read by every SLURM script here. sbatch runs a copy of a script, so GRIDMEND_JOBS names this folder.

# shellcheck source=jobs/site.sh
source "${GRIDMEND_SITE:-$GRIDMEND_JOBS/site.sh}"

# Runs `gridmend run` with these arguments. If it stops with its work saved (status 75), the job is
# requeued: SLURM starts the script again from the top, and --resume goes on from there.
run_or_requeue() {
    local status=0
    load_modules
    "${launcher[@]}" "$gridmend" run --resume "$@" || status=$?
    ((status == 75)) || return "$status"

    # A job that was cancelled is no longer RUNNING, and stays cancelled.
    [[ $(squeue --noheader --format=%T --jobs="$(this_job)") == RUNNING ]] || return "$status"
    if ((${SLURM_RESTART_COUNT:-0} < most_requeues)); then
        scontrol requeue "$(this_job)"
    else
        echo "Not finished after $most_requeues requeues. Submit it again to go on." >&2
    fi
    return "$status"
}

# One element of an array has the whole array's job id, so elements go by their index.
this_job() {
    echo "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
}

# The file of shard $2 of $3, for the result $1.
shard_file() {
    echo "${1%.h5}.shard-$2-of-$3.h5"
}

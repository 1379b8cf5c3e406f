# shellcheck shell=bash
# Read by every SLURM script here. sbatch runs a copy of a script, so GRIDMEND_JOBS names this folder.

# shellcheck source=jobs/site.sh
source "${GRIDMEND_SITE:-${SLURM_GRIDMEND_SITE:-$GRIDMEND_JOBS/site.sh}}"

# Runs `gridmend run` with these arguments. If it stops with its work saved (status 75), the job is
# requeued: SLURM starts the script again from the top, and --resume goes on from there.
run_or_requeue() {
    local status=0 launched='' signals=0
    # SLURM signals either this shell or the job's steps, and mpirun's ranks here are in no step.
    trap 'signals=$((signals + 1)); [[ -z $launched ]] || kill -USR1 "$launched" || :' USR1
    load_modules
    if ((signals == 0)); then run_launcher --resume "$@" || status=$?; else status=75; fi
    ((status == 75)) || return "$status"

    # A job that was cancelled is no longer RUNNING, and stays cancelled.
    [[ $(squeue --noheader --format=%T --jobs="$(this_job)") == RUNNING ]] || return "$status"
    if ((${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
        echo "Not finished after $most_requeues requeues. Submit it again to go on." >&2
    elif ! scontrol requeue "$(this_job)"; then
        echo "This job may not be requeued. Submit it again to go on." >&2
    fi
    return "$status"
}

# Runs the launcher in the background, since a shell puts off its traps until a command ends.
run_launcher() {
    local status seen=-1
    # After sbatch --export, srun would keep the modules' variables from the ranks.
    SLURM_EXPORT_ENV=ALL "${launcher[@]}" "$gridmend" run "$@" &
    launched=$!
    while ((seen != signals)); do # A signal cuts the wait short.
        seen=$signals status=0
        wait "$launched" || status=$?
    done
    launched=''
    # A signal that comes before gridmend can catch it is a stop too.
    if ((signals > 0 && status == 128 + $(kill -l USR1))); then status=75; fi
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

#!/bin/bash
# Submits a study to SLURM with the settings of site.sh, and prints the job ids.
set -eo pipefail
GRIDMEND_JOBS=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export GRIDMEND_JOBS
# shellcheck source=jobs/common.sh
source "$GRIDMEND_JOBS/common.sh"

usage() {
    cat <<'TEXT'
usage: jobs/submit.sh [--shards N] [--SBATCH-OPTION=VALUE]... STUDY RESULT [RUN-OPTION]...

Submits hybrid.sbatch or, with --shards, array.sbatch and then merge.sbatch. For example:
  jobs/submit.sh --nodes=8 --time=24:00:00 inputs/gilroy-sweep.toml sweep.h5
  jobs/submit.sh --shards 20 inputs/gilroy-sweep.toml sweep.h5 --set scenarios=100
TEXT
}

refuse() {
    echo "error: $1" >&2
    exit 2
}

# Inside a job, that job's variables would pass to the new one, where srun takes them for options.
forget_this_job() {
    local name
    for name in "${!SLURM_@}" "${!PMI_@}" "${!PMIX_@}"; do
        case $name in
        SLURM_CONF* | SLURM_CLUSTERS | SLURM_JWT | SLURM_MPI_TYPE | PMIX_MCA_*) ;;
        *) unset "$name" ;;
        esac
    done
}

# Whether an option of sbatch is for the shards alone. The merge is one process that waits for them,
# but it needs the rest: partition, account, QOS, time limit and whatever else a site asks for.
only_for_shards() {
    local name
    [[ $1 == -[aBcdFHmnNw]* ]] && return
    for name in array cpus-per-task dependency distribution exclusive extra-node-info hold mincpus \
        nodefile nodelist nodes ntasks ntasks-per-{core,gpu,node,socket} signal tasks-per-node; do
        [[ --$name == "${1%%=*}"* ]] && return # sbatch takes abbreviations.
    done
    return 1
}

request=() # One word for each option, with its value.
unset shards
while [[ $1 == -* ]]; do
    case $1 in
    -h | --help) usage && exit ;;
    --shards=*) shards=${1#*=} ;;
    --shards) shift && shards=$1 ;;
    -[HOQsvW]?*) request+=("${1:0:2}") && set -- "$1" "-${1:2}" "${@:2}" ;;
    -[aAbBcCdDeFGiJLmMnNopqStwx]) request+=("$1$2") && shift ;;
    *) request+=("$1") ;;
    esac
    shift || break
done
(($# >= 2)) || { usage >&2 && exit 2; }
[[ ${shards-1} =~ ^[1-9][0-9]*$ ]] || refuse "--shards must be a whole number from 1"
[[ -f $1 ]] || refuse "$1 is not a study file; write sbatch's options as --name=value"
[[ $2 != -* ]] || refuse "name the result file straight after the study file"
[[ -d $(dirname -- "$2") ]] || refuse "the folder for $2 does not exist"

[[ -z $SLURM_JOB_ID ]] || forget_this_job
# Variables named SLURM_* reach a job even with sbatch --export=NONE.
export SLURM_GRIDMEND_JOBS=$GRIDMEND_JOBS SLURM_GRIDMEND_SITE=$GRIDMEND_SITE

# Sets `job` and `cluster` from sbatch's answer, "ID" or "ID;CLUSTER", and prints the id.
submit() {
    local answer
    answer=$(sbatch --parsable "${sbatch_options[@]}" "$@")
    IFS=';' read -r job cluster <<<"$answer"
    [[ -n $job ]] || exit 0 # As with --test-only.
    echo "$job"
}

if [[ -z $shards ]]; then
    submit "${request[@]}" "$GRIDMEND_JOBS/hybrid.sbatch" "$@"
    exit
fi
[[ ! -e $2 ]] || refuse "$2 exists, and the merge would not replace it"
submit "--array=0-$((shards - 1))" "${request[@]}" "$GRIDMEND_JOBS/array.sbatch" "$shards" "$@"
shared=()
for option in "${request[@]}"; do
    only_for_shards "$option" || shared+=("$option")
done
submit "${shared[@]}" ${cluster:+"--clusters=$cluster"} "--dependency=afterok:$job" \
    --kill-on-invalid-dep=yes "$GRIDMEND_JOBS/merge.sbatch" "$shards" "$2"

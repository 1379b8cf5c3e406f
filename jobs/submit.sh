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

request=()
unset shards
while [[ $1 == -* ]]; do
    case $1 in
    -h | --help) usage && exit ;;
    --shards=*) shards=${1#*=} ;;
    --shards) shift && shards=$1 ;;
    *) request+=("$1") ;;
    esac
    shift || break
done
(($# >= 2)) || { usage >&2 && exit 2; }
[[ ${shards-1} =~ ^[1-9][0-9]*$ ]] || refuse "--shards must be a whole number from 1"
[[ -f $1 ]] || refuse "$1 is not a study file; write sbatch's options as --name=value"
[[ $2 != -* ]] || refuse "name the result file straight after the study file"
[[ -d $(dirname -- "$2") ]] || refuse "the folder for $2 does not exist"

submit() {
    sbatch --parsable "${sbatch_options[@]}" "$@" | cut -d';' -f1
}

if [[ -z $shards ]]; then
    submit "${request[@]}" "$GRIDMEND_JOBS/hybrid.sbatch" "$@"
    exit
fi
[[ ! -e $2 ]] || refuse "$2 exists, and the merge would not replace it"
array=$(submit "--array=0-$((shards - 1))" "${request[@]}" "$GRIDMEND_JOBS/array.sbatch" "$shards" "$@")
echo "$array"
submit "--dependency=afterok:$array" --kill-on-invalid-dep=yes "$GRIDMEND_JOBS/merge.sbatch" "$shards" "$2"

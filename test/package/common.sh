# shellcheck shell=bash
# What the slow checks share. Their one argument is a finished build, whose results are the reference.
# This copies the working tree to $home/gridmend, and goes there.
# GRIDMEND_SCRATCH names a folder to use as $home and to keep, so that a second run is quicker.

reference=$(realpath -e "${1:?usage: $0 FINISHED_BUILD_FOLDER}/bin/gridmend")
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=../../jobs/conda.sh
source "$root/jobs/conda.sh"

fail() {
    echo "error: $1" >&2
    exit 1
}

home=$(realpath -m "${GRIDMEND_SCRATCH:-$(mktemp -d -p /tmp)}")
if [[ -z ${GRIDMEND_SCRATCH:-} ]]; then
    trap 'rm -rf "$home"' EXIT
elif [[ -e $home && ! -e $home/.gridmend-scratch ]]; then
    fail "$home exists, and these checks did not make it."
fi
mkdir -p "$home/gridmend"
touch "$home/.gridmend-scratch"
cd "$home/gridmend" || exit
rm -rf apps hpc lib test results
git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --files-from=- --ignore-failed-read -c | tar -x
mkdir results

drop_root=()
if ((EUID == 0)); then
    chown -R nobody "$home"
    drop_root=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
fi

plain=("HOME=$home" PATH=/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8)
for name in http_proxy https_proxy no_proxy SSL_CERT_FILE CURL_CA_BUNDLE REQUESTS_CA_BUNDLE \
    CMAKE_BUILD_PARALLEL_LEVEL GRIDMEND_TEST_DATA; do
    if [[ -n ${!name:-} ]]; then plain+=("$name=${!name}"); fi
done

# Runs a command without root, in a plain environment. Variables go in front of it, as for env.
as_user() { "${drop_root[@]}" env -i "${plain[@]}" "$@"; }

# compare_with_reference RESULT [FLAG]...: fails unless the reference build gives the same results.
compare_with_reference() {
    "$reference" run inputs/gilroy.toml -o "$1.reference.h5" "${@:2}" >/dev/null
    PYTHONPATH=test/e2e /usr/bin/python3 -B -c 'import runs, sys
sys.exit(runs.differences_between_builds(*sys.argv[1:]) or 0)' "$1" "$1.reference.h5"
    echo "$1 is the same as the reference."
}

# try_programs BIN ENVIRONMENT: uses the programs from a plain shell, as the README does.
try_programs() {
    local bin=$1 environment=$2
    if as_user ldd "$bin/gridmend" | grep -F '=>' | grep -vF "=> $environment/" |
        grep -vE '^\s*lib(c|m|dl|rt|util|pthread|resolv)\.so'; then
        fail "these libraries are neither the environment's nor the C library."
    fi
    as_user "$bin/gridmend" plan inputs/gilroy --damage inputs/gilroy-damage.csv --crews 6
    as_user "$environment/bin/mpirun" -n 2 --oversubscribe \
        "$bin/gridmend" run inputs/gilroy.toml -o results/ranks.h5 --set scenarios=3
    compare_with_reference results/ranks.h5 --set scenarios=3
    as_user "$bin/gridmend-report" results/ranks.h5 -o results/ranks
    test -s results/ranks/index.html
}

#!/usr/bin/env bash
# Installs what is missing, builds, and writes the results and reports of two studies under
# results/: inputs/gilroy.toml, which is the paper's, and inputs/gilroy-crews.toml, with a roster.
# Arguments go to the first `gridmend run`.
# GRIDMEND_BUILD and GRIDMEND_RESULTS move the two folders.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${GRIDMEND_BUILD:-$root/build}
results=${GRIDMEND_RESULTS:-$root/results}

"$root/jobs/setup.sh" "$build" >&2
"$root/jobs/build.sh" "$build" >&2

# Each run takes a new name, so an earlier result is never overwritten.
mkdir -p "$results"
name=$results/gilroy
for ((run = 2; ; run++)); do
    [[ -e $name || -e $name.h5 || -e $name.h5.parts ]] ||
        [[ -e $name-crews || -e $name-crews.h5 || -e $name-crews.h5.parts ]] || break
    name=$results/gilroy-$run
done

"$build/bin/gridmend" run "$root/inputs/gilroy.toml" -o "$name.h5" "$@"
"$build/bin/gridmend-report" "$name.h5" -o "$name" >&2
echo
"$build/bin/gridmend" run "$root/inputs/gilroy-crews.toml" -o "$name-crews.h5"
"$build/bin/gridmend-report" "$name-crews.h5" -o "$name-crews" >&2
printf '\nWith a roster: %s\n' "$name-crews/index.html"
printf '\nResults: %s\nReport:  %s\n' "$name.h5" "$name/index.html"

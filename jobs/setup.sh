#!/usr/bin/env bash
# Provides the packages for a build folder, from the system or from conda-forge.
# GRIDMEND_PACKAGES, "system" or "conda", makes the choice for a new folder.
set -euo pipefail

jobs=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=conda.sh
source "$jobs/conda.sh"

build=$(realpath -m "${1:?usage: $0 BUILD_FOLDER [test]}")
groups=(build)
environments=("$jobs/environment.yml")
if [[ ${2:-} == test ]]; then
    groups+=(test)
    environments+=("$jobs/environment-test.yml")
fi

# CMake cannot change a folder's compiler. A folder where configuring failed is still free.
earlier_choice() {
    if [[ -f $(conda_record "$build") ]]; then
        echo conda
    elif [[ -f $build/build.ninja || -f $build/Makefile ]]; then
        echo system
    fi
}

# sudo may not ask for a password here, since most users of a cluster have none that it would take.
debian_12_provides() {
    local release=${GRIDMEND_OS_RELEASE:-/etc/os-release}
    grep -qsx 'ID=debian' "$release" && grep -qsx 'VERSION_ID="12"' "$release" || return 1
    "$jobs/packages.sh" --check "${groups[@]}" || (($(id -u) == 0)) || sudo -n true 2>/dev/null
}

best_choice() {
    if conda_tool >/dev/null && ! debian_12_provides; then echo conda; else echo system; fi
}

earlier=$(earlier_choice)
choice=${GRIDMEND_PACKAGES:-${earlier:-$(best_choice)}}
if [[ $choice != system && $choice != conda ]]; then
    echo "error: GRIDMEND_PACKAGES is \"$choice\", but must be \"system\" or \"conda\"." >&2
    exit 2
fi
if [[ $choice != "${earlier:-$choice}" ]]; then
    echo "error: $build is set up with $earlier packages. Set GRIDMEND_BUILD to a new folder." >&2
    exit 2
fi

if [[ $choice == system ]]; then exec "$jobs/packages.sh" "${groups[@]}"; fi
conda_install "$build" "${environments[@]}"
if [[ -z $earlier && -f $build/CMakeCache.txt ]]; then
    # It holds the system's compiler, from an attempt that failed.
    mv --backup=numbered "$build/CMakeCache.txt" "$build/CMakeCache.system.txt"
fi

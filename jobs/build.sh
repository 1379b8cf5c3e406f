#!/usr/bin/env bash
# Configures and builds in the folder given first. Other arguments go to CMake.
set -euo pipefail

jobs=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=conda.sh
source "$jobs/conda.sh"

build=$(realpath -m "${1:?usage: $0 BUILD_FOLDER [CMAKE_OPTION]...}")
shift
if conda_enter "$build"; then
    # CMake and the programs must also work in a shell that knows nothing of the environment.
    set -- "-DCMAKE_PREFIX_PATH=$build/conda" "-DHDF5_ROOT=$build/conda" \
        "-DCMAKE_INSTALL_RPATH=$build/conda/lib" "-DGRIDMEND_PYTHON=$build/conda/bin/python3" "$@"
fi
# CMake heeds this variable only in a new folder, so one that was set up by hand keeps working.
if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
cmake -S "$jobs/.." -B "$build" --log-level=WARNING "$@"
cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"

#!/usr/bin/env bash
# Configures and builds in the folder given first. Other arguments go to CMake.
set -euo pipefail

build=${1:?usage: $0 BUILD_FOLDER [CMAKE_OPTION]...}
shift
# CMake heeds this variable only in a new folder, so one that was set up by hand keeps working.
if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
cmake -S "$(dirname "${BASH_SOURCE[0]}")/.." -B "$build" --log-level=WARNING "$@"
cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"

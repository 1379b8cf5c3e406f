#!/usr/bin/env bash
# Installs what is missing, builds everything, benchmarks included, and runs every test.
# Arguments go to CMake. GRIDMEND_BUILD moves the build folder. GRIDMEND_TEST_DATA names a folder of
# public reference files; tests that need it are reported as skipped without it.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=../jobs/conda.sh
source "$root/jobs/conda.sh"
GRIDMEND_BUILD=$(realpath -m "${GRIDMEND_BUILD:-$root/build}")
export GRIDMEND_BUILD
if [[ -n ${GRIDMEND_TEST_DATA:-} ]]; then GRIDMEND_TEST_DATA=$(realpath -e "$GRIDMEND_TEST_DATA"); fi

"$root/jobs/setup.sh" "$GRIDMEND_BUILD" test
"$root/jobs/build.sh" "$GRIDMEND_BUILD" -DGRIDMEND_TESTS=ON "$@"

# Debian's packages belong to its own Python, which need not be the first on the path.
python=python3
if ! conda_enter "$GRIDMEND_BUILD" && /usr/bin/python3 -c 'import h5py, pytest' 2>/dev/null; then
    python=/usr/bin/python3
fi

status=0
ctest --test-dir "$GRIDMEND_BUILD" --output-on-failure --no-tests=error --parallel 2 || status=1
grep -E '^\[  SKIPPED \] [0-9]+ test' "$GRIDMEND_BUILD/Testing/Temporary/LastTest.log" || true
"$python" -m pytest -q -ra --durations=5 "$root/test/e2e" || status=1
exit "$status"

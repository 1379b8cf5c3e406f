#!/usr/bin/env python3
"""Compare the CPU time of a first build at a commit with that of the working tree.

Both are built by their own jobs/build.sh, with default options and no compiler cache, in folders
that are removed afterwards. Use a quiet machine: other work slows a compiler that shares its core.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def build_seconds(source: Path, build: Path) -> float:
    before = children_cpu_seconds()
    subprocess.run([source / "jobs/build.sh", build], check=True, stdout=sys.stderr,
                   env={**os.environ, "CCACHE_DISABLE": "1", "CMAKE_CXX_COMPILER_LAUNCHER": ""})
    return children_cpu_seconds() - before


def source_lines(source: Path) -> int:
    files = (file for part in ("apps", "hpc", "lib") for file in (source / part).rglob("*.[ch]pp"))
    return sum(file.read_bytes().count(b"\n") for file in files)


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.check_output(["git", "-C", str(ROOT), "archive", commit])
    folder.mkdir()
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="the commit to compare with")
    commit = parser.parse_args().commit
    with tempfile.TemporaryDirectory() as scratch:
        old = Path(scratch, "source")
        unpack(commit, old)
        before = build_seconds(old, Path(scratch, "old"))
        after = build_seconds(ROOT, Path(scratch, "new"))
        print("| Source | Lines of C++ | CPU seconds | Ratio |\n|---|---|---|---|")
        for name, source, seconds in ((commit, old, before), ("working tree", ROOT, after)):
            print(f"| {name} | {source_lines(source):,} | {seconds:.0f} | {seconds / before:.2f} |")


if __name__ == "__main__":
    main()

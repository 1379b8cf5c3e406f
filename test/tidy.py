#!/usr/bin/env python3
"""Run clang-tidy on C++ files, a folder at a time.

clang-tidy spends nearly all its time in the headers of libraries, and does so again for each file.
So the files of a folder are joined into one text and checked together, and findings are traced back
to their own file and line. Files whose private names clash are split into smaller groups.
"""

import argparse
import bisect
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def sources_in(compiled: Path) -> list[Path]:
    """The project's files behind one that the compiler is given, which CMake may have joined."""
    if compiled.parent.name != "Unity":
        return [compiled]
    return [Path(name) for name in re.findall(r'#include "(.+)"', compiled.read_text("utf-8"))]


def compile_flags(build: Path) -> dict[Path, list[str]]:
    """For each file of the build, the flags that decide what its text means."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        command = entry["command"].replace("-isystem ", "-isystem")
        words = [word for word in shlex.split(command)
                 if word.startswith(("-I", "-isystem", "-D", "-std=")) and word != "-DNDEBUG"]
        for source in sources_in(Path(entry["file"])):
            flags[source.resolve()] = words
    return flags


def flags_for(files: list[Path], known: dict[Path, list[str]]) -> list[str]:
    """The files' flags. One that the build leaves out, such as a fuzzer, borrows everyone's."""
    lists = [known[file] for file in files] if set(files) <= set(known) else list(known.values())
    return [f"-iquote{files[0].parent}", *dict.fromkeys(flag for one in lists for flag in one)]


def run(command: list[str]) -> tuple[bool, str]:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return done.returncode == 0, done.stdout


def tidy(source: Path, flags: list[str]) -> str:
    """The findings, or nothing if there are none."""
    passed, output = run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
                          str(source), "--", *flags])
    return "" if passed else output or f"{source}: clang-tidy failed\n"


def trace_back(findings: str, joined: Path, files: list[Path], texts: list[str]) -> str:
    starts = [0, *accumulate(text.count("\n") for text in texts)]

    def origin(match: re.Match[str]) -> str:
        line = int(match[1])
        index = min(bisect.bisect_left(starts, line), len(files)) - 1
        return f"{files[index]}:{line - starts[index]}"

    return re.sub(re.escape(str(joined)) + r":(\d+)", origin, findings)


def check(files: list[Path], known: dict[Path, list[str]]) -> str:
    """The findings in files of one folder."""
    flags = flags_for(files, known)
    if len(files) == 1:
        return tidy(files[0], flags)
    texts = [file.read_text(encoding="utf-8") + "\n" for file in files]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / "joined.cpp"
        joined.write_text("".join(texts), encoding="utf-8")
        compiles, errors = run(["clang++", "-fsyntax-only", "-w", str(joined), *flags])
        if compiles:
            return trace_back(tidy(joined, flags), joined, files, texts)
        errors = trace_back(errors, joined, files, texts)
    clashing = [file for file in files if re.search(re.escape(str(file)) + r"[:\d]+ error", errors)]
    if not 0 < len(clashing) < len(files):
        clashing = files[len(files) // 2:]
    return check([file for file in files if file not in clashing], known) + check(clashing, known)


def groups(files: list[Path]) -> list[list[Path]]:
    """Files by folder, largest first. Highway's files include themselves, so they stay alone."""
    found = defaultdict(list)
    for file in files:
        alone = "HWY_TARGET_INCLUDE" in file.read_text(encoding="utf-8")
        found[file if alone else file.parent].append(file)
    return sorted(found.values(), key=lambda group: -sum(file.stat().st_size for file in group))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder with compile_commands.json")
    parser.add_argument("files", type=Path, nargs="+", help="headers are checked where included")
    arguments = parser.parse_args()
    known = compile_flags(arguments.build)
    sources = [file.resolve() for file in arguments.files if file.suffix == ".cpp"]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(lambda group: check(group, known), groups(sources)))
    print(findings, end="")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())

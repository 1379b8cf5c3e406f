"""What the benchmark scripts share. Their one argument is the build folder."""

import csv
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build").resolve() / "bin"


def run(program, *arguments):
    """The program's output, its seconds, and its peak memory in MB."""
    command = ["/usr/bin/time", "-f", "%e %M", PROGRAMS / program, *arguments]
    done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        sys.exit(f"{program} failed:\n{done.stderr}")
    seconds, kilobytes = done.stderr.split()[-2:]
    return done.stdout, float(seconds), int(kilobytes) / 1000


def benchmarks(pattern, repetitions):
    """The median seconds per item, or per iteration, of the baseline and of those that match."""
    output, _, megabytes = run(
        "gridmend_bench", f"--benchmark_filter=^(baseline|{pattern})", "--benchmark_format=json",
        f"--benchmark_repetitions={repetitions}", "--benchmark_min_time=0.2",
        "--benchmark_enable_random_interleaving")
    times = {}
    for row in json.loads(output)["benchmarks"]:
        if row["run_type"] == "iteration" and not row.get("error_occurred"):
            seconds = 1 / row.get("items_per_second", 1e9 / row["real_time"])
            times.setdefault(row["name"].removesuffix("/real_time"), []).append(seconds)
    return {name: statistics.median(values) for name, values in times.items()}, megabytes


def show(work, figure, target=""):
    print(f"{work:58} {figure:36} {target}", flush=True)


def write_copies(data, copies):
    """Copies of IEEE 8500 side by side, each with 2,000 damaged lines."""
    if not Path("feeder").exists():
        run("gridmend", "import", data / "opendss/ieee8500/Master.dss", "-o", "feeder",
            "--place-at=-121.6,37", "--drawing-unit-m=0.3048")
    folder = Path(f"copies{copies}")
    folder.mkdir()
    for table in ["nodes.csv", "links.csv"]:
        with open(Path("feeder") / table) as file:
            rows = list(csv.DictReader(file))
        renamed = [{key: f"{copy}.{value}" if key in ("id", "from", "to") else value
                    for key, value in row.items()} for copy in range(copies) for row in rows]
        for number, row in enumerate(renamed):
            if "lon" in row:
                row["lon"] = float(row["lon"]) + 0.2 * (number // len(rows))
        with open(folder / table, "w") as file:
            writer = csv.DictWriter(file, rows[0].keys())
            writer.writeheader()
            writer.writerows(renamed)
    lines = [row["id"] for row in renamed if row["kind"]]
    draw = random.Random(1)
    damage = [f"{line},{draw.randint(1, 4)}\n" for line in draw.sample(lines, 2000 * copies)]
    (folder / "damage.csv").write_text("id,state\n" + "".join(damage))
    return folder


def in_scratch_folder(main):
    """Calls `main` with the folder of reference files, or with None."""
    data = os.environ.get("GRIDMEND_TEST_DATA")
    folder = Path(data).resolve() if data else None
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        show("Work", "Measured, per core", "Target")
        main(folder)

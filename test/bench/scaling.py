#!/usr/bin/python3
"""How `gridmend run` scales: measured on two cores, and modelled beyond them.

usage: test/bench/scaling.py [BUILD]    (a build with -DGRIDMEND_TESTS=ON, on a quiet machine)
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
STUDY = ROOT / "inputs" / "gilroy.toml"
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", "2"]
OVER_TCP = "--mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo".split()
PAPER_BUDGET = 10**8
ROUNDS = 3
SECONDS = 6.0  # That each workload takes on one thread.
DIVISIONS: dict[str, tuple[list[str], int]] = {
    "1 thread": ([], 1),
    "2 threads": ([], 2),
    "2 workers": (MPIRUN, 1),
}

# The model's assumptions; docs/cluster.md explains them.
NETWORK_SECONDS = 10e-6  # Each message between nodes, on top of TCP within one.
NETWORK_BYTES_PER_SECOND = 5e9

Figures = dict[str, float]


def output_of(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return done.stdout


def run(programs: Path, settings: dict[str, object], division: str) -> tuple[float, float]:
    """Seconds of computing, and of the whole command with MPI's start and the final file."""
    launcher, threads = DIVISIONS[division]
    flags = [f"--set={key}={value}" for key, value in settings.items()]
    command = [*launcher, str(programs / "gridmend"), "run", str(STUDY), f"--threads={threads}"]
    start = time.perf_counter()
    output_of([*command, "-o", "out.h5", "--overwrite", "--set=planner.method=linear", *flags])
    whole = time.perf_counter() - start
    with h5py.File("out.h5") as file:
        return float(file["placement/wall_seconds"][()].max()), whole


def print_speedups(programs: Path, name: str, settings: dict[str, object], grown: str) -> None:
    """Sizes the workload by the setting `grown`, then times the divisions in turn."""
    trial, _ = run(programs, settings, "1 thread")
    settings[grown] = round(float(str(settings[grown])) * SECONDS / trial)
    rounds = [{each: run(programs, settings, each) for each in DIVISIONS} for _ in range(ROUNDS)]
    print(f"{name} ({grown} = {settings[grown]})")
    for division in list(DIVISIONS)[1:]:
        computing, whole = (
            [times["1 thread"][part] / times[division][part] for times in rounds] for part in (0, 1)
        )
        print(
            f"  {division}: {statistics.median(computing):.2f} times one"
            f" ({min(computing):.2f} to {max(computing):.2f});"
            f" whole command {statistics.median(whole):.2f}"
        )


def decision_seconds(cost: Figures, ranks: int, threads: int) -> float:
    """The model of one decision on a team."""
    chunks = cost["chunks"] / cost["sums"]
    sampling = cost["shared"] * math.ceil(chunks / (ranks * threads)) / chunks
    wire = {
        way: cost[f"{way}_messages"] * NETWORK_SECONDS
        + cost[f"{way}_bytes"] / NETWORK_BYTES_PER_SECOND
        for way in ("up", "down")
    }
    tree = 2 * math.floor(math.log2(ranks)) * (cost["sums"] * cost["link"] + sum(wire.values()))
    merging = cost["sums"] * math.ceil(math.log2(threads)) * cost["merge"]
    granting = cost["dealing_messages"] / 2 * (ranks - 1) * cost["grant"]
    return cost["repeated"] + max(sampling, granting) + tree + merging


def print_costs(cost: Figures) -> None:
    print(f"A single decision (planner.budget = {PAPER_BUDGET // 10})")
    print(f"  2 threads: {cost['two_threads']:.2f} times one")
    print(f"  2 workers: {cost['two_ranks']:.2f} times one")
    print(f"\nMeasured, for linear at a budget of {PAPER_BUDGET:.0e}")
    print(f"  W, sampling of the first decision: {cost['shared']:.1f} s")
    print(f"  C, its chunks: {cost['chunks']:.0f}, in a tally of {cost['width']:.0f} integers")
    print(f"  D, decisions in a recovery: {cost['decisions']:.0f}")
    for way, meaning in [("up", "U, up a link"), ("down", "A, down it"), ("dealing", "Q, chunks")]:
        print(f"  {meaning}: {cost[f'{way}_messages']:.0f} messages, {cost[f'{way}_bytes']:.0f} B")
    print(f"  a report with one recovery: {cost['report_bytes']:.0f} B")
    for key, meaning in [
        ("repeated", "S, the rest of that decision, which is not shared"),
        ("link", "L, a tally up one link of the tree and the decision down it"),
        ("merge", "T, starting a second thread and adding its tally"),
        ("grant", "G, the leader's answer to one request for chunks"),
        ("master", "M, the master's handling of one report and its answer"),
        ("reducer", "R, the reducer's saving of one recovery"),
        ("publish", "P, one recovery's part of writing the final file"),
    ]:
        print(f"  {meaning}: {1e6 * cost[key]:.1f} us")
    each = (cost["master"] + cost["reducer"]) / cost["decisions"]
    print(f"  (M + R) / D, master and reducer per decision: {1e6 * each:.1f} us")


def print_model(cost: Figures) -> None:
    print("\nModelled from those")
    recovery = cost["shared"] * cost["decisions"] / 4
    fed = recovery / (cost["master"] + cost["reducer"] + cost["publish"])
    print(f"  scenarios split: rank 0 can feed {fed:,.0f} cores")
    alone = cost["shared"] + cost["repeated"]
    for threads in (32, 1):
        efficiency = {
            ranks * threads: alone / decision_seconds(cost, ranks, threads) / (ranks * threads)
            for ranks in range(1, 2**15 // threads)
        }
        most = max(cores for cores, share in efficiency.items() if share >= 0.5)
        print(
            f"  samples split, {threads} thread(s) a rank: {efficiency[1024]:.0%} efficient"
            f" on 1,024 cores; 50% or more up to {most:,}"
        )


def main() -> None:
    programs = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build").resolve() / "bin"
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        print(f"Median and range of {ROUNDS} rounds")
        many = {"scenarios": 10, "parallel.split": "scenarios", "planner.budget": 2000}
        print_speedups(programs, "Many scenarios", many, "scenarios")
        one = {"scenarios": 1, "parallel.split": "samples", "planner.budget": 200_000}
        print_speedups(programs, "One recovery of small decisions", one, "planner.budget")
        case = ["planner.method=linear", f"planner.budget={PAPER_BUDGET}"]
        measure = [*MPIRUN, *OVER_TCP, str(programs / "message_costs"), str(STUDY), "out.h5", *case]
        cost = json.loads(output_of(measure))
        print_costs(cost)
        print_model(cost)


if __name__ == "__main__":
    main()

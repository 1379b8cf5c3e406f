#!/usr/bin/python3
"""The quality and speed of routes, each beside its target.

usage: test/bench/routes.py [BUILD]    (a build with -DGRIDMEND_TESTS=ON, on a quiet machine)
"""

import json
import shutil
import sys
from pathlib import Path

import h5py
import numpy as np
from measuring import ROOT, benchmarks, in_scratch_folder, run, show, write_copies

sys.path.append(str(ROOT / "test/e2e"))
import field_cases  # noqa: E402

DEFAULT_BUDGET = 400_000


def plan(*flags, threads=1):
    output, seconds, megabytes = run("gridmend", "plan", *flags, f"--threads={threads}", "--json")
    return json.loads(output)["expected"]["outage"], seconds, megabytes


def kernel():
    time, _ = benchmarks("routes", 7)
    for name, target in [("avx512", "20x"), ("avx2", "")]:
        if seconds := time.get(f"routes_on/{name}"):
            show(f"fixed routes, lognormal, {name}",
                 f"{time['routes_baseline'] / seconds:.1f}x, {1e9 * seconds:.0f} ns", target)


def rural(data):
    annealed = {row["case"]: float(row["value"])
                for row in field_cases.read_table(data / "field/expected.csv")}
    for name, target in [("rural-60", "1 s"), ("rural-150", "5 s")]:
        flags = [*field_cases.field_flags(data / "field" / name), "--law=fixed"]
        outage, seconds, _ = plan(*flags)
        show(name, f"{outage:.2f}, {seconds:.2f} s", f"{annealed[name]:.2f}, about {target}")
        others = np.array([plan(*flags, f"--seed={seed}", threads=2)[0] for seed in range(1, 21)])
        show("the same with seeds 1 to 20", f"{others.min():.2f} to {others.max():.2f}",
             f"{(others <= annealed[name] + 1e-4).sum()} reach it")


def stars():
    for sites, cases in [(20, 5), (50, 3), (100, 3), (200, 3)]:
        gaps = []
        for seed in range(1, cases + 1):
            hours = field_cases.write_star(Path("star"), seed, sites)
            flags = [*field_cases.field_flags(Path("star")), "--law=fixed"]
            outage, seconds, _ = plan(*flags)
            least = (field_cases.least_latency(hours) if sites <= 20
                     else plan(*flags, f"--budget={100 * DEFAULT_BUDGET}", threads=2)[0])
            gaps.append(100 * (outage / least - 1))
        show(f"one crew, {sites} sites, {cases} cases: % above " +
             ("the optimum" if sites <= 20 else "100x the budget"),
             f"{np.mean(gaps):.2f}, worst {max(gaps):.2f}, {seconds:.1f} s",
             "0" if sites <= 20 else "0.5")


def closed_loop(data):
    """In rural-150, as in our own feeders, the mean trip is half the mean repair."""
    folders = [field_cases.write_rural(Path(f"{sites} sites, {crews} crews"), 1, sites, crews, 0.5)
               for sites, crews in [(60, 4), (100, 6), (150, 10)]]
    if data:
        folders.append(shutil.copytree(data / "field/rural-150", Path("rural-150"),
                                       copy_function=shutil.copyfile))
    for folder in folders:
        study = field_cases.write_field_study(folder, 'method = ["lookahead", "rho", "nearby"]', 20)
        run("gridmend", "run", study, "-o", folder / "result.h5")
        with h5py.File(folder / "result.h5") as result:
            ours, *rules = result["outage"][()]
        for name, rule, target in zip(["rho", "nearby"], rules, ["15", "above 0"]):
            saved = 100 * (rule - ours) / rule.mean()
            show(f"closed loop, {folder}: % below {name}",
                 f"{saved.mean():.1f} ± {2.093 * saved.std(ddof=1) / np.sqrt(20):.1f}", target)


def large(data):
    def timed(folder, crews, *flags):
        return plan(folder, "--damage", folder / "damage.csv", "--crews", crews, "--speed-kmh=20",
                    "--law=lognormal", *flags)

    sizes = [(write_copies(data, 1), 100), (write_copies(data, 10), 1000)]
    first = None
    for folder, crews in sizes:
        outage, seconds, megabytes = timed(folder, crews)
        first = first or seconds
        best = min((timed(folder, crews, f"--method={rule}")[0], rule)
                   for rule in ["downstream", "rho", "index", "nearby"])
        show(f"plan, IEEE 8500, {20 * crews:,} damaged, {crews} crews",
             f"{seconds:.1f} s ({seconds / first:.1f}x), {megabytes:.0f} MB",
             "about 10 s, 500 MB" if crews == 100 else "15x")
        show("its outage", f"{outage / best[0]:.4f} of {best[1]}'s", "below 1")


def main(data):
    kernel()
    if data:
        rural(data)
        large(data)
    closed_loop(data)
    stars()


if __name__ == "__main__":
    in_scratch_folder(main)

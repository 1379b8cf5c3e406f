#!/usr/bin/python3
"""How honest the restoration times are, what they cost, and how the page copes with a large plan.

usage: test/bench/restoration.py [BUILD]    (a build with -DGRIDMEND_TESTS=ON, on a quiet machine)
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from measuring import ROOT, in_scratch_folder, run, show, write_copies

sys.path.append(str(ROOT / "test/e2e"))
import field_cases  # noqa: E402
from browser import chromium, show_page  # noqa: E402

# Reading a pixel makes the browser finish the drawing.
FRAMES = """
byId("shown").value = "all";
byId("shown").dispatchEvent(new Event("change"));
const began = performance.now();
for (let frame = 0; frame < 50; ++frame) {
    byId("slider").value = 20 * frame;
    showMoment();
    map.pen.getImageData(0, 0, 1, 1);
}
const [loading] = performance.getEntriesByType("navigation");
return [loading.loadEventEnd, (performance.now() - began) / 50];
"""


def honesty():
    """The correction was fitted on scenarios of seeds 1, 2 and 7, and feeders of seeds 1 to 3."""
    def rural(sites, crews):
        folder = field_cases.write_rural(Path(f"rural{sites}"), 4, sites, crews, 0.5)
        return field_cases.write_field_study(folder, "", 1)

    cases = {"Gilroy, the paper's crews": (ROOT / "inputs/gilroy.toml", 600),
             "Gilroy, the roster": (ROOT / "inputs/gilroy-crews.toml", 150),
             "rural, 60 sites, 4 crews": (rural(60, 4), 300),
             "rural, 100 sites, 6 crews": (rural(100, 6), 120)}

    def closed_loops(case):
        return run("calibration", case[0], f"scenarios={case[1]}", "seed=3",
                   "planner.method=lookahead", "objective.kind=outage")[0]

    with ThreadPoolExecutor(2) as pool:
        for name, output in zip(cases, pool.map(closed_loops, cases.values())):
            for ends, target in [(("p10", "p90"), ""), (("earliest", "latest"), "87 to 93")]:
                shares = 100 * field_cases.coverage(output, *ends)
                errors = 1.96 * shares.std(axis=0, ddof=1) / np.sqrt(len(shares))
                show(f"{name}: % after {ends[0]}; before {ends[1]}",
                     "; ".join(f"{a:.1f} ± {b:.1f}" for a, b in zip(shares.mean(axis=0), errors)),
                     target)


def cost(folder):
    """`--csv` needs no restoration times."""
    flags = ["plan", folder, "--damage", folder / "damage.csv", "--crews=100"]
    routes = ["--speed-kmh=20", "--law=lognormal"]
    for name, more, repeats in [("equal crews", [], 9), ("routes", routes, 2)]:
        seconds = np.min([[run("gridmend", *flags, *more, "--threads=1", *form)[1]
                           for form in [["--csv"], [], ["--json"]]]
                          for _ in range(repeats)], axis=0)
        show(f"IEEE 8500, {name}: what times add, as text; JSON",
             "; ".join(f"{100 * (own / seconds[0] - 1):.0f}%" for own in seconds[1:]) +
             f" to {seconds[0]:.2f} s", "33%")
    run("gridmend", *flags, *routes, "--page=plan.html")
    with chromium() as driver:
        show_page(driver, Path("plan.html"))
        loading, frame = driver.execute_script(FRAMES)
    show("its page: size; loading; a frame with all routes",
         f"{Path('plan.html').stat().st_size / 1e6:.1f} MB; {loading:.0f} ms; {frame:.0f} ms",
         "5 MB")


def main(data):
    if data:
        cost(write_copies(data, 1))
    honesty()


if __name__ == "__main__":
    in_scratch_folder(main)

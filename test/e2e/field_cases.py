"""Seeded cases with trips, and their least cost by methods that share nothing with gridmend."""

import csv
import itertools

import numpy as np


def write_table(path, header, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(","), *rows])


def read_table(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write_case(folder, parents, demand, work_hours, trip_hours, crews):
    """Place 0 is the source and the yard. Each other place is damaged, and hangs on its parent."""
    folder.mkdir(exist_ok=True)
    ids = ["depot"] + [f"p{site}" for site in range(1, len(parents))]
    sites = range(1, len(ids))
    write_table(folder / "nodes.csv", "id,kind,source,demand",
                [("depot", "", 1, 0)] + [(ids[i], "distribution", 0, demand[i]) for i in sites])
    write_table(folder / "links.csv", "id,from,to,kind",
                [(f"l{i}", ids[parents[i]], ids[i], "") for i in sites])
    write_table(folder / "damage.csv", "id,hours", [(ids[i], work_hours[i]) for i in sites])
    write_table(folder / "crews.csv", "id,at", [(f"c{crew + 1}", "depot") for crew in range(crews)])
    write_table(folder / "travel.csv", "from,to,hours",
                [(ids[i], ids[j], trip_hours[i, j])
                 for i, j in itertools.combinations(range(len(ids)), 2)])
    return folder


def scatter(draw, sites):
    """Distances between a depot in the middle of a square and random sites, nearest first."""
    points = np.vstack([[0, 0], draw.uniform(-1, 1, (sites, 2))])
    points = points[np.argsort(np.hypot(*points.T))]
    return np.linalg.norm(points[:, None] - points, axis=2)


def write_rural(folder, seed, sites, crews, trip_over_repair):
    """A feeder on which each site hangs on the nearest one that is closer to the depot.

    The last argument is the mean trip between two places over the mean repair.
    """
    draw = np.random.default_rng(seed)
    distance = scatter(draw, sites)
    parents = [0] + [distance[site, :site].argmin() for site in range(1, sites + 1)]
    work = draw.choice([2, 4, 8], sites + 1)
    scale = trip_over_repair * work[1:].mean() / distance[distance > 0].mean()
    demand = np.ceil(draw.lognormal(3.5, 1, sites + 1))
    return write_case(folder, parents, demand, work, (scale * distance).round(4), crews)


def write_star(folder, seed, sites):
    """The minimum-latency problem. Returns the hours from the end of one repair to the next."""
    trips = (4 * scatter(np.random.default_rng(seed), sites)).round(4)
    write_case(folder, [0] * (sites + 1), [1] * (sites + 1), [0.01] * (sites + 1), trips, 1)
    return trips + 0.01


def least_latency(hours):
    """The least sum of the days on which sites are reached, by dynamic programming over sets."""
    sites = len(hours) - 1
    sets = np.arange(1 << sites)
    sizes = sum((sets >> site) & 1 for site in range(sites))
    cost = np.full((1 << sites, sites), np.inf)
    cost[1 << np.arange(sites), np.arange(sites)] = sites * hours[0, 1:]
    for size in range(2, sites + 1):
        layer = sets[sizes == size]
        for last in range(sites):
            ending = layer[(layer >> last) & 1 == 1]
            step = (sites - size + 1) * hours[1:, last + 1]
            cost[ending, last] = (cost[ending ^ (1 << last)] + step).min(axis=1)
    return cost[-1].min() / 24


def field_flags(folder):
    return [folder, "--damage", folder / "damage.csv", "--roster", folder / "crews.csv",
            "--travel", folder / "travel.csv"]


def write_field_study(folder, planner, scenarios):
    """A closed loop on a case of `write_case`, with `planner` as the text of that section."""
    study = folder / "study.toml"
    study.write_text(
        f'scenarios = {scenarios}\n[network]\npath = "."\n'
        '[hazard]\nkind = "observed"\npath = "damage.csv"\n'
        '[work]\nlaw = "lognormal"\nspread = 0.5\n'
        '[crews]\npath = "crews.csv"\ntravel = "travel.csv"\n'
        f'[objective]\nkind = "outage"\n[planner]\n{planner}\n')
    return study


def coverage(output, low, high):
    """Per scenario of `calibration`, the shares of places after `low` and before `high`."""
    rows = np.genfromtxt(output.splitlines(), delimiter=",", names=True)
    inside = np.column_stack([rows["truth"] >= rows[low], rows["truth"] <= rows[high]])
    return np.array([inside[rows["scenario"] == number].mean(axis=0)
                     for number in np.unique(rows["scenario"])])


ODD_NAMES = [
    "</script><img src=x onerror=document.title='run'>", "<!--<script>", "=1+1", "@DATA@",
    "@SCRIPT@", "007", "1e5", "2026-01-17", 'a "b" & \'c\'', "[x]:*?/\\", "Places", "_x0041_",
    "Zoë 東京 🙂", "__proto__", "a very long name that goes on and on, 1",
    "a very long name that goes on and on, 2", "'quoted'", "bell\a"]


def write_odd_names(folder):
    """Places and crews whose names are markup, formulas or numbers. Returns the flags of `plan`."""
    write_table(folder / "nodes.csv", "id,kind,source,demand,lon,lat,town",
                [("depot", "", 1, 0, 10, 50, "")] +
                [(name, "distribution", 0, 5, 10 + number / 100, 50.1, name)
                 for number, name in enumerate(ODD_NAMES)])
    write_table(folder / "links.csv", "from,to,kind", [("depot", name, "") for name in ODD_NAMES])
    write_table(folder / "damage.csv", "id,hours", [(name, 3) for name in ODD_NAMES])
    write_table(folder / "crews.csv", "id,at", [(name, "depot") for name in ODD_NAMES])
    return [folder, "--damage", folder / "damage.csv", "--roster", folder / "crews.csv",
            "--speed-kmh=30", "--budget=1000"]

"""Seeded cases with hidden damage, and their answers by methods that gridmend has no part in."""

import functools
import math
import random

from field_cases import read_table, write_table


def write_case(folder, seed, lines=8, loops=0):
    """A feeder whose lines are all unknown. Returns the flags of `plan` for one crew."""
    draw = random.Random(seed)
    size = lines + 1 - loops
    ends = [(draw.randrange(max(0, node - 3), node), node) for node in range(1, size)]
    ends += [tuple(draw.sample(range(size), 2)) for _ in range(loops)]
    loaded = [node == size - 1 or (node > 0 and draw.random() < 0.55) for node in range(size)]
    write_table(folder / "nodes.csv", "id,source,demand",
                [(f"n{node}", int(node == 0), draw.randint(10, 400) * loaded[node])
                 for node in range(size)])
    write_table(folder / "links.csv", "id,from,to,kind",
                [(f"l{i}", f"n{a}", f"n{b}", "distribution") for i, (a, b) in enumerate(ends)])
    write_table(folder / "damage.csv", "id,state,probability,days",
                [(f"l{i}", "unknown", draw.choice([0.05, 0.1, 0.35, 0.6]),
                  draw.choice([0.125, 0.25, 0.5])) for i in range(lines)])
    return [folder, "--damage", folder / "damage.csv", "--crews=1", "--law=fixed",
            "--inspect-hours=2"]


def write_study(folder, scenarios, methods):
    study = folder / "study.toml"
    study.write_text(
        f'scenarios = {scenarios}\n[network]\npath = "."\n[hazard]\nkind = "observed"\n'
        'path = "damage.csv"\n[work]\nlaw = "fixed"\n[crews]\ncount = 1\n[objective]\n'
        'kind = "outage"\n[knowledge]\ndamage = "unknown"\ninspect_hours = 2\n'
        f"[planner]\nmethod = {methods}\n")
    return study


class Worlds:
    """Every way in which a case may be damaged. A world has a bit for each line."""

    def __init__(self, folder):
        self.demand = {row["id"]: float(row["demand"]) for row in read_table(folder / "nodes.csv")}
        self.ends = [{row["from"], row["to"]} for row in read_table(folder / "links.csv")]
        self.rows = read_table(folder / "damage.csv")
        chances = [float(row["probability"]) for row in self.rows]
        self.chance = [math.prod(p if world >> i & 1 else 1 - p for i, p in enumerate(chances))
                       for world in range(1 << len(chances))]
        self.dark = [self._dark(world) for world in range(len(self.chance))]
        self.least = functools.cache(self._least)

    def _dark(self, world):
        lit = {"n0"}
        for _ in self.demand:
            for line, ends in enumerate(self.ends):
                if ends & lit and not world >> line & 1:
                    lit |= ends
        return frozenset(node for node in self.demand if self.demand[node] and node not in lit)

    def suspects(self, likelihood):
        """Each line's chance, given the likelihood of the reports for a set of dark nodes."""
        weights = [chance * likelihood(dark) for chance, dark in zip(self.chance, self.dark)]
        total = sum(weights)
        return {row["id"]: sum(w for world, w in enumerate(weights) if world >> i & 1) / total
                for i, row in enumerate(self.rows)}

    def least_outage(self, worlds=None, repaired=0):
        """Summed over the worlds by their chances, for a crew that first sees who is dark."""
        alike = {}
        for world in range(len(self.chance)) if worlds is None else worlds:
            alike.setdefault(self.dark[world & ~repaired], []).append(world)
        return sum(self.least(tuple(group), repaired) for group in alike.values())

    def _least(self, worlds, repaired):
        dark = sum(self.demand[node] for node in self.dark[worlds[0] & ~repaired])
        rate = dark * sum(self.chance[world] for world in worlds)
        costs = []
        for line, row in enumerate(self.rows if dark else []):
            broken = tuple(world for world in worlds if (world & ~repaired) >> line & 1)
            sound = tuple(world for world in worlds if not (world & ~repaired) >> line & 1)
            if not sound:
                later = self.least_outage(worlds, repaired | 1 << line)
                costs.append(rate * float(row["days"]) + later)
            elif broken:
                costs.append(rate / 12 + self.least(broken, repaired) + self.least(sound, repaired))
        return min(costs, default=0)

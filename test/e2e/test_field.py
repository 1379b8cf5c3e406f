"""Rosters, trips and laws of work, through `plan` and `run`."""

import csv
import json
import math
import shutil
import subprocess

import h5py
import numpy as np
import pytest
from field_cases import (field_flags, least_latency, read_table, write_case, write_field_study,
                         write_rural, write_star, write_table)
from runs import differences, mpirun, started, wait_for
from scipy import stats


def after_duty(day, days, hours):
    """The day on which so many days on duty have passed, by walking from spell to spell."""
    if not hours:
        return day + days
    start, end = (int(time[:2]) / 24 + int(time[3:]) / 1440 for time in hours.split("-"))
    for spell in range(math.floor(day) - 1, 10_000):
        day, stop = max(day, spell + start), spell + end + (end < start)
        if day + days <= stop + 1e-12:
            return day + days
        days -= max(0, stop - day)


def true_outage(folder, routes):
    """Of routes on a tree whose links point away from the source, with fixed times."""
    jobs = {row["id"]: row for row in read_table(folder / "damage.csv")}
    trips = {frozenset([row["from"], row["to"]]): float(row["hours"]) / 24
             for row in read_table(folder / "travel.csv")}
    done = {}
    for crew in read_table(folder / "crews.csv"):
        at, day, hours = crew["at"], float(crew.get("from_day") or 0), crew.get("hours")
        for name in routes[crew["id"]]:
            job = jobs.pop(name)
            assert not crew.get("trade") or job["trade"] in crew["trade"].split("+")
            day = after_duty(day, trips[frozenset([at, name])], hours)
            day = after_duty(max(day, float(job.get("ready_day") or 0)), float(job["days"]), hours)
            at, done[name] = name, day
    assert not jobs
    parent = {row["to"]: row["from"] for row in read_table(folder / "links.csv")}

    def power(node):
        return max(done.get(node, 0), power(parent[node])) if node in parent else 0

    return sum(float(row["demand"]) * power(row["id"]) for row in read_table(folder / "nodes.csv"))


@pytest.mark.parametrize("name, method", [
    *((name, method) for name in ["trips-a", "trips-b", "trades-a", "trades-b"]
      for method in ["lookahead", "exact"]),
    ("rural-60", "lookahead"), ("rural-150", "lookahead")])
def test_routes_are_as_good_as_the_known_ones_and_cost_what_is_expected(plan, data, name, method):
    folder = data / "field" / name
    known, = (row for row in read_table(data / "field/expected.csv") if row["case"] == name)
    answer = plan(*field_flags(folder), "--law=fixed", f"--method={method}")
    outage = answer["expected"]["outage"]
    assert outage == pytest.approx(true_outage(folder, answer["routes"]), rel=1e-9)
    assert outage <= float(known["value"]) + 1e-4
    assert sorted(answer["assign"]) == sorted(route[0] for route in answer["routes"].values()
                                              if route)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_crew_on_a_star_takes_the_tour_of_least_latency(plan, tmp_path, seed):
    hours = write_star(tmp_path, seed, 16)
    outage = plan(*field_flags(tmp_path), "--law=fixed")["expected"]["outage"]
    assert outage == pytest.approx(least_latency(hours), rel=1e-9)


def test_no_last_job_waits_while_another_crew_could_finish_it_sooner(plan, tmp_path):
    """Its places have next to no demand, so annealing hardly feels it."""
    hours = [0, *np.random.default_rng(1).uniform(2, 6, 40)]
    write_case(tmp_path, [0] * 41, [0] + [1e4] * 20 + [0.01] * 20, hours, np.zeros((41, 41)), 4)
    answer = plan(*field_flags(tmp_path), "--law=gamma", "--spread=0.1", "--budget=1e3")
    jobs = {job["id"]: job for job in answer["components"]}
    last = [jobs[route[-1]] for route in answer["routes"].values()]
    assert max(job["begin"] for job in last) <= min(job["end"] for job in last) + 1e-9


def test_routes_for_a_threshold_reach_it_as_soon_as_those_for_outage(plan, tmp_path):
    flags = [*field_flags(write_rural(tmp_path, 1, 100, 6, 0.5)), "--law=lognormal", "--share=0.6"]
    own = plan(*flags, "--objective=threshold", "--budget=5e4")["expected"]["days_to_threshold"]
    assert own < 1.025 * plan(*flags, "--budget=2.5e4")["expected"]["days_to_threshold"]


@pytest.fixture
def pole(tmp_path):
    """One damaged pole with 10 customers, 2 hours from the depot. Takes the jobs and the crews."""
    write_table(tmp_path / "nodes.csv", "id,kind,source,demand",
                [("depot", "", 1, 0), ("p", "distribution", 0, 10), ("q", "substation", 0, 0)])
    write_table(tmp_path / "links.csv", "from,to,kind", [("depot", "p", ""), ("depot", "q", "")])
    write_table(tmp_path / "travel.csv", "from,to,hours", [("depot", "p", 2), ("p", "q", 1)])

    def flags(damage="id,hours\np,12\n", crews="id,at\nx,depot\n"):
        (tmp_path / "damage.csv").write_text(damage)
        (tmp_path / "crews.csv").write_text(crews)
        return field_flags(tmp_path)

    return flags


@pytest.mark.parametrize("damage, crews, flags, hours", [
    ("id,hours\np,12", "id,at\nx,depot", [], 14),
    ("id,hours\np,12", "id,at,pace\nx,depot,2", [], 8),
    ("id,hours\np,12", "id,at,from_day\nx,depot,1", [], 38),
    ("id,hours\np,12", "id,at,hours\nx,depot,6am-2pm", [], 36),
    ("id,hours\np,12", "id,at,hours\nx,depot,22:00-06:00", [], 30),
    ("id,hours\np,12", "id,at,hours\nx,depot,6am-2pm", ["--now=2026-01-17 13:00"], 46),
    ("id,hours,ready_day\np,12,0.5", "id,at\nx,depot", [], 24),
    ("id,hours,crew,worked_days\np,12,x,0.25", "id,at\nx,depot", [], 6),
    ("id,hours left,crew,hours worked\np,12,x,6", "id,at\nx,depot", [], 12),
    ("id,hours,crew\np,12,\nq,5,x", "id,at\nx,depot", [], 18),
    ("id,hours,crew\np,12,\nq,5,x", "id,at\nx,depot", ["--preempt"], 13),
    ("id,hours\np,12", "id,at,trade\nx,p,a\ny,depot,b", ["--trades=distribution=b"], 14),
    ("id,state\np,extensive", "id,at\nx,p", ["--times=hazus"], 72),
])
def test_power_is_back_when_a_clock_says(plan, pole, damage, crews, flags, hours):
    answer = plan(*pole(damage, crews), "--law=fixed", *flags)
    assert 24 * answer["expected"]["days_to_full"] == pytest.approx(hours)


@pytest.mark.parametrize("name, law", [
    ("exponential", stats.expon()),
    ("lognormal", stats.lognorm(math.sqrt(math.log(1.25)), scale=1.25 ** -0.5)),
    ("gamma", stats.gamma(4, scale=0.25)),
    ("weibull", stats.weibull_min(2.1013491, scale=1 / math.gamma(1 + 1 / 2.1013491)))])
@pytest.mark.parametrize("rostered", [False, True])
def test_what_is_left_follows_the_conditional_law(plan, pole, name, law, rostered):
    flags = pole("id,days,crew,worked_days\np,1,x,0.8\n")
    flags = flags if rostered else [*flags[:3], "--crews=1"]
    answer = plan(*flags, "--law=fixed", f"--law=distribution={name}", "--spread=0.5")
    for field, days in [("expected", law.expect(lb=0.8, conditional=True)),
                        ("p10", law.isf(0.9 * law.sf(0.8))), ("p90", law.isf(0.1 * law.sf(0.8)))]:
        assert answer[field]["days_to_full"] == pytest.approx(days - 0.8, rel=0.02, abs=0.003)


def test_a_pool_waits_for_parts_too(plan, pole):
    flags = pole("id,hours,ready_day\np,12,2")[:3]
    assert plan(*flags, "--crews=2", "--law=fixed")["expected"]["days_to_full"] == 2.5


@pytest.mark.parametrize("damage, crews, flags, fault", [
    ("id,hours,trade\nq,1,line\np,1,cable", "id,at,trade\nx,depot,line", [],
     'damage.csv:3: "p" needs the trade "cable", which no crew'),
    ("id,hours,crew\np,1,x\nq,1,x", "id,at\nx,depot", [], "damage.csv:3: \"q\" has the crew \"x\", "
     "which is already on \"p\" on line 2"),
    ("id,hours,crew\np,1,z", "id,at\nx,depot", [], 'damage.csv:2: "p" has the crew "z", which is'),
    ("id,hours,in_progress\np,1,yes", "id,at\nx,depot", [], "damage.csv:2: \"p\" is in progress"),
    ("id,hours\np,1", "id,at\nx,depot\ny,deppot", [], 'crews.csv:3: the crew "y" is at "deppot"'),
    ("id,hours\np,1", "id,at,hours\nx,depot,8:00-8:00", [], 'crews.csv:2: "hours" is "8:00-8:00"'),
    ("id,hours\np,1", "id,at\nx,depot", ["--crews=2"], "--crews cannot go with --roster"),
    ("id,hours\np,1", "id,at\nx,depot", ["--now=noonish"], '--now is "noonish"'),
    ("id,hours\np,1", "id,at\nx,depot", ["--law=lognorml"], 'did you mean "lognormal"'),
    ("id,hours\np,1", "id,at\nx,depot", ["--method=exact"], "the fixed law"),
])
def test_bad_input_is_refused_by_its_line(gridmend, pole, damage, crews, flags, fault):
    assert fault in gridmend("plan", *pole(damage, crews), *flags, status=2).stderr


def test_a_site_out_of_reach_stops_a_plan_and_a_study(gridmend, pole, tmp_path):
    flags = pole("id,hours\np,1\nq,1\n")
    write_table(tmp_path / "travel.csv", "from,to,hours", [("depot", "p", 2)])
    study = write_field_study(tmp_path, "", 1)
    for command in (["plan", *flags], ["run", study, "-o", tmp_path / "out.h5"]):
        assert 'damage.csv:3: "q" cannot be reached' in gridmend(*command, status=2).stderr
    assert not list(tmp_path.glob("out*"))


def test_an_update_keeps_the_routes_that_still_serve(gridmend, plan, tmp_path):
    flags = [*field_flags(write_rural(tmp_path, 1, 30, 3, 0.5)), "--law=lognormal"]
    first = plan(*flags)
    (tmp_path / "first.json").write_text(json.dumps(first))
    again = ["--seed=2", "--budget=2e4"]
    assert plan(*flags, *again)["routes"] != first["routes"]
    assert plan(*flags, *again, "--since", tmp_path / "first.json")["routes"] == first["routes"]
    rows = list(csv.DictReader(gridmend("plan", *flags, "--csv").stdout.splitlines()))
    assert [row["id"] for row in rows if row["crew"] == "c2"] == first["routes"]["c2"]


def test_routes_beat_the_rules_in_a_closed_loop(gridmend, tmp_path):
    planner = 'method = ["lookahead", "nearby", "rho"]\nbudget = 1e4'
    study = write_field_study(write_rural(tmp_path, 1, 50, 4, 0.5), planner, 12)
    gridmend("run", study, "-o", tmp_path / "out.h5")
    with h5py.File(tmp_path / "out.h5") as result:
        ours, nearby, rho = result["outage"][()]
    assert stats.ttest_rel(ours, nearby, alternative="less").pvalue < 0.01
    assert stats.ttest_rel(nearby, rho, alternative="less").pvalue < 0.01


@pytest.fixture(scope="module")
def example(tmp_path_factory, gridmend, root):
    """The example study made short, as the arguments of `run`, and its result."""
    folder = tmp_path_factory.mktemp("example")
    shutil.copytree(root / "inputs", folder, dirs_exist_ok=True)
    run = ["run", folder / "gilroy-crews.toml", "--set=scenarios=2", "--set=hazard.magnitude=6",
           "--set=planner.budget=1000", "--set=planner.method=[nearby,linear,lookahead]",
           "--set=crews.speed_kmh=[5,10]", "--set=output.save_seconds=0"]
    gridmend(*run, "-o", folder / "whole.h5", "--threads=1")
    return run, folder / "whole.h5"


def test_the_result_accounts_for_each_crews_time(example):
    with h5py.File(example[1]) as result:
        shifts, trips, roster = ({name: column[()] for name, column in result[group].items()}
                                 for group in ["shifts", "trips", "roster"])
        work, counts = result["work"][1], result["trip_count"][()]
    assert counts.sum() == len(trips["crew"]) and counts.min() > 0
    crews = {name: column[roster["case"] == 5] for name, column in roster.items()}
    own = (shifts["case"] == 5) & (shifts["scenario"] == 1)
    days = ((shifts["end"] - shifts["start"]) * crews["pace"][shifts["crew"]])[own]
    assert np.bincount(shifts["component"][own], days, len(work)) == pytest.approx(work, abs=1e-8)
    for table in [shifts, trips]:
        crew = {name: column[table["crew"]] for name, column in crews.items()}
        assert (table["start"] >= crew["from_day"] - 1e-9).all()
        into_duty = (table["start"] - crew["duty_start"] + 1e-9) % 1
        assert (into_duty + table["end"] - table["start"] < crew["duty_length"] + 1e-8).all()


@pytest.mark.parametrize("split", ["scenarios", "samples"])
def test_ranks_give_the_same_bits(gridmend, example, tmp_path, split):
    run, whole = example
    gridmend(*run, f"--set=parallel.split={split}", "-o", tmp_path / "out.h5", launcher=mpirun(2))
    assert differences(tmp_path / "out.h5", whole) == []


def test_killed_shards_resume_and_merge_to_the_same_bits(gridmend, program, example, tmp_path):
    run, whole = example
    shards = [tmp_path / "a.h5", tmp_path / "b.h5"]
    with started(program, *run, "--shard=1/2", "-o", shards[0], stderr=subprocess.DEVNULL) as job:
        wait_for(lambda: list(tmp_path.glob("a.h5.parts/*.piece")), "a saved piece")
        job.kill()
    gridmend(*run, "--shard=1/2", "-o", shards[0], "--resume")
    gridmend(*run, "--shard=0/2", "-o", shards[1])
    gridmend("merge", *shards, "-o", tmp_path / "out.h5")
    assert differences(tmp_path / "out.h5", whole) == []


def test_a_changed_roster_is_another_case(gridmend, example, tmp_path):
    run, whole = example
    roster = (whole.parent / "gilroy-crews.csv").read_text()
    (tmp_path / "late.csv").write_text(roster.replace("line,2,", "line,3,"))
    shutil.copy(whole, tmp_path / "out.h5")
    done = gridmend(*run, f"--set=crews.path={tmp_path / 'late.csv'}", "-o", tmp_path / "out.h5",
                    "--resume", status=2)
    assert "crew_path is gilroy-crews.csv" in done.stderr


def test_the_report_charts_crews_by_name_with_their_trips(build, example, tmp_path):
    subprocess.run([build / "bin/gridmend-report", example[1], "-o", tmp_path / "r"], check=True)
    page = (tmp_path / "r/index.html").read_text()
    assert "17 crews of gilroy-crews.csv, from 06:00, 5 km/h" in page
    rows = read_table(next(tmp_path.glob("r/**/gantt.csv")))
    assert {("Aid-1", "trip"), ("North-1", "work")} <= {(r["crew_id"], r["activity"]) for r in rows}

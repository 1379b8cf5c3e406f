"""When power is back: the times that `plan` gives for places, groups and the whole."""

import math
import os
import subprocess
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from field_cases import (coverage, field_flags, read_table, write_field_study, write_rural,
                         write_table)

FUTURES = 100_000


def by_id(rows, key="id"):
    return {row[key]: row for row in rows}


def power_days(folder, done):
    """Per place with demand, on a tree whose links point away from the source."""
    parent = {row["to"]: row["from"] for row in read_table(folder / "links.csv")}

    def power(node):
        return np.maximum(done[node], power(parent[node])) if node in parent else 0

    return {node: power(node) for node in parent}


def follow_routes(folder, routes, work, duty):
    """Crews are on duty for the first `duty` of each day."""
    trips = {frozenset([row["from"], row["to"]]): float(row["hours"]) / 24
             for row in read_table(folder / "travel.csv")}
    done = {}
    for route in routes.values():
        worked = 0
        for before, job in zip(["depot", *route], route):
            worked = worked + trips[frozenset([before, job])] + work[job]
            done[job] = worked // duty + worked % duty
    return done


def follow_order(order, work, crews):
    free, futures, done = np.zeros((crews, FUTURES)), np.arange(FUTURES), {}
    for job in order:
        first = free.argmin(axis=0)
        done[job] = free[first, futures] = free[first, futures] + work[job]
    return done


def assert_agrees(stated, days):
    assert [stated[name] for name in ["expected", "p10", "p90"]] == pytest.approx(
        [days.mean(), *np.quantile(days, [0.1, 0.9])], rel=0.03), stated


@pytest.mark.parametrize("crews", ["pool", "always on duty", "day shifts"])
def test_times_agree_with_a_simulation_of_the_printed_plan(plan, tmp_path, crews):
    folder = write_rural(tmp_path, 3, 30, 3, 0.5)
    demand = {row["id"]: float(row["demand"]) for row in read_table(folder / "nodes.csv")[1:]}
    write_table(folder / "labels.csv", "id,feeder", [(node, node[-1]) for node in demand])
    means = {row["id"]: float(row["hours"]) / 24 for row in read_table(folder / "damage.csv")}
    draw = np.random.default_rng(1)
    flags = ["--budget=2e4", "--labels", folder / "labels.csv", "--group=feeder"]
    if crews == "pool":
        answer = plan(folder, "--damage", folder / "damage.csv", "--crews=3", *flags)
        work = {job: draw.exponential(mean, FUTURES) for job, mean in means.items()}
        done = follow_order(answer["order"], work, 3)
    else:
        hours, duty = ("00:00-21:00", 21 / 24) if crews == "day shifts" else ("", 1)
        write_table(folder / "crews.csv", "id,at,hours", [(name, "depot", hours) for name in "abc"])
        answer = plan(*field_flags(folder), "--law=lognormal", "--spread=0.5", *flags)
        sigma = math.sqrt(math.log(1.25))
        work = {job: mean * draw.lognormal(-sigma**2 / 2, sigma, FUTURES)
                for job, mean in means.items()}
        done = follow_routes(folder, answer["routes"], work, duty)

    power = power_days(folder, done)
    assert by_id(answer["restoration"]).keys() == demand.keys() and len(answer["groups"]) == 10
    for place in answer["restoration"]:
        assert_agrees(place, power[place["id"]])
    for group in answer["groups"]:
        assert_agrees(group, np.max([power[n] for n in power if n[-1] == group["name"]], axis=0))
    assert_agrees(answer["milestones"][-1], np.max(list(power.values()), axis=0))
    for point in answer["curve"][::10]:
        served = sum(demand[node] * (power[node] <= point["day"]) for node in power)
        assert point["expected"] == pytest.approx(served.mean(), abs=0.02 * answer["demand"])
        slack = 1e-6 * answer["demand"]
        for name, share in [("p10", 0.1), ("p90", 0.9)]:
            assert (served < point[name] - slack).mean() < share + 0.03
            assert (served <= point[name] + slack).mean() > share - 0.03


def test_ranges_hold_when_plans_are_made_again(build, tmp_path):
    study = write_field_study(write_rural(tmp_path, 5, 24, 3, 0.5),
                              'method = "lookahead"\nbudget = 4000', 100)
    done = subprocess.run([build / "bin/calibration", study], capture_output=True, text=True,
                          check=True)
    assert coverage(done.stdout, "earliest", "latest").mean(axis=0) == pytest.approx(
        [0.9, 0.9], abs=0.04)


@pytest.mark.parametrize("roster, moved", [
    ("id,trade\nx,a+b\n", []), ("id,trade\nx,a\ny,b\n", []),
    ("id,trade\nx,a+b\ny,a+b\n", ["clinic"])])
def test_only_a_wait_that_another_crew_could_shorten_is_corrected(plan, village, roster, moved):
    (village[0] / "crews.csv").write_text(roster)
    (village[0] / "damage.csv").write_text("id,hours,trade\nm,6,a\ns,12,b\nc,24,a\n")
    places = plan(*village[:3], "--roster", village[0] / "crews.csv", "--law=gamma")["restoration"]
    assert [place["id"] for place in places
            if (place["earliest"], place["latest"]) != (place["p10"], place["p90"])] == moved


def test_fixed_work_gives_exact_times(plan, village):
    answer = plan(*village, "--crews=1", "--group=Town")
    for name in ["expected", "p10", "p90", "likely", "earliest", "latest"]:
        assert [place[name] for place in answer["restoration"]] == [0.25, 0.75, 1.75]
    assert [(group["name"], group["places"], group["demand"], group["expected"])
            for group in answer["groups"]] == [("Downton", 1, 100, 1.75), ("Upton", 2, 900, 0.75)]
    assert [step["expected"] for step in answer["milestones"]] == [0.25, 0.75, 1.75]


def test_a_group_may_be_spelt_in_two_ways(plan, village):
    (village[0] / "labels.csv").write_text("ID;Area;Feeder\nmill;East;1\nschool;EAST ;1.0\n"
                                           "clinic;;1.10\n")
    answer = plan(*village, "--crews=1", "--labels", village[0] / "labels.csv", "--group=area",
                  "--group=feeder")
    assert [(group["name"], group["demand"]) for group in answer["groups"]] == [
        ("East", 900), ("1", 900), ("1.10", 100)]
    assert 'took the group "EAST" as "East"' in answer["notes"]


def test_weights_change_the_plan_but_are_not_counted_as_customers(plan, gridmend, village):
    write_table(village[0] / "nodes.csv", "id,source,customers,weight",
                [("sub", 1, 0, 1), ("mill", 0, 600, 1), ("school", 0, 300, 1),
                 ("clinic", 0, 100, 100)])
    answer = plan(*village, "--crews=1")
    assert by_id(answer["restoration"])["clinic"]["expected"] == 1
    assert answer["milestones"][0]["expected"] == 1.25
    assert "1,000 customers" in gridmend("plan", *village, "--crews=1").stdout


def test_a_place_has_power_by_the_first_way_that_is_mended(plan, village):
    with open(village[0] / "links.csv", "a") as links:
        links.write("tie,mill,clinic,distribution\n")
    (village[0] / "damage.csv").write_text("id,hours\nm,6\nc,24\n")
    places = plan(*village, "--crews=1")["restoration"]
    assert [(place["id"], place["expected"]) for place in places] == [
        ("mill", 0.25), ("clinic", 0.25)]


@pytest.mark.parametrize("zone, now", [
    ("America/Los_Angeles", "2026-03-07T22:00"), ("America/Los_Angeles", "2026-10-31T19:30"),
    ("Europe/London", "2026-03-28T19:00"), ("Australia/Lord_Howe", "2026-04-04T12:00"),
    ("Asia/Kathmandu", "2028-02-28T23:50")])
@pytest.mark.parametrize("named", [True, False])
def test_clock_times_follow_the_zone_across_a_change(plan, village, zone, now, named):
    flags, machine = ([f"--time-zone={zone}"], "Asia/Tokyo") if named else ([], zone)
    answer = plan(*village, "--crews=1", f"--now={now}", *flags, env={**os.environ, "TZ": machine})
    start = datetime.fromisoformat(now).replace(tzinfo=ZoneInfo(zone)).astimezone(timezone.utc)
    assert [place["expected_at"] for place in answer["restoration"]] == [
        (start + timedelta(hours=hours)).astimezone(ZoneInfo(zone)).isoformat()
        for hours in [6, 18, 42]]


@pytest.mark.parametrize("now", ["2026-03-07T07:00", "2026-10-31T07:00"])
@pytest.mark.parametrize("start, end", [(6, 14), (22, 6), (2, 12), (16, 2)])
@pytest.mark.parametrize("law", [["--law=fixed"], ["--law=gamma", "--spread=0.01"]])
def test_crews_keep_their_hours_by_the_clock_on_the_wall(plan, village, now, start, end, law):
    (village[0] / "crews.csv").write_text(f"id,hours\nx,{start:02}:00-{end:02}:00\n")
    (village[0] / "damage.csv").write_text("id,hours\nm,5.5\ns,9\nc,24\n")
    answer = plan(*village[:3], *law, "--roster", village[0] / "crews.csv", f"--now={now}",
                  "--time-zone=America/Chicago")
    zone = ZoneInfo("America/Chicago")
    first = datetime.fromisoformat(now).replace(tzinfo=zone).astimezone(timezone.utc)
    on_duty = [hour for hour in range(200) if (
        (first + timedelta(hours=hour)).astimezone(zone).hour - start) % 24 < (end - start) % 24]
    hours = [on_duty[worked] + 0.5 for worked in [5, 14, 38]]
    assert [24 * job["end"] for job in answer["components"]] == pytest.approx(hours)
    assert [24 * place["p10"] for place in answer["restoration"]] == pytest.approx(hours, abs=0.45)


def test_the_terminal_opens_with_what_a_person_needs(gridmend, village):
    text = gridmend("plan", *village, "--crews=1", "--now=2026-03-07 22:00",
                    "--time-zone=America/Los_Angeles").stdout
    lines = [" ".join(line.split()) for line in text.splitlines() if line]
    assert lines[0].startswith("Without power: 1,000 customers")
    assert [line.split()[:5] for line in lines[4:7]] == [
        ["half", "Sun", "8", "Mar", "05:00"], ["90%", "Sun", "8", "Mar", "17:00"],
        ["all", "Mon", "9", "Mar", "17:00"]]
    assert "m distribution start 6 h Sun 8 Mar 05:00 600" in lines
    assert "550 customer-days" in lines[-1]


@pytest.mark.parametrize("flags, cause", [
    (["--now=2026-03-08T02:30", "--time-zone=America/Los_Angeles"], "is skipped"),
    (["--now=2026-11-01T01:30", "--time-zone=America/Los_Angeles"], "comes twice"),
    (["--now=2026-02-30T01:30"], "--now"),
    (["--now=now", "--time-zone=America/Gilroy"], "not a zone"),
    (["--time-zone=UTC"], "needs --now"),
    (["--group=twon"], 'did you mean "town"'),
])
def test_bad_clocks_and_groups_are_refused(gridmend, village, flags, cause):
    done = gridmend("plan", *village, "--crews=1", *flags, status=2)
    assert cause in done.stderr and done.stdout == ""


@pytest.mark.parametrize("rows, cause", [
    ("mill,1\nmil,2\n", 'labels.csv:3: "id" is "mil"'), ("mill,1\nmill,2\n", "on line 2")])
def test_bad_labels_are_refused(gridmend, village, rows, cause):
    (village[0] / "labels.csv").write_text("id,feeder\n" + rows)
    done = gridmend("plan", *village, "--crews=1", "--labels", village[0] / "labels.csv", status=2)
    assert cause in done.stderr

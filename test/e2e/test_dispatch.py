"""A dispatcher's orders, the number of crews to ask for, and what changed since the last plan."""

import itertools
import json
import math

import pytest
from field_cases import field_flags, write_rural

WORK = {"m": 0.25, "s": 0.5, "c": 1}
DEMAND = {"m": 600, "s": 300, "c": 100}


@pytest.fixture
def roster(village):
    (village[0] / "crews.csv").write_text("id,pace\nfast,2\nslow,0.5\n")
    return [*village, "--roster", village[0] / "crews.csv"]


def least_outage(barred):
    """Of the village under that roster, by enumeration. `barred` has pairs of a job and a crew."""
    costs = []
    for order, cut in itertools.product(itertools.permutations(WORK), range(4)):
        routes = [("fast", 2, order[:cut]), ("slow", 0.5, order[cut:])]
        if not any((job, crew) in barred for crew, _, jobs in routes for job in jobs):
            costs.append(sum(DEMAND[job] * sum(WORK[j] for j in jobs[:stop + 1]) / pace
                             for _, pace, jobs in routes for stop, job in enumerate(jobs)))
    return min(costs)


@pytest.mark.parametrize("method", ["lookahead", "exact"])
@pytest.mark.parametrize("orders", [
    {"--pin=m=slow": ("m", "fast")}, {"--forbid=s=fast": ("s", "fast")},
    {"--pin=m=fast": ("m", "slow")},
    {"--pin=m=slow": ("m", "fast"), "--forbid=c=fast": ("c", "fast")}])
def test_each_order_costs_what_enumeration_says(plan, roster, orders, method):
    answer = plan(*roster, f"--method={method}", *orders)
    bars = set(orders.values())
    assert answer["expected"]["outage"] == pytest.approx(least_outage(bars))
    assert [order["cost"] for order in answer["orders"]] == pytest.approx(
        [least_outage(bars) - least_outage(bars - {bar}) for bar in orders.values()])


@pytest.mark.parametrize("method", ["lookahead", "nearby", "rho", "random", "linear"])
def test_every_method_obeys(plan, tmp_path, method):
    flags = [*field_flags(write_rural(tmp_path, 2, 20, 3, 0.5)), "--law=gamma", "--budget=2000"]
    routes = plan(*flags, f"--method={method}", "--pin=p1=c3", "--pin=p2=c3", "--forbid=p3=c1",
                  "--forbid=p3=c3")["routes"]
    assert {"p1", "p2"} <= set(routes["c3"]) and "p3" in routes["c2"]


def test_equal_crews_are_named_by_number(plan, village):
    assert plan(*village, "--crews=2", "--pin=m=2", "--pin=s=2")["routes"] == {
        "1": ["c"], "2": ["m", "s"]}


@pytest.mark.parametrize("time, order, cost, chance, without", [
    ("48h", "msc", 0, 1, 1), ("31h", "mcs", 250, 1, 0), ("1d", "cms", 825, 1, 0),
    ("2026-01-18 07:00", "mcs", 250, 1, 0), ("2h", "cms", 825, 0, 0)])
@pytest.mark.parametrize("method", ["lookahead", "rho", "exact"])
def test_a_deadline_is_met_as_cheaply_as_can_be(plan, village, method, time, order, cost, chance,
                                                without):
    answer = plan(*village, "--crews=1", "--now=2026-01-17", f"--method={method}",
                  f"--deadline=clinic={time}")
    assert "".join(answer["order"]) == order
    assert answer["expected"]["outage"] == pytest.approx(550 + cost)
    deadline, = answer["orders"]
    assert [deadline["cost"], deadline["chance"], deadline["chance_without"]] == pytest.approx(
        [cost, chance, without])


def test_the_chance_of_a_deadline_is_the_laws(plan, village):
    answer = plan(*village[:3], "--crews=1", "--deadline=clinic=36h")
    assert answer["order"][0] == "c"
    assert answer["orders"][0]["chance"] == pytest.approx(1 - math.exp(-1.5), abs=0.005)


def test_crew_counts_meet_the_same_futures(plan, village):
    options = plan(*village[:3], "--crews=1,2,3,4")["options"]
    assert [option["outage"]["expected"] for option in options[::2]] == pytest.approx(
        [550, 400], rel=0.015)
    assert options[2]["milestones"] == options[3]["milestones"]


def test_rosters_are_compared(plan, roster):
    one = roster[0] / "one.csv"
    one.write_text("id\nx\n")
    answer = plan(*roster, "--roster", one, "--target=100%=2d")
    assert [option["outage"]["expected"] for option in answer["options"]] == pytest.approx(
        [least_outage(set()), 550])
    assert answer["target"]["crews"] == 1 and list(answer["routes"]) == ["x"]


@pytest.mark.parametrize("target, crews", [
    ("90%=1d", 1), ("90%=13h", 2), ("100%=25h", 2), ("100%=43h", 1), ("1=20h", None)])
def test_a_target_gives_the_fewest_crews(plan, village, target, crews):
    assert plan(*village, f"--target={target}")["target"]["crews"] == crews


def test_a_target_heeds_its_confidence(plan, gridmend, village):
    chance = math.prod(1 - math.exp(-2 / days) for days in WORK.values())
    flags = [*village[:3], "--target=100%=2d"]
    assert plan(*flags)["options"][-1]["chance"] == pytest.approx(chance, abs=0.005)
    assert "None of these" in gridmend("plan", *flags).stdout
    assert plan(*flags, "--confidence=0.5")["target"]["crews"] == 1


def test_a_target_adds_crews_to_a_roster(plan, village):
    (village[0] / "crews.csv").write_text("id\nx\n")
    answer = plan(*village, "--roster", village[0] / "crews.csv", "--target=100%=25h")
    assert list(answer["routes"]) == ["x", "extra-1"] and ["c"] in answer["routes"].values()


def test_an_update_lists_what_changed(plan, gridmend, village):
    (village[0] / "crews.csv").write_text("id\nx\n")
    flags, last = [*village, "--roster", village[0] / "crews.csv"], village[0] / "last.json"
    last.write_text(json.dumps(plan(*flags, "--now=2026-01-17T00:00")))
    flags += ["--now=2026-01-17T06:00", "--since", last]

    (village[0] / "damage.csv").write_text("id,hours\ns,12\nc,24\n")
    assert plan(*flags)["changes"] == {
        "elapsed": 0.25, "repaired": 1, "restored": 1, "earlier": 0, "new_jobs": [],
        "newly_dark": [], "redirected": [], "slipped": []}

    (village[0] / "damage.csv").write_text("id,hours\ns,96\nc,24\n")
    changes = plan(*flags)["changes"]
    assert changes["redirected"] == [{"crew": "x", "from": "s", "to": "c"}]
    assert changes["slipped"] == [{"id": "school", "was": 0.5, "likely": 5}]
    text = gridmend("plan", *flags).stdout
    assert "x is redirected from s to c" in text and "school slips by 4.5 days" in text

    done = gridmend("plan", *flags[:-3], "--now=2026-01-16", "--since", last, status=2)
    assert "later than --now" in done.stderr


@pytest.mark.parametrize("damage, flags, cause", [
    ("", ["--pin=m=fsat"], 'did you mean "fast"'),
    ("", ["--pin=q=fast"], '"q" is not a component'),
    ("", ["--forbid=m"], "write JOB=CREW"),
    ("", ["--pin=m=fast", "--pin=m=slow"], "leaves no crew"),
    ("", ["--forbid=m=fast", "--forbid=m=slow"], "leaves no crew"),
    ("id,hours\ns,1", ["--pin=m=fast"], "not damaged"),
    ("id,hours,crew\nm,1,slow", ["--pin=m=fast"], "is on that job"),
    ("", ["--deadline=clinc=36h"], 'did you mean "clinic"'),
    ("", ["--deadline=clinic=36"], "with its unit"),
    ("", ["--deadline=clinic=2026-01-01 10:00", "--now=2026-01-17"], "has passed"),
    ("", ["--target=90=3d"], "write SHARE=TIME"),
    ("", ["--target=90%=3d", "--confidence=90"], "--confidence must be"),
])
def test_bad_orders_are_refused(gridmend, roster, damage, flags, cause):
    if damage:
        (roster[0] / "damage.csv").write_text(damage)
    done = gridmend("plan", *roster, *flags, status=2)
    assert cause in done.stderr and done.stdout == ""

"""The result file, read without gridmend's code, and `gridmend merge`."""

import fcntl
import itertools
import re
import shutil
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
from runs import differences, placement
from scipy import stats

METRICS = ("days_to_threshold", "benefit", "outage", "days_to_full")
GROUPS = ("shifts", "decisions", "network", "placement", "identity")


@pytest.fixture(scope="module")
def study(root):
    return root / "test/data/format-1/study.toml"


@pytest.fixture(scope="module")
def result(gridmend, study, tmp_path_factory):
    """A meshed network's result under every objective, and its closing table."""
    path = tmp_path_factory.mktemp("results") / "result.h5"
    sweep = ("--set", "objective.kind=['threshold', 'benefit', 'outage']")
    sweep += ("--set", "crews.preempt=[true, false]")
    return path, gridmend("run", study, "-o", path, *sweep).stdout


def served(network, broken):
    """The demand that a flood from the sources reaches, given the broken components."""
    sound = ~np.isin(network["node_component"], list(broken))
    usable = network["closed"].astype(bool) & ~np.isin(network["link_component"], list(broken))
    powered = network["source"].astype(bool) & sound
    for _ in powered:
        for one, other in zip(network["from_node"][usable], network["to_node"][usable]):
            if (powered[one] or powered[other]) and sound[one] and sound[other]:
                powered[one] = powered[other] = True
    return (network["demand"] * network["weight"])[powered].sum()


def replay(network, finished, share):
    """The four metrics, from the day on which each damaged component's last shift ends."""
    broken, total = set(finished), served(network, ())
    day, now = 0, served(network, broken)
    threshold = 0 if now >= share * total else None
    area = outage = 0
    for component in sorted(finished, key=finished.get):
        if now == total:
            break
        elapsed, day = finished[component] - day, finished[component]
        outage += (total - now) * elapsed
        broken.remove(component)
        now = served(network, broken)
        area += now * elapsed
        if threshold is None and now >= share * total:
            threshold = day
    return threshold, area / day if day else total, outage, day


def columns(group):
    return {name: dataset[()] for name, dataset in group.items()}


def audit(path):
    with h5py.File(path) as file:
        network, shifts = columns(file["network"]), columns(file["shifts"])
        for case, scenario in np.ndindex(file["done"].shape):
            rows = (shifts["case"] == case) & (shifts["scenario"] == scenario)
            component, crew, start, end = (
                shifts[name][rows] for name in ("component", "crew", "start", "end")
            )
            work = file["work"][scenario]
            assert np.array_equal(work > 0, file["damage"][scenario] > 0)
            assert np.bincount(component, end - start, len(work)) == pytest.approx(work)
            assert all(crew < file["crews"][case, scenario])
            for i, j in itertools.combinations(range(len(crew)), 2):
                if crew[i] == crew[j] or component[i] == component[j]:
                    assert end[i] <= start[j] or end[j] <= start[i]

            finished = {one: end[component == one].max() for one in set(component)}
            repaired_at = [finished.get(one, 0) for one in range(len(work))]
            assert list(file["repaired_at"][case, scenario]) == repaired_at
            assert file["moves"][case, scenario] == len(component) - len(finished)
            stored = [file[metric][case, scenario] for metric in METRICS]
            assert stored == pytest.approx(replay(network, finished, file["share"][case]))
        assert file["outage"][()].min() > 0


def test_replaying_the_shifts_gives_the_stored_metrics(result):
    audit(result[0])


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_names_every_axis(result, engine):
    with xarray.open_dataset(result[0], engine=engine) as data:
        assert data.attrs["format"] == "gridmend-results"
        assert set(data.dims) == {"case", "scenario", "component"}
        assert data.repaired_at.dims == ("case", "scenario", "component")
        assert data.damage.dims == ("scenario", "component")
        assert data.days_to_threshold.dtype == data.seconds.dtype == float
        assert data.method.values[0] == "random"
        assert data.work.sel(component="plant").shape == data.scenario.shape
        shifts = int(data.shift_count.sum())
    sizes = {}
    for group in GROUPS:
        with xarray.open_dataset(result[0], engine=engine, group=group) as data:
            sizes[group] = dict(data.load().sizes)
    assert sizes["shifts"] == {"row": shifts}
    assert sizes["network"] == {"node": 9, "link": 10}
    assert sizes["placement"] == {"row": 1}


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_opens_a_group_that_is_switched_off(gridmend, study, tmp_path, engine):
    gridmend("run", study, "-o", tmp_path / "out.h5", "--set", "output.shifts=false")
    with xarray.open_dataset(tmp_path / "out.h5", engine=engine, group="shifts") as data:
        assert data.start.shape == (0,)


def test_the_closing_table_agrees_with_the_file(result):
    path, table = result
    with h5py.File(path) as file:
        assert list(file["method"].asstr()[:3]) == ["random", "rho", "linear"]
        days, bound = file["days_to_threshold"][:3], file["lower_bound"][2]
        assert np.array_equal(file["baseline_days_to_threshold"][2], days[0])
    row = next(line for line in table.splitlines() if line.split()[:1] == ["linear"])
    expected = [
        (f"{values.mean():.2f}", f"{stats.sem(values) * stats.t.ppf(0.975, len(values) - 1):.2f}")
        for values in (days[2], days[0] - days[2], days[2] - bound)
    ]
    shown = re.findall(r"(\S+) ± +(\S+)", row)
    assert [shown[0], shown[1], shown[-1]] == expected
    assert max(map(len, table.splitlines())) <= 100


def test_merge_joins_shards_and_names_those_missing(gridmend, study, tmp_path):
    whole = gridmend("run", study, "-o", tmp_path / "whole.h5")
    shards = [tmp_path / f"shard-{index}.h5" for index in range(3)]
    for index, shard in enumerate(shards):
        gridmend("run", study, "-o", shard, "--shard", f"{index}/3")
    out = tmp_path / "out.h5"
    assert "shard 1 of 3 is missing" in gridmend("merge", *shards[::2], "-o", out, status=2).stderr
    assert "marked incomplete" in gridmend("merge", *shards[::2], "-o", out, "--incomplete").stderr
    assert gridmend("merge", *shards, "-o", out, "--overwrite").stdout == whole.stdout
    with h5py.File(out) as file:
        assert file.attrs["complete"] == 1
        assert list(file["placement/run"]) == [0, 1, 2]


def test_merge_can_watch_a_run_that_saves_and_compacts(gridmend, program, study, tmp_path):
    running, look = tmp_path / "running.h5", tmp_path / "look.h5"
    settings = ("scenarios=2000", "output.save_seconds=0.01", "planner.budget=2e6")
    command = [program, "run", study, "-o", running, *(f"--set={one}" for one in settings)]

    def outage_so_far():
        gridmend("merge", running, "-o", look, "--overwrite")
        with h5py.File(look) as file:
            assert file.attrs["complete"] == 0
            return file["outage"][()]

    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        try:
            while run.poll() is None and not any(tmp_path.glob("running.h5.parts/*.piece")):
                time.sleep(0.01)
            seen = [outage_so_far() for _ in range(3)]
        finally:
            run.terminate()
    assert run.returncode == 75
    seen.append(outage_so_far())
    assert np.isfinite(seen[0]).sum() < np.isfinite(seen[-1]).sum()
    for earlier, later in zip(seen, seen[1:]):
        assert (np.isnan(earlier) | (earlier == later)).all()


def test_a_result_of_format_1_still_opens(gridmend, study, tmp_path):
    """That file is never written again: it stands for those that users keep."""
    kept = shutil.copy(study.with_name("result.h5"), tmp_path)
    audit(kept)
    assert "linear" in gridmend("merge", kept, "-o", tmp_path / "copy.h5").stdout
    audit(tmp_path / "copy.h5")

    gridmend("run", study, "-o", kept, "--resume", "--set", "scenarios=5")
    with h5py.File(kept) as wider, h5py.File(study.with_name("result.h5")) as before:
        assert wider["done"][()].all()
        assert np.array_equal(wider["seconds"][:, :4], before["seconds"])


def test_a_run_that_1_0_0_stopped_can_be_merged_and_resumed(gridmend, study, tmp_path):
    """`stopped` is the FILE.h5.parts of this command under a time limit, never written again."""
    run = ["run", study, "--set", "planner.budget=1e6", "-o"]
    out, look, fresh = (tmp_path / f"{name}.h5" for name in ("out", "look", "fresh"))
    shutil.copytree(study.with_name("stopped"), tmp_path / "out.h5.parts")
    gridmend(*run, fresh)

    assert "2 of 12 recoveries are done" in gridmend("merge", out, "-o", look).stderr
    assert "2 recoveries done and 1 begun" in gridmend(*run, out, "--resume").stderr
    assert "2 recoveries done and 0 begun" in gridmend(*run, look, "--resume").stderr
    for result in (out, look):
        audit(result)
        assert differences(result, fresh) == []
        assert placement(result, "host")[0] == b"node1"


@pytest.mark.parametrize(
    "dataset, index, value, difference",
    [
        ("network/closed", 8, 1, 'link "l9" is closed in'),
        ("network/demand", 1, 240, 'the demand of node "hill" is 240 in'),
        ("expected_work", (3, 0), 77, 'scenario 3, the expected days of work on "plant" is 77 in'),
    ],
)
def test_work_on_another_reading_of_the_files_is_not_mixed_in(
    gridmend, study, tmp_path, dataset, index, value, difference
):
    old = Path(shutil.copy(study.with_name("result.h5"), tmp_path))
    with h5py.File(old, "r+") as file:
        file[dataset][index] = value
    before = old.read_bytes()
    run = ["run", study, "--set", "scenarios=5", "-o"]
    assert difference in gridmend(*run, old, "--resume", status=2).stderr
    gridmend(*run, tmp_path / "new.h5")
    merge = ["merge", old, tmp_path / "new.h5", "-o", tmp_path / "all.h5"]
    assert difference in gridmend(*merge, status=2).stderr
    assert old.read_bytes() == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["new.h5", "result.h5"]


def test_hdf5_takes_no_locks(gridmend, study, tmp_path):
    """Some cluster file systems refuse them, as this one does while another process holds one."""
    kept = shutil.copy(study.with_name("result.h5"), tmp_path)
    with open(kept) as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert "linear" in gridmend("merge", kept, "-o", tmp_path / "copy.h5").stdout

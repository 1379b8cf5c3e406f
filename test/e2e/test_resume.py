"""`gridmend run` when it is signalled, killed, or let down by its disk."""

import random
import re
import signal
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
from runs import call, differences, mpirun, namespace, placement, started, wait_for, write_study

SWEEP = 'method = ["random", "linear", "adaptive", "lookahead"]\nbudget = 3000\nblock = 64'
ENDLESS = 'method = "linear"\nbudget = 1e12'


@pytest.fixture(scope="module")
def sweep(tmp_path_factory, gridmend):
    """A study, and its result when nothing interrupts it."""
    folder = tmp_path_factory.mktemp("sweep")
    study = write_study(folder, SWEEP, scenarios=3)
    gridmend("run", study, "-o", folder / "whole.h5")
    return study, folder / "whole.h5"


@pytest.fixture(scope="module")
def kill(tmp_path_factory, gridmend):
    """Runs a study until the `count`th `system_call` of rank `victim` kills that rank."""
    library = tmp_path_factory.mktemp("kill") / "kill_at.so"
    call("cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("kill_at.c"), "-ldl")

    def run(study, out, system_call, count, *flags, ranks=1, victim=0):
        launcher = mpirun(ranks, OMPI_MCA_btl="self,tcp") if ranks > 1 else []
        launcher += ["env", f"LD_PRELOAD={library}", f"KILL_RANK={victim}"]
        # How many calls a run makes depends on its timing. If it got through, aim earlier.
        while count > 0:
            aimed = [*launcher, f"KILL_AT={system_call} {count}"]
            flags_now = ["-o", out, "--overwrite", *flags]
            status = gridmend("run", study, *flags_now, launcher=aimed, status=None).returncode
            if status != 0:
                # Open MPI 5 may report the error of a rank that lost its peer.
                assert ranks > 1 or status in (-signal.SIGKILL, 128 + signal.SIGKILL)
                return
            count = count * 2 // 3
        pytest.fail(f"the run makes no {system_call}")

    return run


MOST_CALLS = {"pwrite": 400, "hdf5": 700, "fsync": 60, "rename": 30, "remove": 30, "writev": 300}
KILLS = ["pwrite"] * 6 + ["hdf5"] * 4 + ["fsync", "rename", "remove"] * 2 + ["writev"] * 4


@pytest.mark.parametrize("seed, system_call", list(enumerate(KILLS)))
def test_a_killed_run_resumes_to_the_same_bits(gridmend, sweep, kill, tmp_path, seed, system_call):
    study, reference = sweep
    out = tmp_path / "out.h5"
    draw = random.Random(seed)
    count = draw.randint(1, MOST_CALLS[system_call])
    if system_call == "writev":
        shared = "--set=parallel.split=samples"
        kill(study, out, system_call, count, shared, ranks=3, victim=seed % 3)
    else:
        kill(study, out, system_call, count, ranks=draw.choice([1, 1, 1, 2]))
    split = f"--set=parallel.split={draw.choice(['scenarios', 'samples'])}"
    launcher = mpirun(draw.choice([1, 1, 2, 4]))
    gridmend("run", study, "-o", out, "--resume", split, launcher=launcher)
    assert differences(out, reference) == []
    assert [path.name for path in tmp_path.iterdir()] == ["out.h5"]


def test_a_damaged_piece_is_named_and_made_good(gridmend, sweep, kill, tmp_path):
    study, reference = sweep
    out = tmp_path / "out.h5"
    kill(study, out, "rename", 8)
    piece = max(tmp_path.glob("out.h5.parts/*.piece"), key=lambda path: path.stat().st_size)
    content = bytearray(piece.read_bytes())
    content[len(content) // 2] ^= 1
    piece.write_bytes(content)
    assert f"{piece} is damaged" in gridmend("run", study, "-o", out, "--resume").stderr
    assert differences(out, reference) == []


def test_resume_computes_only_what_is_new(gridmend, sweep, tmp_path):
    study, reference = sweep
    resume = ["run", study, "-o", tmp_path / "out.h5", "--resume"]
    gridmend(*resume, "--set", "scenarios=2", "--set", 'planner.method=["linear", "random"]')
    assert "Running 8 recoveries" in gridmend(*resume, launcher=mpirun(2)).stderr
    assert differences(tmp_path / "out.h5", reference) == []
    assert placement(tmp_path / "out.h5", "run") == [0, 1, 1]

    before = (tmp_path / "out.h5").read_bytes()
    assert "Nothing is left" in gridmend(*resume, launcher=mpirun(2)).stderr
    assert "hazard.pga" in gridmend(*resume, "--set", "hazard.pga=0.3", status=2).stderr
    assert (tmp_path / "out.h5").read_bytes() == before


def wait_until_running(run):
    assert any(line.startswith("Running") for line in run.stderr)


@pytest.mark.parametrize(
    "name, ranks", [("SIGUSR1", 1), ("SIGTERM", 1), ("SIGINT", 1), ("SIGUSR1", 3)]
)
def test_a_signal_stops_a_decision_that_would_take_hours(program, tmp_path, name, ranks):
    study = write_study(tmp_path, ENDLESS, scenarios=1)
    launcher = mpirun(ranks) if ranks > 1 else []
    with started(*launcher, program, "run", study, stderr=subprocess.PIPE, cwd=tmp_path) as run:
        wait_until_running(run)
        run.send_signal(signal.Signals[name])
        assert run.wait(timeout=30) == 75
        assert f"Stopped by {name} with 0 of 1" in run.stderr.read()


def test_short_turns_add_up_to_the_same_bits(gridmend, tmp_path):
    """With no periodic save, only the stop itself can have saved the epochs of one recovery."""
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e5', scenarios=1, pga=0.4)
    gridmend("run", study, "-o", tmp_path / "whole.h5")
    turn = ["run", study, "--resume", "--set=output.save_seconds=1e6", "--threads=1"]
    limit, begun = 0.01, False
    while not begun:
        gridmend(*turn, "--time-limit", limit, status=75, cwd=tmp_path)
        begun = any(tmp_path.glob("study.h5.parts/*.piece"))
        limit *= 1.5
    done = gridmend(*turn, "--set=parallel.split=samples", launcher=mpirun(2), cwd=tmp_path)
    assert "0 recoveries done and 1 begun" in done.stderr
    assert differences(tmp_path / "study.h5", tmp_path / "whole.h5") == []


def test_a_live_run_can_be_looked_at_but_not_joined(gridmend, program, tmp_path):
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e4', scenarios=3000)
    out = tmp_path / "out.h5"
    with started(program, "run", study, "-o", out, "--threads=1", stderr=subprocess.PIPE) as run:
        wait_until_running(run)
        assert "in use" in gridmend("run", study, "-o", out, "--resume", status=2).stderr

        def finished_so_far():
            gridmend("merge", out, "-o", tmp_path / "peek.h5", "--incomplete", "--overwrite")
            with h5py.File(tmp_path / "peek.h5") as file:
                assert not file.attrs["complete"]
                return file["done"][()].sum()

        seen = wait_for(finished_so_far, "a finished recovery")
        run.terminate()
        assert run.wait(timeout=30) == 75
        assert int(re.search(r"with (\d+) of", run.stderr.read())[1]) >= seen


def test_the_results_so_far_open_during_a_run_and_after_a_kill(gridmend, program, build, tmp_path):
    study = write_study(tmp_path, 'method = ["rho", "linear"]\nbudget = 1e4', scenarios=1000)
    out, so_far = tmp_path / "out.h5", tmp_path / "out.h5.parts/so-far.h5"

    def finished():
        with xarray.open_dataset(so_far) as data:
            assert not data.attrs["complete"] and (data.outage.notnull() == data.done).all()
            return int(data.done.sum())

    with started(program, "run", study, "-o", out, "--threads=1") as run:
        wait_for(so_far.exists, "the first file")
        with h5py.File(so_far) as held:  # A reader neither blocks the run nor sees a change.
            seen = held["done"][()].sum()
            wait_for(lambda: finished() > seen + 3, "more results")
            assert np.isfinite(held["outage"][()]).sum() == seen
        run.kill()
        run.wait()
    count = finished()
    call(build / "bin/gridmend-report", out)
    page = (tmp_path / "out-report/index.html").read_text()
    assert "out.h5 (partial)" in page and f"{count} of 2,000 recoveries are done" in page

    gridmend("merge", out, "-o", tmp_path / "saved.h5")
    with h5py.File(so_far) as shown, h5py.File(tmp_path / "saved.h5") as saved:
        both = (shown["done"][()] & saved["done"][()]) == 1
        assert both.any() and len(shown["shifts/end"]) == shown["shift_count"][()].sum()
        assert np.array_equal(shown["repaired_at"][()][both], saved["repaired_at"][()][both])


def test_a_stopped_run_shows_all_that_is_done_and_published(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e4', scenarios=3)
    run = ["run", study, "-o", tmp_path / "out.h5", "--set=output.save_seconds=60"]
    gridmend(*run)
    stop = gridmend(*run, "--resume", "--set=scenarios=3000", "--time-limit=1", status=75).stderr
    with h5py.File(re.search(r"The results so far are in (.*)\.", stop)[1]) as file:
        assert file["done"][0, :3].all()
        assert file["done"][()].sum() == int(re.search(r"with (\d+) of", stop)[1])


def test_a_full_or_read_only_disk_ends_all_ranks_and_loses_nothing(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "rho"', scenarios=400)
    gridmend("run", study, "-o", tmp_path / "whole.h5")
    disk = tmp_path / "disk"
    disk.mkdir()
    run = ["run", study, "-o", disk / "out.h5", "--resume"]
    with namespace("--mount") as (_, inside):
        too_small = (tmp_path / "whole.h5").stat().st_size  # The saved work needs room as well.
        call(*inside, "mount", "-t", "tmpfs", "-o", f"ro,size={too_small}", "small", disk)
        assert "cannot write here" in gridmend(*run, launcher=inside, status=2).stderr
        call(*inside, "mount", "-o", "remount,rw", disk)
        full = gridmend(*run, launcher=[*inside, *mpirun(2)], status=1)
        assert "No space left on device" in full.stderr
        call(*inside, "mount", "-o", "remount,size=100m", disk)
        resumed = gridmend(*run, launcher=inside).stderr
        assert re.search(r"Resuming with [1-9]\d* recov|Nothing is left", resumed)
        call(*inside, "cp", disk / "out.h5", tmp_path)
    assert differences(tmp_path / "out.h5", tmp_path / "whole.h5") == []

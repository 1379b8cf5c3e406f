"""The scripts in jobs/, on a real SLURM that lives in a network namespace of its own."""

import os
import re
import shutil
import socket
import tempfile
from pathlib import Path

import pytest
from runs import MPI_SETTINGS, call, differences, namespace, placement, wait_for, write_study
from slurm import private_slurm

SWEEP = 'method = ["rho", "linear", "lookahead"]\nbudget = [1000, 3000]'
MPIRUN = "mpirun --oversubscribe --bind-to none"
TWO_CPUS = pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two CPUs")


@pytest.fixture(scope="module")
def slurm(root, program):
    with namespace("--net") as (_, inside), tempfile.TemporaryDirectory(dir="/tmp") as home:
        Path(home).chmod(0o755)
        call(*inside, "ip", "link", "set", "lo", "up")
        call(*inside, "ip", "address", "add", "127.0.0.2/8", "dev", "lo")  # Or nothing resolves.
        # mpirun refuses to start in a job unless there is an interface other than lo.
        call(*inside, "ip", "link", "add", "wire", "up", "type", "veth", "peer", "end")
        call(*inside, "ip", "address", "add", "192.0.2.1/24", "dev", "wire")
        nodes = {socket.gethostname().split(".")[0]: ("127.0.0.1", inside)}
        with private_slurm(Path(home), nodes, MPI_SETTINGS, root, program) as cluster:
            yield cluster


def test_hybrid_job(slurm, gridmend, tmp_path):
    study = write_study(tmp_path, SWEEP)
    gridmend("run", study, "-o", tmp_path / "whole.h5")
    (job,) = slurm.submit(tmp_path, "study.toml", "my result.h5", "--threads", 2)
    assert slurm.outcome(job) == "COMPLETED", slurm.log(tmp_path)
    assert placement(tmp_path / "my result.h5", "threads") == [2, 2]
    assert differences(tmp_path / "my result.h5", tmp_path / "whole.h5") == []


def test_array_and_its_merge(slurm, gridmend, tmp_path):
    study = write_study(tmp_path, SWEEP)
    gridmend("run", study, "-o", tmp_path / "whole.h5", "--set", "seed=5")
    _, merge = slurm.submit(tmp_path, "--shards", 3, "study.toml", "out.h5", "--set", "seed=5")
    assert slurm.outcome(merge) == "COMPLETED", slurm.log(tmp_path)
    assert differences(tmp_path / "out.h5", tmp_path / "whole.h5") == []


@pytest.mark.parametrize(
    "options",
    [
        "--partition=brief --account=geo --time=20 --comment=mine --cpus-per-task=3 --hold",
        "-pbrief -Ageo -t20 --comment=mine -c3 -n2 -H",
        "-p brief -A geo -t 20 --comment=mine -c 3 -N 1 -H",
        "--part=brief --acco=geo --time=20 --comm=mine --cpus-per-t=3 --exclusive --hol",
        "-Hsp brief -sAgeo -t20 --comment=mine -sc3",
    ],
)
def test_the_merge_shares_all_options_but_the_shards_size(slurm, tmp_path, options):
    write_study(tmp_path, SWEEP)
    array, merge = slurm.submit(tmp_path, "--shards=2", *options.split(), "study.toml", "out.h5")
    shared = {"Partition": "brief", "Account": "geo", "TimeLimit": "00:20:00", "Comment": "mine"}
    for job, cpus in [(array, "3"), (merge, "1")]:
        assert {name: slurm.field(job, name) for name in shared} == shared
        assert slurm.field(job, "CPUs/Task") == cpus
    assert slurm.field(merge, "NumTasks") == "1"
    assert slurm.field(merge, "OverSubscribe") != "NO"
    assert slurm.field(array, "Priority") == "0" != slurm.field(merge, "Priority")
    slurm("scancel", merge, array)


def test_the_merge_follows_its_shards_to_their_cluster(root, tmp_path):
    """Several clusters need a database, so here sbatch only notes its arguments."""
    write_study(tmp_path, SWEEP)
    (tmp_path / "site.sh").write_text('sbatch() { echo "$*" >>calls; echo "7;west"; }')
    submit = ["env", "GRIDMEND_SITE=./site.sh", root / "jobs/submit.sh", "--shards=2"]
    assert call(*submit, "-Meast,west", "study.toml", "out.h5", cwd=tmp_path) == "7\n7\n"
    merge = (tmp_path / "calls").read_text().splitlines()[1]
    assert "-Meast,west --clusters=west --dependency=afterok:7 " in merge


def test_a_trial_submits_nothing(slurm, tmp_path):
    write_study(tmp_path, SWEEP)
    assert slurm.submit(tmp_path, "--shards=2", "--test-only", "study.toml", "out.h5") == []


def test_a_job_that_is_given_no_variables_finds_its_site_and_modules(slurm, program, tmp_path):
    write_study(tmp_path, 'method = "rho"')
    (tmp_path / "wrapper").write_text('#!/bin/sh\nexec "$FROM_MODULE" "$@"\n')
    (tmp_path / "wrapper").chmod(0o755)
    site = f'gridmend=./wrapper\nload_modules() {{ export FROM_MODULE="{program}"; }}'
    request = ["--export=NONE", "--ntasks-per-node=1", "--shards=1"]
    _, merge = slurm.submit(tmp_path, *request, "study.toml", "out.h5", site=site)
    assert slurm.outcome(merge) == "COMPLETED", slurm.log(tmp_path)


def test_a_job_inherits_nothing_from_the_job_that_submits_it(slurm, tmp_path):
    write_study(tmp_path, 'method = "rho"')
    outer = ["srun", "--partition=quake", "--mpi=pmi2", "env", "SLURM_ARRAY_TASK_ID=3"]
    site = "load_modules() { this_job >job; }"
    (job,) = slurm.submit(tmp_path, "study.toml", "out.h5", site=site, within=outer)
    assert slurm.outcome(job) == "COMPLETED", slurm.log(tmp_path)
    assert (tmp_path / "job").read_text() == f"{job}\n"
    assert placement(tmp_path / "out.h5", "rank") == [0, 1]


@TWO_CPUS
@pytest.mark.parametrize(
    "job, launcher, threads",
    [
        ("salloc -n2", "srun --interactive --preserve-env", [2]),  # As salloc starts its shell.
        ("salloc -n2", f"srun --interactive --preserve-env {MPIRUN} -n 1", [2]),
        ("salloc -n2", "srun -n1", [2]),
        ("salloc -n2", "srun --mpi=pmix", [1, 1]),
        ("salloc -n2 -c1", "srun --interactive --preserve-env", [1]),
        ("srun -n1", "env", [1]),
    ],
)
def test_a_run_uses_the_cpus_of_its_job(slurm, program, tmp_path, job, launcher, threads):
    study = write_study(tmp_path, 'method = "rho"')
    slurm(*job.split(), "-pquake", *launcher.split(), program, "run", study, cwd=tmp_path)
    assert placement(tmp_path / "study.h5", "threads") == threads


@pytest.mark.parametrize("mpi", ["pmix", "pmi2"])
@pytest.mark.parametrize("tasks", [1, 2])
def test_a_shell_under_srun_can_make_several_runs(slurm, program, tmp_path, mpi, tasks):
    write_study(tmp_path, 'method = "rho"')
    shell = ["srun", "-pquake", f"--mpi={mpi}", f"-n{tasks}", "--pty", "env", "PS1=ready>", "sh"]
    run = f"'{program}' run study.toml >>log 2>&1 -o"
    slurm.type_into(shell, f"{run} a.h5 && {run} b.h5 && {MPIRUN} -n 2 {run} c.h5", tmp_path)
    log = (tmp_path / "log").read_text()
    assert re.findall(r"(\d) rank", log) == ["1", "1", "2"] and "alone" not in log, log
    assert differences(tmp_path / "b.h5", tmp_path / "c.h5") == []


def test_a_script_that_is_one_task_can_make_several_runs(slurm, program, tmp_path):
    write_study(tmp_path, 'method = "rho"')
    script = '"$0" run study.toml -o a.h5 && "$0" run study.toml -o b.h5'
    slurm("srun", "-pquake", "--mpi=pmix", "sh", "-c", script, program, cwd=tmp_path)
    assert differences(tmp_path / "a.h5", tmp_path / "b.h5") == []


def submit_and_see_it_save(slurm, folder, *arguments, request=(), site=""):
    jobs = slurm.submit(
        folder, *request, "study.toml", "out.h5", "--threads=1", *arguments, site=site
    )
    wait_for(lambda: any(folder.glob("out*.h5.parts/*.piece")), "the first save")
    return jobs


@pytest.fixture(scope="module")
def long_study(gridmend, tmp_path_factory):
    """Sized to last 5 processor seconds on any machine, so that a signal finds it running."""
    folder = tmp_path_factory.mktemp("long")
    study = write_study(folder, 'method = "linear"\nbudget = 1e5')
    whole = ["run", study, "-o", folder / "whole.h5", "--resume", "--threads=1"]
    before, scenarios = os.times().children_user, 1
    while os.times().children_user - before < 5:
        scenarios = scenarios * 3 // 2 + 1
        gridmend(*whole, f"--set=scenarios={scenarios}", "--set=output.save_seconds=60")
    return study, f"--set=scenarios={scenarios}", folder / "whole.h5"


@pytest.mark.parametrize(
    "site, shards", [("", []), (f"launcher=({MPIRUN})", ["--shards=1"])], ids=["srun", "mpirun"]
)
def test_a_signalled_job_requeues_and_completes(slurm, long_study, tmp_path, site, shards):
    study, size, whole = long_study
    shutil.copy(study, tmp_path)
    jobs = submit_and_see_it_save(slurm, tmp_path, size, request=shards, site=site)
    job = jobs[0]
    # The signal that the script asks for. SLURM would take up to a minute to send it.
    script = slurm("scontrol", "write", "batch_script", job, "-")
    to_shell = ["--batch"] if "#SBATCH --signal=B:USR1@" in script else []
    slurm("scancel", *to_shell, "--signal=USR1", job)
    wait_for(lambda: slurm.field(job, "JobState") not in ("RUNNING", "COMPLETING"), "the stop")
    assert slurm.field(job, "Restarts") == "1", slurm.log(tmp_path)
    # SLURM would wait two minutes. It refuses a restart within a second of the job's end.
    slurm("scontrol", "update", f"job={job}", "StartTime=now+3")
    assert slurm.outcome(jobs[-1]) == "COMPLETED", slurm.log(tmp_path)
    assert re.search("Stopped by SIGUSR1.*Resuming with", slurm.log(tmp_path), re.DOTALL)
    assert differences(tmp_path / "out.h5", whole) == []


@pytest.mark.parametrize(
    "site",
    [
        "load_modules() { kill -USR1 $$; }",
        """launcher=(sh -c 'kill -USR1 $PPID; exec sleep 60')""",
    ],
)
def test_a_signal_before_the_run_has_begun_requeues_it(slurm, tmp_path, site):
    write_study(tmp_path, 'method = "rho"')
    (job,) = slurm.submit(tmp_path, "study.toml", "out.h5", site=site)
    wait_for(lambda: slurm.field(job, "Restarts") == "1", "the requeue")
    slurm("scancel", job)


def test_a_job_that_may_not_requeue_says_how_to_go_on(slurm, tmp_path):
    write_study(tmp_path, 'method = "linear"\nbudget = 1e12')
    (job,) = slurm.submit(tmp_path, "--no-requeue", "study.toml", "out.h5", "--time-limit=0.1")
    assert slurm.outcome(job) == "FAILED"
    assert slurm.field(job, "ExitCode") == "75:0"
    assert "Submit it again" in slurm.log(tmp_path)


def test_a_cancelled_job_stays_cancelled(slurm, tmp_path):
    write_study(tmp_path, 'method = "linear"\nbudget = 1e6', scenarios=5000)
    (job,) = submit_and_see_it_save(slurm, tmp_path)
    slurm("scancel", job)
    assert slurm.outcome(job) == "CANCELLED"
    assert slurm.field(job, "Restarts") == "0"

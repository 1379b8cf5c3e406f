"""The scripts in jobs/, on a real SLURM that lives in a network namespace of its own."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from runs import MPI_SETTINGS, call, differences, namespace, placement, started, wait_for
from runs import write_study

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmUser=root
AuthInfo=socket={home}/munge.socket
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0,sched_min_interval=0
MailProg=/bin/true
StateSaveLocation={home}
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
SlurmctldLogFile={home}/slurmctld.log
SlurmdLogFile={home}/slurmd.log
NodeName={host} NodeAddr=127.0.0.1 CPUs=8
PartitionName=quake Nodes=ALL
"""
SMALL_REQUEST = ["--nodes=1", "--ntasks-per-node=2", "--cpus-per-task=2"]
SWEEP = 'method = ["rho", "linear", "lookahead"]\nbudget = [1000, 3000]'
AWAY = ("PENDING", "CONFIGURING", "RUNNING", "COMPLETING", "REQUEUED")


class Slurm:
    def __init__(self, inside, environment, jobs):
        self.inside, self.environment, self.jobs = inside, environment, jobs

    def __call__(self, *command, **keywords):
        return call(*self.inside, *command, env=self.environment, **keywords)

    def submit(self, folder, *arguments):
        return self(self.jobs / "submit.sh", *SMALL_REQUEST, *arguments, cwd=folder).split()

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S+)", self("scontrol", "show", "job", job))[1]

    def outcome(self, job):
        wait_for(lambda: self.field(job, "JobState") not in AWAY, f"job {job} to end")
        return self.field(job, "JobState")


@pytest.fixture(scope="module")
def slurm(root, program):
    path = os.environ["PATH"] + ":/usr/sbin"
    if not all(shutil.which(name, path=path) for name in ("munged", "slurmctld", "slurmd", "srun")):
        pytest.skip("SLURM is not installed")
    with contextlib.ExitStack() as stack:
        _, inside = stack.enter_context(namespace("--net"))
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        home.chmod(0o755)
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        host = socket.gethostname().split(".")[0]
        (home / "slurm.conf").write_text(CONFIGURATION.format(host=host, home=home))
        (home / "site.sh").write_text(
            f'source "{root}/jobs/site.sh"\ngridmend="{program}"\nsbatch_options=(-p quake)\n'
        )
        ours = {"PATH": path, "SLURM_CONF": home / "slurm.conf", "GRIDMEND_SITE": home / "site.sh"}
        cluster = Slurm(inside, MPI_SETTINGS | ours, root / "jobs")
        cluster("ip", "link", "set", "lo", "up")
        cluster("ip", "address", "add", "127.0.0.2/8", "dev", "lo")  # Or no address resolves.

        def start(*daemon):
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            stack.enter_context(started(*inside, *daemon, env=cluster.environment, **quiet))

        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "log", "seed")]
        start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files)
        wait_for((home / "munge.socket").exists, "munged")
        start("slurmctld", "-D", "-c")
        start("slurmd", "-D")
        wait_for(lambda: "idle\n" in cluster("sinfo", "--format=%T"), "an idle node")
        yield cluster
        cluster("scancel", "--partition=quake")
        wait_for(lambda: not cluster("squeue", "--noheader"), "an empty queue")


def log_of(folder):
    return "".join(path.read_text() for path in folder.glob("gridmend-*.log"))


def test_hybrid_job(slurm, gridmend, tmp_path):
    study = write_study(tmp_path, SWEEP)
    gridmend("run", study, "-o", tmp_path / "whole.h5")
    (job,) = slurm.submit(tmp_path, "study.toml", "my result.h5", "--threads", 2)
    assert slurm.outcome(job) == "COMPLETED", log_of(tmp_path)
    assert placement(tmp_path / "my result.h5", "threads") == [2, 2]
    assert differences(tmp_path / "my result.h5", tmp_path / "whole.h5") == []


def test_array_and_its_merge(slurm, gridmend, tmp_path):
    study = write_study(tmp_path, SWEEP)
    gridmend("run", study, "-o", tmp_path / "whole.h5", "--set", "seed=5")
    _, merge = slurm.submit(tmp_path, "--shards", 3, "study.toml", "out.h5", "--set", "seed=5")
    assert slurm.outcome(merge) == "COMPLETED", log_of(tmp_path)
    assert differences(tmp_path / "out.h5", tmp_path / "whole.h5") == []


def submit_and_see_it_save(slurm, folder, *arguments):
    (job,) = slurm.submit(folder, "study.toml", "out.h5", "--threads=1", *arguments)
    wait_for(lambda: any(folder.glob("out.h5.parts/*.piece")), "the first save")
    return job


def test_a_signalled_job_requeues_and_completes(slurm, gridmend, tmp_path):
    # Sized to last 5 processor seconds on any machine, so that the signal finds it running.
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e5')
    whole = ["run", study, "-o", tmp_path / "whole.h5", "--resume", "--threads=1"]
    before, scenarios = os.times().children_user, 1
    while os.times().children_user - before < 5:
        scenarios = scenarios * 3 // 2 + 1
        gridmend(*whole, f"--set=scenarios={scenarios}", "--set=output.save_seconds=60")

    job = submit_and_see_it_save(slurm, tmp_path, f"--set=scenarios={scenarios}")
    slurm("scancel", "--signal=USR1", job)  # As `--signal` does near the time limit.
    wait_for(lambda: slurm.field(job, "JobState") not in ("RUNNING", "COMPLETING"), "the stop")
    assert slurm.field(job, "Restarts") == "1", log_of(tmp_path)
    # SLURM would wait two minutes. It refuses a restart within a second of the job's end.
    slurm("scontrol", "update", f"job={job}", "StartTime=now+3")
    assert slurm.outcome(job) == "COMPLETED", log_of(tmp_path)
    assert re.search("Stopped by SIGUSR1.*Resuming with", log_of(tmp_path), re.DOTALL)
    assert differences(tmp_path / "out.h5", tmp_path / "whole.h5") == []


def test_a_cancelled_job_stays_cancelled(slurm, tmp_path):
    write_study(tmp_path, 'method = "linear"\nbudget = 1e6', scenarios=5000)
    job = submit_and_see_it_save(slurm, tmp_path)
    slurm("scancel", job)
    assert slurm.outcome(job) == "CANCELLED"
    assert slurm.field(job, "Restarts") == "0"

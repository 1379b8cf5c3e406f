"""A private SLURM, in namespaces of its own."""

import contextlib
import os
import pty
import re
import shutil
import subprocess

import pytest
from runs import call, started, wait_for

CONFIGURATION = """
ClusterName=test
SlurmctldHost={controller}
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
TmpFS={scratch}
StateSaveLocation={home}
SlurmdSpoolDir={home}/spool-%n
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd-%n.pid
SlurmctldLogFile={home}/slurmctld.log
SlurmdLogFile={home}/slurmd-%n.log
{nodes}
PartitionName=quake Nodes=ALL
PartitionName=brief Nodes=ALL MaxTime=30
"""
SMALL_REQUEST = ["--nodes=1", "--ntasks-per-node=2", "--cpus-per-task=2"]
AWAY = ("PENDING", "CONFIGURING", "RUNNING", "COMPLETING", "REQUEUED")


class Slurm:
    def __init__(self, inside, environment, jobs):
        self.inside, self.environment, self.jobs = inside, environment, jobs

    def __call__(self, *command, **keywords):
        return call(*self.inside, *command, env=self.environment, **keywords)

    def submit(self, folder, *arguments, site="", within=()):
        """`site` is added to the site's settings. `within` goes in front of submit.sh."""
        (folder / "site.sh").write_text(f'source "{self.environment["GRIDMEND_SITE"]}"\n{site}\n')
        script = ["env", f"GRIDMEND_SITE={folder}/site.sh", self.jobs / "submit.sh"]
        return self("env", "-C", folder, *within, *script, *SMALL_REQUEST, *arguments).split()

    def type_into(self, shell, line, folder):
        """Starts `shell` on a terminal, and gives it one command."""
        screen, terminal = pty.openpty()
        streams = {"stdin": terminal, "stdout": terminal, "stderr": terminal}
        with started(*self.inside, *shell, env=self.environment, cwd=folder, **streams) as process:
            wait_for(lambda: b"ready>" in os.read(screen, 1000), "the prompt")
            os.write(screen, f"{line}; exit\n".encode())
            process.wait(timeout=60)
        os.close(screen)
        os.close(terminal)

    @staticmethod
    def log(folder):
        return "".join(path.read_text() for path in folder.glob("gridmend-*.log"))

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S+)", self("scontrol", "show", "job", job))[1]

    def outcome(self, job):
        wait_for(lambda: self.field(job, "JobState") not in AWAY, f"job {job} to end")
        return self.field(job, "JobState")


@contextlib.contextmanager
def private_slurm(home, nodes, environment, root, program):
    """`nodes` has each one's address and launcher, by name. The first is also the controller."""
    path = os.environ["PATH"] + ":/usr/sbin"
    if not all(shutil.which(name, path=path) for name in ("munged", "slurmctld", "slurmd", "srun")):
        pytest.skip("SLURM is not installed")
    (home / "munge.key").write_bytes(os.urandom(128))
    (home / "munge.key").chmod(0o600)
    first, (address, inside) = next(iter(nodes.items()))
    lines = "\n".join(f"NodeName={name} NodeAddr={at} CPUs=8" for name, (at, _) in nodes.items())
    (home / "slurm.conf").write_text(CONFIGURATION.format(
        controller=f"{first}({address})", nodes=lines, home=home,
        scratch=environment.get("TMPDIR", "/tmp")))
    (home / "site.sh").write_text(
        f'source "{root}/jobs/site.sh"\ngridmend="{program}"\nsbatch_options=(-p quake)\n')
    ours = {"PATH": path, "SLURM_CONF": home / "slurm.conf", "GRIDMEND_SITE": home / "site.sh"}
    cluster = Slurm(inside, environment | ours, root / "jobs")
    with contextlib.ExitStack() as stack:

        def start(*daemon):
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            stack.enter_context(started(*daemon, env=cluster.environment, **quiet))

        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "log", "seed")]
        start(*inside, "munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files)
        wait_for((home / "munge.socket").exists, "munged")
        start(*inside, "slurmctld", "-D", "-c")
        for _, launcher in nodes.values():
            start(*launcher, "slurmd", "-D")
        states = ["sinfo", "--noheader", "--Node", "--partition=quake", "--format=%T"]
        wait_for(lambda: cluster(*states).split() == ["idle"] * len(nodes), "idle nodes")
        yield cluster
        cluster("scancel", "--user=root")
        wait_for(lambda: not cluster("squeue", "--noheader"), "an empty queue")

"""Two hosts on one machine: network namespaces with their own names and scratch folders."""

import contextlib
import os
import signal
import tempfile
from pathlib import Path

from runs import MPI_SETTINGS, call, namespace

ADDRESSES = {"alder": "192.0.2.1", "birch": "192.0.2.2"}


class Hosts:
    """`alder` and `birch`, joined by one wire. Only `alder` sees what is in `work`."""

    def __init__(self, stack):
        self.home = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        self.home.chmod(0o755)
        self.work, scratch = self.home / "work", self.home / "scratch"
        self.work.mkdir()
        scratch.mkdir()
        names = [f"{address} {name}\n" for name, address in ADDRESSES.items()]
        (self.home / "hosts").write_text("127.0.0.1 localhost\n" + "".join(names))
        self.holders, self.launchers = {}, {}
        for name in ADDRESSES:
            holder, inside = stack.enter_context(namespace("--net", "--uts", "--mount"))
            self.holders[name], self.launchers[name] = holder, inside
            stack.callback(self.power_off, name)
            call(*inside, "sh", "-c", f"echo {name} >/proc/sys/kernel/hostname")
            call(*inside, "mount", "--bind", self.home / "hosts", "/etc/hosts")
            for own in [scratch, "/dev/shm", *([self.work] if name == "birch" else [])]:
                call(*inside, "mount", "-t", "tmpfs", name, own)
        self.ip("alder", f"link add wire type veth peer name wire netns {self.holders['birch']}")
        for name, address in ADDRESSES.items():
            self.ip(name, f"address add {address}/24 dev wire")
            self.ip(name, "link set wire up")
            self.ip(name, "link set lo up")

        agent = self.home / "agent"
        cases = [f"{name}) enter='{' '.join(inside)}';;" for name, inside in self.launchers.items()]
        agent.write_text(
            f'#!/bin/sh\ncase $1 in {" ".join(cases)} esac\nshift\nexec $enter sh -c "$*"\n')
        agent.chmod(0o755)
        self.environment = MPI_SETTINGS | {
            "PATH": os.environ["PATH"] + ":/usr/sbin",
            "TMPDIR": str(scratch),
            "OMPI_MCA_btl": "self,tcp",
            "OMPI_MCA_btl_tcp_if_include": "wire",
            "OMPI_MCA_plm_rsh_agent": str(agent),
        }

    def on(self, name):
        """Goes in front of a command."""
        return [*self.launchers[name], "env", "-C", self.work]

    def mpirun(self, ranks_each):
        slots = ",".join(f"{name}:{ranks_each}" for name in ADDRESSES)
        return [*self.on("alder"), "mpirun", "--bind-to", "none", "--host", slots]

    def ip(self, name, words):
        return call(*self.launchers[name], "ip", *words.split())

    def traffic(self):
        """The bytes that `alder` has received from the wire, and sent on it."""
        lines = Path(f"/proc/{self.holders['alder']}/net/dev").read_text().splitlines()
        counts = next(line for line in lines if "wire:" in line).split(":")[1].split()
        return int(counts[0]), int(counts[8])

    def processes(self, name):
        """By id, the names of those that were started on a host, but for its holder."""
        holder, found = self.holders[name], {}
        for folder in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if (folder / "ns/net").samefile(f"/proc/{holder}/ns/net"):
                    found[int(folder.name)] = (folder / "comm").read_text().strip()
        return {number: command for number, command in found.items() if number != holder}

    def power_off(self, name):
        for number in self.processes(name):
            with contextlib.suppress(ProcessLookupError):
                os.kill(number, signal.SIGKILL)


@contextlib.contextmanager
def two_hosts():
    with contextlib.ExitStack() as stack:
        yield Hosts(stack)

"""`gridmend run`: the same bits however the work is divided, and clear ends to bad starts."""

import os
import pty
import re
import subprocess

import h5py
import pytest
from runs import differences, mpirun, namespace, call, placement, started, write_study

EVERY_PLANNER = """
method = ["random", "index", "rollout", "linear", "adaptive", "lookahead", "exact"]
budget = 6000
samples = 4
belief = ["pooled", "per-crew"]
futures = ["shared", "independent"]
block = 64
"""


@pytest.fixture(scope="module")
def small(tmp_path_factory, gridmend):
    """A study of every planner on a mesh small enough for `exact`, and its result on one thread."""
    folder = tmp_path_factory.mktemp("small")
    nodes = ["id,source,demand", "n0,true,0"] + [f"n{i},,{i * i % 17 + 1}" for i in range(1, 19)]
    ends = [((i - 1) // 2, i) for i in range(1, 19)] + [(7, 12)]
    kinds = ["distribution", "transmission", "substation"]
    links = [f"l{i},n{a},n{b},{kinds[i % 3]}" for i, (a, b) in enumerate(ends)]
    (folder / "mesh").mkdir()
    (folder / "mesh" / "nodes.csv").write_text("\n".join(nodes))
    (folder / "mesh" / "links.csv").write_text("\n".join(["id,from,to,kind", *links]))
    study = write_study(folder, EVERY_PLANNER, network="mesh", pga=1.5, crews=2)
    gridmend("run", study, "-o", folder / "one.h5", "--threads", 1)
    with h5py.File(folder / "one.h5") as file:
        sampled = {m for m, q in zip(file["method"], file["q_samples"]) if q.min() > 0}
    assert sampled >= {b"rollout", b"linear", b"adaptive", b"lookahead"}
    return study, folder / "one.h5"


@pytest.mark.parametrize("split", ["scenarios", "samples"])
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("ranks", [1, 2, 3, 4])
def test_same_bits_on_any_ranks_threads_and_split(gridmend, small, tmp_path, ranks, threads, split):
    study, reference = small
    out = tmp_path / "out.h5"
    division = ["--threads", threads, "--set", f"parallel.split={split}"]
    done = gridmend("run", study, "-o", out, *division, launcher=mpirun(ranks))
    assert differences(out, reference) == []
    assert placement(out, "threads") == [threads] * ranks
    assert min(placement(out, "busy_seconds")) > 0
    assert ("1 team" in done.stderr) == (split == "samples" and ranks > 1)
    if len(os.sched_getaffinity(0)) >= threads:
        assert "may use only" not in done.stderr


def test_auto_forms_teams_for_few_recoveries(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e6', pga=0.1)
    gridmend("run", study, "-o", tmp_path / "one.h5")
    done = gridmend("run", study, "-o", tmp_path / "out.h5", launcher=mpirun(4))
    assert re.search(r"4 ranks, 1 host, [12] team", done.stderr)
    assert differences(tmp_path / "out.h5", tmp_path / "one.h5") == []


def test_merged_shards_equal_one_run(gridmend, small, tmp_path):
    study, reference = small
    for shard, launcher in enumerate([[], mpirun(2), []]):
        gridmend("run", study, "--shard", f"{shard}/3", launcher=launcher, cwd=tmp_path)
    shards = [tmp_path / f"study.shard-{shard}-of-3.h5" for shard in range(3)]
    gridmend("merge", *shards, "-o", tmp_path / "all.h5")
    assert differences(tmp_path / "all.h5", reference) == []


def test_more_shards_and_ranks_than_recoveries(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "rho"', scenarios=1)
    gridmend("run", study, "-o", tmp_path / "one.h5")
    for shard in range(2):
        gridmend("run", study, "--shard", f"{shard}/2", launcher=mpirun(3), cwd=tmp_path)
    gridmend("merge", *tmp_path.glob("study.shard*.h5"), "-o", tmp_path / "all.h5")
    assert differences(tmp_path / "all.h5", tmp_path / "one.h5") == []


@pytest.mark.parametrize("split", ["scenarios", "samples"])
def test_same_bits_between_two_hosts_that_share_no_files(gridmend, small, tmp_path, split):
    study, reference = small
    kinds = ["--net", "--uts", "--mount"]
    with namespace(*kinds) as (_, in_near), namespace(*kinds) as (far, in_far):
        call(*in_near, "ip", "link", "add", "wire", "type", "veth", "peer", "wire", "netns", far)
        for number, inside in enumerate([in_near, in_far], start=1):
            call(*inside, "hostname", f"host{number}")
            call(*inside, "ip", "address", "add", f"192.0.2.{number}/24", "dev", "wire")
            call(*inside, "ip", "link", "set", "wire", "up")
            call(*inside, "ip", "link", "set", "lo", "up")
        call(*in_far, "mount", "-t", "tmpfs", "empty", study.parent)
        agent = tmp_path / "agent"
        agent.write_text(f'#!/bin/sh\nshift\nexec {" ".join(in_far)} sh -c "$*"\n')
        agent.chmod(0o755)
        over_tcp = mpirun(
            3,
            OMPI_MCA_plm_rsh_agent=agent,
            OMPI_MCA_btl="self,tcp",
            OMPI_MCA_btl_tcp_if_include="wire",
        )
        launcher = [*in_near, *over_tcp, "--host", "192.0.2.1:1,192.0.2.2:2"]
        out = tmp_path / "out.h5"
        gridmend("run", study, "-o", out, "--set", f"parallel.split={split}", launcher=launcher)
    assert placement(out, "host") == [b"host1", b"host2", b"host2"]
    assert differences(out, reference) == []


@pytest.mark.parametrize(
    "arguments, complaint",
    [
        (["missing.toml"], "missing.toml"),
        (["study.toml", "--set", "planner.budgit=5"], "budget"),
        (["study.toml", "-o", "nowhere/out.h5"], "no folder"),
        (["study.toml", "-o", "precious.h5"], "already exists"),
    ],
)
def test_bad_input_exits_2_on_every_rank(gridmend, tmp_path, arguments, complaint):
    write_study(tmp_path, 'method = "rho"')
    (tmp_path / "precious.h5").write_text("keep me")
    telling = [*mpirun(3), "sh", "-c", '"$@"; echo $?', "sh"]
    done = gridmend("run", *arguments, launcher=telling, cwd=tmp_path)
    assert done.stdout.split() == ["2", "2", "2"]
    assert done.stderr.count("error:") == 1 and complaint in done.stderr
    assert sorted(os.listdir(tmp_path)) == ["precious.h5", "study.toml"]
    assert (tmp_path / "precious.h5").read_text() == "keep me"


@pytest.mark.parametrize(
    "flags", ["--threads=0", "--shard=3/3", "--time-limit=soon", "--resume --overwrite"]
)
def test_bad_flags_are_named(gridmend, tmp_path, flags):
    study = write_study(tmp_path, 'method = "rho"')
    done = gridmend("run", study, *flags.split(), status=2, cwd=tmp_path)
    assert re.match("[a-z-]+", flags)[0] in done.stderr


def test_threads_follow_the_binding_and_an_excess_is_warned_of(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "rho"')
    one_cpu = ["taskset", "--cpu-list", min(os.sched_getaffinity(0))]
    gridmend("run", study, launcher=one_cpu, cwd=tmp_path)
    assert placement(tmp_path / "study.h5", "threads") == [1]
    done = gridmend("run", study, "--overwrite", "--threads", 2, launcher=one_cpu, cwd=tmp_path)
    assert "2 threads but may use only 1" in done.stderr


def with_faulty_mpi(folder, definition):
    """A launcher that puts a C function in the place of MPI's own, as its profiling allows."""
    (folder / "fault.c").write_text(f"#include <mpi.h>\n#include <signal.h>\n{definition}\n")
    call("mpicc", "-shared", "-fPIC", "-o", folder / "fault.so", folder / "fault.c")
    return ["env", f"LD_PRELOAD={folder}/fault.so"]


def test_a_failed_message_on_one_rank_ends_them_all(gridmend, program, tmp_path):
    study = write_study(tmp_path, 'method = "rho"')
    fails_once = """int MPI_Irecv(void* b, int n, MPI_Datatype t, int s, int g, MPI_Comm c,
                                  MPI_Request* request) {
        static int calls;
        return calls++ ? PMPI_Irecv(b, n, t, s, g, c, request) : MPI_ERR_OTHER;
    }"""
    first = [*mpirun(1), program, "run", study]
    launcher = [*first, ":", "-n", 1, *with_faulty_mpi(tmp_path, fails_once)]
    done = gridmend("run", study, launcher=launcher, status=1, cwd=tmp_path)
    assert "error: rank 1: MPI_Irecv" in done.stderr


def test_an_mpi_without_threads_is_named(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "rho"')
    single = "int MPI_Query_thread(int* level) { *level = MPI_THREAD_SINGLE; return 0; }"
    launcher = [*mpirun(2), *with_faulty_mpi(tmp_path, single)]
    done = gridmend("run", study, launcher=launcher, status=1, cwd=tmp_path)
    assert "without support for threads" in done.stderr


def test_a_signal_that_mpi_takes_still_stops_the_run(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e12')
    as_ucx_does = """static void swallow(int number) {}
    int MPI_Init_thread(int* count, char*** words, int wanted, int* given) {
        signal(SIGHUP, swallow);
        return PMPI_Init_thread(count, words, wanted, given);
    }
    int MPI_Iprobe(int source, int tag, MPI_Comm comm, int* found, MPI_Status* status) {
        raise(SIGHUP);
        return PMPI_Iprobe(source, tag, comm, found, status);
    }"""
    launcher = ["env", "--default-signal=HUP", *mpirun(2), *with_faulty_mpi(tmp_path, as_ucx_does)]
    done = gridmend("run", study, "--time-limit=20", launcher=launcher, status=75, cwd=tmp_path)
    assert "Stopped by SIGHUP" in done.stderr


def test_dry_run_lists_cases_and_predicts_the_file(gridmend, tmp_path):
    study = write_study(tmp_path, 'method = ["rho", "linear"]\nbudget = [300, 600]', scenarios=60)
    text = gridmend("run", study, "--dry-run", cwd=tmp_path).stdout
    assert os.listdir(tmp_path) == ["study.toml"]
    assert re.findall(r"^ +\d +60 +[\d.]+ +(\w+)", text, re.M) == ["rho", "linear", "linear"]
    gridmend("run", study, "--set", "output.save_seconds=60", cwd=tmp_path)
    predicted = 1e6 * float(re.search(r"result file +([\d.]+) MB", text)[1])
    assert 1 < predicted / (tmp_path / "study.h5").stat().st_size < 3


def test_a_terminal_gets_a_bar_with_time_left(program, tmp_path):
    study = write_study(tmp_path, 'method = "linear"\nbudget = 1e6', scenarios=2000)
    screen, terminal = pty.openpty()
    with started(program, "run", study, stderr=terminal, stdout=subprocess.DEVNULL, cwd=tmp_path):
        os.close(terminal)
        shown = b""
        while b" left" not in shown:
            shown += os.read(screen, 1000)
    os.close(screen)
    assert re.search(rb"\r.*\[[#.]+\] +\d+% +\d+ of 2000 recoveries, about .* left", shown)
